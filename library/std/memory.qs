namespace Std.Memory {
    // These are hints for a resource estimator. A simulation keeps all qubits in one place.

    operation Load(q : Qubit) : Unit {}
    operation Store(q : Qubit) : Unit {}
}
