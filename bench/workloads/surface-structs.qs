// surface.qs with its state in structs and its steps in closures. The gates and their order are the same.
import Std.Diagnostics.ConfigurePauliNoise;

struct Stabilizer { Basis : Pauli, Support : Int[] }
struct Patch { Data : Qubit[], Ancillas : Qubit[], Stabilizers : Stabilizer[] }
struct Reading { Stabilizer : Int, Outcome : Result }
struct Tally { Last : Reading[], XEvents : Int, ZEvents : Int }

function Stabilizers(distance : Int) : Stabilizer[] {
    let inside = x -> 0 <= x and x < distance;
    let at = (row, column) -> inside(row) and inside(column) ? row * distance + column | -1;
    mutable stabilizers = [];
    for row in 0..distance {
        for column in 0..distance {
            let (nw, ne, sw, se) = (at(row - 1, column - 1), at(row - 1, column), at(row, column - 1), at(row, column));
            if (row + column) % 2 == 0 {
                if column % distance != 0 { stabilizers += [Stabilizer(PauliX, [nw, ne, sw, se])]; }
            } elif row % distance != 0 {
                stabilizers += [Stabilizer(PauliZ, [nw, sw, ne, se])];
            }
        }
    }
    stabilizers
}

operation ForEachStabilizer(patch : Patch, action : (Stabilizer, Qubit) => Unit is Adj) : Unit is Adj {
    for (i, stabilizer) in Std.Arrays.Enumerated(patch.Stabilizers) { action(stabilizer, patch.Ancillas[i]); }
}

operation Couple(data : Qubit[], step : Int, stabilizer : Stabilizer, ancilla : Qubit) : Unit is Adj {
    let index = stabilizer.Support[step];
    if index != -1 {
        if stabilizer.Basis == PauliX { CX(ancilla, data[index]); } else { CX(data[index], ancilla); }
    }
}

operation Extract(patch : Patch) : Reading[] {
    within {
        ForEachStabilizer(patch, (stabilizer, ancilla) => if stabilizer.Basis == PauliX { H(ancilla); });
    } apply {
        for step in 0..3 { ForEachStabilizer(patch, Couple(patch.Data, step, _, _)); }
    }
    let read = i => new Reading { Stabilizer = i, Outcome = MResetZ(patch.Ancillas[i]) };
    Std.Arrays.ForEach(read, Std.Arrays.SequenceI(0, Length(patch.Ancillas) - 1))
}

function Recorded(patch : Patch, tally : Tally, readings : Reading[]) : Tally {
    let fired = reading -> reading.Outcome != tally.Last[reading.Stabilizer].Outcome;
    mutable next = new Tally { ...tally, Last = readings };
    for reading in readings {
        if fired(reading) {
            if patch.Stabilizers[reading.Stabilizer].Basis == PauliX {
                next = new Tally { ...next, XEvents = next.XEvents + 1 };
            } else {
                next = new Tally { ...next, ZEvents = next.ZEvents + 1 };
            }
        }
    }
    next
}

operation Main(distance : Int, rounds : Int, p : Double) : Int {
    ConfigurePauliNoise(p / 3.0, p / 3.0, p / 3.0);
    let stabilizers = Stabilizers(distance);
    use data = Qubit[distance * distance];
    use ancillas = Qubit[Length(stabilizers)];
    let patch = new Patch { Data = data, Ancillas = ancillas, Stabilizers = stabilizers };
    mutable tally = new Tally { Last = Extract(patch), XEvents = 0, ZEvents = 0 };
    for _ in 2..rounds { tally = Recorded(patch, tally, Extract(patch)); }
    ResetAll(patch.Data);
    tally.XEvents + tally.ZEvents
}
