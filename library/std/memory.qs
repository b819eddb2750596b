namespace Std.Memory {
    import Std.ResourceEstimation.IsResourceEstimating;

    // A count follows these once a manual memory is enabled. A simulation keeps all qubits in one place.

    operation Load(q : Qubit) : Unit {
        if IsResourceEstimating() { LoadFromMemory(q); }
    }

    operation Store(q : Qubit) : Unit {
        if IsResourceEstimating() { StoreInMemory(q); }
    }

    internal operation LoadFromMemory(q : Qubit) : Unit { body intrinsic; }
    internal operation StoreInMemory(q : Qubit) : Unit { body intrinsic; }
}
