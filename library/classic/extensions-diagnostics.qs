namespace Microsoft.Quantum.Extensions.Diagnostics {
    export Microsoft.Quantum.Diagnostics.DumpMachine, Microsoft.Quantum.Diagnostics.DumpRegister;
}
