namespace Std.Canon {
    import Std.Convert.BigIntAsBoolArray, Std.Convert.IntAsBoolArray;
    import Std.ResourceEstimation.IsResourceEstimating;

    operation CX(control : Qubit, target : Qubit) : Unit is Adj + Ctl { body intrinsic; }
    operation CY(control : Qubit, target : Qubit) : Unit is Adj + Ctl { body intrinsic; }
    operation CZ(control : Qubit, target : Qubit) : Unit is Adj + Ctl { body intrinsic; }

    /// Renames the qubits of `current` to those of `updated`, with no gates.
    operation Relabel(current : Qubit[], updated : Qubit[]) : Unit is Adj { body intrinsic; }

    function Fst<'T, 'U>(pair : ('T, 'U)) : 'T {
        let (first, _) = pair;
        first
    }

    function Snd<'T, 'U>(pair : ('T, 'U)) : 'U {
        let (_, second) = pair;
        second
    }

    operation ApplyToEach<'T>(singleElementOperation : ('T => Unit), register : 'T[]) : Unit {
        for item in register { singleElementOperation(item); }
    }

    operation ApplyToEachA<'T>(singleElementOperation : ('T => Unit is Adj), register : 'T[]) : Unit is Adj {
        for item in register { singleElementOperation(item); }
    }

    operation ApplyToEachC<'T>(singleElementOperation : ('T => Unit is Ctl), register : 'T[]) : Unit is Ctl {
        for item in register { singleElementOperation(item); }
    }

    operation ApplyToEachCA<'T>(
        singleElementOperation : ('T => Unit is Adj + Ctl),
        register : 'T[]
    ) : Unit is Adj + Ctl {
        for item in register { singleElementOperation(item); }
    }

    /// A negative power repeats the adjoint.
    operation ApplyOperationPowerA<'T>(power : Int, op : ('T => Unit is Adj), target : 'T) : Unit is Adj {
        for _ in 1..power { op(target); }
        for _ in power..-1 { Adjoint op(target); }
    }

    /// A negative power repeats the adjoint.
    operation ApplyOperationPowerCA<'T>(power : Int, op : ('T => Unit is Adj + Ctl), target : 'T) : Unit is Adj + Ctl {
        for _ in 1..power { op(target); }
        for _ in power..-1 { Adjoint op(target); }
    }

    operation ApplyP(pauli : Pauli, target : Qubit) : Unit is Adj + Ctl {
        if pauli == PauliX {
            X(target);
        } elif pauli == PauliY {
            Y(target);
        } elif pauli == PauliZ {
            Z(target);
        }
    }

    operation ApplyPauli(pauli : Pauli[], target : Qubit[]) : Unit is Adj + Ctl {
        if Length(pauli) != Length(target) { fail $"{Length(pauli)} Paulis cannot act on {Length(target)} qubits."; }
        for i in 0..Length(pauli) - 1 { ApplyP(pauli[i], target[i]); }
    }

    /// Acts on each qubit whose bit equals `bitApply`.
    operation ApplyPauliFromBitString(
        pauli : Pauli,
        bitApply : Bool,
        bits : Bool[],
        qubits : Qubit[]
    ) : Unit is Adj + Ctl {
        if Length(bits) != Length(qubits) { fail $"{Length(bits)} bits do not match {Length(qubits)} qubits."; }
        for i in 0..Length(bits) - 1 {
            if bits[i] == bitApply { ApplyP(pauli, qubits[i]); }
        }
    }

    /// Acts on each qubit whose bit of the little-endian number equals `bitApply`.
    operation ApplyPauliFromInt(
        pauli : Pauli,
        bitApply : Bool,
        numberState : Int,
        qubits : Qubit[]
    ) : Unit is Adj + Ctl {
        ApplyPauliFromBitString(pauli, bitApply, IntAsBoolArray(numberState, Length(qubits)), qubits);
    }

    operation ApplyXorInPlace(value : Int, target : Qubit[]) : Unit is Adj + Ctl {
        XorBits(IntAsBoolArray(value, Length(target)), target);
    }

    operation ApplyXorInPlaceL(value : BigInt, target : Qubit[]) : Unit is Adj + Ctl {
        XorBits(BigIntAsBoolArray(value, Length(target)), target);
    }

    /// The order of its gates shows in a count's layers, where the QDK's is the same both ways.
    internal operation XorBits(bits : Bool[], target : Qubit[]) : Unit is Adj + Ctl {
        body ... {
            if Length(bits) != Length(target) { fail $"{Length(bits)} bits do not match {Length(target)} qubits."; }
            for i in 0..Length(bits) - 1 {
                if bits[i] { X(target[i]); }
            }
        }
        adjoint ... {
            if IsResourceEstimating() {
                XorBits(bits, target);
            } else {
                Adjoint ApplyPauliFromBitString(PauliX, true, bits, target);
            }
        }
        controlled distribute;
        controlled adjoint distribute;
    }

    /// Control qubits past the end of `bits` play no part.
    operation ApplyControlledOnBitString<'T>(
        bits : Bool[],
        oracle : ('T => Unit is Adj + Ctl),
        controlRegister : Qubit[],
        target : 'T
    ) : Unit is Adj + Ctl {
        if Length(bits) > Length(controlRegister) {
            fail $"{Length(bits)} bits are too many for {Length(controlRegister)} control qubits.";
        }
        let controls = controlRegister[...Length(bits) - 1];
        within {
            ApplyPauliFromBitString(PauliX, false, bits, controls);
        } apply {
            Controlled oracle(controls, target);
        }
    }

    /// The control register is little-endian.
    operation ApplyControlledOnInt<'T>(
        numberState : Int,
        oracle : ('T => Unit is Adj + Ctl),
        controlRegister : Qubit[],
        target : 'T
    ) : Unit is Adj + Ctl {
        ApplyControlledOnBitString(IntAsBoolArray(numberState, Length(controlRegister)), oracle, controlRegister, target);
    }

    /// Leaves in each qubit the parity of itself and all before it.
    operation ApplyCNOTChain(qubits : Qubit[]) : Unit is Adj + Ctl {
        for i in 1..Length(qubits) - 1 { CNOT(qubits[i - 1], qubits[i]); }
    }

    operation SwapReverseRegister(register : Qubit[]) : Unit is Adj + Ctl {
        let n = Length(register);
        for i in 0..n / 2 - 1 { SWAP(register[i], register[n - 1 - i]); }
    }

    /// The Clifford gate inside whose `within` block the axis `from` acts as `to`.
    operation MapPauliAxis(from : Pauli, to : Pauli, q : Qubit) : Unit is Adj + Ctl {
        if from != to {
            if from == PauliI or to == PauliI { fail $"No gate maps {from} to {to}."; }
            // Every mapping passes through the X axis.
            if to == PauliY { Adjoint S(q); }
            if from == PauliZ or to == PauliZ { H(q); }
            if from == PauliY { S(q); }
        }
    }

    /// The Fourier transform of a little-endian register, without the final reversal of its qubits.
    operation ApplyQFT(qs : Qubit[]) : Unit is Adj + Ctl {
        if Length(qs) == 0 { fail "A Fourier transform needs at least one qubit."; }
        for i in Length(qs) - 1..-1..0 {
            H(qs[i]);
            for distance in 1..i { Controlled R1Frac([qs[i]], (1, distance, qs[i - distance])); }
        }
    }

    /// Phase estimation; `phase` ends as a little-endian count of 1/2^n turns.
    operation ApplyQPE(
        applyPowerOfU : ((Int, Qubit[]) => Unit is Adj + Ctl),
        targetState : Qubit[],
        phase : Qubit[]
    ) : Unit is Adj + Ctl {
        let n = Length(phase);
        ApplyToEachCA(H, phase);
        for i in 0..n - 1 { Controlled applyPowerOfU([phase[i]], (2^(n - 1 - i), targetState)); }
        Adjoint ApplyQFT(phase);
    }
}
