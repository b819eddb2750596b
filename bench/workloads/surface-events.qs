// surface.qs keeping a Bool for every check of every round, as a decoder would, and counting them at the end.
// The gates and their order are the same.
import Std.Convert.ResultArrayAsBoolArray;
import Std.Diagnostics.ConfigurePauliNoise;
import Std.Logical.Xor;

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

operation MeasureChecks(checks : Check[], data : Qubit[], probes : Qubit[]) : Result[] {
    within {
        for i in 0..Length(checks) - 1 {
            if checks[i].IsX { H(probes[i]); }
        }
    } apply {
        for step in 0..3 {
            for i in 0..Length(checks) - 1 {
                let corner = checks[i].Corners[step];
                if corner >= 0 {
                    if checks[i].IsX { CNOT(probes[i], data[corner]); } else { CNOT(data[corner], probes[i]); }
                }
            }
        }
    }
    MResetEachZ(probes)
}

operation DetectionEvents(distance : Int, rounds : Int) : Bool[] {
    let checks = Checks(distance);
    let n = Length(checks);
    use (data, probes) = (Qubit[distance * distance], Qubit[n]);
    mutable events = [false, size = n * (rounds - 1)];
    mutable before = ResultArrayAsBoolArray(MeasureChecks(checks, data, probes));
    for round in 0..rounds - 2 {
        let now = ResultArrayAsBoolArray(MeasureChecks(checks, data, probes));
        for i in 0..n - 1 { set events w/= round * n + i <- Xor(now[i], before[i]); }
        set before = now;
    }
    ResetAll(data);
    events
}

operation Main(distance : Int, rounds : Int, p : Double) : Int {
    ConfigurePauliNoise(p / 3.0, p / 3.0, p / 3.0);
    mutable count = 0;
    for event in DetectionEvents(distance, rounds) { set count += event ? 1 | 0; }
    count
}
