// surface.qs in the Q# of QDK 0.2x. The gates and their order are the same. That Q# cannot configure noise, so the
// run does: --noise p/3,p/3,p/3.
namespace Surface {
    open Microsoft.Quantum.Arrays;
    open Microsoft.Quantum.Canon;
    open Microsoft.Quantum.Convert;
    open Microsoft.Quantum.Intrinsic;
    open Microsoft.Quantum.Measurement;

    newtype Check = (IsX : Bool, Corners : Int[]);

    function DataIndex(distance : Int, row : Int, column : Int) : Int {
        if (row < 0 or column < 0 or row == distance or column == distance) {
            return -1;
        }
        return row * distance + column;
    }

    function Checks(distance : Int) : Check[] {
        let at = DataIndex(distance, _, _);
        mutable checks = new Check[0];
        for row in 0..distance {
            for column in 0..distance {
                let (nw, ne, sw, se) = (at(row - 1, column - 1), at(row - 1, column), at(row, column - 1), at(row, column));
                if ((row + column) % 2 == 0) {
                    if (column % distance != 0) { set checks += [Check(true, [nw, ne, sw, se])]; }
                } elif (row % distance != 0) {
                    set checks += [Check(false, [nw, sw, ne, se])];
                }
            }
        }
        return checks;
    }

    operation MeasureChecks(checks : Check[], data : Qubit[], probes : Qubit[]) : Result[] {
        within {
            for (check, probe) in Zipped(checks, probes) { ApplyIfA(check::IsX, H, probe); }
        } apply {
            for step in 0..3 {
                for i in IndexRange(checks) {
                    let corner = checks[i]::Corners[step];
                    if (corner >= 0) {
                        if (checks[i]::IsX) { CNOT(probes[i], data[corner]); } else { CNOT(data[corner], probes[i]); }
                    }
                }
            }
        }
        mutable results = new Result[Length(probes)];
        for i in IndexRange(probes) { set results w/= i <- MResetZ(probes[i]); }
        return results;
    }

    operation Main(distance : Int, rounds : Int) : Int {
        let checks = Checks(distance);
        use (data, probes) = (Qubit[distance * distance], Qubit[Length(checks)]);
        mutable before = MeasureChecks(checks, data, probes);
        mutable changes = 0;
        for round in 2..rounds {
            let now = MeasureChecks(checks, data, probes);
            for (earlier, later) in Zipped(before, now) {
                if (IsResultOne(earlier) != IsResultOne(later)) { set changes = changes + 1; }
            }
            set before = now;
        }
        ResetAll(data);
        return changes;
    }
}
