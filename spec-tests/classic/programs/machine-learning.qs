namespace Tests.MachineLearning {
    open Microsoft.Quantum.Arithmetic;
    open Microsoft.Quantum.Arrays;
    open Microsoft.Quantum.Convert;
    open Microsoft.Quantum.Diagnostics;
    open Microsoft.Quantum.Intrinsic;
    open Microsoft.Quantum.MachineLearning;
    open Microsoft.Quantum.Math;
    open Tests.Support;

    /// So many measurements that an estimate has six good digits.
    function Many() : Int { return 1 <<< 50; }

    function Turn(angle : Double, bias : Double) : SequentialModel {
        return SequentialModel(LocalRotationsLayer(1, PauliY), [angle], bias);
    }

    @Test("QuantumSimulator")
    function LayersGetParametersOfTheirOwn() : Unit {
        let structure = CombinedStructure([PartialRotationsLayer([4], PauliZ), CyclicEntanglingLayer(3, PauliX, 2)]);
        let outline = Mapped(r -> (r::TargetIndex, r::ControlIndices, r::ParameterIndex), structure);
        Is(outline, "[(4, [], 0),(0, [2], 1),(1, [0], 2),(2, [1], 3)]");
        Is(NQubitsRequired(SequentialModel(structure, [], 0.0)), "5");
    }

    @Test("QuantumSimulator")
    function SchedulesAndLabels() : Unit {
        let schedule = SamplingSchedule([3..-2..0, 1..0, 0..1]);
        Is((ScheduleLength(schedule), Sampled(schedule, ["a", "b", "c", "d"])), "(4, [d,b,a,b])");
        Is(InferredLabels(0.25, [0.0, 0.25, 0.26]), "[0,0,1]");
        Is((Misclassifications([0, 1, 1], [1, 1, 0]), NMisclassifications([0, 1], [0, 0])), "([0,2], 1)");
        Is(Mapped(n -> FeatureRegisterSize([1.0, size = n]), [1, 2, 3, 4, 5]), "[0,1,2,2,3]");
    }

    @Test("QuantumSimulator")
    operation FeaturesBecomeSignedAmplitudes() : Unit {
        use qubits = Qubit[2];
        InputEncoder([3.0, 0.0, -4.0])::Prepare(LittleEndian(qubits));
        Ry(2.0 * ArcTan2(4.0, 3.0), qubits[1]);
        AssertAllZero(qubits);
    }

    @Test("QuantumSimulator")
    operation TheLastQubitIsMeasured() : Unit {
        let model = SequentialModel([ControlledRotation((1, [0]), PauliY, 0)], [1.0], 0.0);
        let chances = EstimateClassificationProbabilities(0.0, model, [[3.0, 4.0], [0.0, 0.0, 1.0]], Many());
        Near(chances[0], 0.64 * Sin(0.5)^2.0, 1e-6);
        Near(chances[1], 1.0, 1e-6);
        Near(EstimateClassificationProbability(0.0, Turn(1.0, 0.0), [2.0], Many()), Sin(0.5)^2.0, 1e-6);
    }

    @Test("QuantumSimulator")
    operation TheGradientIsTheSlopeOfTheProbability() : Unit {
        Near(EstimateGradient(Turn(0.7, 0.0), InputEncoder([1.0, 0.0]), Many())[0], Sin(0.7) / 2.0, 1e-6);

        // Parameter 0 serves two rotations, 6 serves none, and the last rotation has no parameter.
        let shared = [ControlledRotation((2, [0, 1]), PauliY, 0), ControlledRotation((2, []), PauliX, 9)];
        let layers = CombinedStructure([LocalRotationsLayer(3, PauliX), CyclicEntanglingLayer(3, PauliY, 1)]);
        let (angles, sample) = ([0.3, -1.1, 2.0, 0.9, 1.7, -0.6, 5.0], [0.1, -0.5, 0.7, 0.2, 0.4, 0.3, -0.6]);
        let model = SequentialModel(layers + shared, angles, 0.0);
        for (i, slope) in Enumerated(EstimateGradient(model, InputEncoder(sample), Many())) {
            let moved = by -> model w/ Parameters <- (angles w/ i <- angles[i] + by);
            let chance = by => EstimateClassificationProbability(0.0, moved(by), sample, Many());
            Near(slope, (chance(0.01) - chance(-0.01)) / 0.02, 1e-4);
        }
    }

    /// Directions in the plane. Those from 0.55 to 1.35 are class 1, which takes both a turn and a bias to tell.
    function Wedge() : LabeledSample[] {
        let angles = MappedOverRange(i -> 0.1 * IntAsDouble(i), 0..30);
        return Mapped(a -> LabeledSample([Cos(a), Sin(a)], a > 0.55 and a < 1.35 ? 1 | 0), angles);
    }

    @Test("QuantumSimulator")
    operation TrainingSeparatesAWedge() : Unit {
        let all = SamplingSchedule([0..30]);
        let options = DefaultTrainingOptions() w/ NMeasurements <- 1000000 w/ MaxEpochs <- 40;
        let stuck = SequentialModel(LocalRotationsLayer(1, PauliZ), [1.0], 0.0);
        let (model, misses) = TrainSequentialClassifier([stuck, Turn(0.2, 0.0), stuck], Wedge(), options, all, all);
        Is(misses, "0");
        // The middle of the wedge is turned to |1⟩.
        Near(model::Parameters[0], PI() - 2.0 * 0.95, 0.11);
        Near(model::Bias, 0.5 - Cos(0.4)^2.0, 0.04);
    }

    @Test("QuantumSimulator")
    operation EachScheduleServesItsOwnPurpose() : Unit {
        let samples = [LabeledSample([1.0, 0.0], 0), LabeledSample([0.0, 1.0], 1), LabeledSample([0.0, 1.0], 0)];
        let (training, validation) = (SamplingSchedule([0..1]), SamplingSchedule([2..2, 2..2, 0..0]));
        let options = DefaultTrainingOptions();
        let (model, misses) = TrainSequentialClassifierAtModel(Turn(0.0, 0.4), samples, options, training, validation);
        Is((model::Parameters, model::Bias, misses), "([0], 0, 2)");
        Is(ValidateSequentialClassifier(model, samples, 0.0, 10, validation)!, "(2, 3)");
    }

    // fails: at least one measurement
    @Test("QuantumSimulator")
    operation NoMeasurements() : Unit { let _ = EstimateClassificationProbability(0.0, Turn(1.0, 0.0), [1.0, 0.0], 0); }

    // fails: must be positive
    @Test("QuantumSimulator")
    operation EmptyBatches() : Unit {
        let (all, options) = (SamplingSchedule([0..30]), DefaultTrainingOptions() w/ MinibatchSize <- 0);
        let _ = TrainSequentialClassifierAtModel(Turn(1.0, 0.0), Wedge(), options, all, all);
    }
}
