/// Noise at one place in a program, and what a decoder needs to know. These are ketvm's own.
namespace Ketvm {
    /// With probability `p`, one of the Pauli strings other than the identity, each as likely as the others.
    operation Depolarize(p : Double, qubits : Qubit[]) : Unit { body intrinsic; }

    /// One of the errors, each with its probability and a Pauli for each qubit, or else none.
    operation PauliError(terms : (Double, Pauli[])[], qubits : Qubit[]) : Unit { body intrinsic; }

    /// Declares the next detector: the parity of these results.
    operation Detector(results : Result[]) : Unit { body intrinsic; }

    /// Adds these results to a logical observable.
    operation Observable(index : Int, results : Result[]) : Unit { body intrinsic; }
}
