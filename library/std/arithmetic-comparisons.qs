namespace Std.Arithmetic {
    import Std.Arrays.Most, Std.Arrays.Tail;
    import Std.Convert.BigIntAsBoolArray;
    import Std.ResourceEstimation.IsResourceEstimating;

    /// Negates the amplitude of one value of a little-endian register.
    operation ReflectAboutInteger(index : Int, reg : Qubit[]) : Unit is Adj + Ctl {
        within {
            ApplyPauliFromInt(PauliX, false, index, reg);
        } apply {
            if IsResourceEstimating() {
                ApplyUnderOneControl(Z, Most(reg), Tail(reg));
            } else {
                Controlled Z(Most(reg), Tail(reg));
            }
        }
    }

    /// Acts where c < x.
    operation ApplyIfLessL<'T>(
        action : ('T => Unit is Adj + Ctl),
        c : BigInt,
        x : Qubit[],
        target : 'T
    ) : Unit is Adj + Ctl {
        ApplyIfBelow(false, action, c + 1L, x, target);
    }

    operation ApplyIfLessOrEqualL<'T>(
        action : ('T => Unit is Adj + Ctl),
        c : BigInt,
        x : Qubit[],
        target : 'T
    ) : Unit is Adj + Ctl {
        ApplyIfBelow(false, action, c, x, target);
    }

    /// Acts where c > x.
    operation ApplyIfGreaterL<'T>(
        action : ('T => Unit is Adj + Ctl),
        c : BigInt,
        x : Qubit[],
        target : 'T
    ) : Unit is Adj + Ctl {
        ApplyIfBelow(true, action, c, x, target);
    }

    operation ApplyIfGreaterOrEqualL<'T>(
        action : ('T => Unit is Adj + Ctl),
        c : BigInt,
        x : Qubit[],
        target : 'T
    ) : Unit is Adj + Ctl {
        ApplyIfBelow(true, action, c + 1L, x, target);
    }

    operation ApplyIfEqualL<'T>(
        action : ('T => Unit is Adj + Ctl),
        c : BigInt,
        xs : Qubit[],
        target : 'T
    ) : Unit is Adj + Ctl {
        if c >>> Length(xs) == 0L { ApplyIfBitsAre(BigIntAsBoolArray(c, Length(xs)), action, xs, target); }
    }

    operation ApplyIfLessLE<'T>(
        action : ('T => Unit is Adj + Ctl),
        x : Qubit[],
        y : Qubit[],
        target : 'T
    ) : Unit is Adj + Ctl {
        ApplyIfExceeds(true, action, y, x, target);
    }

    operation ApplyIfLessOrEqualLE<'T>(
        action : ('T => Unit is Adj + Ctl),
        x : Qubit[],
        y : Qubit[],
        target : 'T
    ) : Unit is Adj + Ctl {
        ApplyIfExceeds(false, action, x, y, target);
    }

    operation ApplyIfGreaterLE<'T>(
        action : ('T => Unit is Adj + Ctl),
        x : Qubit[],
        y : Qubit[],
        target : 'T
    ) : Unit is Adj + Ctl {
        ApplyIfExceeds(true, action, x, y, target);
    }

    operation ApplyIfGreaterOrEqualLE<'T>(
        action : ('T => Unit is Adj + Ctl),
        x : Qubit[],
        y : Qubit[],
        target : 'T
    ) : Unit is Adj + Ctl {
        ApplyIfExceeds(false, action, y, x, target);
    }

    operation ApplyIfEqualLE<'T>(
        action : ('T => Unit is Adj + Ctl),
        x : Qubit[],
        y : Qubit[],
        target : 'T
    ) : Unit is Adj + Ctl {
        RequireSameWidth(x, y);
        // Only a count may mix the two kinds of gate: in a simulation their order decides a seed's faults.
        let mixes = IsResourceEstimating();
        within {
            for i in 0..Length(x) - 1 {
                CNOT(x[i], y[i]);
                if mixes { X(y[i]); }
            }
        } apply {
            ApplyIfBitsAre([mixes, size = Length(y)], action, y, target);
        }
    }

    internal operation ApplyIfBitsAre<'T>(
        bits : Bool[],
        action : ('T => Unit is Adj + Ctl),
        xs : Qubit[],
        target : 'T
    ) : Unit is Adj + Ctl {
        within {
            ApplyPauliFromBitString(PauliX, false, bits, xs);
        } apply {
            if IsResourceEstimating() {
                ApplyUnderOneControl(action, xs, target);
            } else {
                Controlled action(xs, target);
            }
        }
    }

    /// Acts where `x < bound` has the truth value `wanted`.
    internal operation ApplyIfBelow<'T>(
        wanted : Bool,
        action : ('T => Unit is Adj + Ctl),
        bound : BigInt,
        x : Qubit[],
        target : 'T
    ) : Unit is Adj + Ctl {
        if bound <= 0L or bound >>> Length(x) != 0L {
            if wanted == (bound > 0L) { action(target); }
        } elif IsResourceEstimating() {
            ApplyIfBelowByChain(wanted, action, bound, x, target);
        } else {
            use below = Qubit();
            within {
                FlipIfBelow(BigIntAsBoolArray(bound, Length(x)), x, below);
            } apply {
                ApplyControlledOnBitString([wanted], action, [below], target);
            }
        }
    }

    /// x is below the bound if their highest differing bit is set in the bound, and those cases are disjoint.
    internal operation FlipIfBelow(bound : Bool[], x : Qubit[], flag : Qubit) : Unit is Adj {
        within {
            ApplyPauliFromBitString(PauliX, false, bound, x);
        } apply {
            for i in 0..Length(x) - 1 {
                if bound[i] {
                    within { X(x[i]); } apply { Controlled X(x[i...], flag); }
                }
            }
        }
    }

    /// Acts where `x > y`, which is the carry out of x + ¬y, has the truth value `wanted`.
    internal operation ApplyIfExceeds<'T>(
        wanted : Bool,
        action : ('T => Unit is Adj + Ctl),
        x : Qubit[],
        y : Qubit[],
        target : 'T
    ) : Unit is Adj + Ctl {
        RequireSameWidth(x, y);
        if Length(x) == 0 { fail "The registers to compare have no qubits."; }
        if IsResourceEstimating() {
            ApplyIfExceedsByChain(wanted, action, x, y, target);
        } else {
            use carryIn = Qubit();
            let carries = [carryIn] + x;
            within {
                ApplyToEachA(X, y);
                for i in 0..Length(x) - 1 { MAJ(carries[i], y[i], x[i]); }
            } apply {
                ApplyControlledOnBitString([wanted], action, [Tail(x)], target);
            }
        }
    }
}
