// surface.qs with the array functions in place of loops. The gates and their order are the same.
import Std.Arrays.*;
import Std.Diagnostics.ConfigurePauliNoise;

function DataIndex(distance : Int, (row : Int, column : Int)) : Int {
    All(x -> 0 <= x and x < distance, [row, column]) ? row * distance + column | -1
}

function IsXCheck(row : Int, column : Int) : Bool {
    (row + column) % 2 == 0
}

/// The places of the checks, on the corners of the grid of data qubits.
function Places(distance : Int) : (Int, Int)[] {
    let lines = SequenceI(0, distance);
    let corners = FlatMapped(row -> Mapped(column -> (row, column), lines), lines);
    Filtered((row, column) -> (IsXCheck(row, column) ? column | row) % distance != 0, corners)
}

function Neighbours(distance : Int, (row : Int, column : Int)) : Int[] {
    let around = [(row - 1, column - 1), (row - 1, column), (row, column - 1), (row, column)];
    Mapped(DataIndex(distance, _), IsXCheck(row, column) ? around | Subarray([0, 2, 1, 3], around))
}

operation MeasureChecks(kinds : Bool[], steps : Int[][], data : Qubit[], probes : Qubit[]) : Result[] {
    within {
        ApplyToEachA(H, Subarray(Where(isX -> isX, kinds), probes));
    } apply {
        for step in steps {
            for ((isX, corner), probe) in Zipped(Zipped(kinds, step), probes) {
                if corner >= 0 { CNOT(isX ? (probe, data[corner]) | (data[corner], probe)); }
            }
        }
    }
    ForEach(MResetZ, probes)
}

function Changes(before : Result[], now : Result[]) : Int {
    Count((a, b) -> a != b, Zipped(before, now))
}

operation Main(distance : Int, rounds : Int, p : Double) : Int {
    ConfigurePauliNoise(p / 3.0, p / 3.0, p / 3.0);
    let places = Places(distance);
    let kinds = Mapped(IsXCheck, places);
    let steps = Transposed(Mapped(Neighbours(distance, _), places));
    use data = Qubit[distance^2];
    use probes = Qubit[Length(places)];
    let syndromes = DrawMany(() => MeasureChecks(kinds, steps, data, probes), rounds, ());
    ResetAll(data);
    Fold((sum, changes) -> sum + changes, 0, Mapped(Changes, Zipped(Most(syndromes), Rest(syndromes))))
}
