// Two entangled qubits: each result is random, and the two always agree.
operation Main() : (Result, Result) {
    use (left, right) = (Qubit(), Qubit());
    H(left);
    CNOT(left, right);
    (MResetZ(left), MResetZ(right))
}
