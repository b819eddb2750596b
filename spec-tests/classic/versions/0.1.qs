// dialects: 0.1
namespace Tests.First {
    open Microsoft.Quantum.Primitive;
    open Microsoft.Quantum.Canon;

    operation CanonHoldsTheAssertionsTest () : () {
        body {
            AssertOperationsEqualReferenced(MultiX, ApplyToEachA(X, _), 2);
            using (qs = Qubit[1]) {
                AssertQubitTol(Zero, 1e-10, qs[0]);
                AssertQubitState((Complex(1.0, 0.0), Complex(0.0, 0.0)), qs[0], 1e-10);
            }
        }
    }

    // fails: left dirty
    operation AssertAllZeroTakesAMessageTest () : () {
        body {
            using (qs = Qubit[2]) {
                X(qs[1]);
                AssertAllZero("left dirty", qs, 1e-10);
            }
        }
    }
}
