// Dense: layers of rotations, each followed by CZ or CNOT on random pairs of qubits at any distance.
import Std.Convert.IntAsDouble;
import Std.Measurement.MeasureInteger;

operation Main(n : Int, depth : Int) : Int {
    use qs = Qubit[n];
    // A generator of its own (MINSTD) gives every simulator the same circuit.
    mutable random = 1;
    mutable order = qs;
    for layer in 0..depth - 1 {
        for i in 0..n - 1 {
            let k = IntAsDouble(layer * n + i + 1);
            Rx(0.37 * k, qs[i]);
            Rz(0.91 * k, qs[i]);
        }
        for i in n - 1..-1..1 {
            set random = random * 48271 % 2147483647;
            let j = random % (i + 1);
            set order = order w/ i <- order[j] w/ j <- order[i];
        }
        for i in 0..2..n - 2 {
            if layer % 2 == 0 { CZ(order[i], order[i + 1]); } else { CNOT(order[i], order[i + 1]); }
        }
    }
    MeasureInteger(qs)
}
