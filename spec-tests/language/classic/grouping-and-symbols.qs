//// parentheses change neither value nor type
((8), ([4, 5]), ((2, 3)), (((6))) + 1) // expect: (8, [4, 5], (2, 3), 7)

//// a one-item tuple is its item
function Twice(n : (Int)) : ((Int)) { return (2 * n); }
let (a) = (Twice((4)));
a // expect: 8

//// a symbol has the type of its value
let total = 9;
let half = total / 2.0; // error: TypeMismatch

//// an unbound symbol
let a = b; // error: UnknownName
