namespace Microsoft.Quantum.Extensions.Bitwise {
    export Microsoft.Quantum.Bitwise.And, Microsoft.Quantum.Bitwise.Not, Microsoft.Quantum.Bitwise.Or;
    export Microsoft.Quantum.Bitwise.Parity, Microsoft.Quantum.Bitwise.XBits, Microsoft.Quantum.Bitwise.Xor;
    export Microsoft.Quantum.Bitwise.ZBits;
}
