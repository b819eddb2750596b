namespace Tests.Combinators {
    open Microsoft.Quantum.Arrays;
    open Microsoft.Quantum.Canon;
    open Microsoft.Quantum.Diagnostics;
    open Microsoft.Quantum.Intrinsic;
    open Microsoft.Quantum.Math;
    open Tests.Support;

    operation FlipAll(qubits : Qubit[]) : Unit is Adj + Ctl { ApplyToEachCA(X, qubits); }
    operation FlipAt(index : Int, qubits : Qubit[]) : Unit is Adj + Ctl { X(qubits[index]); }
    operation Copy(qubits : Qubit[]) : Unit is Adj + Ctl { CNOT(qubits[0], qubits[1]); }
    operation FlipSecond(first : Qubit[], second : Qubit[]) : Unit is Adj + Ctl { FlipAll(second); }

    operation FlipIfOdd(index : Int, qubit : Qubit) : Unit is Adj + Ctl {
        if index % 2 == 1 { X(qubit); }
    }

    @Test("QuantumSimulator")
    operation PartsOfARegister() : Unit {
        Take(0, 0b1010, [
            ApplyToEachIndex(FlipIfOdd, _),
            ApplyToEachIndexA(FlipIfOdd, _),
            ApplyToEachIndexC(FlipIfOdd, _),
            ApplyToEachIndexCA(FlipIfOdd, _)
        ]);
        Take(0, 0b0100, [
            ApplyToElement(X, 2, _),
            ApplyToElementA(X, 2, _),
            ApplyToElementC(X, 2, _),
            ApplyToElementCA(X, 2, _)
        ]);
        Take(0, 0b0001, [ApplyToHead(X, _), ApplyToHeadA(X, _), ApplyToHeadC(X, _), ApplyToHeadCA(X, _)]);
        Take(0, 0b1000, [ApplyToTail(X, _), ApplyToTailA(X, _), ApplyToTailC(X, _), ApplyToTailCA(X, _)]);
        Take(0, 0b0111, [
            ApplyToMost(FlipAll, _),
            ApplyToMostA(FlipAll, _),
            ApplyToMostC(FlipAll, _),
            ApplyToMostCA(FlipAll, _)
        ]);
        Take(0, 0b1110, [
            ApplyToRest(FlipAll, _),
            ApplyToRestA(FlipAll, _),
            ApplyToRestC(FlipAll, _),
            ApplyToRestCA(FlipAll, _)
        ]);
        Take(0, 0b0001, [
            ApplyToFirstQubit(X, _),
            ApplyToFirstQubitA(X, _),
            ApplyToFirstQubitC(X, _),
            ApplyToFirstQubitCA(X, _)
        ]);
        Take(1, 0b0011, [
            ApplyToFirstTwoQubits(CNOT, _),
            ApplyToFirstTwoQubitsA(CNOT, _),
            ApplyToFirstTwoQubitsC(CNOT, _),
            ApplyToFirstTwoQubitsCA(CNOT, _)
        ]);
        Take(3, 0b0111, [
            ApplyToFirstThreeQubits(CCNOT, _),
            ApplyToFirstThreeQubitsA(CCNOT, _),
            ApplyToFirstThreeQubitsC(CCNOT, _),
            ApplyToFirstThreeQubitsCA(CCNOT, _)
        ]);
        Take(0, 0b1110, [
            ApplyToPartition(FlipSecond, 1, _),
            ApplyToPartitionA(FlipSecond, 1, _),
            ApplyToPartitionC(FlipSecond, 1, _),
            ApplyToPartitionCA(FlipSecond, 1, _)
        ]);
        Take(8, 0b1010, [
            ApplyToSubregister(Copy, [3, 1], _),
            ApplyToSubregisterA(Copy, [3, 1], _),
            ApplyToSubregisterC(Copy, [3, 1], _),
            ApplyToSubregisterCA(Copy, [3, 1], _)
        ]);
        Take(8, 0b1010, [
            RestrictedToSubregister(Copy, [3, 1]),
            RestrictedToSubregisterA(Copy, [3, 1]),
            RestrictedToSubregisterC(Copy, [3, 1]),
            RestrictedToSubregisterCA(Copy, [3, 1])
        ]);
        Take(1, 0b1101, [
            ApplyOpRepeatedlyOver(Copy, [[0, 2], [2, 3]], _),
            ApplyOpRepeatedlyOverA(Copy, [[0, 2], [2, 3]], _),
            ApplyOpRepeatedlyOverC(Copy, [[0, 2], [2, 3]], _),
            ApplyOpRepeatedlyOverCA(Copy, [[0, 2], [2, 3]], _)
        ]);
        Take(0, 0b1100, [
            ApplySeriesOfOps([FlipAll, Copy], [[2], [2, 3]], _),
            ApplySeriesOfOpsA([FlipAll, Copy], [[2], [2, 3]], _),
            ApplySeriesOfOpsC([FlipAll, Copy], [[2], [2, 3]], _),
            ApplySeriesOfOpsCA([FlipAll, Copy], [[2], [2, 3]], _)
        ]);
    }

    @Test("QuantumSimulator")
    operation Conditions() : Unit {
        for (bit, result, flips) in [(true, Zero, 15), (false, One, 0)] {
            Take(0, flips, [
                ApplyIf(bit, FlipAll, _),
                ApplyIfA(bit, FlipAll, _),
                ApplyIfC(bit, FlipAll, _),
                ApplyIfCA(bit, FlipAll, _)
            ]);
            Take(0, flips, [
                CControlled(FlipAll)(bit, _),
                CControlledA(FlipAll)(bit, _),
                CControlledC(FlipAll)(bit, _),
                CControlledCA(FlipAll)(bit, _)
            ]);
            Take(0, flips, [
                ApplyIfZero(result, (FlipAll, _)),
                ApplyIfZeroA(result, (FlipAll, _)),
                ApplyIfZeroC(result, (FlipAll, _)),
                ApplyIfZeroCA(result, (FlipAll, _))
            ]);
            Take(15, flips, [
                ApplyIfOne(result, (FlipAll, _)),
                ApplyIfOneA(result, (FlipAll, _)),
                ApplyIfOneC(result, (FlipAll, _)),
                ApplyIfOneCA(result, (FlipAll, _))
            ]);
            Take(0, flips, [
                ApplyIfElseB(bit, (FlipAll, _), (NoOp, 0)),
                ApplyIfElseBA(bit, (FlipAll, _), (NoOp, 0)),
                ApplyIfElseBC(bit, (FlipAll, _), (NoOp, 0)),
                ApplyIfElseBCA(bit, (FlipAll, _), (NoOp, 0))
            ]);
            Take(15, flips, [
                ApplyIfElseR(result, (NoOp, 0), (FlipAll, _)),
                ApplyIfElseRA(result, (NoOp, 0), (FlipAll, _)),
                ApplyIfElseRC(result, (NoOp, 0), (FlipAll, _)),
                ApplyIfElseRCA(result, (NoOp, 0), (FlipAll, _))
            ]);
            Is((IsResultZero(result), IsResultOne(result)), $"({bit}, {not bit})");
        }
    }

    @Test("QuantumSimulator")
    operation QuantumConditions() : Unit {
        let onSix = x -> x % 8 == 6 ? x ^^^ 8 | x;
        Computes(4, 16, qs => ControlledOnInt(6, X)(qs[0..2], qs[3]), onSix);
        Computes(4, 16, qs => ControlledOnBitString([false, true, true], X)(qs[0..2], qs[3]), onSix);
        Computes(3, 8, qs => ControlledOnBitString([false], X)(qs[0..1], qs[2]), x -> x % 2 == 0 ? x ^^^ 4 | x);
        Computes(1, 2, qs => ControlledOnInt(0, X)([], qs[0]), x -> 1 - x);
        Same(2, qs => SinglyControlledA(S)(qs[0], qs[1]), qs => Controlled S([qs[0]], qs[1]));
        Take(1, 3, [qs => SinglyControlled(X)(qs[0], qs[1])]);
    }

    @Test("QuantumSimulator")
    operation Sequences() : Unit {
        Take(0, 0b0011, [
            Bound([FlipAt(0, _), Copy]),
            BoundA([FlipAt(0, _), Copy]),
            BoundC([FlipAt(0, _), Copy]),
            BoundCA([FlipAt(0, _), Copy])
        ]);
        Take(1, 0b0101, [
            Repeat(ApplyCNOTChain, 2, _),
            RepeatA(ApplyCNOTChain, 2, _),
            RepeatC(ApplyCNOTChain, 2, _),
            RepeatCA(ApplyCNOTChain, 2, _)
        ]);
        Take(1, 0b0101, [
            OperationPow(ApplyCNOTChain, 2),
            OperationPowA(ApplyCNOTChain, 2),
            OperationPowC(ApplyCNOTChain, 2),
            OperationPowCA(ApplyCNOTChain, 2)
        ]);
        Take(0, 0b0011, [
            ApplyWith(Copy, FlipAt(0, _), _),
            ApplyWithA(Copy, FlipAt(0, _), _),
            ApplyWithC(Copy, FlipAt(0, _), _),
            ApplyWithCA(Copy, FlipAt(0, _), _)
        ]);
        Take(0, 0b0011, [
            ConjugatedBy(Copy, FlipAt(0, _)),
            ConjugatedByA(Copy, FlipAt(0, _)),
            ConjugatedByC(Copy, FlipAt(0, _)),
            ConjugatedByCA(Copy, FlipAt(0, _))
        ]);
        Same(1, Adjoint (BoundCA([ApplyToEachCA(H, _), ApplyToEachCA(S, _)])), qs => Adjoint HY(qs[0]));
    }

    @Test("QuantumSimulator")
    operation Arguments() : Unit {
        Take(0, 0b1000, [
            ApplyWithInputTransformation(Tail, X, _),
            ApplyWithInputTransformationA(Tail, X, _),
            ApplyWithInputTransformationC(Tail, X, _),
            ApplyWithInputTransformationCA(Tail, X, _)
        ]);
        Take(0, 0b1000, [
            TransformedOperation(Tail, X),
            TransformedOperationA(Tail, X),
            TransformedOperationC(Tail, X),
            TransformedOperationCA(Tail, X)
        ]);
        Take(0, 0b0100, [CurriedOp(FlipAt)(2), CurriedOpA(FlipAt)(2), CurriedOpC(FlipAt)(2), CurriedOpCA(FlipAt)(2)]);
        Take(0, 0b0100, [
            UncurriedOp(CurriedOpCA(FlipAt))(2, _),
            UncurriedOpA(CurriedOpCA(FlipAt))(2, _),
            UncurriedOpC(CurriedOpCA(FlipAt))(2, _),
            UncurriedOpCA(CurriedOpCA(FlipAt))(2, _)
        ]);
        Take(0, 0b1111, [
            Delay(FlipAll, _, ()),
            DelayA(FlipAll, _, ()),
            DelayC(FlipAll, _, ()),
            DelayCA(FlipAll, _, ())
        ]);
        Take(0, 0b1111, [
            qs => Delayed(FlipAll, qs)(),
            qs => DelayedA(FlipAll, qs)(),
            qs => DelayedC(FlipAll, qs)(),
            qs => DelayedCA(FlipAll, qs)()
        ]);
        Is(Compose(PlusI(1, _), TimesI(2, _))(5), "11");
    }

    operation FlipNumbered(indices : Int[], qubits : Qubit[]) : Unit {
        let number = indices[0] + 2 * indices[1];
        // Only the qubit before it may have been reached.
        if number > 0 { AssertQubit(One, qubits[number - 1]); }
        X(qubits[number]);
    }

    @Test("QuantumSimulator")
    operation CartesianProductsRunFirstIndexFastest() : Unit {
        Take(0, 15, [qs => IterateThroughCartesianPower(2, 2, FlipNumbered(_, qs))]);
        Take(0, 7, [qs => IterateThroughCartesianProduct([3, 1], FlipNumbered(_, qs))]);
        Take(0, 0, [qs => IterateThroughCartesianProduct([3, 0], FlipNumbered(_, qs))]);
    }

    operation EvolveTerm(term : Int, time : Double, qubit : Qubit) : Unit is Adj + Ctl {
        Exp([term == 0 ? PauliX | PauliZ], time, [qubit]);
    }

    @Test("QuantumSimulator")
    operation HigherTrotterOrdersAreCloser() : Unit {
        for (order, error) in [(1, 3e-3), (2, 3e-5), (4, 1e-10)] {
            use q = Qubit();
            DecomposedIntoTimeStepsCA((2, EvolveTerm), order)(0.2, q);
            within { Ry(-PI() / 4.0, q); } apply { Exp([PauliZ], -0.2 * Sqrt(2.0), [q]); }
            AssertQubitWithinTolerance(Zero, q, error);
            Reset(q);
        }
    }

    // fails: even
    @Test("QuantumSimulator")
    function OddTrotterOrder() : Unit { Ignore(DecomposedIntoTimeStepsCA((2, EvolveTerm), 3)); }
}
