namespace Tests.Support {
    open Microsoft.Quantum.Arithmetic;
    open Microsoft.Quantum.Arrays;
    open Microsoft.Quantum.Canon;
    open Microsoft.Quantum.Convert;
    open Microsoft.Quantum.Intrinsic;
    open Microsoft.Quantum.Math;
    open Microsoft.Quantum.Diagnostics;

    /// Compares as printed, so that one check serves every type.
    function Is<'T>(actual : 'T, expected : String) : Unit {
        if $"{actual}" != expected { fail $"Expected {expected}, but got {actual}."; }
    }

    function Near(actual : Double, expected : Double, tolerance : Double) : Unit {
        if not (AbsD(actual - expected) <= tolerance) { fail $"Expected {expected}, but got {actual}."; }
    }

    /// The little-endian basis state that `op` makes of `input`.
    operation Image(width : Int, op : (Qubit[] => Unit), input : Int) : Int {
        use qubits = Qubit[width];
        ApplyXorInPlace(input, LittleEndian(qubits));
        op(qubits);
        return MeasureInteger(LittleEndian(qubits));
    }

    /// Each operation takes one basis state of four qubits to the other.
    operation Take(input : Int, output : Int, ops : (Qubit[] => Unit)[]) : Unit {
        for (index, op) in Enumerated(ops) { EqualityFactI(Image(4, op, input), output, $"Operation {index}."); }
    }

    /// The operation takes each x below `count` to f(x), its adjoint takes it back, and it obeys a control.
    operation Computes(width : Int, count : Int, op : (Qubit[] => Unit is Adj + Ctl), f : (Int -> Int)) : Unit {
        let (gated, on) = (UnderLast(op, _), 1 <<< width);
        for x in 0..count - 1 {
            EqualityFactI(Image(width, op, x), f(x), $"From {x}.");
            EqualityFactI(Image(width, Adjoint op, f(x)), x, $"Back to {x}.");
            EqualityFactI(Image(width + 1, gated, x), x, $"From {x}, with the control off.");
            EqualityFactI(Image(width + 1, gated, x + on), f(x) + on, $"From {x}, with the control on.");
        }
    }

    operation UnderLast(op : (Qubit[] => Unit is Adj + Ctl), qubits : Qubit[]) : Unit is Adj + Ctl {
        Controlled op([Tail(qubits)], Most(qubits));
    }

    /// Equal, global phase included.
    operation Same(
        width : Int,
        actual : (Qubit[] => Unit is Adj + Ctl),
        expected : (Qubit[] => Unit is Adj + Ctl)
    ) : Unit {
        AssertOperationsEqualReferenced(width + 1, UnderLast(actual, _), UnderLast(expected, _));
    }

    function Signed(width : Int, bits : Int) : Int {
        return bits >= 1 <<< (width - 1) ? bits - (1 <<< width) | bits;
    }
}
