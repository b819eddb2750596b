/// Branches on results, as the old compiler wrote them for hardware.
namespace Microsoft.Quantum.ClassicalControl {
    import Microsoft.Quantum.Canon.*;

    export Microsoft.Quantum.Canon.ApplyIfElseR, Microsoft.Quantum.Canon.ApplyIfElseRA,
        Microsoft.Quantum.Canon.ApplyIfElseRC, Microsoft.Quantum.Canon.ApplyIfElseRCA,
        Microsoft.Quantum.Canon.ApplyIfOne, Microsoft.Quantum.Canon.ApplyIfOneA, Microsoft.Quantum.Canon.ApplyIfOneC,
        Microsoft.Quantum.Canon.ApplyIfOneCA, Microsoft.Quantum.Canon.ApplyIfZero, Microsoft.Quantum.Canon.ApplyIfZeroA,
        Microsoft.Quantum.Canon.ApplyIfZeroC, Microsoft.Quantum.Canon.ApplyIfZeroCA;

    internal function AreSame(measured : Result[], expected : Result[]) : Bool {
        if Length(measured) != Length(expected) {
            fail $"{Length(measured)} results cannot be compared with {Length(expected)} values.";
        }
        measured == expected
    }

    operation ApplyConditionally<'T, 'U>(
        measured : Result[],
        expected : Result[],
        onEqual : (('T => Unit), 'T),
        onUnequal : (('U => Unit), 'U)
    ) : Unit {
        ApplyIfElseB(AreSame(measured, expected), onEqual, onUnequal);
    }

    operation ApplyConditionallyA<'T, 'U>(
        measured : Result[],
        expected : Result[],
        onEqual : (('T => Unit is Adj), 'T),
        onUnequal : (('U => Unit is Adj), 'U)
    ) : Unit is Adj {
        ApplyIfElseBA(AreSame(measured, expected), onEqual, onUnequal);
    }

    operation ApplyConditionallyC<'T, 'U>(
        measured : Result[],
        expected : Result[],
        onEqual : (('T => Unit is Ctl), 'T),
        onUnequal : (('U => Unit is Ctl), 'U)
    ) : Unit is Ctl {
        ApplyIfElseBC(AreSame(measured, expected), onEqual, onUnequal);
    }

    operation ApplyConditionallyCA<'T, 'U>(
        measured : Result[],
        expected : Result[],
        onEqual : (('T => Unit is Adj + Ctl), 'T),
        onUnequal : (('U => Unit is Adj + Ctl), 'U)
    ) : Unit is Adj + Ctl {
        ApplyIfElseBCA(AreSame(measured, expected), onEqual, onUnequal);
    }

    operation ApplyConditionallyIntrinsic(
        measured : Result[],
        expected : Result[],
        onEqual : (Unit => Unit),
        onUnequal : (Unit => Unit)
    ) : Unit {
        ApplyConditionally(measured, expected, (onEqual, ()), (onUnequal, ()));
    }

    operation ApplyConditionallyIntrinsicA(
        measured : Result[],
        expected : Result[],
        onEqual : (Unit => Unit is Adj),
        onUnequal : (Unit => Unit is Adj)
    ) : Unit is Adj {
        ApplyConditionallyA(measured, expected, (onEqual, ()), (onUnequal, ()));
    }

    operation ApplyConditionallyIntrinsicC(
        measured : Result[],
        expected : Result[],
        onEqual : (Unit => Unit is Ctl),
        onUnequal : (Unit => Unit is Ctl)
    ) : Unit is Ctl {
        ApplyConditionallyC(measured, expected, (onEqual, ()), (onUnequal, ()));
    }

    operation ApplyConditionallyIntrinsicCA(
        measured : Result[],
        expected : Result[],
        onEqual : (Unit => Unit is Adj + Ctl),
        onUnequal : (Unit => Unit is Adj + Ctl)
    ) : Unit is Adj + Ctl {
        ApplyConditionallyCA(measured, expected, (onEqual, ()), (onUnequal, ()));
    }

    operation ApplyIfElseIntrinsic(
        result : Result,
        onZero : (Unit => Unit),
        onOne : (Unit => Unit)
    ) : Unit {
        ApplyIfElseR(result, (onZero, ()), (onOne, ()));
    }

    operation ApplyIfElseIntrinsicA(
        result : Result,
        onZero : (Unit => Unit is Adj),
        onOne : (Unit => Unit is Adj)
    ) : Unit is Adj {
        ApplyIfElseRA(result, (onZero, ()), (onOne, ()));
    }

    operation ApplyIfElseIntrinsicC(
        result : Result,
        onZero : (Unit => Unit is Ctl),
        onOne : (Unit => Unit is Ctl)
    ) : Unit is Ctl {
        ApplyIfElseRC(result, (onZero, ()), (onOne, ()));
    }

    operation ApplyIfElseIntrinsicCA(
        result : Result,
        onZero : (Unit => Unit is Adj + Ctl),
        onOne : (Unit => Unit is Adj + Ctl)
    ) : Unit is Adj + Ctl {
        ApplyIfElseRCA(result, (onZero, ()), (onOne, ()));
    }
}
