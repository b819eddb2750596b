// A qubit that is kept in the rotated surface code. surface.py gives it noise, and decodes its detectors.
import Ketvm.Detector, Ketvm.Observable;
import Std.Arrays.*;
import Std.Diagnostics.ApplyIdleNoise;

/// A stabilizer of up to four data qubits. `Data` has one for each of the four steps of a round, or -1 for none.
struct Plaquette { IsX : Bool, Data : Int[] }

function Plaquettes(distance : Int) : Plaquette[] {
    let inside = i -> 0 <= i and i < distance;
    mutable plaquettes = [];
    for top in -1..distance - 1 {
        for left in -1..distance - 1 {
            let isX = (top + left) % 2 == 0;
            // The two kinds take their qubits in different orders, so that no one fault moves two steps along a logical operator.
            let order = isX ? [(0, 0), (0, 1), (1, 0), (1, 1)] | [(0, 0), (1, 0), (0, 1), (1, 1)];
            let at = (down, right) -> inside(top + down) and inside(left + right) ? (top + down) * distance + left + right | -1;
            let along = isX ? left | top;
            if inside(along) and inside(along + 1) {
                set plaquettes += [new Plaquette { IsX = isX, Data = Mapped(at, order) }];
            }
        }
    }
    plaquettes
}

operation Round(plaquettes : Plaquette[], data : Qubit[], probes : Qubit[]) : Result[] {
    ApplyToEach(ApplyIdleNoise, data);
    within {
        for (plaquette, probe) in Zipped(plaquettes, probes) {
            if plaquette.IsX { H(probe); }
        }
    } apply {
        for step in 0..3 {
            for (plaquette, probe) in Zipped(plaquettes, probes) {
                let i = plaquette.Data[step];
                if i >= 0 and plaquette.IsX { CNOT(probe, data[i]); } elif i >= 0 { CNOT(data[i], probe); }
            }
        }
    }
    MResetEachZ(probes)
}

/// Keeps |0⟩ for as many rounds as the distance. A detector fires where a stabilizer has changed since the round before.
operation Main(distance : Int) : Unit {
    let plaquettes = Plaquettes(distance);
    use (data, probes) = (Qubit[distance * distance], Qubit[Length(plaquettes)]);
    ResetAll(data + probes);

    // Only the Z stabilizers are known at the start, and only they can be computed from the data at the end.
    let known = Where(plaquette -> not plaquette.IsX, plaquettes);
    mutable last = Round(plaquettes, data, probes);
    for i in known { Detector([last[i]]); }
    for _ in 2..distance {
        let next = Round(plaquettes, data, probes);
        for (before, after) in Zipped(last, next) { Detector([before, after]); }
        set last = next;
    }
    let bits = MResetEachZ(data);
    for i in known { Detector([last[i]] + Subarray(Filtered(at -> at >= 0, plaquettes[i].Data), bits)); }
    Observable(0, bits[...distance - 1]);
}
