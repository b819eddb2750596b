namespace Microsoft.Quantum.Targeting {
    // Attributes for hardware targets. A simulator has no use for them.
    newtype RequiresCapability = (ResultOpacity : String, ClassicalCompute : String, Reason : String);
    newtype SubstitutableOnTarget = (AlternativeOperation : String, TargetName : String);
    newtype TargetInstruction = String;
}
