namespace Tests.Preparation {
    open Microsoft.Quantum.Arithmetic;
    open Microsoft.Quantum.Arrays;
    open Microsoft.Quantum.Canon;
    open Microsoft.Quantum.Diagnostics;
    open Microsoft.Quantum.Intrinsic;
    open Microsoft.Quantum.Math;
    open Microsoft.Quantum.Preparation;
    open Tests.Support;

    operation Gives(prepare : (LittleEndian => Unit), chances : Double[]) : Unit {
        use qubits = Qubit[2];
        prepare(LittleEndian(qubits));
        for (state, chance) in Enumerated(chances) { AssertProbInt(state, chance, LittleEndian(qubits), 1e-10); }
        ResetAll(qubits);
    }

    @Test("QuantumSimulator")
    operation AmplitudesAreLittleEndianAndNormalized() : Unit {
        Gives(PrepareArbitraryStateD([3.0, 4.0], _), [0.36, 0.64]);
        Gives(StatePreparationPositiveCoefficients([0.0, 3.0, 4.0]), [0.0, 0.36, 0.64]);
        Gives(StatePreparationComplexCoefficients([ComplexPolar(3.0, 1.0), ComplexPolar(4.0, 2.0)]), [0.36, 0.64]);
        Gives(PrepareUniformSuperposition(3, _), [1.0 / 3.0, size = 3]);
    }

    @Test("QuantumSimulator")
    operation PhasesAreKeptAndSignsDropped() : Unit {
        use q = Qubit();
        PrepareArbitraryStateCP([ComplexPolar(1.0, 0.3), ComplexPolar(1.0, -0.3)], LittleEndian([q]));
        AssertPhase(0.3, q, 1e-10);
        Reset(q);
        PrepareArbitraryStateD([1.0, -1.0], LittleEndian([q]));
        AssertPhase(0.0, q, 1e-10);
        Reset(q);
    }

    @Test("QuantumSimulator")
    function Bloch() : Unit {
        let (factor, azimuth, polar) = BlochSphereCoordinates(ComplexPolar(3.0, 0.5), ComplexPolar(4.0, 1.5));
        Is((factor!, azimuth), "((5, 1), 1)");
        Near(Cos(polar / 2.0), 0.6, 1e-12);
    }

    @Test("QuantumSimulator")
    operation Eigenstates() : Unit {
        use q = Qubit();
        for basis in [PauliX, PauliY, PauliZ] {
            PreparePauliEigenstate(basis, q);
            AssertMeasurement([basis], [q], Zero, $"{basis}");
            Reset(q);
        }
    }

    @Test("QuantumSimulator")
    operation ChoiStates() : Unit {
        let hadamard = ApplyToEachCA(H, _);
        for prepare in [
            PrepareChoiState(hadamard, _, _),
            PrepareChoiStateA(hadamard, _, _),
            PrepareChoiStateC(hadamard, _, _),
            PrepareChoiStateCA(hadamard, _, _)
        ] {
            use qs = Qubit[2];
            prepare([qs[0]], [qs[1]]);
            AssertMeasurement([PauliX, PauliZ], qs, Zero, "XZ");
            AssertMeasurement([PauliZ, PauliX], qs, Zero, "ZX");
            ResetAll(qs);
        }
    }

    @Test("QuantumSimulator")
    operation Purifications() : Unit {
        let mixed = PurifiedMixedStateWithData(1e-3, [(1.0, [true]), (-2.0, [false]), (5.0, [true])]);
        Is((mixed::Norm, mixed::Requirements!), "(8, (5, (2, 2)))");
        use (index, data, garbage) = (Qubit[2], Qubit[1], Qubit[2]);
        within {
            mixed::Prepare(LittleEndian(index), data, garbage);
        } apply {
            AssertProbInt(0b110, 0.625, LittleEndian(index + data), 1e-10);
            AssertProbInt(0b001, 0.25, LittleEndian(index + data), 1e-10);
        }
        let (counts, _, prepare) = QuantumROM(1e-3, [1.0, 1.0]);
        Is(counts, $"{QuantumROMQubitCount(1e-3, 2)}");
        within {
            prepare(LittleEndian(data), garbage[0..0]);
        } apply {
            AssertMeasurementProbability([PauliX], data, Zero, 0.5, "The index is mixed.", 1e-10);
        }
    }

    @Test("QuantumSimulator")
    function AnAliasTableGivesEachIndexItsShare() : Unit {
        let (norm, kept, aliases) = _QuantumROMDiscretization(3, [0.0, 12.0, -13.0, 1.0, 9.0]);
        mutable shares = kept;
        for (index, alias) in Enumerated(aliases) {
            Fact(kept[index] >= 0 and kept[index] <= 7, "A bar holds 7 units.");
            set shares w/= alias <- shares[alias] + 7 - kept[index];
        }
        Is((norm, shares), "(35, [0,12,13,1,9])");
    }
}
