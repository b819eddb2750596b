//// Paulis and Results as literals, symbols and items
let (basis, outcomes) = (PauliY, [Zero, One]);
([PauliI, PauliX, basis, PauliZ][2], outcomes[1]) // expect: (PauliY, One)

//// a Result is no Int
let a = One == 1; // error: TypeMismatch
let b = Zero + 1; // error: MissingClass TypeMismatch

//// there are no qubit literals
H(0); // error: TypeMismatch
let q = Qubit(); // error: UnknownName

//// using takes single qubits, arrays and tuples
using ((a, (b, cs)) = (Qubit(), (Qubit(), Qubit[2]))) {
    X(b);
    CNOT(b, cs[1]);
    return [M(a), M(b), M(cs[0]), M(cs[1])]; // expect: [Zero, One, Zero, One]
}

//// the later forms of allocation
use a = Qubit();
use b = Qubit() { X(b); SWAP(a, b); }
MResetZ(a) // expect: One

//// a qubit is released in the zero state
using (q = Qubit()) { X(q); } // fails: ReleasedQubitNotZero

//// before 0.12, even after a measurement
// dialect: 0.11
using (q = Qubit()) { X(q); let r = M(q); } // fails: ReleasedQubitNotZero

//// borrowing lends a live qubit that is out of reach, as it is
operation Peek() : Result { borrowing (lent = Qubit()) { return M(lent); } }
using (q = Qubit()) {
    X(q);
    let seen = Peek();
    X(q);
    return seen; // expect: One
}

//// borrowing never lends an argument
operation Peek(own : Qubit) : Bool { borrowing (lent = Qubit[1]) { return lent[0] == own; } }
using (q = Qubit()) { return Peek(q); } // expect: false

//// a function cannot allocate or act
function F(q : Qubit) : Unit {
    using (r = Qubit()) { } // error: OperationInFunction
    H(q); // error: OperationInFunction
}

//// borrow is free as a name
function Subtract(borrow : Int, use : Int) : Int { return use - borrow; }
Subtract(1, 5) // expect: 4
