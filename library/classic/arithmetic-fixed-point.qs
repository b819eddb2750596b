namespace Microsoft.Quantum.Arithmetic {
    import Std.Arrays.Chunks, Std.Arrays.Mapped, Std.Arrays.Reversed, Std.Arrays.Tail;
    import Microsoft.Quantum.Convert.BoolArrayAsFixedPoint, Microsoft.Quantum.Convert.FixedPointAsBoolArray;

    /// Two's complement and little-endian. The sign is one of the integer bits.
    newtype FixedPoint = (IntegerBits : Int, Register : Qubit[]);

    internal function FractionalBits(fp : FixedPoint) : Int { Length(fp::Register) - fp::IntegerBits }
    internal function AsSigned(fp : FixedPoint) : SignedLittleEndian { SignedLittleEndian(LittleEndian(fp::Register)) }

    function IdenticalPointPosFactFxP(fixedPoints : FixedPoint[]) : Unit {
        for fp in fixedPoints {
            if FractionalBits(fp) != FractionalBits(fixedPoints[0]) {
                fail "The fixed-point numbers must have the same number of fractional bits.";
            }
        }
    }

    function IdenticalFormatFactFxP(fixedPoints : FixedPoint[]) : Unit {
        IdenticalPointPosFactFxP(fixedPoints);
        for fp in fixedPoints { WidthFact("fixed-point number", fp::Register, Length(fixedPoints[0]::Register)); }
    }

    operation AssertAllZeroFxP(fp : FixedPoint) : Unit is Adj + Ctl {
        Microsoft.Quantum.Diagnostics.AssertAllZero(fp::Register);
    }

    operation PrepareFxP(constant : Double, fp : FixedPoint) : Unit is Adj + Ctl {
        let bits = FixedPointAsBoolArray(fp::IntegerBits, FractionalBits(fp), constant);
        Std.Canon.ApplyPauliFromBitString(PauliX, true, bits, fp::Register);
    }

    /// Also resets the register.
    operation MeasureFxP(fp : FixedPoint) : Double {
        BoolArrayAsFixedPoint(fp::IntegerBits, Std.Convert.ResultArrayAsBoolArray(MResetEachZ(fp::Register)))
    }

    operation AddConstantFxP(constant : Double, fp : FixedPoint) : Unit is Adj + Ctl {
        let bits = FixedPointAsBoolArray(fp::IntegerBits, FractionalBits(fp), constant);
        for place in Std.Arrays.Where(bit -> bit, bits) { IncrementByOne(fp::Register[place...]); }
    }

    /// The sum goes to the second.
    operation AddFxP(fp1 : FixedPoint, fp2 : FixedPoint) : Unit is Adj + Ctl {
        IdenticalPointPosFactFxP([fp1, fp2]);
        AddSignedInto(fp1::Register, fp2::Register);
    }

    /// The difference goes to the first.
    operation SubtractFxP(minuend : FixedPoint, subtrahend : FixedPoint) : Unit is Adj + Ctl {
        Adjoint AddFxP(subtrahend, minuend);
    }

    operation InvertFxP(fp : FixedPoint) : Unit is Adj + Ctl { Invert2sSI(AsSigned(fp)); }

    operation CompareGreaterThanFxP(fp1 : FixedPoint, fp2 : FixedPoint, result : Qubit) : Unit is Adj + Ctl {
        IdenticalFormatFactFxP([fp1, fp2]);
        CompareGTSI(AsSigned(fp1), AsSigned(fp2), result);
    }

    /// Rounds down.
    operation MultiplyFxP(fp1 : FixedPoint, fp2 : FixedPoint, result : FixedPoint) : Unit is Adj + Ctl {
        let dropped = FractionalBits(fp1) + FractionalBits(fp2) - FractionalBits(result);
        let width = Length(fp1::Register) + Length(fp2::Register);
        if dropped < 0 or dropped + Length(result::Register) > width {
            fail "The result has more integer or fractional bits than the product.";
        }
        use product = Qubit[width];
        within {
            AddProduct(true, fp1::Register, fp2::Register, product);
        } apply {
            XorInto(product[dropped...], result::Register);
        }
    }

    operation SquareFxP(fp : FixedPoint, result : FixedPoint) : Unit is Adj + Ctl { MultiplyFxP(fp, fp, result); }

    /// Rounds toward zero.
    operation ComputeReciprocalFxP(x : FixedPoint, result : FixedPoint) : Unit is Adj + Ctl {
        use negative = Qubit();
        within {
            CNOT(Tail(x::Register), negative);
            Controlled InvertFxP([negative], x);
        } apply {
            DividePowerOfTwo(FractionalBits(x) + FractionalBits(result), x::Register, result::Register);
            Controlled InvertFxP([negative], result);
        }
    }

    /// By Horner's rule. The constant term comes first.
    operation EvaluatePolynomialFxP(
        coefficients : Double[],
        fpx : FixedPoint,
        result : FixedPoint
    ) : Unit is Adj + Ctl {
        IdenticalFormatFactFxP([fpx, result]);
        let width = Length(fpx::Register);
        use scratch = Qubit[width * Length(coefficients)];
        let partials = Mapped(FixedPoint(fpx::IntegerBits, _), Chunks(width, scratch));
        within {
            for (step, coefficient) in Std.Arrays.Enumerated(Reversed(coefficients)) {
                if step > 0 { MultiplyFxP(partials[step - 1], fpx, partials[step]); }
                AddConstantFxP(coefficient, partials[step]);
            }
        } apply {
            if Length(partials) > 0 { XorInto(Tail(partials)::Register, result::Register); }
        }
    }

    /// The coefficients are those of 1, x², x⁴ and so on.
    operation EvaluateEvenPolynomialFxP(
        coefficients : Double[],
        fpx : FixedPoint,
        result : FixedPoint
    ) : Unit is Adj + Ctl {
        use scratch = Qubit[Length(fpx::Register)];
        let square = FixedPoint(fpx::IntegerBits, scratch);
        within { SquareFxP(fpx, square); } apply { EvaluatePolynomialFxP(coefficients, square, result); }
    }

    /// The coefficients are those of x, x³, x⁵ and so on.
    operation EvaluateOddPolynomialFxP(
        coefficients : Double[],
        fpx : FixedPoint,
        result : FixedPoint
    ) : Unit is Adj + Ctl {
        use scratch = Qubit[Length(fpx::Register)];
        let even = FixedPoint(fpx::IntegerBits, scratch);
        within { EvaluateEvenPolynomialFxP(coefficients, fpx, even); } apply { MultiplyFxP(fpx, even, result); }
    }
}
