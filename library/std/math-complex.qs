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
        // Unlike a Double, a Complex raises the same error as an Int when divided by zero.
        if scale == 0.0 { let _ = 1 / 0; }
        Complex((a.Real * b.Real + a.Imag * b.Imag) / scale, (a.Imag * b.Real - a.Real * b.Imag) / scale)
    }

    /// The principal value.
    function PowC(a : Complex, power : Complex) : Complex {
        let exponent = TimesC(power, Complex(Log(AbsComplex(a)), ArgComplex(a)));
        ComplexPolarAsComplex(ComplexPolar(E()^exponent.Real, exponent.Imag))
    }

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
        ComplexAsComplexPolar(PowC(ComplexPolarAsComplex(a), ComplexPolarAsComplex(power)))
    }
}
