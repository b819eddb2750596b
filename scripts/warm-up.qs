// Uses the everyday parts of the language, so that the code cache covers the compiler and VM code behind them.
import Std.Arrays.*;
import Std.Convert.IntAsDouble;
import Std.Diagnostics.DumpMachine;
import Std.Math.PI;

struct Pair { First : Int, Second : Double }

function Total(values : Int[]) : Int {
    mutable total = 0;
    mutable i = 0;
    while i < Length(values) and not (total > 10000000) {
        total += values[i] % 2 == 0 ? values[i] * 2 | -1;
        i += 1;
    }
    return total;
}

operation Entangle(qubits : Qubit[]) : Unit is Adj + Ctl {
    H(qubits[0]);
    for i in 1..Length(qubits) - 1 {
        CNOT(qubits[i - 1], qubits[i]);
        Controlled R1([qubits[0]], (PI() / IntAsDouble(1 <<< i), qubits[i]));
    }
}

operation Rotated(count : Int, angle : Double) : Int {
    use qubits = Qubit[count];
    ApplyToEach(Ry(angle, _), qubits);
    for i in 0..2..count - 2 {
        Rx(0.5 * angle, qubits[i]);
        Rz(angle - 1.0, qubits[i]);
        CZ(qubits[i], qubits[i + 1]);
        if MResetZ(qubits[i]) == One {
            SWAP(qubits[i], qubits[i + 1]);
        }
    }
    MeasureInteger(qubits)
}

@EntryPoint()
operation Main() : (Result[], Int, Bool) {
    use (control, qubits) = (Qubit(), Qubit[3]);
    let pair = new Pair { First = 1, Second = 0.5 };
    within {
        X(control);
    } apply {
        Controlled Adjoint Entangle([control], qubits[...1]);
    }
    Entangle(qubits);
    DumpMachine();
    mutable results = [Zero, size = 1];
    set results w/= 0 <- M(qubits[0]);
    if results[0] == One {
        Z(qubits[1]);
    } elif pair.Second > 1.0 {
        fail "unreachable";
    }
    set results += MeasureEachZ(qubits);
    ResetAll(qubits);
    Message($"{pair.First} and {results}");
    (results, Total(Mapped(x -> x + 1, SequenceI(1, 3000))), true)
}
