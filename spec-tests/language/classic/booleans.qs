//// equality on every primitive type
(1 == 1, 1L != 2L, 0.5 == 0.5, true != false, "a" == "a", One != Zero, PauliX == PauliY) // expect: (true, true, true, true, true, true, false)

//// equality needs one type
let a = 1 == 1.0; // error: TypeMismatch

//// arrays and tuples cannot be compared
let a = [1] == [1]; // error: MissingClass
let b = (1, 2) == (1, 2); // error: MissingClass

//// unwrapped values can be compared
newtype Age = Int;
let (young, old) = (Age(3), Age(80));
young! == old! // expect: false

//// wrapped values cannot
newtype Age = Int;
let same = Age(3) == Age(3); // error: MissingClass

//// qubits are equal by identity
using (qs = Qubit[2]) {
    let first = qs[0];
    return (first == qs[0], first == qs[1]); // expect: (true, false)
}

//// Doubles round
49.0 * (1.0 / 49.0) != 1.0 // expect: true

//// ordering
(1 < 2, 2L <= 2L, 2.0 > 3.0, 3 >= 4) // expect: (true, true, false, false)

//// only numbers are ordered
let a = "a" < "b"; // error: MissingClass

//// and, or and not, with their older spellings
(true and false, true or false, not true, true && true, false || false, !false) // expect: (false, true, false, true, false, true)

//// and and or stop early
let empty = new Int[0];
(Length(empty) > 0 and empty[0] == 1, Length(empty) == 0 or empty[0] == 1) // expect: (false, true)

//// logic takes Bools
let a = 1 and true; // error: TypeMismatch
let b = not 0; // error: TypeMismatch
