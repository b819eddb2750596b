namespace Std.Math {
    import Std.Arrays.Mapped;
    import Std.Convert.IntAsDouble;

    function PI() : Double { 3.141592653589793 }
    function E() : Double { 2.718281828459045 }
    function LogOf2() : Double { 0.6931471805599453 }

    function Sin(theta : Double) : Double { body intrinsic; }
    function Cos(theta : Double) : Double { body intrinsic; }
    function Tan(d : Double) : Double { body intrinsic; }
    function ArcSin(y : Double) : Double { body intrinsic; }
    function ArcCos(x : Double) : Double { body intrinsic; }
    function ArcTan(d : Double) : Double { body intrinsic; }
    function ArcTan2(y : Double, x : Double) : Double { body intrinsic; }
    function Sinh(d : Double) : Double { body intrinsic; }
    function Cosh(d : Double) : Double { body intrinsic; }
    function Tanh(d : Double) : Double { body intrinsic; }
    function Sqrt(d : Double) : Double { body intrinsic; }
    function Log(input : Double) : Double { body intrinsic; }
    function Truncate(value : Double) : Int { body intrinsic; }

    function ArcSinh(x : Double) : Double { Log(x + Sqrt(x * x + 1.0)) }
    function ArcCosh(x : Double) : Double { Log(x + Sqrt(x * x - 1.0)) }
    function ArcTanh(x : Double) : Double { Log((1.0 + x) / (1.0 - x)) / 2.0 }
    function Log10(input : Double) : Double { Log(input) / Log(10.0) }
    function Lg(input : Double) : Double { Log(input) / LogOf2() }

    function IsNaN(d : Double) : Bool { d != d }
    function IsInfinite(d : Double) : Bool { AbsD(d) == 1.0 / 0.0 }
    function AbsD(a : Double) : Double { a < 0.0 ? -a | a }
    function SignD(a : Double) : Int { a < 0.0 ? -1 | a > 0.0 ? 1 | 0 }
    function MaxD(a : Double, b : Double) : Double { a > b ? a | b }
    function MinD(a : Double, b : Double) : Double { a < b ? a | b }

    /// A value at most 1e-15 above a whole number counts as that number, if it is positive.
    function Ceiling(value : Double) : Int {
        let whole = Truncate(value);
        value >= 0.0 and AbsD(Fraction(value)) > 1e-15 ? whole + 1 | whole
    }

    /// A value at most 1e-15 below a whole number counts as that number, if it is negative.
    function Floor(value : Double) : Int {
        let whole = Truncate(value);
        value >= 0.0 or AbsD(Fraction(value)) <= 1e-15 ? whole | whole - 1
    }

    /// A half goes towards zero.
    function Round(value : Double) : Int {
        AbsD(Fraction(value)) <= 0.5 ? Truncate(value) | NextFromZero(value)
    }

    function RoundHalfAwayFromZero(value : Double) : Int {
        AbsD(Fraction(value)) < 0.5 ? Truncate(value) | NextFromZero(value)
    }

    internal function Fraction(value : Double) : Double { value - IntAsDouble(Truncate(value)) }
    internal function NextFromZero(value : Double) : Int { Truncate(value) + (value >= 0.0 ? 1 | -1) }

    /// `minValue` plus the remainder of `value - minValue`, which keeps its sign as with `%`.
    function RealMod(value : Double, modulo : Double, minValue : Double) : Double {
        Fraction((value - minValue) / modulo) * modulo + minValue
    }

    function LargestFixedPoint(integerBits : Int, fractionalBits : Int) : Double {
        2.0^IntAsDouble(integerBits - 1) - 2.0^IntAsDouble(-fractionalBits)
    }

    function SmallestFixedPoint(integerBits : Int, fractionalBits : Int) : Double {
        -(2.0^IntAsDouble(integerBits - 1))
    }

    function SquaredNorm(array : Double[]) : Double {
        mutable sum = 0.0;
        for item in array { set sum += item * item; }
        sum
    }

    function PNorm(p : Double, array : Double[]) : Double {
        if p < 1.0 { fail $"A p-norm needs p to be at least 1, not {p}."; }
        mutable sum = 0.0;
        for item in array { set sum += AbsD(item)^p; }
        sum^(1.0 / p)
    }

    /// A zero vector stays as it is.
    function PNormalized(p : Double, array : Double[]) : Double[] {
        let norm = PNorm(p, array);
        norm == 0.0 ? array | Mapped(item -> item / norm, array)
    }
}
