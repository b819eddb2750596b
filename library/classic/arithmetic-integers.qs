namespace Microsoft.Quantum.Arithmetic {
    import Std.Arrays.Enumerated, Std.Arrays.Most, Std.Arrays.Tail, Std.Arrays.Zipped;
    import Std.ResourceEstimation.IsResourceEstimating;

    export Std.Arithmetic.MAJ;
    export GreaterThan as CompareGTI;

    @Until(11)
    export Microsoft.Quantum.Canon.CascadeCCNOT, Microsoft.Quantum.Canon.CascadeCNOT;
    @Until(9)
    export ApplyMajorityInPlace as InPlaceMajority;

    internal function WidthFact(role : String, qubits : Qubit[], width : Int) : Unit {
        if Length(qubits) != width { fail $"The {role} must have {width} qubits, but has {Length(qubits)}."; }
    }

    internal operation XorInto(source : Qubit[], target : Qubit[]) : Unit is Adj + Ctl {
        ApplyToEachCA(CNOT, Zipped(source, target));
    }

    /// Adds modulo the size of `ys`, at any two widths. Extra qubits are used only where they save many gates.
    internal operation AddInto(xs : Qubit[], ys : Qubit[]) : Unit is Adj + Ctl {
        let width = Std.Math.MinI(Length(xs), Length(ys));
        let ripples = IsResourceEstimating() ? width > 0 | width > 1 and (Length(ys) <= width + 1 or Length(ys) > 16);
        if ripples {
            Std.Arithmetic.RippleCarryTTKIncByLE(xs[...width - 1], ys);
        } else {
            for place in 0..width - 1 { Controlled IncrementByOne([xs[place]], ys[place...]); }
        }
    }

    /// As `AddInto`, where the top bit of `xs` has a negative weight.
    internal operation AddSignedInto(xs : Qubit[], ys : Qubit[]) : Unit is Adj + Ctl {
        AddInto(Most(xs), ys);
        Adjoint AddInto([Tail(xs)], ys[Length(xs) - 1...]);
    }

    operation ApplyMajorityInPlace(output : Qubit, input : Qubit[]) : Unit is Adj + Ctl {
        WidthFact("input", input, 2);
        MAJ(input[0], input[1], output);
    }

    /// The carry gate of Vedral, Barenco and Ekert, which leaves the XOR of the summands in the second.
    operation Carry(carryIn : Qubit, summand1 : Qubit, summand2 : Qubit, carryOut : Qubit) : Unit is Adj + Ctl {
        CCNOT(summand1, summand2, carryOut);
        CNOT(summand1, summand2);
        CCNOT(carryIn, summand2, carryOut);
    }

    operation Sum(carryIn : Qubit, summand1 : Qubit, summand2 : Qubit) : Unit is Adj + Ctl {
        CNOT(summand1, summand2);
        CNOT(carryIn, summand2);
    }

    operation RippleCarryAdderTTK(xs : LittleEndian, ys : LittleEndian, carry : Qubit) : Unit is Adj + Ctl {
        WidthFact("second register", ys!, Length(xs!));
        AddInto(xs!, ys! + [carry]);
    }

    operation RippleCarryAdderCDKM(xs : LittleEndian, ys : LittleEndian, carry : Qubit) : Unit is Adj + Ctl {
        WidthFact("second register", ys!, Length(xs!));
        if IsResourceEstimating() { AddCuccaro(xs!, ys!, carry); } else { AddInto(xs!, ys! + [carry]); }
    }

    operation RippleCarryAdderD(xs : LittleEndian, ys : LittleEndian, carry : Qubit) : Unit is Adj + Ctl {
        WidthFact("second register", ys!, Length(xs!));
        if IsResourceEstimating() { AddDraper(xs!, ys!, carry); } else { AddInto(xs!, ys! + [carry]); }
    }

    operation RippleCarryAdderNoCarryTTK(xs : LittleEndian, ys : LittleEndian) : Unit is Adj + Ctl {
        WidthFact("second register", ys!, Length(xs!));
        AddInto(xs!, ys!);
    }

    operation AddI(xs : LittleEndian, ys : LittleEndian) : Unit is Adj + Ctl {
        if Length(ys!) < Length(xs!) { fail "The second register must be at least as long as the first."; }
        AddInto(xs!, ys!);
    }

    /// Flips the result where x > y, which is where y - x borrows.
    operation GreaterThan(xs : LittleEndian, ys : LittleEndian, result : Qubit) : Unit is Adj + Ctl {
        if IsResourceEstimating() {
            WidthFact("second register", ys!, Length(xs!));
            CompareTakahashi(xs!, ys!, result);
        } else {
            Adjoint RippleCarryAdderTTK(xs, ys, result);
            AddInto(xs!, ys!);
        }
    }

    operation CompareUsingRippleCarry(xs : LittleEndian, ys : LittleEndian, result : Qubit) : Unit is Adj + Ctl {
        WidthFact("second register", ys!, Length(xs!));
        if IsResourceEstimating() { CompareCuccaro(xs!, ys!, result); } else { GreaterThan(xs, ys, result); }
    }

    operation CompareGTSI(xs : SignedLittleEndian, ys : SignedLittleEndian, result : Qubit) : Unit is Adj + Ctl {
        within {
            X(Tail(xs!!));
            X(Tail(ys!!));
        } apply {
            GreaterThan(xs!, ys!, result);
        }
    }

    operation Invert2sSI(xs : SignedLittleEndian) : Unit is Adj + Ctl {
        ApplyToEachCA(X, xs!!);
        IncrementByOne(xs!!);
    }

    /// Takes the result from 0 to x·y by shifting and adding. The factors may be the same register.
    internal operation AddProduct(signed : Bool, xs : Qubit[], ys : Qubit[], result : Qubit[]) : Unit is Adj + Ctl {
        WidthFact("result", result, Length(xs) + Length(ys));
        for (place, x) in Enumerated(xs) { AddWhereSet(x, ys, result[place..place + Length(ys)]); }
        if signed {
            // A negative factor of n bits was read as 2^n too large.
            Adjoint AddWhereSet(Tail(xs), ys, result[Length(xs)...]);
            Adjoint AddWhereSet(Tail(ys), xs, result[Length(ys)...]);
        }
    }

    /// The bit may be one of `xs`.
    internal operation AddWhereSet(bit : Qubit, xs : Qubit[], ys : Qubit[]) : Unit is Adj + Ctl {
        use copy = Qubit();
        within { CNOT(bit, copy); } apply { Controlled AddInto([copy], (xs, ys)); }
    }

    operation MultiplyI(xs : LittleEndian, ys : LittleEndian, result : LittleEndian) : Unit is Adj + Ctl {
        AddProduct(false, xs!, ys!, result!);
    }

    operation SquareI(xs : LittleEndian, result : LittleEndian) : Unit is Adj + Ctl { MultiplyI(xs, xs, result); }

    operation MultiplySI(
        xs : SignedLittleEndian,
        ys : SignedLittleEndian,
        result : SignedLittleEndian
    ) : Unit is Adj + Ctl {
        AddProduct(true, xs!!, ys!!, result!!);
    }

    operation SquareSI(xs : SignedLittleEndian, result : SignedLittleEndian) : Unit is Adj + Ctl {
        MultiplySI(xs, xs, result);
    }

    /// Leaves the remainder in `xs`. A divisor of 0 gives a quotient of all ones.
    operation DivideI(xs : LittleEndian, ys : LittleEndian, result : LittleEndian) : Unit is Adj + Ctl {
        let width = Length(xs!);
        WidthFact("divisor", ys!, width);
        WidthFact("result", result!, width);
        use padding = Qubit[width];
        let dividend = xs! + padding;
        for (place, digit) in Std.Arrays.Reversed(Enumerated(result!)) {
            let window = dividend[place..place + width - 1];
            GreaterThan(ys, LittleEndian(window), digit);
            X(digit);
            Controlled Adjoint AddInto([digit], (ys!, window));
        }
    }

    /// XORs the floor of 2^exponent / x into the result, as far as it fits.
    internal operation DividePowerOfTwo(exponent : Int, xs : Qubit[], result : Qubit[]) : Unit is Adj + Ctl {
        let width = Std.Math.MaxI(exponent + 1, Length(xs));
        use (dividend, padding, quotient) = (Qubit[width], Qubit[width - Length(xs)], Qubit[width]);
        within {
            X(dividend[exponent]);
            DivideI(LittleEndian(dividend), LittleEndian(xs + padding), LittleEndian(quotient));
        } apply {
            XorInto(quotient, result);
        }
    }

    /// The floor of 2^(2n - 1) / x, in 2n qubits.
    operation ComputeReciprocalI(xs : LittleEndian, result : LittleEndian) : Unit is Adj + Ctl {
        WidthFact("result", result!, 2 * Length(xs!));
        DividePowerOfTwo(Length(result!) - 1, xs!, result!);
    }
}
