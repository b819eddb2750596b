namespace Microsoft.Quantum.Arithmetic {
    import Std.Arrays.Tail;
    import Std.ResourceEstimation.IsResourceEstimating;
    import Microsoft.Quantum.Canon.QFTLE;

    // The circuits that the old kit's names promise, which a count uses. Their callers have checked the widths.

    /// The adder of Cuccaro, Draper, Kutin and Moulton (quant-ph/0410184), with one work qubit.
    internal operation AddCuccaro(xs : Qubit[], ys : Qubit[], carry : Qubit) : Unit is Adj + Ctl {
        use carryIn = Qubit();
        let carries = [carryIn] + xs;
        for i in 0..Length(xs) - 1 { MAJ(carries[i], ys[i], xs[i]); }
        CNOT(Tail(carries), carry);
        for i in Length(xs) - 1..-1..0 {
            CCNOT(carries[i], ys[i], xs[i]);
            CNOT(xs[i], carries[i]);
            CNOT(carries[i], ys[i]);
        }
    }

    /// The ripple-carry adder as Draper gives it (quant-ph/0008033), with a work qubit for each carry.
    internal operation AddDraper(xs : Qubit[], ys : Qubit[], carry : Qubit) : Unit is Adj + Ctl {
        let top = Length(xs) - 1;
        use work = Qubit[top + 1];
        let carries = work + [carry];
        for i in 0..top { Carry(carries[i], xs[i], ys[i], carries[i + 1]); }
        for i in top..-1..0 {
            if i == top { CNOT(xs[i], ys[i]); } else { Adjoint Carry(carries[i], xs[i], ys[i], carries[i + 1]); }
            Sum(carries[i], xs[i], ys[i]);
        }
    }

    /// x > y is the carry out of x + ¬y, which the first half of Takahashi's adder gives with no work qubit.
    internal operation CompareTakahashi(xs : Qubit[], ys : Qubit[], result : Qubit) : Unit is Adj + Ctl {
        let top = Length(xs) - 1;
        if top > 0 { CNOT(xs[top], result); }
        within {
            ApplyToEachA(X, ys);
            for i in 1..top { CNOT(xs[i], ys[i]); }
            for i in top..-1..2 { CNOT(xs[i - 1], xs[i]); }
            for i in 1..top { CCNOT(xs[i - 1], ys[i - 1], xs[i]); }
        } apply {
            if top >= 0 { CCNOT(xs[top], ys[top], result); }
        }
    }

    /// The same from the first half of Cuccaro's adder.
    internal operation CompareCuccaro(xs : Qubit[], ys : Qubit[], result : Qubit) : Unit is Adj + Ctl {
        use carryIn = Qubit();
        let carries = [carryIn] + xs;
        within {
            ApplyToEachA(X, ys);
            for i in 0..Length(xs) - 1 { MAJ(carries[i], ys[i], xs[i]); }
        } apply {
            CNOT(Tail(carries), result);
        }
    }

    /// Beauregard's modular adder (quant-ph/0205095). The register's top qubit is free to hold a sign.
    internal operation AddBeauregard(step : Int, modulus : Int, target : PhaseLittleEndian) : Unit is Adj + Ctl {
        body ... { Controlled AddBeauregard([], (step, modulus, target)); }
        controlled (controls, ...) {
            let number = LittleEndian(target!);
            use negative = Qubit();
            Controlled IncrementPhaseByInteger(controls, (step, target));
            Adjoint IncrementPhaseByInteger(modulus, target);
            within { Adjoint QFTLE(number); } apply { CopyMostSignificantBit(number, negative); }
            Controlled IncrementPhaseByInteger([negative], (modulus, target));
            within {
                Controlled Adjoint IncrementPhaseByInteger(controls, (step, target));
                Adjoint QFTLE(number);
            } apply {
                X(negative);
                CopyMostSignificantBit(number, negative);
            }
        }
        adjoint invert;
        controlled adjoint invert;
    }

    /// Acts on the Fourier transform of the register with a sign qubit on top.
    internal operation ApplyWithSign(
        op : (PhaseLittleEndian => Unit is Adj + Ctl),
        target : LittleEndian
    ) : Unit is Adj + Ctl {
        use sign = Qubit();
        ApplyPhaseLEOperationOnLECA(op, LittleEndian(target! + [sign]));
    }

    /// Whether a count can take Beauregard's adder: the numbers below the modulus leave the top qubit free.
    internal function CountsInPhase(modulus : Int, target : PhaseLittleEndian) : Bool {
        IsResourceEstimating() and modulus > 0 and Std.Math.BitSizeI(modulus - 1) < Length(target!)
    }
}
