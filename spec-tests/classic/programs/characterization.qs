namespace Tests.Characterization {
    open Microsoft.Quantum.AmplitudeAmplification;
    open Microsoft.Quantum.Arithmetic;
    open Microsoft.Quantum.Arrays;
    open Microsoft.Quantum.Canon;
    open Microsoft.Quantum.Characterization;
    open Microsoft.Quantum.Convert;
    open Microsoft.Quantum.Diagnostics;
    open Microsoft.Quantum.Intrinsic;
    open Microsoft.Quantum.Math;
    open Microsoft.Quantum.Measurement;
    open Microsoft.Quantum.Oracles;
    open Tests.Support;

    function Turn(phase : Double) : DiscreteOracle { return OracleToDiscrete(RAll0(phase, _)); }

    @Test("QuantumSimulator")
    operation PhaseEstimationIsBigEndian() : Unit {
        use (target, control) = (Qubit[1], Qubit[3]);
        QuantumPhaseEstimation(Turn(0.75 * PI()), target, BigEndian(control));
        Is(MeasureInteger(BigEndianAsLittleEndian(BigEndian(control))), "3");
    }

    @Test("QuantumSimulator")
    operation Iterations() : Unit {
        use (target, control) = (Qubit[1], Qubit());
        let continuous = ContinuousOracle((time, qs) => RAll0(0.7 * time, qs));
        let iterations = [
            DiscretePhaseEstimationIteration(Turn(0.7), 3, 0.2, target, _),
            ContinuousPhaseEstimationIteration(continuous, 3.0, 0.2, target, _)
        ];
        for iteration in iterations {
            within {
                iteration(control);
            } apply {
                AssertMeasurementProbability([PauliZ], [control], Zero, Cos(0.75)^2.0, "iteration", 1e-10);
            }
        }
    }

    @Test("QuantumSimulator")
    operation Robust() : Unit {
        use target = Qubit[1];
        for phase in [-2.9, -0.4, 1.3] { Near(RobustPhaseEstimation(9, Turn(phase), target), phase, 0.01); }
    }

    @Test("QuantumSimulator")
    operation Frequencies() : Unit {
        Near(EstimateFrequency(ApplyToEach(Ry(1.0, _), _), MeasureAllZ, 1, 2000), Cos(0.5)^2.0, 0.05);
        Is(EstimateFrequencyA(ApplyToEachA(X, _), MeasureIdentity, 1, 10), "1");
        Is(SingleQubitProcessTomographyMeasurement(PauliY, PauliX, S), "One");
    }

    @Test("QuantumSimulator")
    operation ManyTrialsHaveTheBinomialMeanAndVariance() : Unit {
        let (flip, turn) = (ApplyToEachCA(X, _), ApplyToEachCA(R1(1.0, _), _));
        for trials in [20, 100, 1000000000] {
            let deviation = Sin(1.0) / Sqrt(IntAsDouble(trials));
            mutable (sum, squares) = (0.0, 0.0);
            for _ in 1..1000 {
                let error = (EstimateRealOverlapBetweenStates(flip, turn, NoOp, 1, trials) - Cos(1.0)) / deviation;
                set (sum, squares) = (sum + error, squares + error * error);
            }
            Near(sum / 1000.0, 0.0, 0.15);
            Near(squares / 1000.0, 1.0, 0.2);
        }
        Near(EstimateRealOverlapBetweenStates(flip, turn, turn, 1, 100000), 1.0, 0.0);
    }

    @Test("QuantumSimulator")
    operation Overlaps() : Unit {
        let (flip, turn) = (ApplyToEachCA(X, _), ApplyToEachCA(R1(1.0, _), _));
        Near(EstimateRealOverlapBetweenStates(flip, turn, NoOp, 1, 2000), Cos(1.0), 0.1);
        Near(EstimateImagOverlapBetweenStates(flip, turn, NoOp, 1, 2000), -Sin(1.0), 0.1);
        Near(EstimateOverlapBetweenStates(ApplyToEachA(H, _), flip, 2, 2000), 0.25, 0.1);
    }

    @Test("QuantumSimulator")
    operation OracleConversions() : Unit {
        let hadamard = ApplyToEachCA(H, _);
        let start = DeterministicStateOracle(hadamard);
        Same(2, DeterministicStateOracleFromStateOracle(1, StateOracleFromDeterministicStateOracle(start))!, hadamard);
        Same(1, ReflectionOracleFromDeterministicStateOracle(start)!(-PI(), _), BoundCA([
            ApplyToEachCA(X, _),
            ApplyToEachCA(R(PauliI, 2.0 * PI(), _), _)
        ]));
        let signal = ObliviousOracle((a, s) => CNOT(Head(a), Head(s)));
        let both = ObliviousOracleFromDeterministicStateOracle(start, signal);
        Same(2, ApplyToPartitionCA(both!, 1, _), BoundCA([ApplyToHeadCA(H, _), ApplyCNOTChain]));
    }

    /// Raises the flag with the amplitude sin(angle).
    function Marking(angle : Double) : StateOracle { return StateOracle(ApplyToElementCA(Ry(2.0 * angle, _), _, _)); }

    operation Succeeds(amplify : (Qubit[] => Unit), chance : Double, tolerance : Double) : Unit {
        use qs = Qubit[2];
        amplify(qs);
        AssertMeasurementProbability([PauliZ], [qs[0]], One, chance, "amplification", tolerance);
        ResetAll(qs);
    }

    @Test("QuantumSimulator")
    operation StandardAmplification() : Unit {
        for n in 0..3 {
            Succeeds(StandardAmplitudeAmplification(n, Marking(0.2), 0), Sin(IntAsDouble(2 * n + 1) * 0.2)^2.0, 1e-10);
        }
        let (phases, flag) = (StandardReflectionPhases(2), TargetStateReflectionOracle(0));
        let start = DeterministicStateOracleFromStateOracle(0, Marking(0.2));
        let aboutStart = ReflectionOracleFromDeterministicStateOracle(start);
        Succeeds(Bound([start!, AmplitudeAmplificationFromPartialReflections(phases, aboutStart, flag)]), 0.708, 1e-3);
        let signal = ObliviousOracle((a, _) => start!(a));
        let oblivious = ObliviousAmplitudeAmplificationFromPartialReflections(phases, ReflectionStart(), flag, signal);
        Succeeds(oblivious(_, []), 0.708, 1e-3);
    }

    @Test("QuantumSimulator")
    operation FixedPointAmplificationNeverOvershoots() : Unit {
        let phases = FixedPointReflectionPhases(15, 0.99);
        for angle in [0.25, 0.5, 0.9, 1.4] {
            Succeeds(AmplitudeAmplificationFromStatePreparation(phases, Marking(angle), 0), 1.0, 0.01);
        }
        Succeeds(ApplyFixedPointAmplification(Marking(0.05), _), 1.0, 1e-10);
    }

    /// Where both reflections turn about Z the same way, the sequence turns by one angle about each of the axes.
    @Test("QuantumSimulator")
    operation ReflectionsActAsTheRotationsTheyComeFrom() : Unit {
        let axes = [0.3, -1.2, 2.0, 0.5, 0.9];
        let phases = RotationPhasesAsReflectionPhases(RotationPhases(axes));
        use qubits = Qubit[1];
        let (turn, signal) = (TargetStateReflectionOracle(0), ObliviousOracle((qs, _) => Ry(0.8, qs[0])));
        ApplyObliviousAmplitudeAmplification(phases, turn, turn, signal, qubits, []);
        for axis in Reversed(axes) {
            within { Rz(-axis, qubits[0]); } apply { Rx(-0.8, qubits[0]); }
        }
        AssertAllZero(qubits);
    }
}
