namespace Microsoft.Quantum.Canon {
    import Std.Arrays.*;
    import Std.ResourceEstimation.IsResourceEstimating;
    import Microsoft.Quantum.Arithmetic.BigEndian, Microsoft.Quantum.Arithmetic.LittleEndian;

    export Std.Canon.ApplyCNOTChain, Std.Canon.ApplyP, Std.Canon.ApplyPauli, Std.Canon.CX, Std.Canon.CY, Std.Canon.CZ;
    export Std.Canon.SwapReverseRegister;
    export Std.Canon.ApplyCNOTChain as CNOTChain, Std.Canon.ApplyCNOTChain as CascadeCNOT;
    export ApplyCNOTChainWithTarget as CNOTChainTarget, ApplyCCNOTChain as CascadeCCNOT, ApplyAnd as ApplyLowDepthAnd;
    export QFT as ApplyQuantumFourierTransformBE, QFTLE as ApplyQuantumFourierTransform;
    export QFTLE as ApplyQuantumFourierTransformLE;

    newtype CCNOTop = (Apply : ((Qubit, Qubit, Qubit) => Unit is Adj));

    /// Takes the Z basis to the Y basis.
    operation HY(target : Qubit) : Unit is Adj + Ctl {
        H(target);
        S(target);
    }

    /// A Toffoli gate whose target starts in |0⟩, or ends there under Adjoint, which a count takes as a measurement.
    operation ApplyAnd(control1 : Qubit, control2 : Qubit, target : Qubit) : Unit is Adj + Ctl {
        body ... { CCNOT(control1, control2, target); }
        adjoint ... {
            if IsResourceEstimating() {
                Adjoint AND(control1, control2, target);
            } else {
                CCNOT(control1, control2, target);
            }
        }
        controlled distribute;
        controlled adjoint (controls, ...) { Controlled CCNOT(controls, (control1, control2, target)); }
    }

    operation ApplyFermionicSWAP(qubit1 : Qubit, qubit2 : Qubit) : Unit is Adj + Ctl {
        SWAP(qubit1, qubit2);
        CZ(qubit1, qubit2);
    }

    operation ApplyCNOTChainWithTarget(qubits : Qubit[], targetQubit : Qubit) : Unit is Adj + Ctl {
        ApplyCNOTChain(qubits + [targetQubit]);
    }

    operation ApplyCCNOTChain(register : Qubit[], targets : Qubit[]) : Unit is Adj + Ctl {
        if Length(targets) != Length(register) + 1 { fail "There must be one more target than there are controls."; }
        for i in 0..Length(register) - 1 { CCNOT(register[i], targets[i], targets[i + 1]); }
    }

    /// Target i, from |0⟩, becomes the AND of the first i + 2 controls.
    operation AndLadder(ccnot : CCNOTop, controls : Qubit[], targets : Qubit[]) : Unit is Adj {
        if Length(controls) < 2 or Length(controls) != Length(targets) + 1 {
            fail "There must be at least two controls, and one target fewer.";
        }
        for i in 0..Length(targets) - 1 {
            ccnot::Apply(i == 0 ? controls[0] | targets[i - 1], controls[i + 1], targets[i]);
        }
    }

    /// The operation takes its one control as the first of its qubits.
    operation ApplyMultiControlledC(
        singlyControlledOp : (Qubit[] => Unit),
        ccnot : CCNOTop,
        controls : Qubit[],
        targets : Qubit[]
    ) : Unit is Ctl {
        body ... {
            use ladder = Qubit[LadderLength(controls)];
            within {
                if Length(ladder) > 0 { AndLadder(ccnot, controls, ladder); }
            } apply {
                singlyControlledOp([Tail(controls + ladder)] + targets);
            }
        }
        controlled (more, ...) { ApplyMultiControlledC(singlyControlledOp, ccnot, more + controls, targets); }
    }

    operation ApplyMultiControlledCA(
        singlyControlledOp : (Qubit[] => Unit is Adj),
        ccnot : CCNOTop,
        controls : Qubit[],
        targets : Qubit[]
    ) : Unit is Adj + Ctl {
        body ... { ApplyMultiControlledC(singlyControlledOp, ccnot, controls, targets); }
        adjoint ... { ApplyMultiControlledC(Adjoint singlyControlledOp, ccnot, controls, targets); }
        controlled (more, ...) { ApplyMultiControlledCA(singlyControlledOp, ccnot, more + controls, targets); }
        controlled adjoint invert;
    }

    internal function LadderLength(controls : Qubit[]) : Int {
        if Length(controls) == 0 { fail "There must be at least one control."; }
        Length(controls) - 1
    }

    /// Multiplies |1...1⟩ by e^(i·phase).
    operation RAll1(phase : Double, qubits : Qubit[]) : Unit is Adj + Ctl {
        Controlled R1(Rest(qubits), (phase, Head(qubits)));
    }

    /// Multiplies |0...0⟩ by e^(i·phase).
    operation RAll0(phase : Double, qubits : Qubit[]) : Unit is Adj + Ctl {
        within { ApplyToEachA(X, qubits); } apply { RAll1(phase, qubits); }
    }

    /// Stops at the end of the shorter array.
    operation ApplyPauliFromBitString(
        pauli : Pauli,
        bitApply : Bool,
        bits : Bool[],
        qubits : Qubit[]
    ) : Unit is Adj + Ctl {
        for (bit, qubit) in Zipped(bits, qubits) {
            if bit == bitApply { ApplyP(pauli, qubit); }
        }
    }

    function EmbedPauli(pauli : Pauli, location : Int, n : Int) : Pauli[] { [PauliI, size = n] w/ location <- pauli }

    /// X, Y and Z on the first qubit, then on the second, and so on.
    function WeightOnePaulis(nQubits : Int) : Pauli[][] {
        let paulis = [PauliX, PauliY, PauliZ];
        Std.Arrays.MappedOverRange(i -> EmbedPauli(paulis[i % 3], i / 3, nQubits), 0..3 * nQubits - 1)
    }

    /// The state of qubit i moves to qubit `ordering[i]`.
    operation PermuteQubits(ordering : Int[], register : Qubit[]) : Unit is Adj + Ctl {
        if Length(ordering) != Length(register) { fail "The ordering must have one item a qubit."; }
        for (a, b) in Transpositions(ordering) { SWAP(register[a], register[b]); }
    }

    /// Exchanges of two places which, done in order, take what was at i to `permutation[i]`.
    internal function Transpositions(permutation : Int[]) : (Int, Int)[] {
        if not Microsoft.Quantum.Arrays.IsPermutation(permutation) { fail $"{permutation} is not a permutation."; }
        mutable goals = permutation;
        mutable exchanges = [];
        for place in 0..Length(goals) - 1 {
            while goals[place] != place {
                let goal = goals[place];
                set exchanges += [(place, goal)];
                set goals w/= place <- goals[goal];
                set goals w/= goal <- goal;
            }
        }
        exchanges
    }

    operation QFTLE(qs : LittleEndian) : Unit is Adj + Ctl {
        Std.Canon.ApplyQFT(qs!);
        SwapReverseRegister(qs!);
    }

    operation QFT(qs : BigEndian) : Unit is Adj + Ctl { QFTLE(LittleEndian(Reversed(qs!))); }

    /// Leaves out the rotations by less than 2π/2^a.
    operation ApproximateQFT(a : Int, qs : BigEndian) : Unit is Adj + Ctl {
        let qubits = qs!;
        let count = Length(qubits);
        for i in 0..count - 1 {
            H(qubits[i]);
            for j in i + 1..Std.Math.MinI(count, i + a) - 1 {
                Controlled R1Frac([qubits[j]], (1, j - i, qubits[i]));
            }
        }
        SwapReverseRegister(qubits);
    }
}
