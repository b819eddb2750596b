namespace Std.Math {
    import Std.Convert.ComplexAsComplexPolar, Std.Convert.ComplexPolarAsComplex;

    export Std.Core.Complex;

    struct ComplexPolar { Magnitude : Double, Argument : Double }

    function AbsSquaredComplex(input : Complex) : Double { input.Real * input.Real + input.Imag * input.Imag }
    function AbsComplex(input : Complex) : Double { Sqrt(AbsSquaredComplex(input)) }
    function ArgComplex(input : Complex) : Double { ArcTan2(input.Imag, input.Real) }
    function NegationC(input : Complex) : Complex { Complex(-input.Real, -input.Imag) }
    function PlusC(a : Complex, b : Complex) : Complex { Complex(a.Real + b.Real, a.Imag + b.Imag) }
    function MinusC(a : Complex, b : Complex) : Complex { Complex(a.Real - b.Real, a.Imag - b.Imag) }

    function TimesC(a : Complex, b : Complex) : Complex {
        Complex(a.Real * b.Real - a.Imag * b.Imag, a.Real * b.Imag + a.Imag * b.Real)
    }

    function DividedByC(a : Complex, b : Complex) : Complex {
        let scale = AbsSquaredComplex(b);
        Complex((a.Real * b.Real + a.Imag * b.Imag) / scale, (a.Imag * b.Real - a.Real * b.Imag) / scale)
    }

    /// The principal value.
    function PowC(a : Complex, power : Complex) : Complex { ComplexPolarAsComplex(PolarPower(a, power)) }

    function AbsSquaredComplexPolar(input : ComplexPolar) : Double { input.Magnitude * input.Magnitude }
    function AbsComplexPolar(input : ComplexPolar) : Double { input.Magnitude }
    function ArgComplexPolar(input : ComplexPolar) : Double { input.Argument }
    function NegationCP(input : ComplexPolar) : ComplexPolar { ComplexPolar(input.Magnitude, input.Argument + PI()) }

    function PlusCP(a : ComplexPolar, b : ComplexPolar) : ComplexPolar {
        ComplexAsComplexPolar(PlusC(ComplexPolarAsComplex(a), ComplexPolarAsComplex(b)))
    }

    function MinusCP(a : ComplexPolar, b : ComplexPolar) : ComplexPolar { PlusCP(a, NegationCP(b)) }

    function TimesCP(a : ComplexPolar, b : ComplexPolar) : ComplexPolar {
        ComplexPolar(a.Magnitude * b.Magnitude, a.Argument + b.Argument)
    }

    function DividedByCP(a : ComplexPolar, b : ComplexPolar) : ComplexPolar {
        ComplexPolar(a.Magnitude / b.Magnitude, a.Argument - b.Argument)
    }

    /// The principal value.
    function PowCP(a : ComplexPolar, power : ComplexPolar) : ComplexPolar {
        PolarPower(ComplexPolarAsComplex(a), ComplexPolarAsComplex(power))
    }

    /// e^(power·ln a).
    internal function PolarPower(a : Complex, power : Complex) : ComplexPolar {
        let (length, angle) = (AbsComplex(a), ArgComplex(a));
        ComplexPolar(length^power.Real / E()^(power.Imag * angle), power.Imag * Log(length) + power.Real * angle)
    }
}
