namespace Std.Arithmetic {
    import Std.Arrays.Most, Std.Arrays.Tail;
    import Std.Math.BitSizeI, Std.Math.HammingWeightI;

    // The adders as published, which a count uses. Their callers have checked the widths. The order of gates and the
    // number of work qubits are those that give the QDK's figures.

    /// The adder of Takahashi, Tani and Kunihiro (arXiv:0910.2530). Only the gates that write the sum need controls.
    internal operation AddTakahashi(xs : Qubit[], ys : Qubit[]) : Unit is Adj + Ctl {
        body ... { Controlled AddTakahashi([], (xs, ys)); }
        controlled (controls, ...) {
            let top = Length(xs) - 1;
            let hasCarry = Length(ys) > Length(xs);
            if hasCarry and top > 0 { Controlled CNOT(controls, (xs[top], ys[top + 1])); }
            within {
                for i in 1..top { CNOT(xs[i], ys[i]); }
                for i in top..-1..2 { CNOT(xs[i - 1], xs[i]); }
            } apply {
                for i in 1..top { CCNOT(xs[i - 1], ys[i - 1], xs[i]); }
                if hasCarry { Controlled CCNOT(controls, (xs[top], ys[top], ys[top + 1])); }
                for i in top..-1..1 {
                    Controlled CNOT(controls, (xs[i], ys[i]));
                    CCNOT(xs[i - 1], ys[i - 1], xs[i]);
                }
            }
            Controlled CNOT(controls, (xs[0], ys[0]));
        }
        adjoint invert;
        controlled adjoint invert;
    }

    /// Gidney's adder (arXiv:1709.06648): each carry takes one AND, which a measurement undoes.
    internal operation AddGidney(xs : Qubit[], ys : Qubit[]) : Unit is Adj + Ctl {
        body ... { Controlled AddGidney([], (xs, ys)); }
        controlled (controls, ...) {
            let top = Length(xs) - 1;
            let hasCarry = Length(ys) > Length(xs);
            if top > 0 {
                use carries = Qubit[top + 1];
                AND(xs[0], ys[0], carries[0]);
                for i in 1..top - 1 { ComputeCarry(carries[i - 1], xs[i], ys[i], carries[i]); }
                if hasCarry {
                    AddTopBit(controls, carries[top - 1], xs[top], ys[top], ys[top + 1]);
                } else {
                    within { CNOT(carries[top - 1], xs[top]); } apply { Controlled CNOT(controls, (xs[top], ys[top])); }
                }
                for i in top - 1..-1..1 { CarryToSum(controls, carries[i - 1], xs[i], ys[i], carries[i]); }
                Adjoint AND(xs[0], ys[0], carries[0]);
                Controlled CNOT(controls, (xs[0], ys[0]));
            } else {
                if hasCarry and Length(controls) == 0 {
                    CCNOT(xs[0], ys[0], ys[1]);
                } elif hasCarry {
                    use carry = Qubit();
                    within { AND(xs[0], ys[0], carry); } apply { Controlled CNOT(controls, (carry, ys[1])); }
                }
                Controlled CNOT(controls, (xs[0], ys[0]));
            }
        }
        adjoint invert;
        controlled adjoint invert;
    }

    /// Sets `carryOut` to the majority, and leaves `carryIn` added to `x` and `y`.
    internal operation ComputeCarry(carryIn : Qubit, x : Qubit, y : Qubit, carryOut : Qubit) : Unit is Adj {
        CNOT(carryIn, x);
        CNOT(carryIn, y);
        AND(x, y, carryOut);
        CNOT(carryIn, carryOut);
    }

    /// Undoes `ComputeCarry`, but leaves the sum in `y` where the controls are set.
    internal operation CarryToSum(
        controls : Qubit[],
        carryIn : Qubit,
        x : Qubit,
        y : Qubit,
        carryOut : Qubit
    ) : Unit is Adj {
        CNOT(carryIn, carryOut);
        Adjoint AND(x, y, carryOut);
        if Length(controls) == 0 {
            CNOT(carryIn, x);
            CNOT(x, y);
        } else {
            Controlled CNOT(controls, (x, y));
            CNOT(carryIn, x);
            CNOT(carryIn, y);
        }
    }

    /// A full adder whose `carryOut` need not be zero.
    internal operation AddTopBit(
        controls : Qubit[],
        carryIn : Qubit,
        x : Qubit,
        y : Qubit,
        carryOut : Qubit
    ) : Unit is Adj {
        if Length(controls) == 0 {
            CNOT(carryIn, x);
            CNOT(carryIn, y);
            CCNOT(x, y, carryOut);
            CNOT(carryIn, carryOut);
            CNOT(carryIn, x);
            CNOT(x, y);
        } else {
            use carry = Qubit();
            ComputeCarry(carryIn, x, y, carry);
            Controlled CNOT(controls, (carry, carryOut));
            CarryToSum(controls, carryIn, x, y, carry);
        }
    }

    /// Gidney's adder out of place, where the carries become the sum.
    internal operation SumGidney(xs : Qubit[], ys : Qubit[], zs : Qubit[]) : Unit is Adj {
        for i in 0..Length(xs) - 1 {
            if i + 1 < Length(zs) {
                CNOT(xs[i], ys[i]);
                CNOT(xs[i], zs[i]);
                AND(ys[i], zs[i], zs[i + 1]);
                CNOT(xs[i], ys[i]);
                CNOT(xs[i], zs[i + 1]);
            } else {
                CNOT(xs[i], zs[i]);
            }
            CNOT(ys[i], zs[i]);
        }
    }

    /// The carry-lookahead adder of Draper, Kutin, Rains and Svore (quant-ph/0406142).
    internal operation SumLookAhead(xs : Qubit[], ys : Qubit[], zs : Qubit[]) : Unit is Adj {
        let n = Length(xs);
        if Length(zs) > n {
            for i in 0..n - 1 { AND(xs[i], ys[i], zs[i + 1]); }
            within {
                for i in 0..n - 1 { CNOT(xs[i], ys[i]); }
            } apply {
                PropagateCarries(ys, zs[...n]);
                for i in 0..n - 1 { CNOT(ys[i], zs[i]); }
            }
        } elif n > 0 {
            SumLookAhead(Most(xs), Most(ys), zs);
            CNOT(Tail(xs), Tail(zs));
            CNOT(Tail(ys), Tail(zs));
        }
    }

    /// The paper's P, G and C rounds. They turn the bits that generate a carry into the carries.
    internal operation PropagateCarries(propagates : Qubit[], carries : Qubit[]) : Unit is Adj {
        let n = Length(carries);
        let rounds = BitSizeI(n) - 1;
        use work = Qubit[n - HammingWeightI(n) - rounds];
        // p[t][m - 1] tells whether the block number m of 2^t places passes a carry on.
        let p = PropagateLevels(propagates, work, n, rounds);
        within {
            for t in 1..rounds - 1 {
                for m in 1..(n >>> t) - 1 { AND(p[t - 1][2 * m - 1], p[t - 1][2 * m], p[t][m - 1]); }
            }
        } apply {
            for t in 1..rounds {
                let half = 1 <<< (t - 1);
                for m in 0..(n >>> t) - 1 {
                    CCNOT(carries[(m <<< t) + half - 1], p[t - 1][2 * m], carries[((m + 1) <<< t) - 1]);
                }
            }
            for t in rounds..-1..1 {
                let half = 1 <<< (t - 1);
                for m in 1..(n - half) >>> t {
                    CCNOT(carries[(m <<< t) - 1], p[t - 1][2 * m - 1], carries[(m <<< t) + half - 1]);
                }
            }
        }
    }

    internal function PropagateLevels(first : Qubit[], work : Qubit[], n : Int, rounds : Int) : Qubit[][] {
        mutable levels = [first];
        mutable used = 0;
        for t in 1..rounds - 1 {
            let size = (n >>> t) - 1;
            set levels += [work[used..used + size - 1]];
            set used += size;
        }
        levels
    }

    /// Draper's adder (quant-ph/0008033), which turns phases between two Fourier transforms.
    internal operation AddFourier(xs : Qubit[], ys : Qubit[]) : Unit is Adj + Ctl {
        within {
            ApplyQFT(ys);
        } apply {
            for i in 0..Length(xs) - 1 {
                for j in i..Length(ys) - 1 { Controlled R1Frac([xs[i]], (1, j - i, ys[j])); }
            }
        }
    }

    /// As `IncByLEUsingAddLE`, or its adjoint, with the gates in the QDK's order.
    internal operation AddThroughSpare(
        subtracts : Bool,
        first : ((Qubit[], Qubit[], Qubit[]) => Unit is Adj),
        second : ((Qubit[], Qubit[], Qubit[]) => Unit is Adj),
        controls : Qubit[],
        xs : Qubit[],
        ys : Qubit[]
    ) : Unit {
        use spare = Qubit[Length(ys)];
        if subtracts {
            within { Controlled ApplyToEachCA(controls, (X, ys)); } apply { first(xs, ys, spare); }
            Controlled ApplyToEachCA(controls, (X, spare));
        } else {
            first(xs, ys, spare);
        }
        for i in 0..Length(ys) - 1 { Controlled SWAP(controls, (ys[i], spare[i])); }
        if subtracts {
            Adjoint second(xs, ys, spare);
        } else {
            Controlled ApplyToEachCA(controls, (X, spare));
            within { Controlled ApplyToEachCA(controls, (X, ys)); } apply { Adjoint second(xs, ys, spare); }
        }
    }
}
