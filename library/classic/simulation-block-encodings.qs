/// A unitary U on an auxiliary register and a system block-encodes H if ⟨0|U|0⟩, over the auxiliary register, is H.
/// The constructions are those of Low and Chuang, "Hamiltonian simulation by qubitization".
namespace Microsoft.Quantum.Simulation {
    import Std.Arrays.Mapped, Std.Arrays.MappedOverRange, Std.Arrays.Rest, Std.Arrays.Subarray;
    import Std.Math.AbsD, Std.Math.PI, Std.Math.PNorm, Std.Math.Sqrt;
    import Microsoft.Quantum.Arithmetic.BigEndian, Microsoft.Quantum.Arithmetic.LittleEndian;
    import Microsoft.Quantum.Canon.MultiplexerFromGenerator, Microsoft.Quantum.Canon.RAll0;

    /// Takes the auxiliary register and the system.
    newtype BlockEncoding = (Qubit[], Qubit[]) => Unit is Adj + Ctl;

    /// One that is its own inverse.
    newtype BlockEncodingReflection = BlockEncoding;

    /// Takes a clock register first.
    newtype TimeDependentBlockEncoding = (Qubit[], Qubit[], Qubit[]) => Unit is Adj + Ctl;

    /// The reflection takes one more auxiliary qubit, which comes first.
    function BlockEncodingToReflection(blockEncoding : BlockEncoding) : BlockEncodingReflection {
        BlockEncodingReflection(BlockEncoding(ApplyWithItsInverse(blockEncoding, _, _)))
    }

    /// |-⟩⟨+| ⊗ U† + |+⟩⟨-| ⊗ U, whose block is the mean of those of U and U†.
    internal operation ApplyWithItsInverse(
        encoding : BlockEncoding,
        auxiliary : Qubit[],
        system : Qubit[]
    ) : Unit is Adj + Ctl {
        let (side, registers) = (auxiliary[0], (Rest(auxiliary), system));
        within {
            H(side);
        } apply {
            Controlled encoding!([side], registers);
            X(side);
            Controlled Adjoint encoding!([side], registers);
        }
    }

    /// i·U·(2|0⟩⟨0| - 1), which has the eigenvalues ±e^(±i·asin λ) for each eigenvalue λ of the block.
    function QuantumWalkByQubitization(
        blockEncoding : BlockEncodingReflection
    ) : ((Qubit[], Qubit[]) => Unit is Adj + Ctl) {
        (auxiliary, system) => {
            RAll0(PI(), auxiliary);
            R(PauliI, PI(), auxiliary[0]);
            blockEncoding!!(auxiliary, system);
        }
    }

    /// The selector's unitaries, each weighted by the probability that the prepared state gives its index.
    function BlockEncodingByLCU<'T, 'S>(
        statePreparation : ('T => Unit is Adj + Ctl),
        selector : (('T, 'S) => Unit is Adj + Ctl)
    ) : (('T, 'S) => Unit is Adj + Ctl) {
        (auxiliary, system) => within { statePreparation(auxiliary); } apply { selector(auxiliary, system); }
    }

    function BlockEncodingReflectionByLCU(
        statePreparation : (Qubit[] => Unit is Adj + Ctl),
        selector : ((Qubit[], Qubit[]) => Unit is Adj + Ctl)
    ) : BlockEncodingReflection {
        BlockEncodingToReflection(BlockEncoding(BlockEncodingByLCU(statePreparation, selector)))
    }

    /// The term, with its coefficient replaced by the sign.
    internal operation ApplySignedPauli(term : GeneratorIndex, qubits : Qubit[]) : Unit is Adj + Ctl {
        let (paulis, places) = PauliStringFromGenIdx(term);
        ApplyPauli(paulis, Subarray(places, qubits));
        if PauliCoefficientFromGenIdx(term) < 0.0 { R(PauliI, 2.0 * PI(), qubits[0]); }
    }

    /// `asIndex` gives the auxiliary register the type, and so the order of bits, that the two builders expect.
    internal function EncodedPauliSum<'Index>(
        asIndex : (Qubit[] -> 'Index),
        system : GeneratorSystem,
        preparation : (Double[] -> ('Index => Unit is Adj + Ctl)),
        multiplexer : ((Int, (Int -> (Qubit[] => Unit is Adj + Ctl))) -> (('Index, Qubit[]) => Unit is Adj + Ctl))
    ) : (Double, BlockEncodingReflection) {
        let (count, termAt) = system!;
        let sizes = MappedOverRange(index -> AbsD(PauliCoefficientFromGenIdx(termAt(index))), 0..count - 1);
        let selector = multiplexer(count, index -> ApplySignedPauli(termAt(index), _));
        let sum = BlockEncodingByLCU(preparation(Mapped(Sqrt, sizes)), selector);
        (PNorm(1.0, sizes), BlockEncodingReflection(BlockEncoding((index, qubits) => sum(asIndex(index), qubits))))
    }

    @Since(6)
    @Until(9)
    function PauliBlockEncodingImpl(
        system : GeneratorSystem,
        preparation : (Double[] -> (LittleEndian => Unit is Adj + Ctl)),
        multiplexer : ((Int, (Int -> (Qubit[] => Unit is Adj + Ctl))) -> ((LittleEndian, Qubit[]) => Unit is Adj + Ctl))
    ) : (Double, BlockEncodingReflection) {
        EncodedPauliSum(LittleEndian, system, preparation, multiplexer)
    }

    @Until(5)
    function PauliBlockEncodingImpl(
        system : GeneratorSystem,
        preparation : (Double[] -> (BigEndian => Unit is Adj + Ctl)),
        multiplexer : ((Int, (Int -> (Qubit[] => Unit is Adj + Ctl))) -> ((BigEndian, Qubit[]) => Unit is Adj + Ctl))
    ) : (Double, BlockEncodingReflection) {
        EncodedPauliSum(BigEndian, system, preparation, multiplexer)
    }

    @Since(6)
    internal export Microsoft.Quantum.Preparation.StatePreparationPositiveCoefficients;
    @Until(5)
    internal export Microsoft.Quantum.Canon.StatePreparationPositiveCoefficients;

    /// The sum α of the coefficients' sizes, and an encoding of H/α. The auxiliary register holds a term's index.
    function PauliBlockEncoding(generatorSystem : GeneratorSystem) : (Double, BlockEncodingReflection) {
        // These three names change their order of bits in the same version.
        PauliBlockEncodingImpl(generatorSystem, StatePreparationPositiveCoefficients, MultiplexerFromGenerator)
    }
}
