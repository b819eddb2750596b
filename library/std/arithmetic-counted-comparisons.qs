namespace Std.Arithmetic {
    import Std.Arrays.Tail;
    import Std.Convert.BigIntAsBoolArray;
    import Std.Math.TrailingZeroCountL;

    // The comparisons that a count uses. Each leaves its answer in a chain of AND gates, which measurements undo.

    /// For a bound between 1 and 2^n - 1. From the low end up, x ≥ bound is a chain of ANDs at the bound's ones, and
    /// ORs at its zeros.
    internal operation ApplyIfBelowByChain<'T>(
        wanted : Bool,
        action : ('T => Unit is Adj + Ctl),
        bound : BigInt,
        x : Qubit[],
        target : 'T
    ) : Unit is Adj + Ctl {
        let bits = BigIntAsBoolArray(bound, Length(x));
        let low = TrailingZeroCountL(bound);
        use work = Qubit[Length(x) - low - 1];
        let chain = [x[low]] + work;
        within {
            for i in 1..Length(work) {
                if bits[low + i] {
                    AND(chain[i - 1], x[low + i], chain[i]);
                } else {
                    OR(chain[i - 1], x[low + i], chain[i]);
                }
            }
            if wanted { X(Tail(chain)); }
        } apply {
            Controlled action([Tail(chain)], target);
        }
    }

    /// x ≤ y is the carry out of ¬x + y + 1.
    internal operation ApplyIfExceedsByChain<'T>(
        wanted : Bool,
        action : ('T => Unit is Adj + Ctl),
        x : Qubit[],
        y : Qubit[],
        target : 'T
    ) : Unit is Adj + Ctl {
        use carries = Qubit[Length(x)];
        within {
            ApplyToEachA(X, x);
            X(x[0]);
            X(y[0]);
            AND(x[0], y[0], carries[0]);
            X(carries[0]);
            for i in 1..Length(x) - 1 { ComputeCarry(carries[i - 1], x[i], y[i], carries[i]); }
            if wanted { X(Tail(carries)); }
        } apply {
            Controlled action([Tail(carries)], target);
        }
    }

    internal operation OR(a : Qubit, b : Qubit, target : Qubit) : Unit is Adj {
        within {
            X(a);
            X(b);
        } apply {
            AND(a, b, target);
            X(target);
        }
    }

    /// `Controlled action`, where a tree of AND gates makes one control of all of them.
    internal operation ApplyUnderOneControl<'T>(
        action : ('T => Unit is Adj + Ctl),
        controls : Qubit[],
        target : 'T
    ) : Unit is Adj + Ctl {
        body ... {
            if Length(controls) == 0 {
                action(target);
            } else {
                use work = Qubit[Length(controls) - 1];
                within { AndTree(controls, work); } apply { Controlled action([Tail(controls + work)], target); }
            }
        }
        controlled (outer, ...) { ApplyUnderOneControl(action, outer + controls, target); }
        adjoint invert;
        controlled adjoint invert;
    }

    /// Leaves the AND of the inputs in the last work qubit, of which there is one fewer.
    internal operation AndTree(inputs : Qubit[], work : Qubit[]) : Unit is Adj {
        let n = Length(inputs);
        if n == 2 or n == 3 {
            AND(inputs[0], inputs[1], work[0]);
            if n == 3 { AND(inputs[2], work[0], work[1]); }
        } elif n > 3 {
            let half = n / 2;
            AndTree(inputs[...half - 1], work[...half - 2]);
            AndTree(inputs[half...], work[half - 1..n - 3]);
            AND(work[half - 2], work[n - 3], work[n - 2]);
        }
    }
}
