namespace Microsoft.Quantum.Arithmetic {
    import Std.Arrays.Zipped;
    import Std.Convert.BigIntAsInt, Std.Convert.IntAsBigInt;
    import Std.Math.BitSizeI, Std.Math.InverseModI, Std.Math.IsCoprimeI, Std.Math.MinI, Std.Math.ModulusI;
    import Std.ResourceEstimation.IsResourceEstimating;

    // These circuits only permute basis states, so a sparse state stays sparse. A count takes Fourier adders.

    /// Bit `place` of a two's complement number of any width.
    internal function BitAt(value : Int, place : Int) : Bool { ((value >>> MinI(place, 63)) &&& 1) == 1 }

    internal operation IncrementByOne(qubits : Qubit[]) : Unit is Adj + Ctl {
        for top in Length(qubits) - 1..-1..0 { Controlled X(qubits[...top - 1], qubits[top]); }
    }

    /// The non-zero digits of `value` in non-adjacent form: each place, and whether its digit is +1 or -1.
    internal function SignedDigits(value : Int, width : Int) : (Int, Bool)[] {
        mutable digits = [];
        mutable carry = false;
        for place in 0..width - 1 {
            if BitAt(value, place) != carry {
                set carry = BitAt(value, place + 1);
                set digits += [(place, not carry)];
            }
        }
        digits
    }

    /// Modulo 2^n. The increment may be negative.
    operation IncrementByInteger(increment : Int, target : LittleEndian) : Unit is Adj + Ctl {
        if IsResourceEstimating() and Length(target!) > 0 {
            ApplyPhaseLEOperationOnLECA(IncrementPhaseByInteger(increment, _), target);
        } else {
            let qubits = target!;
            for (place, positive) in SignedDigits(increment, Length(qubits)) {
                if positive { IncrementByOne(qubits[place...]); } else { Adjoint IncrementByOne(qubits[place...]); }
            }
        }
    }

    operation IncrementPhaseByInteger(increment : Int, target : PhaseLittleEndian) : Unit is Adj + Ctl {
        for (power, qubit) in Std.Arrays.Enumerated(Std.Arrays.Reversed(target!)) {
            // Dropping whole turns keeps the angle exact.
            R1Frac(power < 62 ? increment % (2 <<< power) | increment, power, qubit);
        }
    }

    internal operation FlipIfBelow(bound : Int, qubits : Qubit[], flag : Qubit) : Unit is Adj + Ctl {
        if bound > 0 and BitSizeI(bound) > Length(qubits) {
            X(flag);
        } elif bound > 0 {
            // A smaller number first differs from the bound, seen from the top, at a bit that the bound has set.
            within {
                for place in 0..Length(qubits) - 1 {
                    if not BitAt(bound, place) { X(qubits[place]); }
                }
            } apply {
                for place in 0..Length(qubits) - 1 {
                    if BitAt(bound, place) {
                        within { X(qubits[place]); } apply { Controlled X(qubits[place...], flag); }
                    }
                }
            }
        }
    }

    internal function ModulusFact(modulus : Int, qubits : Qubit[]) : Unit {
        if modulus < 1 { fail $"The modulus must be positive, but was {modulus}."; }
        if BitSizeI(modulus - 1) > Length(qubits) {
            fail $"{Length(qubits)} qubits cannot hold the numbers modulo {modulus}.";
        }
    }

    /// The register must hold less than the modulus.
    operation IncrementByModularInteger(increment : Int, modulus : Int, target : LittleEndian) : Unit is Adj + Ctl {
        ModulusFact(modulus, target!);
        let step = ModulusI(increment, modulus);
        if IsResourceEstimating() {
            ApplyWithSign(AddBeauregard(step, modulus, _), target);
        } elif step != 0 {
            use fits = Qubit();
            FlipIfBelow(modulus - step, target!, fits);
            IncrementByInteger(step - modulus, target);
            Controlled IncrementByInteger([fits], (modulus, target));
            // The sum wrapped exactly if it is now below the step.
            FlipIfBelow(step, target!, fits);
            X(fits);
        }
    }

    operation IncrementPhaseByModularInteger(
        increment : Int,
        modulus : Int,
        target : PhaseLittleEndian
    ) : Unit is Adj + Ctl {
        if CountsInPhase(modulus, target) {
            AddBeauregard(ModulusI(increment, modulus), modulus, target);
        } else {
            ApplyLEOperationOnPhaseLECA(IncrementByModularInteger(increment, modulus, _), target);
        }
    }

    operation MultiplyAndAddByModularInteger(
        constMultiplier : Int,
        modulus : Int,
        multiplicand : LittleEndian,
        summand : LittleEndian
    ) : Unit is Adj + Ctl {
        ModulusFact(modulus, summand!);
        if IsResourceEstimating() {
            ApplyWithSign(MultiplyAndAddPhaseByModularInteger(constMultiplier, modulus, multiplicand, _), summand);
        } else {
            AddMultiples(IncrementByModularInteger(_, modulus, summand), constMultiplier, modulus, multiplicand!);
        }
    }

    /// Adds factor·2^place, modulo the modulus, for each qubit that is set.
    internal operation AddMultiples(
        add : (Int => Unit is Adj + Ctl),
        factor : Int,
        modulus : Int,
        multiplicand : Qubit[]
    ) : Unit is Adj + Ctl {
        for (place, control) in Std.Arrays.Enumerated(multiplicand) {
            Controlled add([control], BigIntAsInt((IntAsBigInt(factor) <<< place) % IntAsBigInt(modulus)));
        }
    }

    operation MultiplyAndAddPhaseByModularInteger(
        constMultiplier : Int,
        modulus : Int,
        multiplicand : LittleEndian,
        phaseSummand : PhaseLittleEndian
    ) : Unit is Adj + Ctl {
        if CountsInPhase(modulus, phaseSummand) {
            let add = IncrementPhaseByModularInteger(_, modulus, phaseSummand);
            AddMultiples(add, constMultiplier, modulus, multiplicand!);
        } else {
            let addProduct = MultiplyAndAddByModularInteger(constMultiplier, modulus, multiplicand, _);
            ApplyLEOperationOnPhaseLECA(addProduct, phaseSummand);
        }
    }

    operation MultiplyByModularInteger(
        constMultiplier : Int,
        modulus : Int,
        multiplicand : LittleEndian
    ) : Unit is Adj + Ctl {
        ModulusFact(modulus, multiplicand!);
        let factor = ModulusI(constMultiplier, modulus);
        if not IsCoprimeI(factor, modulus) { fail $"The multiplier {constMultiplier} is not coprime to {modulus}."; }
        use scratch = Qubit[Length(multiplicand!)];
        MultiplyAndAddByModularInteger(factor, modulus, multiplicand, LittleEndian(scratch));
        ApplyToEachCA(SWAP, Zipped(multiplicand!, scratch));
        MultiplyAndAddByModularInteger(-InverseModI(factor, modulus), modulus, multiplicand, LittleEndian(scratch));
    }
}
