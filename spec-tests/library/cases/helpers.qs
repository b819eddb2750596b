function IsOdd(n : Int) : Bool { n % 2 != 0 }
function Pairs<'T>(items : 'T[]) : ('T, 'T)[] { FlatMapped(a -> Mapped(b -> (a, b), items), items) }

function Lists() : Int[][] { [[], [1], [2, 4], [3, 1, 5], [2, 3, 3, 6, 0, 1]] }
function Paulis() : Pauli[] { [PauliI, PauliX, PauliY, PauliZ] }
function AdderWidths() : (Int, Int)[] { [(1, 1), (1, 2), (1, 4), (2, 2), (2, 3), (2, 4), (3, 3)] }
function Complexes() : Complex[] { [Complex(0.0, 0.0), Complex(2.0, 0.0), Complex(-1.5, 0.3), Complex(0.4, -2.0)] }
function BigInts() : BigInt[] { [0L, 1L, -1L, 12L, -18L, 355L, 2L^48, 2L^96 - 1L, 3L^70, -(6L^40)] }

/// The smallest Int comes last, so that cases can leave it out.
function Ints() : Int[] {
    [0, 1, -1, 12, -18, 35, 1 <<< 31, (1 <<< 53) + 1, 9223372036854775807, -9223372036854775807 - 1]
}

function Doubles() : Double[] {
    [0.0, -0.0, 0.3, 0.5, -0.5, 1.0, 1.5, 2.5, -2.5, -3.7, 42.0, 1.0 / 0.0, -1.0 / 0.0, 0.0 / 0.0]
}

function Polars() : ComplexPolar[] {
    [ComplexPolar(1.0, 0.0), ComplexPolar(0.5, 2.9), ComplexPolar(2.0, -1.1), ComplexPolar(0.3, 7.0)]
}

operation Dump(qubits : Qubit[]) : Unit {
    DumpMachine();
    ResetAll(qubits);
}

operation DumpFunctors(n : Int, op : (Qubit[] => Unit is Adj + Ctl)) : Unit {
    DumpOperation(n, op);
    DumpOperation(n, Adjoint op);
    DumpOperation(n + 1, qs => Controlled op([qs[0]], qs[1...]));
    DumpOperation(n + 1, qs => Controlled Adjoint op([qs[0]], qs[1...]));
}

/// Adds all pairs of n-bit numbers at once, with and without a carry.
operation DumpSums(adder : ((Qubit[], Qubit[], Qubit[]) => Unit is Adj), n : Int, width : Int) : Unit {
    use (xs, ys, zs) = (Qubit[n], Qubit[n], Qubit[width]);
    within {
        ApplyToEachA(H, xs + ys + [zs[0]]);
        adder(xs, ys, zs);
    } apply {
        DumpMachine();
    }
}

/// Looks up all addresses at once, with and without the control.
operation DumpLookups(data : Bool[][]) : Unit {
    use (control, address, target) = (Qubit(), Qubit[4], Qubit[Length(data[0])]);
    within {
        ApplyToEachA(H, [control] + address);
        Controlled Select([control], (data, address, target));
    } apply {
        DumpMachine();
    }
}
