namespace Std.Canon {
    operation CY(control : Qubit, target : Qubit) : Unit is Adj + Ctl { body intrinsic; }
    operation CZ(control : Qubit, target : Qubit) : Unit is Adj + Ctl { body intrinsic; }

    /// Renames the qubits of `current` to those of `updated`, with no gates.
    operation Relabel(current : Qubit[], updated : Qubit[]) : Unit is Adj { body intrinsic; }
}
