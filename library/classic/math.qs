namespace Microsoft.Quantum.Math {
    import Std.Convert.IntAsDouble;
    import Std.Random.DrawRandomInt;

    export Std.Core.Complex;
    export Std.Convert.ComplexAsComplexPolar, Std.Convert.ComplexAsComplexPolar as ComplexToComplexPolar;
    export Std.Convert.ComplexPolarAsComplex, Std.Convert.ComplexPolarAsComplex as ComplexPolarToComplex;
    export Std.Math.AbsComplex, Std.Math.AbsComplexPolar, Std.Math.AbsD, Std.Math.AbsI, Std.Math.AbsL;
    export Std.Math.AbsSquaredComplex, Std.Math.AbsSquaredComplexPolar, Std.Math.ApproximateFactorial, Std.Math.ArcCos;
    export Std.Math.ArcCosh, Std.Math.ArcSin, Std.Math.ArcSinh, Std.Math.ArcTan, Std.Math.ArcTan2, Std.Math.ArcTanh;
    export Std.Math.ArgComplex, Std.Math.ArgComplexPolar, Std.Math.Binom, Std.Math.Ceiling, Std.Math.ComplexPolar;
    export Std.Math.Cos, Std.Math.Cosh, Std.Math.DivRemL, Std.Math.DividedByC, Std.Math.DividedByCP, Std.Math.E;
    export Std.Math.ExpModI, Std.Math.ExpModL, Std.Math.ExtendedGreatestCommonDivisorI;
    export Std.Math.ExtendedGreatestCommonDivisorL, Std.Math.FactorialI, Std.Math.FactorialL, Std.Math.Floor;
    export Std.Math.GreatestCommonDivisorI, Std.Math.GreatestCommonDivisorL, Std.Math.InverseModI, Std.Math.InverseModL;
    export Std.Math.IsCoprimeI, Std.Math.IsCoprimeL, Std.Math.IsInfinite, Std.Math.IsNaN, Std.Math.LargestFixedPoint;
    export Std.Math.Lg, Std.Math.Log, Std.Math.Log10, Std.Math.LogFactorialD, Std.Math.LogGammaD, Std.Math.LogOf2;
    export Std.Math.Max, Std.Math.MaxD, Std.Math.MaxI, Std.Math.MaxL, Std.Math.Min, Std.Math.MinD, Std.Math.MinI;
    export Std.Math.MinL, Std.Math.MinusC, Std.Math.MinusCP, Std.Math.ModulusI, Std.Math.ModulusL, Std.Math.NegationC;
    export Std.Math.NegationCP, Std.Math.PI, Std.Math.PNorm, Std.Math.PNormalized, Std.Math.PlusC, Std.Math.PlusCP;
    export Std.Math.PowC, Std.Math.PowCP, Std.Math.SignD, Std.Math.SignI, Std.Math.SignL, Std.Math.Sin, Std.Math.Sinh;
    export Std.Math.SmallestFixedPoint, Std.Math.Sqrt, Std.Math.SquaredNorm, Std.Math.Tan, Std.Math.Tanh;
    export Std.Math.TimesC, Std.Math.TimesCP, Std.Math.Truncate;
    export Microsoft.Quantum.Random.DrawRandomPauli as RandomSingleQubitPauli;

    newtype Fraction = (Numerator : Int, Denominator : Int);
    newtype BigFraction = (Numerator : BigInt, Denominator : BigInt);

    function ContinuedFractionConvergentI(fraction : Fraction, denominatorBound : Int) : Fraction {
        Fraction(Std.Math.ContinuedFractionConvergentI(fraction!, denominatorBound))
    }

    function ContinuedFractionConvergentL(fraction : BigFraction, denominatorBound : BigInt) : BigFraction {
        BigFraction(Std.Math.ContinuedFractionConvergentL(fraction!, denominatorBound))
    }

    @Until(21)
    export Std.Math.BitSizeI, Std.Math.BitSizeL;

    @Since(22)
    function BitSizeI(a : Int) : Int { MaxI(1, Std.Math.BitSizeI(a)) }

    @Since(22)
    function BitSizeL(a : BigInt) : Int { MaxI(1, Std.Math.BitSizeL(a)) }

    @Until(14)
    function Round(value : Double) : Int { RoundHalfToEven(value) }

    @Since(15)
    export Std.Math.Round;

    internal function RoundHalfToEven(value : Double) : Int {
        let below = Floor(value);
        let excess = value - IntAsDouble(below);
        excess > 0.5 or (excess == 0.5 and below % 2 != 0) ? below + 1 | below
    }

    /// The number from `minValue` up to `minValue + modulo` that is a whole number of `modulo` away from `value`.
    function RealMod(value : Double, modulo : Double, minValue : Double) : Double {
        value - modulo * IntAsDouble(Floor((value - minValue) / modulo))
    }

    /// What is left of x after taking away the nearest multiple of y; a tie picks the even multiple.
    function IEEERemainder(x : Double, y : Double) : Double {
        if y == 0.0 or IsNaN(y) or not IsFinite(x) { return NaN(); }
        let size = AbsD(y);
        let pastEven = AbsD(x) % (2.0 * size);
        let rest = pastEven <= size / 2.0 ? pastEven | pastEven - size;
        let nearest = pastEven > size and rest >= size / 2.0 ? rest - size | rest;
        x < 0.0 ? -nearest | nearest
    }

    /// The sign follows `value ^ exponent`, as with `%`.
    function ModPowL(value : BigInt, exponent : BigInt, modulus : BigInt) : BigInt {
        if exponent < 0L { fail $"The exponent must not be negative, but was {exponent}."; }
        mutable (product, square, rest) = (1L % modulus, value % modulus, exponent);
        while rest > 0L {
            if rest % 2L == 1L { set product = product * square % modulus; }
            set (square, rest) = (square * square % modulus, rest / 2L);
        }
        product
    }

    /// The coefficient of x^k in √(1 + x).
    function HalfIntegerBinom(k : Int) : Double {
        mutable product = 1.0;
        for i in 1..k { set product *= (1.5 - IntAsDouble(i)) / IntAsDouble(i); }
        product
    }

    function ExpD(a : Double) : Double { body intrinsic; }
    function NaN() : Double { 0.0 / 0.0 }
    function IsFinite(d : Double) : Bool { not IsInfinite(d) and not IsNaN(d) }

    /// From 0 to `maxInt - 1`.
    operation RandomInt(maxInt : Int) : Int { DrawRandomInt(0, maxInt - 1) }

    operation RandomIntPow2(maxBits : Int) : Int {
        if maxBits < 0 or maxBits > 63 { fail $"The number of random bits must be from 0 to 63, but was {maxBits}."; }
        DrawRandomInt(0, (1 <<< maxBits) - 1)
    }

    /// A multiple of 2^-bitsRandom, at least 0 and below 1.
    operation RandomReal(bitsRandom : Int) : Double {
        if bitsRandom < 1 { fail $"The number of random bits must be positive, but was {bitsRandom}."; }
        let bits = MinI(bitsRandom, 53);
        IntAsDouble(RandomIntPow2(bits)) / 2.0^IntAsDouble(bits)
    }

    function PlusA<'T>(a : 'T[], b : 'T[]) : 'T[] { a + b }

    function NegationI(input : Int) : Int { -input }
    function PlusI(a : Int, b : Int) : Int { a + b }
    function MinusI(a : Int, b : Int) : Int { a - b }
    function TimesI(a : Int, b : Int) : Int { a * b }
    function DividedByI(a : Int, b : Int) : Int { a / b }
    function ModI(a : Int, b : Int) : Int { a % b }
    function PowI(a : Int, power : Int) : Int { a^power }

    function NegationL(input : BigInt) : BigInt { -input }
    function PlusL(a : BigInt, b : BigInt) : BigInt { a + b }
    function MinusL(a : BigInt, b : BigInt) : BigInt { a - b }
    function TimesL(a : BigInt, b : BigInt) : BigInt { a * b }
    function DividedByL(a : BigInt, b : BigInt) : BigInt { a / b }
    function ModL(a : BigInt, b : BigInt) : BigInt { a % b }
    function PowL(a : BigInt, power : Int) : BigInt { a^power }

    function NegationD(input : Double) : Double { -input }
    function PlusD(a : Double, b : Double) : Double { a + b }
    function MinusD(a : Double, b : Double) : Double { a - b }
    function TimesD(a : Double, b : Double) : Double { a * b }
    function DividedByD(a : Double, b : Double) : Double { a / b }
    function PowD(x : Double, y : Double) : Double { x^y }
}
