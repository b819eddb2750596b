// surface.qs listing the checks that fired, so that its arrays differ in length from shot to shot.
// The gates and their order are the same.
import Std.Arrays.*;
import Std.Diagnostics.ConfigurePauliNoise;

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

function Fired(before : Result[], now : Result[]) : Int[] {
    Where((a, b) -> a != b, Zipped(before, now))
}

operation Main(distance : Int, rounds : Int, p : Double) : Int {
    ConfigurePauliNoise(p / 3.0, p / 3.0, p / 3.0);
    let checks = Checks(distance);
    use (data, probes) = (Qubit[distance * distance], Qubit[Length(checks)]);
    mutable before = MeasureChecks(checks, data, probes);
    // The two kinds of check are decoded apart. A defect is a round and a check.
    mutable (xDefects, zDefects) = ([], []);
    for round in 2..rounds {
        let now = MeasureChecks(checks, data, probes);
        let fired = Fired(before, now);
        set xDefects += Mapped(i -> (round, i), Filtered(i -> checks[i].IsX, fired));
        set zDefects += Mapped(i -> (round, i), Filtered(i -> not checks[i].IsX, fired));
        set before = now;
    }
    ResetAll(data);
    Length(xDefects) + Length(zDefects)
}
