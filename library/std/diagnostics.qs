namespace Std.Diagnostics {
    function DumpMachine() : Unit { body intrinsic; }
    function DumpRegister(register : Qubit[]) : Unit { body intrinsic; }
    operation CheckZero(qubit : Qubit) : Bool { body intrinsic; }
    operation PostSelectZ(res : Result, qubit : Qubit) : Unit { body intrinsic; }

    /// Puts out the matrix with entries √(2^n)·⟨row, column|ψ⟩, where each half of `qubits` is a big-endian number.
    internal function DumpMatrix(qubits : Qubit[]) : Unit { body intrinsic; }

    function ConfigurePauliNoise(px : Double, py : Double, pz : Double) : Unit { body intrinsic; }
    function ConfigureQubitLoss(p : Double) : Unit { body intrinsic; }
    operation ApplyIdleNoise(qubit : Qubit) : Unit { body intrinsic; }

    operation StartCountingOperation<'In, 'Out>(callable : ('In => 'Out)) : Unit { body intrinsic; }
    operation StopCountingOperation<'In, 'Out>(callable : ('In => 'Out)) : Int { body intrinsic; }
    operation StartCountingFunction<'In, 'Out>(callable : ('In -> 'Out)) : Unit { body intrinsic; }
    operation StopCountingFunction<'In, 'Out>(callable : ('In -> 'Out)) : Int { body intrinsic; }
    operation StartCountingQubits() : Unit { body intrinsic; }
    operation StopCountingQubits() : Int { body intrinsic; }

    function Fact(actual : Bool, message : String) : Unit {
        if not actual { fail message; }
    }

    operation CheckAllZero(qubits : Qubit[]) : Bool {
        for qubit in qubits {
            if not CheckZero(qubit) { return false; }
        }
        true
    }

    /// Compares up to a global phase, with one call of each operation on halves of Bell pairs.
    operation CheckOperationsAreEqual(
        nQubits : Int,
        actual : (Qubit[] => Unit),
        expected : (Qubit[] => Unit is Adj)
    ) : Bool {
        use reference = Qubit[nQubits];
        use target = Qubit[nQubits];
        within {
            PrepareBellPairs(reference, target);
        } apply {
            actual(target);
            Adjoint expected(target);
        }
        let equal = CheckAllZero(reference + target);
        ResetAll(reference + target);
        equal
    }

    operation DumpOperation(nQubits : Int, op : (Qubit[] => Unit)) : Unit {
        use (rows, columns) = (Qubit[nQubits], Qubit[nQubits]);
        PrepareBellPairs(columns, rows);
        op(rows);
        DumpMatrix(rows + columns);
        ResetAll(rows + columns);
    }

    internal operation PrepareBellPairs(left : Qubit[], right : Qubit[]) : Unit is Adj {
        for i in 0..Length(left) - 1 {
            H(left[i]);
            CNOT(left[i], right[i]);
        }
    }

    function NoNoise() : (Double, Double, Double) { (0.0, 0.0, 0.0) }
    function BitFlipNoise(p : Double) : (Double, Double, Double) { (p, 0.0, 0.0) }
    function PhaseFlipNoise(p : Double) : (Double, Double, Double) { (0.0, 0.0, p) }
    function DepolarizingNoise(p : Double) : (Double, Double, Double) { (p / 3.0, p / 3.0, p / 3.0) }
}
