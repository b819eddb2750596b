// The code of surface.qs with each check as one joint measurement. Measure brings a work qubit and gates of its own,
// so the noise strikes elsewhere and the values differ from those of surface.qs.
import Std.Diagnostics.ConfigurePauliNoise;

/// Each check's basis and data qubits.
function Checks(distance : Int) : (Pauli, Int[])[] {
    mutable checks = [];
    for row in 0..distance {
        for column in 0..distance {
            let isX = (row + column) % 2 == 0;
            if (isX ? column | row) % distance != 0 {
                mutable support = [];
                for r in Std.Math.MaxI(row - 1, 0)..Std.Math.MinI(row, distance - 1) {
                    for c in Std.Math.MaxI(column - 1, 0)..Std.Math.MinI(column, distance - 1) {
                        set support += [r * distance + c];
                    }
                }
                set checks += [(isX ? PauliX | PauliZ, support)];
            }
        }
    }
    checks
}

operation MeasureChecks(checks : (Pauli, Int[])[], data : Qubit[]) : Result[] {
    mutable results = [];
    for (basis, support) in checks {
        set results += [Measure([basis, size = Length(support)], Std.Arrays.Subarray(support, data))];
    }
    results
}

operation Main(distance : Int, rounds : Int, p : Double) : Int {
    ConfigurePauliNoise(p / 3.0, p / 3.0, p / 3.0);
    let checks = Checks(distance);
    use data = Qubit[distance * distance];
    mutable before = MeasureChecks(checks, data);
    mutable changes = 0;
    for _ in 2..rounds {
        let now = MeasureChecks(checks, data);
        for i in 0..Length(checks) - 1 {
            if now[i] != before[i] { set changes += 1; }
        }
        set before = now;
    }
    ResetAll(data);
    changes
}
