//// a newtype passes for its base
newtype Ends = (Int, Int);
newtype Row = Int[];
newtype Age = Int;
function Sum(a : Int, b : Int) : Int { return a + b; }
let (low, high) = Ends(2, 3);
let row = Row([4; 5]);
(high - low, Sum(Ends(1, 2)), row[1], Length(row), Age(3) == Age(3), Age(3) < 4, Age(3) + 1) // expect: (1, 3, 5, 2, true, true, 4)

//// a wrapped callable is called directly
newtype Oracle = (Qubit => () : Adjoint);
using (qs = Qubit[1]) {
    let oracle = Oracle(X);
    oracle(qs[0]);
    Message($"{M(qs[0])}"); // prints: One
    (Adjoint oracle)(qs[0]);
}

//// a base does not pass for its newtype
newtype Age = Int;
function Years(age : Age) : Int { return age; }
let years = Years(3); // error: TypeMismatch
