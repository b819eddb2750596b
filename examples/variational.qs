// A trial state for a chain of spins in a transverse field. variational.mts tunes its angles.
import Std.Diagnostics.DumpMachine;

/// Takes two angles for each layer, and dumps the state.
operation Main(spins : Int, angles : Double[]) : Unit {
    use chain = Qubit[spins];
    ApplyToEach(H, chain);
    for layer in 0..Length(angles) / 2 - 1 {
        for i in 0..spins - 2 {
            Rzz(angles[2 * layer], chain[i], chain[i + 1]);
        }
        ApplyToEach(Rx(angles[2 * layer + 1], _), chain);
    }
    DumpMachine();
    ResetAll(chain);
}
