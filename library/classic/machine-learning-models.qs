/// The circuit-centric classifier of Schuld, Bocharov, Svore and Wiebe (arXiv:1804.00633): a sample's features become
/// amplitudes, a list of rotations follows, and the chance that the last qubit reads One decides the label.
namespace Microsoft.Quantum.MachineLearning {
    import Std.Arrays.FlatMapped, Std.Arrays.Mapped, Std.Arrays.MappedByIndex;
    import Std.Arrays.MappedOverRange, Std.Arrays.Subarray;
    import Std.Math.AbsD, Std.Math.ComplexPolar, Std.Math.Max, Std.Math.ModulusI, Std.Math.PI;
    import Microsoft.Quantum.Arithmetic.LittleEndian;
    import Microsoft.Quantum.Convert.RangeAsIntArray;
    import Microsoft.Quantum.Preparation.ApproximatelyPrepareArbitraryStateCP;

    newtype ControlledRotation = ((TargetIndex : Int, ControlIndices : Int[]), Axis : Pauli, ParameterIndex : Int);
    newtype SequentialModel = (Structure : ControlledRotation[], Parameters : Double[], Bias : Double);
    newtype StateGenerator = (NQubits : Int, Prepare : (LittleEndian => Unit is Adj + Ctl));
    newtype LabeledSample = (Features : Double[], Label : Int);

    /// The indices of the samples to use, range after range.
    newtype SamplingSchedule = Range[];

    function ScheduleLength(schedule : SamplingSchedule) : Int { Length(FlatMapped(RangeAsIntArray, schedule!)) }

    function Sampled<'T>(schedule : SamplingSchedule, values : 'T[]) : 'T[] {
        FlatMapped(range -> values[range], schedule!)
    }

    function FeatureRegisterSize(sample : Double[]) : Int { Std.Math.BitSizeI(Max([0, Length(sample) - 1])) }

    /// The coefficients are normalized and keep their signs. Missing ones are 0.
    function ApproximateInputEncoder(tolerance : Double, coefficients : Double[]) : StateGenerator {
        let amplitudes = Mapped(c -> ComplexPolar(AbsD(c), c < 0.0 ? PI() | 0.0), coefficients);
        let prepare = ApproximatelyPrepareArbitraryStateCP(tolerance, amplitudes, _);
        StateGenerator(FeatureRegisterSize(coefficients), prepare)
    }

    function InputEncoder(coefficients : Double[]) : StateGenerator { ApproximateInputEncoder(0.0, coefficients) }

    function NQubitsRequired(model : SequentialModel) : Int {
        mutable last = -1;
        for rotation in model.Structure { set last = Max([last, rotation.TargetIndex] + rotation.ControlIndices); }
        last + 1
    }

    internal operation ApplyRotation(
        rotation : ControlledRotation,
        angle : Double,
        qubits : Qubit[]
    ) : Unit is Adj + Ctl {
        Controlled R(Subarray(rotation.ControlIndices, qubits), (rotation.Axis, angle, qubits[rotation.TargetIndex]));
    }

    /// A rotation is left out if the model has too few parameters to give it one.
    operation ApplySequentialClassifier(model : SequentialModel, qubits : Qubit[]) : Unit is Adj + Ctl {
        for rotation in model.Structure {
            if rotation.ParameterIndex < Length(model.Parameters) {
                ApplyRotation(rotation, model.Parameters[rotation.ParameterIndex], qubits);
            }
        }
    }

    function PartialRotationsLayer(idxsQubits : Int[], axis : Pauli) : ControlledRotation[] {
        MappedByIndex((parameter, target) -> ControlledRotation((target, []), axis, parameter), idxsQubits)
    }

    function LocalRotationsLayer(nQubits : Int, axis : Pauli) : ControlledRotation[] {
        PartialRotationsLayer(RangeAsIntArray(0..nQubits - 1), axis)
    }

    /// Each qubit is controlled by the one `stride` places on, around a ring.
    function CyclicEntanglingLayer(nQubits : Int, axis : Pauli, stride : Int) : ControlledRotation[] {
        MappedOverRange(i -> ControlledRotation((i, [ModulusI(i + stride, nQubits)]), axis, i), 0..nQubits - 1)
    }

    /// A layer's parameter indices rise by the number of rotations before it.
    function CombinedStructure(layers : ControlledRotation[][]) : ControlledRotation[] {
        mutable combined = [];
        for layer in layers {
            let offset = Length(combined);
            set combined += Mapped(Renumbered(offset, _), layer);
        }
        combined
    }

    internal function Renumbered(offset : Int, rotation : ControlledRotation) : ControlledRotation {
        rotation w/ ParameterIndex <- rotation.ParameterIndex + offset
    }
}
