namespace Tests.Gates {
    open Microsoft.Quantum.Arithmetic;
    open Microsoft.Quantum.Arrays;
    open Microsoft.Quantum.Canon;
    open Microsoft.Quantum.Convert;
    open Microsoft.Quantum.Diagnostics;
    open Microsoft.Quantum.Intrinsic;
    open Microsoft.Quantum.Math;
    open Microsoft.Quantum.Synthesis;
    open Tests.Support;

    @Test("QuantumSimulator")
    operation Rotations() : Unit {
        Same(2, ExpFrac([PauliX, PauliY], 3, 2, _), Exp([PauliX, PauliY], 0.75 * PI(), _));
        Same(2, RAll1(PI(), _), qs => CZ(qs[0], qs[1]));
        Same(2, RAll0(0.5, _), qs => ApplyDiagonalUnitary([0.5], LittleEndian(qs)));
        Same(2, ApplyToFirstTwoQubitsCA(ApplyFermionicSWAP, _), BoundCA([SwapReverseRegister, RAll1(PI(), _)]));
    }

    @Test("QuantumSimulator")
    operation Chains() : Unit {
        Computes(3, 4, ApplyToFirstThreeQubitsCA(ApplyAnd, _), x -> x == 3 ? 7 | x);
        Take(1, 15, [qs => ApplyCNOTChainWithTarget(Most(qs), Tail(qs))]);
        Is(Image(5, qs => ApplyCCNOTChain(qs[0..1], qs[2..4]), 0b00111), "31");
        Is(Image(7, qs => AndLadder(CCNOTop(CCNOT), qs[0..3], qs[4..6]), 0b0111), $"{0b0110111}");
    }

    @Test("QuantumSimulator")
    operation ManyControlsFromOne() : Unit {
        let single = ApplyToFirstTwoQubitsCA(Controlled1S, _);
        for n in 1..3 {
            let ladder = qs => ApplyMultiControlledCA(single, CCNOTop(CCNOT), Most(qs), [Tail(qs)]);
            Same(n + 1, ladder, qs => Controlled S(Most(qs), Tail(qs)));
            Same(n + 1, Adjoint ladder, qs => Controlled Adjoint S(Most(qs), Tail(qs)));
        }
    }

    operation Controlled1S(control : Qubit, target : Qubit) : Unit is Adj + Ctl { Controlled S([control], target); }

    @Test("QuantumSimulator")
    operation Paulis() : Unit {
        Is(EmbedPauli(PauliY, 1, 3), "[PauliI,PauliY,PauliI]");
        Is(WeightOnePaulis(2)[2..3], "[[PauliZ,PauliI],[PauliI,PauliX]]");
        Take(0, 0b0001, [ApplyPauliFromBitString(PauliX, false, [false, true], _)]);
        Take(0, 0b1111, [ApplyPauliFromBitString(PauliX, true, [true, size = 6], _)]);
    }

    @Test("QuantumSimulator")
    operation PermutedQubitsMoveToTheirItem() : Unit {
        Computes(3, 8, PermuteQubits([1, 2, 0], _), x -> 2 * x % 8 + x / 4);
    }

    // fails: permutation
    @Test("QuantumSimulator")
    operation RepeatedPlace() : Unit { Take(0, 0, [PermuteQubits([0, 0, 1, 2], _)]); }

    @Test("QuantumSimulator")
    operation FourierTransformFollowsItsDefinition() : Unit {
        let entry = (j, k) -> ComplexPolarAsComplex(ComplexPolar(Sqrt(0.125), PI() * IntAsDouble(j * k) / 4.0));
        let matrix = MappedOverRange(j -> MappedOverRange(k -> entry(j, k), 0..7), 0..7);
        Same(3, qs => QFTLE(LittleEndian(qs)), qs => ApplyUnitary(matrix, LittleEndian(qs)));
        Same(3, qs => QFT(BigEndian(qs)), qs => ApplyUnitary(matrix, LittleEndian(Reversed(qs))));
        Same(3, qs => ApproximateQFT(3, BigEndian(qs)), qs => QFT(BigEndian(qs)));
        Same(3, qs => ApproximateQFT(1, BigEndian(qs)), BoundCA([ApplyToEachCA(H, _), SwapReverseRegister]));
    }

    @Test("QuantumSimulator")
    operation MultiplexedRotations() : Unit {
        let angles = [0.0, 0.3, 0.001];
        let onOne = (pauli, qs) => ApplyControlledOnInt(1, Exp([pauli], 0.3, _), qs[0..1], [qs[2]]);
        Same(3, qs => MultiplexPauli([0.0, 0.3], PauliY, LittleEndian(qs[0..1]), qs[2]), onOne(PauliY, _));
        Same(3, qs => MultiplexPauli([0.0, 0.3], PauliI, LittleEndian(qs[0..1]), qs[2]), onOne(PauliI, _));
        Same(3, qs => MultiplexZ([0.0, 0.3], LittleEndian(qs[0..1]), qs[2]), onOne(PauliZ, _));
        Same(3, qs => ApproximatelyMultiplexZ(0.01, angles, LittleEndian(qs[0..1]), qs[2]), onOne(PauliZ, _));
        Same(3, qs => ApproximatelyApplyDiagonalUnitary(0.01, angles, LittleEndian(qs[0..1])), onOne(PauliI, _));
    }

    @Test("QuantumSimulator")
    operation MultiplexedOperations() : Unit {
        let ops = Mapped(value -> ApplyPauliFromBitString(PauliX, true, IntAsBoolArray(value, 2), _), [1, 3, 2]);
        let generator = (3, LookupFunction(ops));
        let expected = x -> x ^^^ 4 * [1, 3, 2, 0][x % 4];
        Computes(4, 16, qs => MultiplexOperations(ops, LittleEndian(qs[0..1]), qs[2..3]), expected);
        Computes(4, 16, qs => MultiplexOperationsFromGenerator(generator, LittleEndian(qs[0..1]), qs[2..3]), expected);
        Computes(4, 16, qs => MultiplexerFromGenerator(generator)(LittleEndian(qs[0..1]), qs[2..3]), expected);
    }

    // fails: 3 cases
    @Test("QuantumSimulator")
    operation ShortIndex() : Unit { Take(0, 0, [qs => MultiplexOperations([X, Y, Z], LittleEndian(qs[0..0]), qs[1])]); }

    @Test("QuantumSimulator")
    operation Permutations() : Unit {
        let perm = [3, 6, 0, 7, 4, 2, 1, 5];
        Computes(3, 8, qs => ApplyPermutationUsingTransformation(perm, LittleEndian(qs)), LookupFunction(perm));
        let ordered = ApplyPermutationUsingDecompositionWithVariableOrder(perm, [2, 0, 1], _);
        Computes(3, 8, qs => ordered(LittleEndian(qs)), LookupFunction(perm));
        Computes(3, 8, qs => ApplyTransposition(5, 2, LittleEndian(qs)), x -> x == 5 or x == 2 ? 7 - x | x);
        Computes(3, 8, qs => ApplyXControlledOnTruthTable(2L, qs[0..1], qs[2]), x -> x % 4 == 1 ? x ^^^ 4 | x);
    }

    @Test("QuantumSimulator")
    operation CliffordsMultiplyAsTheirGates() : Unit {
        let gate = clifford -> ApplyToHeadCA(SingleQubitCliffordAsOperation(clifford), _);
        for _ in 1..100 {
            let left = Microsoft.Quantum.Random.DrawRandomSingleQubitClifford();
            let right = Microsoft.Quantum.Random.DrawRandomSingleQubitClifford();
            Same(1, gate(Times1C(left, right)), BoundCA([gate(right), gate(left)]));
            IdentityFact1C(Times1C(left, Inverse1C(left)), "inverse");
            for pauli in [PauliI, PauliX, PauliY, PauliZ] {
                let conjugated = ConjugatedByCA(Adjoint (gate(left)), ApplyPauli([pauli], _));
                AssertOperationsEqualReferenced(1, conjugated, ApplyPauli([Action1C(left, pauli)], _));
            }
        }
        Same(1, gate(PauliAsSingleQubitClifford(PauliY)), ApplyPauli([PauliY], _));
    }

    // fails: other
    @Test("QuantumSimulator")
    function OtherClifford() : Unit { EqualityFact1C(Identity1C(), SingleQubitClifford(0, 0, 0, 1), "other"); }
}
