namespace Microsoft.Quantum.Environment {
    /// A sparse state has no fixed width, so this is only a large number.
    operation GetQubitsAvailableToUse() : Int { 0x7FFFFFFF }

    operation GetQubitsAvailableToBorrow() : Int { GetQubitsAvailableToUse() }
}
