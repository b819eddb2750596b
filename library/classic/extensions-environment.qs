namespace Microsoft.Quantum.Extensions.Environment {
    export Microsoft.Quantum.Environment.GetQubitsAvailableToBorrow;
    export Microsoft.Quantum.Environment.GetQubitsAvailableToUse;
}
