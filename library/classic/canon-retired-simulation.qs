namespace Microsoft.Quantum.Canon {
    // Canon held all of Simulation before 0.6.
    @Until(5)
    export Microsoft.Quantum.Simulation.GeneratorIndex, Microsoft.Quantum.Simulation.GeneratorSystem,
        Microsoft.Quantum.Simulation.TimeDependentGeneratorSystem, Microsoft.Quantum.Simulation.Unitary,
        Microsoft.Quantum.Simulation.EvolutionUnitary, Microsoft.Quantum.Simulation.EvolutionSet,
        Microsoft.Quantum.Simulation.EvolutionGenerator, Microsoft.Quantum.Simulation.EvolutionSchedule,
        Microsoft.Quantum.Simulation.IdentityGeneratorIndex, Microsoft.Quantum.Simulation.IdentityGeneratorSystem,
        Microsoft.Quantum.Simulation.IdentityTimeDependentGeneratorSystem,
        Microsoft.Quantum.Simulation.GetGeneratorSystemNTerms, Microsoft.Quantum.Simulation.GetGeneratorSystemFunction,
        Microsoft.Quantum.Simulation.MultiplyGeneratorIndex, Microsoft.Quantum.Simulation.MultiplyGeneratorSystem,
        Microsoft.Quantum.Simulation.AddGeneratorSystems, Microsoft.Quantum.Simulation.SumGeneratorSystems,
        Microsoft.Quantum.Simulation.InterpolateGeneratorSystems,
        Microsoft.Quantum.Simulation.InterpolateGeneratorSystemsImpl, Microsoft.Quantum.Simulation.IntToPauli,
        Microsoft.Quantum.Simulation.IntsToPaulis, Microsoft.Quantum.Simulation.PauliCoefficientFromGenIdx,
        Microsoft.Quantum.Simulation.PauliStringFromGenIdx, Microsoft.Quantum.Simulation.PauliEvolutionFunction,
        Microsoft.Quantum.Simulation.PauliEvolutionImpl, Microsoft.Quantum.Simulation.PauliEvolutionSet,
        Microsoft.Quantum.Simulation.SimulationAlgorithm, Microsoft.Quantum.Simulation.TimeDependentSimulationAlgorithm,
        Microsoft.Quantum.Simulation.TrotterStep, Microsoft.Quantum.Simulation.TrotterStepImpl,
        Microsoft.Quantum.Simulation.TrotterSimulationAlgorithm,
        Microsoft.Quantum.Simulation.TrotterSimulationAlgorithmImpl,
        Microsoft.Quantum.Simulation.TimeDependentTrotterSimulationAlgorithm,
        Microsoft.Quantum.Simulation.TimeDependentTrotterSimulationAlgorithmImpl,
        Microsoft.Quantum.Simulation.InterpolatedEvolution, Microsoft.Quantum.Simulation.AdiabaticStateEnergyUnitary,
        Microsoft.Quantum.Simulation.EstimateEnergy, Microsoft.Quantum.Simulation.BlockEncoding,
        Microsoft.Quantum.Simulation.BlockEncodingReflection, Microsoft.Quantum.Simulation.TimeDependentBlockEncoding,
        Microsoft.Quantum.Simulation.BlockEncodingToReflection, Microsoft.Quantum.Simulation.QuantumWalkByQubitization,
        Microsoft.Quantum.Simulation.BlockEncodingByLCU, Microsoft.Quantum.Simulation.BlockEncodingReflectionByLCU,
        Microsoft.Quantum.Simulation.PauliBlockEncoding, Microsoft.Quantum.Simulation.PauliBlockEncodingImpl,
        Microsoft.Quantum.Simulation.EstimateEnergyWithAdiabaticEvolution as AdiabaticStateEnergyEstimate;

    @Until(1)
    export Microsoft.Quantum.Research.Characterization.RandomWalkPhaseEstimation;
}
