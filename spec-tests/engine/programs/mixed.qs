// States that are sparse at some times and dense at others, or neither. Every entry point returns true.
import Std.Arithmetic.*;
import Std.Arrays.*;
import Std.Canon.*;
import Std.Convert.*;
import Std.Math.*;
import Std.Measurement.*;

/// Grover's search for the square root of a number: a wide sparse oracle, then a dense reflection.
operation Root(bits : Int, root : Int) : Bool {
    use (x, copy, square) = (Qubit[bits], Qubit[bits], Qubit[2 * bits]);
    ApplyToEach(H, x);
    for _ in 1..Floor(PI() / 4.0 * Sqrt(2.0^IntAsDouble(bits))) {
        within {
            ApplyToEachA(CNOT, Zipped(x, copy));
            for i in 0..bits - 1 {
                Controlled RippleCarryTTKIncByLE([x[i]], (copy, square[i..i + bits]));
            }
            ApplyXorInPlace(~~~(root * root) &&& (4^bits - 1), square);
        } apply {
            Controlled Z(Most(square), Tail(square));
        }
        within {
            ApplyToEachA(H, x);
            ApplyToEachA(X, x);
        } apply {
            Controlled Z(Most(x), Tail(x));
        }
    }
    MeasureInteger(x) == root
}

operation Scramble(qs : Qubit[], depth : Int) : Unit is Adj {
    for layer in 1..depth {
        for i in IndexRange(qs) {
            Ry(0.7 * IntAsDouble(layer + i), qs[i]);
        }
        ApplyCNOTChain(qs);
    }
}

/// Fills a register, copies it to `copies` others for a moment, and goes on with it.
operation Swing(width : Int, copies : Int, times : Int) : Bool {
    use qs = Qubit[width];
    for _ in 1..times {
        Scramble(qs, 1);
        use work = Qubit[copies];
        within {
            for i in IndexRange(work) {
                CCNOT(qs[i % width], qs[(i + 1) % width], work[i]);
            }
        } apply {
            ApplyToEach(T, work);
            ApplyToEach(Adjoint T, work);
        }
    }
    for _ in 1..times {
        Adjoint Scramble(qs, 1);
    }
    MeasureInteger(qs) == 0
}

/// Fills the vector and empties it, then does long reversible work on the two terms of a cat state.
operation Echo(width : Int, sums : Int, times : Int) : Bool {
    use qs = Qubit[width];
    let (a, b) = (qs[...width / 2 - 1], qs[width / 2..2 * (width / 2) - 1]);
    for _ in 1..times {
        Scramble(qs, 2);
        Adjoint Scramble(qs, 2);
        within {
            H(qs[0]);
            ApplyCNOTChain(qs);
            for _ in 1..sums {
                RippleCarryTTKIncByLE(a, b);
            }
        } apply {}
    }
    MeasureInteger(qs) == 0
}

/// A few particles hop along a wide chain and back: many rotations on a state that stays sparse.
operation Hopping(sites : Int, particles : Int, steps : Int) : Bool {
    use qs = Qubit[sites];
    within {
        ApplyToEachA(X, qs[0..sites / particles..sites - 1][...particles - 1]);
        for step in 1..steps {
            for i in step % 2..2..sites - 2 {
                Rxx(0.9, qs[i], qs[i + 1]);
                Ryy(0.9, qs[i], qs[i + 1]);
                Rzz(0.4, qs[i], qs[i + 1]);
            }
        }
    } apply {}
    All(result -> result == Zero, MResetEachZ(qs))
}

/// A W state, made and unmade by controlled rotations.
operation W(width : Int, times : Int) : Bool {
    use qs = Qubit[width];
    for _ in 1..times {
        within {
            X(qs[0]);
            for i in 1..width - 1 {
                Controlled Ry([qs[i - 1]], (2.0 * ArcCos(Sqrt(1.0 / IntAsDouble(width - i + 1))), qs[i]));
                CNOT(qs[i], qs[i - 1]);
            }
        } apply {}
    }
    All(result -> result == Zero, MResetEachZ(qs))
}

/// Looks up a table at every address, and uncomputes the entry by measurement.
operation Lookup(addressBits : Int, width : Int) : Bool {
    use (address, entry) = (Qubit[addressBits], Qubit[width]);
    let table = MappedOverRange(i -> IntAsBoolArray(i * 2654435761 % 2^width, width), 0..2^addressBits - 1);
    within {
        ApplyToEachA(H, address);
        Std.TableLookup.Select(table, address, entry);
    } apply {}
    MeasureInteger(address) == 0
}

/// A Toffoli gate from H, T and CNOT, as compilers write it.
operation CliffordTToffoli(a : Qubit, b : Qubit, c : Qubit) : Unit is Adj {
    within { H(c); } apply {
        CNOT(b, c); Adjoint T(c); CNOT(a, c); T(c); CNOT(b, c); Adjoint T(c); CNOT(a, c); T(b); T(c);
        CNOT(a, b); T(a); Adjoint T(b); CNOT(a, b);
    }
}

/// A ripple-carry adder from those: each Toffoli doubles the terms for a moment.
operation CompiledSums(bits : Int, spread : Int, times : Int) : Bool {
    use (a, b, carry) = (Qubit[bits], Qubit[bits], Qubit());
    ApplyToEach(H, a[...spread - 1]);
    let carries = [carry] + a;
    for _ in 1..times {
        for i in 0..bits - 1 {
            CNOT(a[i], b[i]);
            CNOT(a[i], carries[i]);
            CliffordTToffoli(carries[i], b[i], a[i]);
        }
        for i in bits - 1..-1..0 {
            CliffordTToffoli(carries[i], b[i], a[i]);
            CNOT(a[i], carries[i]);
            CNOT(carries[i], b[i]);
        }
    }
    MeasureInteger(a) * times % 2^bits == MeasureInteger(b)
}
