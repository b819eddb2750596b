/// The first home of ClassicalControl.
namespace Microsoft.Quantum.Simulation.QuantumProcessor.Extensions {
    import Microsoft.Quantum.ClassicalControl.*;

    export ApplyConditionally, ApplyConditionallyA, ApplyConditionallyC, ApplyConditionallyCA,
        ApplyConditionallyIntrinsic, ApplyConditionallyIntrinsicA, ApplyConditionallyIntrinsicC,
        ApplyConditionallyIntrinsicCA, ApplyIfElseIntrinsic, ApplyIfElseIntrinsicA, ApplyIfElseIntrinsicC,
        ApplyIfElseIntrinsicCA, ApplyIfElseR, ApplyIfElseRA, ApplyIfElseRC, ApplyIfElseRCA, ApplyIfOne, ApplyIfOneA,
        ApplyIfOneC, ApplyIfOneCA, ApplyIfZero, ApplyIfZeroA, ApplyIfZeroC, ApplyIfZeroCA;
}
