namespace Std.Math {
    import Std.Convert.BigIntAsInt, Std.Convert.IntAsBigInt, Std.Convert.IntAsDouble;

    function FactorialI(n : Int) : Int {
        if n > 20 { fail $"{n}! does not fit in an Int; use FactorialL."; }
        BigIntAsInt(FactorialL(n))
    }

    function FactorialL(n : Int) : BigInt {
        if n < 0 { fail $"The negative number {n} has no factorial."; }
        mutable product = 1L;
        for factor in 2..n { set product *= IntAsBigInt(factor); }
        product
    }

    /// Exact up to 20, and Stirling's series from there to 169.
    function ApproximateFactorial(n : Int) : Double {
        if n > 169 { fail $"{n}! is too large to approximate; use FactorialL."; }
        if n <= 20 { return IntAsDouble(FactorialI(n)); }
        let x = IntAsDouble(n);
        Sqrt(2.0 * PI() * x) * (x / E())^x * E()^(1.0 / (12.0 * x) - 1.0 / (360.0 * x * x * x))
    }

    /// Lanczos's approximation, with g = 607/128 and Godfrey's coefficients.
    function LogGammaD(x : Double) : Double {
        if x <= 0.0 { fail $"The log-gamma function needs a positive number, not {x}."; }
        let coefficients = [
            57.1562356658629235, -59.5979603554754912, 14.1360979747417471, -0.491913816097620199,
            0.339946499848118887e-4, 0.465236289270485756e-4, -0.983744753048795646e-4, 0.158088703224912494e-3,
            -0.210264441724104883e-3, 0.217439618115212643e-3, -0.164318106536763890e-3, 0.844182239838527433e-4,
            -0.261908384015814087e-4, 0.368991826595316234e-5
        ];
        mutable series = 0.999999999999997092;
        for i in 0..Length(coefficients) - 1 { set series += coefficients[i] / (x + IntAsDouble(i + 1)); }
        let shifted = x + 671.0 / 128.0;
        Log(Sqrt(2.0 * PI()) * series / x) + ((x + 0.5) * Log(shifted) - shifted)
    }

    function LogFactorialD(n : Int) : Double { LogGammaD(IntAsDouble(n) + 1.0) }

    /// "n choose k", rounded from approximate factorials, so large results are inexact.
    function Binom(n : Int, k : Int) : Int {
        let estimate = if n <= 170 {
            ApproximateFactorial(n) / (ApproximateFactorial(k) * ApproximateFactorial(n - k))
        } else {
            E()^(LogFactorialD(n) - LogFactorialD(k) - LogFactorialD(n - k))
        };
        Floor(estimate + 0.5)
    }
}
