// Wide entangled states that are measured as they go. Every entry point returns true.
import Std.Arrays.*;
import Std.Canon.*;
import Std.Measurement.*;

operation MakeCat(qs : Qubit[]) : Unit is Adj {
    H(qs[0]);
    ApplyCNOTChain(qs);
}

operation Cats(width : Int, times : Int) : Bool {
    use qs = Qubit[width];
    mutable even = true;
    for _ in 1..times {
        MakeCat(qs);
        even and= Count(result -> result == One, ForEach(MResetX, qs)) % 2 == 0;
    }
    even
}

/// Finds a bit flip in each round from its syndrome.
operation Repetition(width : Int, rounds : Int) : Bool {
    use (data, check) = (Qubit[width], Qubit());
    MakeCat(data);
    for round in 1..rounds {
        X(data[1 + round % (width - 1)]);
        for i in 1..width - 1 {
            CNOT(data[i - 1], check);
            CNOT(data[i], check);
            if MResetZ(check) == One {
                X(data[i]);
            }
        }
    }
    Adjoint MakeCat(data);
    All(result -> result == Zero, MResetEachZ(data))
}

operation Check(isX : Bool, data : Qubit[]) : Result {
    use check = Qubit();
    if isX {
        within { H(check); } apply { ApplyToEachA(CNOT(check, _), data); }
    } else {
        ApplyToEach(CNOT(_, check), data);
    }
    MResetZ(check)
}

/// The syndrome of a rotated surface code stays as the first round found it.
operation Surface(distance : Int, rounds : Int) : Bool {
    use data = Qubit[distance^2];
    mutable syndromes = [];
    for _ in 1..rounds {
        mutable syndrome = [];
        for row in -1..distance - 1 {
            for column in -1..distance - 1 {
                let isX = (row + column) % 2 == 0;
                let inside = (r, c) -> r >= 0 and r < distance and c >= 0 and c < distance;
                let corners = Filtered(inside, [(row, column), (row, column + 1), (row + 1, column), (row + 1, column + 1)]);
                if Length(corners) == 4 or Length(corners) == 2 and isX == (row < 0 or row == distance - 1) {
                    syndrome += [Check(isX, Mapped((r, c) -> data[r * distance + c], corners))];
                }
            }
        }
        syndromes += [syndrome];
    }
    ResetAll(data);
    syndromes == [syndromes[0], size = rounds]
}

/// Steane blocks in one logical cat state, checked by joint measurements.
operation Steane(blocks : Int, rounds : Int) : Bool {
    use qs = Qubit[7 * blocks];
    let checks = [[0, 2, 4, 6], [1, 2, 5, 6], [3, 4, 5, 6]];
    H(qs[2]);
    for block in 0..blocks - 1 {
        ApplyToEach(i => if 7 * block + i != 2 { CNOT(qs[2], qs[7 * block + i]) }, [2, 4, 5]);
    }
    for block in Chunks(7, qs) {
        for check in checks {
            MakeCat(Subarray([check[0]], block));
            ApplyToEach(CNOT(block[check[0]], _), Subarray(Rest(check), block));
        }
    }
    mutable clean = true;
    for _ in 1..rounds {
        for block in Chunks(7, qs) {
            for check in checks {
                clean and= Measure([PauliX, size = 4], Subarray(check, block)) == Zero;
                clean and= Measure([PauliZ, size = 4], Subarray(check, block)) == Zero;
            }
        }
    }
    ResetAll(qs);
    clean
}

/// Teleports a register of entangled qubits, one by one, again and again.
operation Relay(width : Int, times : Int) : Bool {
    use (qs, here, there) = (Qubit[width], Qubit(), Qubit());
    within {
        ApplyToEachA(Ry(0.8, _), qs);
        ApplyCNOTChain(qs);
    } apply {
        for i in 0..width * times - 1 {
            MakeCat([here, there]);
            Adjoint MakeCat([qs[i % width], here]);
            if MResetZ(here) == One { X(there); }
            if MResetZ(qs[i % width]) == One { Z(there); }
            SWAP(there, qs[i % width]);
        }
    }
    MeasureInteger(qs) == 0
}

/// A ring cluster state has no amplitude zero.
operation Cluster(width : Int) : Bool {
    use qs = Qubit[width];
    ApplyToEach(H, qs);
    for i in IndexRange(qs) {
        CZ(qs[i], qs[(i + 1) % width]);
    }
    let parity = MResetZ(qs[0]) == MResetZ(qs[2]);
    let holds = parity == (MResetX(qs[1]) == Zero);
    ResetAll(qs);
    holds
}
