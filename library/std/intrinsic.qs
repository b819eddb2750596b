namespace Std.Intrinsic {
    import Std.Convert.IntAsDouble;
    import Std.Math.PI;
    import Std.ResourceEstimation.IsResourceEstimating;

    operation I(target : Qubit) : Unit is Adj + Ctl { body intrinsic; }
    operation X(qubit : Qubit) : Unit is Adj + Ctl { body intrinsic; }
    operation Y(qubit : Qubit) : Unit is Adj + Ctl { body intrinsic; }
    operation Z(qubit : Qubit) : Unit is Adj + Ctl { body intrinsic; }
    operation H(qubit : Qubit) : Unit is Adj + Ctl { body intrinsic; }
    operation S(qubit : Qubit) : Unit is Adj + Ctl { body intrinsic; }
    operation T(qubit : Qubit) : Unit is Adj + Ctl { body intrinsic; }
    operation SX(qubit : Qubit) : Unit is Adj + Ctl { body intrinsic; }
    operation Rx(theta : Double, qubit : Qubit) : Unit is Adj + Ctl { body intrinsic; }
    operation Ry(theta : Double, qubit : Qubit) : Unit is Adj + Ctl { body intrinsic; }
    operation Rz(theta : Double, qubit : Qubit) : Unit is Adj + Ctl { body intrinsic; }
    operation R1(theta : Double, qubit : Qubit) : Unit is Adj + Ctl { body intrinsic; }
    operation Rxx(theta : Double, qubit0 : Qubit, qubit1 : Qubit) : Unit is Adj + Ctl { body intrinsic; }
    operation Ryy(theta : Double, qubit0 : Qubit, qubit1 : Qubit) : Unit is Adj + Ctl { body intrinsic; }
    operation Rzz(theta : Double, qubit0 : Qubit, qubit1 : Qubit) : Unit is Adj + Ctl { body intrinsic; }
    operation SWAP(qubit1 : Qubit, qubit2 : Qubit) : Unit is Adj + Ctl { body intrinsic; }
    operation CNOT(control : Qubit, target : Qubit) : Unit is Adj + Ctl { body intrinsic; }
    operation CCNOT(control1 : Qubit, control2 : Qubit, target : Qubit) : Unit is Adj + Ctl { body intrinsic; }

    /// e^(i·theta·P), where P is the product of the Paulis.
    operation Exp(paulis : Pauli[], theta : Double, qubits : Qubit[]) : Unit is Adj + Ctl { body intrinsic; }

    /// Multiplies the state by e^(i·theta).
    internal operation GlobalPhase(theta : Double) : Unit is Adj + Ctl { body intrinsic; }

    /// The first qubit is the high bit of a row number.
    operation ApplyUnitary(matrix : Complex[][], qubits : Qubit[]) : Unit { body intrinsic; }

    operation M(qubit : Qubit) : Result { body intrinsic; }
    operation Measure(bases : Pauli[], qubits : Qubit[]) : Result { body intrinsic; }
    operation Reset(qubit : Qubit) : Unit { body intrinsic; }
    function Message(msg : String) : Unit { body intrinsic; }

    /// Makes the outcomes of the resets certain where nothing can depend on them, so that shots stay together.
    internal operation PrepareReset(qubits : Qubit[]) : Unit { body intrinsic; }

    operation ResetAll(qubits : Qubit[]) : Unit {
        PrepareReset(qubits);
        for qubit in qubits { Reset(qubit); }
    }

    /// A Toffoli gate whose target starts in |0⟩. The adjoint leaves it there, whatever it held.
    /// In a count, the adjoint is Gidney's measurement (arXiv:1709.06648), which needs no Toffoli gate.
    operation AND(control1 : Qubit, control2 : Qubit, target : Qubit) : Unit is Adj {
        body ... { CCNOT(control1, control2, target); }
        adjoint ... {
            if IsResourceEstimating() {
                H(target);
                if MResetZ(target) == One { CZ(control1, control2); }
            } else {
                CCNOT(control1, control2, target);
                Reset(target);
            }
        }
    }

    /// e^(-i·theta·P/2), which for PauliI is a phase.
    operation R(pauli : Pauli, theta : Double, qubit : Qubit) : Unit is Adj + Ctl {
        if pauli == PauliX {
            Rx(theta, qubit);
        } elif pauli == PauliY {
            Ry(theta, qubit);
        } elif pauli == PauliZ {
            Rz(theta, qubit);
        } else {
            GlobalPhase(-theta / 2.0);
        }
    }

    /// e^(i·π·numerator·P/2^power).
    operation RFrac(pauli : Pauli, numerator : Int, power : Int, qubit : Qubit) : Unit is Adj + Ctl {
        R(pauli, -2.0 * DyadicAngle(numerator, power), qubit);
    }

    /// Turns the phase of |1⟩ by π·numerator/2^power.
    operation R1Frac(numerator : Int, power : Int, qubit : Qubit) : Unit is Adj + Ctl {
        R1(DyadicAngle(numerator, power), qubit);
    }

    internal function DyadicAngle(numerator : Int, power : Int) : Double {
        PI() * IntAsDouble(numerator) / 2.0^IntAsDouble(power)
    }
}
