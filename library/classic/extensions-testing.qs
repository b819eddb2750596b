namespace Microsoft.Quantum.Extensions.Testing {
    export Microsoft.Quantum.Diagnostics.AssertAllZero;
    export Microsoft.Quantum.Diagnostics.AssertAllZeroWithinTolerance as AssertAllZeroTol;
    export Microsoft.Quantum.Diagnostics.AssertQubit;
    export Microsoft.Quantum.Diagnostics.AssertQubitIsInStateWithinTolerance as AssertQubitState;
    export Microsoft.Quantum.Diagnostics.AssertQubitWithinTolerance as AssertQubitTol;

    // These take the qubit count last; their namesakes in Diagnostics take it first.

    @Until(14)
    operation AssertOperationsEqualReferenced(
        actual : (Qubit[] => Unit),
        expected : (Qubit[] => Unit is Adj),
        nQubits : Int
    ) : Unit {
        Microsoft.Quantum.Diagnostics.AssertOperationsEqualReferenced(nQubits, actual, expected);
    }

    @Until(14)
    operation AssertOperationsEqualInPlace(
        actual : (Qubit[] => Unit),
        expected : (Qubit[] => Unit is Adj),
        nQubits : Int
    ) : Unit {
        Microsoft.Quantum.Diagnostics.AssertOperationsEqualInPlace(nQubits, actual, expected);
    }

    @Until(14)
    operation AssertOperationsEqualInPlaceCompBasis(
        actual : (Qubit[] => Unit),
        expected : (Qubit[] => Unit is Adj),
        nQubits : Int
    ) : Unit {
        Microsoft.Quantum.Diagnostics.AssertOperationsEqualInPlaceCompBasis(nQubits, actual, expected);
    }
}
