/// A Hamiltonian is a numbered list of terms. An evolution set says which circuit a term stands for.
namespace Microsoft.Quantum.Simulation {
    import Std.Arrays.Fold, Std.Arrays.Mapped, Std.Arrays.Subarray;

    /// The kind of term, its numbers with the coefficient first, and the indices of its qubits.
    newtype GeneratorIndex = ((Int[], Double[]), Int[]);

    /// The number of terms, and the term at each index.
    newtype GeneratorSystem = (Int, (Int -> GeneratorIndex));

    /// The Hamiltonian at each point of a schedule that runs from 0 to 1.
    newtype TimeDependentGeneratorSystem = (Double -> GeneratorSystem);

    newtype Unitary = (Qubit[] => Unit is Adj + Ctl);

    /// Evolves the qubits for the given time.
    newtype EvolutionUnitary = (Double, Qubit[]) => Unit is Adj + Ctl;

    newtype EvolutionSet = (GeneratorIndex -> EvolutionUnitary);
    newtype EvolutionGenerator = (EvolutionSet, GeneratorSystem);
    newtype EvolutionSchedule = (EvolutionSet, (Double -> GeneratorSystem));

    function IdentityGeneratorIndex(idxTerm : Int) : GeneratorIndex { GeneratorIndex(([0], [0.0]), [0]) }
    function IdentityGeneratorSystem() : GeneratorSystem { GeneratorSystem(0, IdentityGeneratorIndex) }

    function IdentityTimeDependentGeneratorSystem() : TimeDependentGeneratorSystem {
        TimeDependentGeneratorSystem(_ -> IdentityGeneratorSystem())
    }

    function GetGeneratorSystemNTerms(generatorSystem : GeneratorSystem) : Int {
        let (count, _) = generatorSystem!;
        count
    }

    function GetGeneratorSystemFunction(generatorSystem : GeneratorSystem) : (Int -> GeneratorIndex) {
        let (_, termAt) = generatorSystem!;
        termAt
    }

    function MultiplyGeneratorIndex(multiplier : Double, generatorIndex : GeneratorIndex) : GeneratorIndex {
        let ((kind, numbers), places) = generatorIndex!;
        GeneratorIndex((kind, numbers w/ 0 <- multiplier * numbers[0]), places)
    }

    function MultiplyGeneratorSystem(multiplier : Double, generatorSystem : GeneratorSystem) : GeneratorSystem {
        let (count, termAt) = generatorSystem!;
        GeneratorSystem(count, index -> MultiplyGeneratorIndex(multiplier, termAt(index)))
    }

    /// The terms of the first, and then those of the second.
    function AddGeneratorSystems(first : GeneratorSystem, second : GeneratorSystem) : GeneratorSystem {
        let ((nFirst, ofFirst), (nSecond, ofSecond)) = (first!, second!);
        GeneratorSystem(nFirst + nSecond, index -> index < nFirst ? ofFirst(index) | ofSecond(index - nFirst))
    }

    function SumGeneratorSystems(generatorSystems : GeneratorSystem[]) : GeneratorSystem {
        Fold(AddGeneratorSystems, IdentityGeneratorSystem(), generatorSystems)
    }

    @Until(13)
    function InterpolateGeneratorSystemsImpl(
        schedule : Double,
        start : GeneratorSystem,
        end : GeneratorSystem
    ) : GeneratorSystem {
        AddGeneratorSystems(MultiplyGeneratorSystem(1.0 - schedule, start), MultiplyGeneratorSystem(schedule, end))
    }

    /// (1 - s)·start + s·end.
    function InterpolateGeneratorSystems(
        start : GeneratorSystem,
        end : GeneratorSystem
    ) : TimeDependentGeneratorSystem {
        TimeDependentGeneratorSystem(InterpolateGeneratorSystemsImpl(_, start, end))
    }

    function IntToPauli(idx : Int) : Pauli { [PauliI, PauliX, PauliY, PauliZ][idx] }
    function IntsToPaulis(ints : Int[]) : Pauli[] { Mapped(IntToPauli, ints) }

    function PauliCoefficientFromGenIdx(generatorIndex : GeneratorIndex) : Double {
        let ((_, numbers), _) = generatorIndex!;
        numbers[0]
    }

    function PauliStringFromGenIdx(generatorIndex : GeneratorIndex) : (Pauli[], Int[]) {
        let ((kind, _), places) = generatorIndex!;
        (IntsToPaulis(kind), places)
    }

    @Until(13)
    operation PauliEvolutionImpl(generatorIndex : GeneratorIndex, time : Double, qubits : Qubit[]) : Unit is Adj + Ctl {
        let (paulis, places) = PauliStringFromGenIdx(generatorIndex);
        Exp(paulis, PauliCoefficientFromGenIdx(generatorIndex) * time, Subarray(places, qubits));
    }

    /// e^(+i·t·c·P) for the term c·P: the sign is that of `Exp`.
    function PauliEvolutionFunction(generatorIndex : GeneratorIndex) : EvolutionUnitary {
        EvolutionUnitary(PauliEvolutionImpl(generatorIndex, _, _))
    }

    function PauliEvolutionSet() : EvolutionSet { EvolutionSet(PauliEvolutionFunction) }
}
