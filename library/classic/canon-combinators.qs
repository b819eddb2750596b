namespace Microsoft.Quantum.Canon {
    import Std.Convert.IntAsDouble;

    export Std.Canon.Fst, Std.Canon.Snd;
    export Std.Range.IsRangeEmpty;
    export Std.Logical.Xor as XOR;
    export DecomposedIntoTimeStepsCA as DecomposeIntoTimeStepsCA;

    function Ignore<'T>(value : 'T) : Unit {}
    function Compose<'T, 'U, 'V>(outer : ('U -> 'V), inner : ('T -> 'U)) : ('T -> 'V) { input -> outer(inner(input)) }

    @Until(2)
    operation NoOp(qubits : Qubit[]) : Unit is Adj + Ctl {}

    @Since(3)
    operation NoOp<'T>(input : 'T) : Unit is Adj + Ctl {}

    function Bound<'T>(operations : ('T => Unit)[]) : ('T => Unit) {
        target => for op in operations { op(target); }
    }

    function BoundA<'T>(operations : ('T => Unit is Adj)[]) : ('T => Unit is Adj) {
        target => for op in operations { op(target); }
    }

    function BoundC<'T>(operations : ('T => Unit is Ctl)[]) : ('T => Unit is Ctl) {
        target => for op in operations { op(target); }
    }

    function BoundCA<'T>(operations : ('T => Unit is Adj + Ctl)[]) : ('T => Unit is Adj + Ctl) {
        target => for op in operations { op(target); }
    }

    operation Repeat<'T>(op : ('T => Unit), nTimes : Int, input : 'T) : Unit {
        for _ in 1..nTimes { op(input); }
    }

    operation RepeatA<'T>(op : ('T => Unit is Adj), nTimes : Int, input : 'T) : Unit is Adj {
        for _ in 1..nTimes { op(input); }
    }

    operation RepeatC<'T>(op : ('T => Unit is Ctl), nTimes : Int, input : 'T) : Unit is Ctl {
        for _ in 1..nTimes { op(input); }
    }

    operation RepeatCA<'T>(op : ('T => Unit is Adj + Ctl), nTimes : Int, input : 'T) : Unit is Adj + Ctl {
        for _ in 1..nTimes { op(input); }
    }

    function OperationPow<'T>(op : ('T => Unit), power : Int) : ('T => Unit) { Repeat(op, power, _) }

    function OperationPowA<'T>(op : ('T => Unit is Adj), power : Int) : ('T => Unit is Adj) { RepeatA(op, power, _) }

    function OperationPowC<'T>(op : ('T => Unit is Ctl), power : Int) : ('T => Unit is Ctl) { RepeatC(op, power, _) }

    function OperationPowCA<'T>(op : ('T => Unit is Adj + Ctl), power : Int) : ('T => Unit is Adj + Ctl) {
        RepeatCA(op, power, _)
    }

    operation ApplyWith<'T>(outer : ('T => Unit is Adj), inner : ('T => Unit), target : 'T) : Unit {
        within { outer(target); } apply { inner(target); }
    }

    operation ApplyWithA<'T>(outer : ('T => Unit is Adj), inner : ('T => Unit is Adj), target : 'T) : Unit is Adj {
        within { outer(target); } apply { inner(target); }
    }

    operation ApplyWithC<'T>(outer : ('T => Unit is Adj), inner : ('T => Unit is Ctl), target : 'T) : Unit is Ctl {
        within { outer(target); } apply { inner(target); }
    }

    operation ApplyWithCA<'T>(
        outer : ('T => Unit is Adj),
        inner : ('T => Unit is Adj + Ctl),
        target : 'T
    ) : Unit is Adj + Ctl {
        within { outer(target); } apply { inner(target); }
    }

    function ConjugatedBy<'T>(outer : ('T => Unit is Adj), inner : ('T => Unit)) : ('T => Unit) {
        ApplyWith(outer, inner, _)
    }

    function ConjugatedByA<'T>(outer : ('T => Unit is Adj), inner : ('T => Unit is Adj)) : ('T => Unit is Adj) {
        ApplyWithA(outer, inner, _)
    }

    function ConjugatedByC<'T>(outer : ('T => Unit is Adj), inner : ('T => Unit is Ctl)) : ('T => Unit is Ctl) {
        ApplyWithC(outer, inner, _)
    }

    function ConjugatedByCA<'T>(
        outer : ('T => Unit is Adj),
        inner : ('T => Unit is Adj + Ctl)
    ) : ('T => Unit is Adj + Ctl) {
        ApplyWithCA(outer, inner, _)
    }

    operation ApplyWithInputTransformation<'T, 'U>(fn : ('U -> 'T), op : ('T => Unit), input : 'U) : Unit {
        op(fn(input));
    }

    operation ApplyWithInputTransformationA<'T, 'U>(
        fn : ('U -> 'T),
        op : ('T => Unit is Adj),
        input : 'U
    ) : Unit is Adj {
        op(fn(input));
    }

    operation ApplyWithInputTransformationC<'T, 'U>(
        fn : ('U -> 'T),
        op : ('T => Unit is Ctl),
        input : 'U
    ) : Unit is Ctl {
        op(fn(input));
    }

    operation ApplyWithInputTransformationCA<'T, 'U>(
        fn : ('U -> 'T),
        op : ('T => Unit is Adj + Ctl),
        input : 'U
    ) : Unit is Adj + Ctl {
        op(fn(input));
    }

    function TransformedOperation<'T, 'U>(fn : ('U -> 'T), op : ('T => Unit)) : ('U => Unit) {
        ApplyWithInputTransformation(fn, op, _)
    }

    function TransformedOperationA<'T, 'U>(fn : ('U -> 'T), op : ('T => Unit is Adj)) : ('U => Unit is Adj) {
        ApplyWithInputTransformationA(fn, op, _)
    }

    function TransformedOperationC<'T, 'U>(fn : ('U -> 'T), op : ('T => Unit is Ctl)) : ('U => Unit is Ctl) {
        ApplyWithInputTransformationC(fn, op, _)
    }

    function TransformedOperationCA<'T, 'U>(
        fn : ('U -> 'T),
        op : ('T => Unit is Adj + Ctl)
    ) : ('U => Unit is Adj + Ctl) {
        ApplyWithInputTransformationCA(fn, op, _)
    }

    function CurriedOp<'T, 'U>(op : (('T, 'U) => Unit)) : ('T -> ('U => Unit)) { first -> op(first, _) }

    function CurriedOpA<'T, 'U>(op : (('T, 'U) => Unit is Adj)) : ('T -> ('U => Unit is Adj)) { first -> op(first, _) }

    function CurriedOpC<'T, 'U>(op : (('T, 'U) => Unit is Ctl)) : ('T -> ('U => Unit is Ctl)) { first -> op(first, _) }

    function CurriedOpCA<'T, 'U>(op : (('T, 'U) => Unit is Adj + Ctl)) : ('T -> ('U => Unit is Adj + Ctl)) {
        first -> op(first, _)
    }

    function UncurriedOp<'T, 'U>(curriedOp : ('T -> ('U => Unit))) : (('T, 'U) => Unit) {
        (first, second) => curriedOp(first)(second)
    }

    function UncurriedOpA<'T, 'U>(curriedOp : ('T -> ('U => Unit is Adj))) : (('T, 'U) => Unit is Adj) {
        (first, second) => curriedOp(first)(second)
    }

    function UncurriedOpC<'T, 'U>(curriedOp : ('T -> ('U => Unit is Ctl))) : (('T, 'U) => Unit is Ctl) {
        (first, second) => curriedOp(first)(second)
    }

    function UncurriedOpCA<'T, 'U>(curriedOp : ('T -> ('U => Unit is Adj + Ctl))) : (('T, 'U) => Unit is Adj + Ctl) {
        (first, second) => curriedOp(first)(second)
    }

    operation Delay<'T, 'U>(op : ('T => 'U), arg : 'T, aux : Unit) : 'U { op(arg) }
    operation DelayA<'T>(op : ('T => Unit is Adj), arg : 'T, aux : Unit) : Unit is Adj { op(arg); }
    operation DelayC<'T>(op : ('T => Unit is Ctl), arg : 'T, aux : Unit) : Unit is Ctl { op(arg); }
    operation DelayCA<'T>(op : ('T => Unit is Adj + Ctl), arg : 'T, aux : Unit) : Unit is Adj + Ctl { op(arg); }

    function Delayed<'T, 'U>(op : ('T => 'U), arg : 'T) : (Unit => 'U) { Delay(op, arg, _) }
    function DelayedA<'T>(op : ('T => Unit is Adj), arg : 'T) : (Unit => Unit is Adj) { DelayA(op, arg, _) }
    function DelayedC<'T>(op : ('T => Unit is Ctl), arg : 'T) : (Unit => Unit is Ctl) { DelayC(op, arg, _) }
    function DelayedCA<'T>(op : ('T => Unit is Adj + Ctl), arg : 'T) : (Unit => Unit is Adj + Ctl) {
        DelayCA(op, arg, _)
    }

    /// One step of the Trotter-Suzuki product formula, where `op(j, t, target)` evolves under term j for time t.
    function DecomposedIntoTimeStepsCA<'T>(
        (nSteps : Int, op : ((Int, Double, 'T) => Unit is Adj + Ctl)),
        trotterOrder : Int
    ) : ((Double, 'T) => Unit is Adj + Ctl) {
        if trotterOrder != 1 and (trotterOrder < 2 or trotterOrder % 2 != 0) {
            fail $"The Trotter order must be 1 or a positive even number, but was {trotterOrder}.";
        }
        ApplySuzukiStep(trotterOrder, nSteps, op, _, _)
    }

    internal operation ApplySuzukiStep<'T>(
        order : Int,
        nTerms : Int,
        op : ((Int, Double, 'T) => Unit is Adj + Ctl),
        time : Double,
        target : 'T
    ) : Unit is Adj + Ctl {
        if order == 1 {
            for term in 0..nTerms - 1 { op(term, time, target); }
        } elif order == 2 {
            for term in 0..nTerms - 1 { op(term, time / 2.0, target); }
            for term in nTerms - 1..-1..0 { op(term, time / 2.0, target); }
        } else {
            let outer = 1.0 / (4.0 - 4.0^(1.0 / IntAsDouble(order - 1)));
            for share in [outer, outer, 1.0 - 4.0 * outer, outer, outer] {
                ApplySuzukiStep(order - 2, nTerms, op, share * time, target);
            }
        }
    }
}
