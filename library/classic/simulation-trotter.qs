/// Time evolution by product formulas, and the energy estimates that are built on it.
namespace Microsoft.Quantum.Simulation {
    import Std.Convert.IntAsDouble;
    import Std.Math.AbsD, Std.Math.Ceiling;
    import Microsoft.Quantum.Canon.DecomposedIntoTimeStepsCA;
    import Microsoft.Quantum.Oracles.DiscreteOracle, Microsoft.Quantum.Oracles.OracleToDiscrete;

    /// Evolves the qubits for the given time.
    newtype SimulationAlgorithm = (Double, EvolutionGenerator, Qubit[]) => Unit is Adj + Ctl;

    /// Runs through the whole schedule in the given time.
    newtype TimeDependentSimulationAlgorithm = (Double, EvolutionSchedule, Qubit[]) => Unit is Adj + Ctl;

    /// Evolves under one term.
    @Until(13)
    operation TrotterStepImpl(
        generator : EvolutionGenerator,
        index : Int,
        time : Double,
        qubits : Qubit[]
    ) : Unit is Adj + Ctl {
        let (circuits, system) = generator!;
        circuits!(GetGeneratorSystemFunction(system)(index))!(time, qubits);
    }

    function TrotterStep(
        evolutionGenerator : EvolutionGenerator,
        trotterOrder : Int,
        trotterStepSize : Double
    ) : (Qubit[] => Unit is Adj + Ctl) {
        let (_, system) = evolutionGenerator!;
        let terms = (GetGeneratorSystemNTerms(system), TrotterStepImpl(evolutionGenerator, _, _, _));
        DecomposedIntoTimeStepsCA(terms, trotterOrder)(trotterStepSize, _)
    }

    /// Takes the fewest equal steps that are no longer than `stepSize`. A step uses the Hamiltonian of its start.
    @Until(13)
    operation TimeDependentTrotterSimulationAlgorithmImpl(
        stepSize : Double,
        order : Int,
        time : Double,
        schedule : EvolutionSchedule,
        qubits : Qubit[]
    ) : Unit is Adj + Ctl {
        let ratio = time == 0.0 ? 0.0 | AbsD(time / stepSize);
        if not (ratio < 1e18) { fail $"A time of {time} cannot be divided into steps of {stepSize}."; }
        let (circuits, systemAt) = schedule!;
        let steps = Ceiling(ratio);
        for step in 0..steps - 1 {
            let generator = EvolutionGenerator(circuits, systemAt(IntAsDouble(step) / IntAsDouble(steps)));
            TrotterStep(generator, order, time / IntAsDouble(steps))(qubits);
        }
    }

    @Until(16)
    operation TrotterSimulationAlgorithmImpl(
        stepSize : Double,
        order : Int,
        time : Double,
        generator : EvolutionGenerator,
        qubits : Qubit[]
    ) : Unit is Adj + Ctl {
        let (circuits, system) = generator!;
        let constant = EvolutionSchedule(circuits, _ -> system);
        TimeDependentTrotterSimulationAlgorithmImpl(stepSize, order, time, constant, qubits);
    }

    function TrotterSimulationAlgorithm(trotterStepSize : Double, trotterOrder : Int) : SimulationAlgorithm {
        SimulationAlgorithm(TrotterSimulationAlgorithmImpl(trotterStepSize, trotterOrder, _, _, _))
    }

    function TimeDependentTrotterSimulationAlgorithm(
        trotterStepSize : Double,
        trotterOrder : Int
    ) : TimeDependentSimulationAlgorithm {
        let evolve = TimeDependentTrotterSimulationAlgorithmImpl(trotterStepSize, trotterOrder, _, _, _);
        TimeDependentSimulationAlgorithm(evolve)
    }

    /// Moves evenly from one Hamiltonian to the other. The evolution set of the first reads the terms of both.
    function InterpolatedEvolution(
        interpolationTime : Double,
        start : EvolutionGenerator,
        end : EvolutionGenerator,
        algorithm : TimeDependentSimulationAlgorithm
    ) : (Qubit[] => Unit is Adj + Ctl) {
        let ((circuits, first), (_, last)) = (start!, end!);
        algorithm!(interpolationTime, EvolutionSchedule(circuits, InterpolateGeneratorSystems(first, last)!), _)
    }

    /// The phase that `qpeUnitary` gives the state that the first two operations prepare.
    operation AdiabaticStateEnergyUnitary(
        statePrepUnitary : (Qubit[] => Unit),
        adiabaticUnitary : (Qubit[] => Unit),
        qpeUnitary : (Qubit[] => Unit is Adj + Ctl),
        phaseEstAlgorithm : ((DiscreteOracle, Qubit[]) => Double),
        qubits : Qubit[]
    ) : Double {
        statePrepUnitary(qubits);
        adiabaticUnitary(qubits);
        phaseEstAlgorithm(OracleToDiscrete(qpeUnitary), qubits)
    }

    operation EstimateEnergyWithAdiabaticEvolution(
        nQubits : Int,
        statePrepUnitary : (Qubit[] => Unit),
        adiabaticUnitary : (Qubit[] => Unit),
        qpeUnitary : (Qubit[] => Unit is Adj + Ctl),
        phaseEstAlgorithm : ((DiscreteOracle, Qubit[]) => Double)
    ) : Double {
        use qubits = Qubit[nQubits];
        let phase =
            AdiabaticStateEnergyUnitary(statePrepUnitary, adiabaticUnitary, qpeUnitary, phaseEstAlgorithm, qubits);
        ResetAll(qubits);
        phase
    }

    operation EstimateEnergy(
        nQubits : Int,
        statePrepUnitary : (Qubit[] => Unit),
        qpeUnitary : (Qubit[] => Unit is Adj + Ctl),
        phaseEstAlgorithm : ((DiscreteOracle, Qubit[]) => Double)
    ) : Double {
        EstimateEnergyWithAdiabaticEvolution(nQubits, statePrepUnitary, _ => (), qpeUnitary, phaseEstAlgorithm)
    }
}
