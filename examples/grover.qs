// Grover's search for one item among 2^qubits. Success peaks near π/4·√(2^qubits) iterations, and then falls again.
import Std.Arrays.Most, Std.Arrays.Tail;

/// Returns whether the search found the item, which is the one with every bit set.
operation Main(qubits : Int, iterations : Int) : Bool {
    use register = Qubit[qubits];
    ApplyToEach(H, register);
    for _ in 1..iterations {
        MarkAllOnes(register);
        within {
            ApplyToEachA(H, register);
            ApplyToEachA(X, register);
        } apply {
            MarkAllOnes(register);
        }
    }
    MeasureInteger(register) == 2 ^ qubits - 1
}

operation MarkAllOnes(register : Qubit[]) : Unit is Adj {
    Controlled Z(Most(register), Tail(register));
}
