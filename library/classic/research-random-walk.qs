namespace Microsoft.Research.Quantum.RandomWalkPhaseEstimation {
    export Microsoft.Quantum.Research.Characterization.RandomWalkPhaseEstimation;
}
