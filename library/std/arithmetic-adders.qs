namespace Std.Arithmetic {
    import Std.Canon.XorBits;
    import Std.Convert.BigIntAsBoolArray, Std.Convert.IntAsBigInt;
    import Std.Math.MaxI, Std.Math.MinI, Std.Math.TrailingZeroCountL;
    import Std.ResourceEstimation.IsResourceEstimating;

    // Adders of one kind are the same unitary, so they share the circuit that is cheapest to simulate.
    // A count takes the circuit that each name promises.

    /// Leaves the majority in `z`, and the old `z` added to the other two.
    operation MAJ(x : Qubit, y : Qubit, z : Qubit) : Unit is Adj + Ctl {
        CNOT(z, y);
        CNOT(z, x);
        // Under further controls, the order of these two shows in a count's layers.
        if IsResourceEstimating() { CCNOT(y, x, z); } else { CCNOT(x, y, z); }
    }

    /// Sets `zs`, which is zero but for a carry in its first qubit, to the sum.
    operation AddLE(xs : Qubit[], ys : Qubit[], zs : Qubit[]) : Unit is Adj { RippleCarryCGAddLE(xs, ys, zs); }

    operation RippleCarryCGAddLE(xs : Qubit[], ys : Qubit[], zs : Qubit[]) : Unit is Adj {
        RequireRoomForSum(xs, ys, zs);
        if IsResourceEstimating() { SumGidney(xs, ys, zs); } else { SumPlainly(xs, ys, zs); }
    }

    operation LookAheadDKRSAddLE(xs : Qubit[], ys : Qubit[], zs : Qubit[]) : Unit is Adj {
        RequireRoomForSum(xs, ys, zs);
        if IsResourceEstimating() { SumLookAhead(xs, ys, zs); } else { SumPlainly(xs, ys, zs); }
    }

    internal operation SumPlainly(xs : Qubit[], ys : Qubit[], zs : Qubit[]) : Unit is Adj {
        for i in 0..Length(xs) - 1 {
            let carries = i + 1 < Length(zs);
            if carries { CCNOT(xs[i], ys[i], zs[i + 1]); }
            within {
                CNOT(xs[i], ys[i]);
            } apply {
                if carries { CCNOT(ys[i], zs[i], zs[i + 1]); }
                CNOT(ys[i], zs[i]);
            }
        }
    }

    /// Adds `xs` to `ys`, which is at least as wide.
    operation IncByLE(xs : Qubit[], ys : Qubit[]) : Unit is Adj + Ctl { RippleCarryTTKIncByLE(xs, ys); }

    operation RippleCarryCGIncByLE(xs : Qubit[], ys : Qubit[]) : Unit is Adj + Ctl {
        if IsResourceEstimating() {
            use padding = Qubit[PaddingWidth(xs, ys)];
            AddGidney(xs + padding, ys);
        } else {
            RippleCarryTTKIncByLE(xs, ys);
        }
    }

    operation FourierTDIncByLE(xs : Qubit[], ys : Qubit[]) : Unit is Adj + Ctl {
        if Length(ys) == 0 { fail "The register to add to has no qubits."; }
        if IsResourceEstimating() {
            AddFourier(xs, ys);
        } elif Length(xs) > 0 {
            RippleCarryTTKIncByLE(xs[...MinI(Length(xs), Length(ys)) - 1], ys);
        }
    }

    operation RippleCarryTTKIncByLE(xs : Qubit[], ys : Qubit[]) : Unit is Adj + Ctl {
        use padding = Qubit[PaddingWidth(xs, ys)];
        if IsResourceEstimating() { AddTakahashi(xs + padding, ys); } else { AddPlainly(xs + padding, ys); }
    }

    /// `AddTakahashi`, with controls on the carries too, so that they do nothing where the controls are off.
    internal operation AddPlainly(xs : Qubit[], ys : Qubit[]) : Unit is Adj + Ctl {
        let top = Length(xs) - 1;
        let hasCarry = Length(ys) > Length(xs);
        if hasCarry and top > 0 { CNOT(xs[top], ys[top + 1]); }
        within {
            for i in 1..top { CNOT(xs[i], ys[i]); }
            for i in top..-1..2 { CNOT(xs[i - 1], xs[i]); }
        } apply {
            for i in 1..top { CCNOT(xs[i - 1], ys[i - 1], xs[i]); }
            if hasCarry { CCNOT(xs[top], ys[top], ys[top + 1]); }
            for i in top..-1..1 {
                CNOT(xs[i], ys[i]);
                CCNOT(xs[i - 1], ys[i - 1], xs[i]);
            }
        }
        CNOT(xs[0], ys[0]);
    }

    operation IncByI(c : Int, ys : Qubit[]) : Unit is Adj + Ctl { IncByL(IntAsBigInt(c), ys); }

    operation IncByL(c : BigInt, ys : Qubit[]) : Unit is Adj + Ctl {
        // One increment for each bit of `c` takes no helper qubits, but its gate count grows as the width squared.
        if Length(ys) <= 16 and not IsResourceEstimating() {
            let bits = AddendBits(c, ys);
            for low in 0..Length(ys) - 1 {
                if bits[low] {
                    for i in Length(ys) - 1..-1..low { Controlled X(ys[low..i - 1], ys[i]); }
                }
            }
        } else {
            IncByLUsingIncByLE(IncByLE, c, ys);
        }
    }

    operation IncByIUsingIncByLE(
        adder : ((Qubit[], Qubit[]) => Unit is Adj + Ctl),
        c : Int,
        ys : Qubit[]
    ) : Unit is Adj + Ctl {
        IncByLUsingIncByLE(adder, IntAsBigInt(c), ys);
    }

    /// The adder sees only the qubits from the lowest set bit of `c` up.
    operation IncByLUsingIncByLE(
        adder : ((Qubit[], Qubit[]) => Unit is Adj + Ctl),
        c : BigInt,
        ys : Qubit[]
    ) : Unit is Adj + Ctl {
        let bits = AddendBits(c, ys);
        if c != 0L {
            let low = TrailingZeroCountL(c);
            use xs = Qubit[Length(ys) - low];
            within {
                XorBits(bits[low...], xs);
            } apply {
                adder(xs, ys[low...]);
            }
        }
    }

    /// Adds into a new register, swaps it in, and erases the old value by ¬y = x + ¬(x + y).
    operation IncByLEUsingAddLE(
        forwardAdder : ((Qubit[], Qubit[], Qubit[]) => Unit is Adj),
        backwardAdder : ((Qubit[], Qubit[], Qubit[]) => Unit is Adj),
        xs : Qubit[],
        ys : Qubit[]
    ) : Unit is Adj + Ctl {
        body ... {
            Controlled IncByLEUsingAddLE([], (forwardAdder, backwardAdder, xs, ys));
        }
        adjoint ... {
            Controlled Adjoint IncByLEUsingAddLE([], (forwardAdder, backwardAdder, xs, ys));
        }
        controlled (controls, ...) {
            RequireSameWidth(xs, ys);
            if IsResourceEstimating() {
                AddThroughSpare(false, forwardAdder, backwardAdder, controls, xs, ys);
            } else {
                AddBySwapping(forwardAdder, backwardAdder, controls, xs, ys);
            }
        }
        controlled adjoint (controls, ...) {
            RequireSameWidth(xs, ys);
            if IsResourceEstimating() {
                AddThroughSpare(true, forwardAdder, backwardAdder, controls, xs, ys);
            } else {
                Adjoint AddBySwapping(forwardAdder, backwardAdder, controls, xs, ys);
            }
        }
    }

    internal operation AddBySwapping(
        forwardAdder : ((Qubit[], Qubit[], Qubit[]) => Unit is Adj),
        backwardAdder : ((Qubit[], Qubit[], Qubit[]) => Unit is Adj),
        controls : Qubit[],
        xs : Qubit[],
        ys : Qubit[]
    ) : Unit is Adj {
        use spare = Qubit[Length(ys)];
        forwardAdder(xs, ys, spare);
        for i in 0..Length(ys) - 1 { Controlled SWAP(controls, (ys[i], spare[i])); }
        Controlled ApplyToEachCA(controls, (X, ys + spare));
        Adjoint backwardAdder(xs, ys, spare);
        Controlled ApplyToEachCA(controls, (X, ys));
    }

    /// The zeros that make `xs` as wide as `ys`, but for one qubit.
    internal function PaddingWidth(xs : Qubit[], ys : Qubit[]) : Int {
        if Length(xs) == 0 or Length(xs) > Length(ys) {
            fail $"A register of {Length(xs)} qubits cannot be added to one of {Length(ys)}.";
        }
        MaxI(0, Length(ys) - Length(xs) - 1)
    }

    internal function RequireRoomForSum(xs : Qubit[], ys : Qubit[], zs : Qubit[]) : Unit {
        RequireSameWidth(xs, ys);
        if Length(zs) < Length(xs) { fail $"A sum of {Length(xs)}-qubit numbers does not fit in {Length(zs)} qubits."; }
    }

    internal function AddendBits(c : BigInt, ys : Qubit[]) : Bool[] {
        if Length(ys) == 0 { fail "The register to add to has no qubits."; }
        BigIntAsBoolArray(c, Length(ys))
    }

    internal function RequireSameWidth(xs : Qubit[], ys : Qubit[]) : Unit {
        if Length(xs) != Length(ys) {
            fail $"The registers must be equally wide, not {Length(xs)} and {Length(ys)} qubits.";
        }
    }
}
