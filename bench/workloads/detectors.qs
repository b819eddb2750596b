// A memory experiment on the code of surface.qs, for a decoder: circuit-level noise, detectors and a logical observable.
// Each layer's noise follows the whole layer, so that the exported circuit has the long instructions that suit Stim.
import Ketvm.*;
import Std.Arrays.*;

struct Check { IsX : Bool, Corners : Int[] }

/// The data qubits around each check, in the order in which it meets them; -1 lies outside the patch.
function Checks(distance : Int) : Check[] {
    let at = (row, column) -> row < 0 or column < 0 or row == distance or column == distance ? -1 | row * distance + column;
    mutable checks = [];
    for row in 0..distance {
        for column in 0..distance {
            let isX = (row + column) % 2 == 0;
            let onSide = column == 0 or column == distance;
            let onEnd = row == 0 or row == distance;
            if not (isX ? onSide | onEnd) {
                let (nw, ne, sw, se) = (at(row - 1, column - 1), at(row - 1, column), at(row, column - 1), at(row, column));
                set checks += [new Check { IsX = isX, Corners = isX ? [nw, ne, sw, se] | [nw, sw, ne, se] }];
            }
        }
    }
    checks
}

operation FlipEach(p : Double, qubits : Qubit[]) : Unit {
    for q in qubits { PauliError([(p, [PauliX])], [q]); }
}

operation NoisyHadamards(p : Double, qubits : Qubit[]) : Unit {
    ApplyToEach(H, qubits);
    for q in qubits { Depolarize(p, [q]); }
}

operation MeasureChecks(p : Double, checks : Check[], data : Qubit[], probes : Qubit[]) : Result[] {
    let xProbes = Subarray(Where(check -> check.IsX, checks), probes);
    FlipEach(p, probes);
    for q in data { Depolarize(p, [q]); }
    NoisyHadamards(p, xProbes);
    for step in 0..3 {
        mutable pairs = [];
        for (check, probe) in Zipped(checks, probes) {
            let corner = check.Corners[step];
            if corner >= 0 { set pairs += [check.IsX ? [probe, data[corner]] | [data[corner], probe]]; }
        }
        for pair in pairs { CNOT(pair[0], pair[1]); }
        for pair in pairs { Depolarize(p, pair); }
    }
    NoisyHadamards(p, xProbes);
    FlipEach(p, probes);
    MResetEachZ(probes)
}

operation Main(distance : Int, rounds : Int, p : Double) : Unit {
    let checks = Checks(distance);
    let zChecks = Where(check -> not check.IsX, checks);
    use (data, probes) = (Qubit[distance * distance], Qubit[Length(checks)]);
    FlipEach(p, data);
    mutable before = MeasureChecks(p, checks, data, probes);
    for i in zChecks { Detector([before[i]]); }
    for _ in 2..rounds {
        let now = MeasureChecks(p, checks, data, probes);
        for i in IndexRange(checks) { Detector([before[i], now[i]]); }
        set before = now;
    }
    FlipEach(p, data);
    let bits = MResetEachZ(data);
    for i in zChecks { Detector([before[i]] + Subarray(Filtered(corner -> corner >= 0, checks[i].Corners), bits)); }
    Observable(0, bits[0..distance - 1]);
}
