// A repetition code under bit flips. Below the threshold a longer code fails less often, and above it more often.
import Std.Arrays.Count;
import Std.Diagnostics.ApplyIdleNoise, Std.Diagnostics.ConfigurePauliNoise;

/// Returns whether the stored qubit came back flipped.
operation Main(distance : Int, p : Double) : Bool {
    use data = Qubit[distance];

    // Only the wait is noisy: the checks and the repair are perfect.
    ConfigurePauliNoise(p, 0.0, 0.0);
    ApplyToEach(ApplyIdleNoise, data);
    ConfigurePauliNoise(0.0, 0.0, 0.0);

    // The parity checks tell which qubits differ from the first, but nothing of the stored state.
    mutable differs = [false];
    for i in 1..distance - 1 {
        set differs += [differs[i - 1] != Disagree(data[i - 1], data[i])];
    }
    let majority = 2 * Count(x -> x, differs) > distance;
    for i in 0..distance - 1 {
        if differs[i] != majority { X(data[i]); }
    }

    let flipped = M(data[0]) == One;
    ResetAll(data);
    flipped
}

operation Disagree(a : Qubit, b : Qubit) : Bool {
    use probe = Qubit();
    CNOT(a, probe);
    CNOT(b, probe);
    MResetZ(probe) == One
}
