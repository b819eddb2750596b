/// Labels, scores and gradients. Each circuit runs once, and all its measurements are drawn from that state. Samples
/// are encoded exactly, which is within every tolerance.
namespace Microsoft.Quantum.MachineLearning {
    import Std.Arrays.Enumerated, Std.Arrays.ForEach, Std.Arrays.Mapped, Std.Arrays.Tail, Std.Arrays.Where;
    import Std.Arrays.Zipped;
    import Std.Math.MaxI, Std.Math.PI;
    import Microsoft.Quantum.Arithmetic.LittleEndian;
    import Microsoft.Quantum.Characterization.EstimateByInterference, Microsoft.Quantum.Characterization.EstimateZeros;

    newtype ValidationResults = (NMisclassifications : Int, NValidationSamples : Int);

    function InferredLabel(bias : Double, probability : Double) : Int { probability + bias > 0.5 ? 1 | 0 }

    function InferredLabels(bias : Double, probabilities : Double[]) : Int[] {
        Mapped(InferredLabel(bias, _), probabilities)
    }

    /// The indices at which the labels differ.
    function Misclassifications(inferredLabels : Int[], actualLabels : Int[]) : Int[] {
        Where((inferred, actual) -> inferred != actual, Zipped(inferredLabels, actualLabels))
    }

    function NMisclassifications(proposed : Int[], actual : Int[]) : Int {
        Length(Misclassifications(proposed, actual))
    }

    internal function RegisterSize(model : SequentialModel, input : StateGenerator, nMeasurements : Int) : Int {
        if nMeasurements < 1 { fail $"An estimate needs at least one measurement, but was given {nMeasurements}."; }
        MaxI(1, MaxI(input.NQubits, NQubitsRequired(model)))
    }

    internal operation Encode(input : StateGenerator, qubits : Qubit[]) : Unit {
        if input.NQubits > 0 { input.Prepare(LittleEndian(qubits[...input.NQubits - 1])); }
    }

    /// The share of the measurements in which the last qubit reads One.
    operation EstimateClassificationProbability(
        tolerance : Double,
        model : SequentialModel,
        sample : Double[],
        nMeasurements : Int
    ) : Double {
        let input = InputEncoder(sample);
        use qubits = Qubit[RegisterSize(model, input, nMeasurements)];
        Encode(input, qubits);
        ApplySequentialClassifier(model, qubits);
        1.0 - EstimateZeros(PauliZ, Tail(qubits), qubits, nMeasurements)
    }

    operation EstimateClassificationProbabilities(
        tolerance : Double,
        model : SequentialModel,
        samples : Double[][],
        nMeasurements : Int
    ) : Double[] {
        ForEach(EstimateClassificationProbability(tolerance, model, _, nMeasurements), samples)
    }

    internal function FeaturesOf(sample : LabeledSample) : Double[] { sample.Features }
    internal function LabelOf(sample : LabeledSample) : Int { sample.Label }

    operation ValidateSequentialClassifier(
        model : SequentialModel,
        samples : LabeledSample[],
        tolerance : Double,
        nMeasurements : Int,
        validationSchedule : SamplingSchedule
    ) : ValidationResults {
        let chosen = Sampled(validationSchedule, samples);
        let chances = EstimateClassificationProbabilities(tolerance, model, Mapped(FeaturesOf, chosen), nMeasurements);
        let misses = NMisclassifications(InferredLabels(model.Bias, chances), Mapped(LabelOf, chosen));
        ValidationResults(misses, Length(chosen))
    }

    /// Re ⟨ψ|Z|ψ'⟩ by a Hadamard test, where ψ is the classifier's state, ψ' is that state with the angle of one
    /// rotation shifted, and Z is on the last qubit.
    internal operation EstimateShiftedOverlap(
        model : SequentialModel,
        input : StateGenerator,
        (index : Int, shift : Double),
        nMeasurements : Int
    ) : Double {
        let test = (control, qubits) => {
            Encode(input, qubits);
            ApplySequentialClassifier(model w/ Structure <- model.Structure[...index], qubits);
            Controlled ApplyRotation([control], (model.Structure[index], shift, qubits));
            ApplySequentialClassifier(model w/ Structure <- model.Structure[index + 1...], qubits);
            CZ(control, Tail(qubits));
        };
        EstimateByInterference(PauliX, test, RegisterSize(model, input, nMeasurements), nMeasurements)
    }

    /// The derivative of the classification probability by each parameter.
    operation EstimateGradient(model : SequentialModel, encodedInput : StateGenerator, nMeasurements : Int) : Double[] {
        mutable gradient = [0.0, size = Length(model.Parameters)];
        for (index, rotation) in Enumerated(model.Structure) {
            let parameter = rotation.ParameterIndex;
            if parameter < Length(gradient) {
                // A rotation's derivative is (R(θ + π) - R(θ - π)) / 4. With no control, R(θ - π) is -R(θ + π).
                let overlap = shift => EstimateShiftedOverlap(model, encodedInput, (index, shift), nMeasurements);
                let above = overlap(PI());
                let below = Length(rotation.ControlIndices) == 0 ? -above | overlap(-PI());
                set gradient w/= parameter <- gradient[parameter] + (below - above) / 4.0;
            }
        }
        gradient
    }
}
