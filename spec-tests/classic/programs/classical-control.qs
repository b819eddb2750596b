namespace Tests.ClassicalControl {
    open Microsoft.Quantum.Canon;
    open Microsoft.Quantum.ClassicalControl;
    open Microsoft.Quantum.Diagnostics;
    open Microsoft.Quantum.Intrinsic;
    open Microsoft.Quantum.Simulation.QuantumProcessor.Extensions;
    open Tests.Support;

    /// Each flips qubit 0 if the result is Zero, and qubit 1 if it is One.
    function Branches(result : Result) : (Qubit[] => Unit)[] {
        let (seen, wanted) = ([One, result], [One, Zero]);
        let flip = (qs, i) -> DelayedCA(X, qs[i]);
        return [
            qs => ApplyIfElseR(result, (X, qs[0]), (X, qs[1])),
            qs => ApplyConditionally(seen, wanted, (X, qs[0]), (X, qs[1])),
            qs => Adjoint ApplyConditionallyA(seen, wanted, (X, qs[0]), (X, qs[1])),
            qs => Controlled ApplyConditionallyC([], (seen, wanted, (X, qs[0]), (X, qs[1]))),
            qs => ApplyConditionallyCA(seen, wanted, (X, qs[0]), (X, qs[1])),
            qs => ApplyConditionallyIntrinsic(seen, wanted, flip(qs, 0), flip(qs, 1)),
            qs => ApplyConditionallyIntrinsicA(seen, wanted, flip(qs, 0), flip(qs, 1)),
            qs => ApplyConditionallyIntrinsicC(seen, wanted, flip(qs, 0), flip(qs, 1)),
            qs => ApplyConditionallyIntrinsicCA(seen, wanted, flip(qs, 0), flip(qs, 1)),
            qs => ApplyIfElseIntrinsic(result, flip(qs, 0), flip(qs, 1)),
            qs => ApplyIfElseIntrinsicA(result, flip(qs, 0), flip(qs, 1)),
            qs => ApplyIfElseIntrinsicC(result, flip(qs, 0), flip(qs, 1)),
            qs => ApplyIfElseIntrinsicCA(result, flip(qs, 0), flip(qs, 1))
        ];
    }

    @Test("QuantumSimulator")
    operation OneBranchRuns() : Unit {
        Take(0, 1, Branches(Zero));
        Take(0, 2, Branches(One));
    }

    // fails: cannot be compared
    @Test("QuantumSimulator")
    operation UnequalLengths() : Unit { ApplyConditionally([One], [], (NoOp, ()), (NoOp, ())); }
}
