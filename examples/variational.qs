// A trial state for a chain of spins in a transverse field. variational.mts tunes its angles.

/// Takes two angles for each layer.
operation Main(angles : Double[], chain : Qubit[]) : Unit {
    ApplyToEach(H, chain);
    for layer in 0..Length(angles) / 2 - 1 {
        for i in 0..Length(chain) - 2 {
            Rzz(angles[2 * layer], chain[i], chain[i + 1]);
        }
        ApplyToEach(Rx(angles[2 * layer + 1], _), chain);
    }
}
