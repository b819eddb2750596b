/// Qubits whose lifetime is not a block. The QDK does not document these, but programs call them.
namespace QIR.Runtime {
    operation __quantum__rt__qubit_allocate() : Qubit { body intrinsic; }

    /// A fresh qubit that may be released in any state.
    operation __quantum__rt__qubit_borrow() : Qubit { body intrinsic; }

    operation __quantum__rt__qubit_release(q : Qubit) : Unit { body intrinsic; }

    function __quantum__rt__read_loss(r : Result) : Bool { body intrinsic; }

    operation AllocateQubitArray(size : Int) : Qubit[] { body intrinsic; }

    operation BorrowQubitArray(size : Int) : Qubit[] { body intrinsic; }

    operation ReleaseQubitArray(qs : Qubit[]) : Unit {
        for qubit in qs { __quantum__rt__qubit_release(qubit); }
    }
}
