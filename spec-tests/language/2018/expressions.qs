//// semicolons separate array items
// dialect: detect 2018
let (a, b) = (([1; 2; 3]), [4; 5; 6]);
(a + b, (a + b)[4], (a + b)[1..2..5], Length(a)) // expect: ([1, 2, 3, 4, 5, 6], 5, [2, 4, 6], 3)

//// commas do not
let a = [1, 2]; // error: WrongDialect

//// numbers
(0x1F, 2^5, 7 % -2, -7 / 2, 1.5e1, 6 &&& 3 ||| 8, ~~~0 <<< 2) // expect: (31, 32, 1, -3, 15.0, 10, -4)

//// a literal has no suffix
let a = 1L; // error: WrongDialect
let b = 1.0d; // error: Syntax

//// logic
(true && !false, false || false, !(1 < 2) || 2.0 >= 1.0, true || true && false) // expect: (true, false, true, true)

//// the later keywords are names
let (apply, within) = (1, 2);
apply + within // expect: 3

//// a negated power
-2^2 // warning: NegatedPower
// expect: -4

//// interpolation
Message($"{[One; Zero]} {1 == 1}"); // prints: [One,Zero] True

//// the items of a mutable array are set
mutable rows = new Int[][2];
set rows[0] = [1; 2];
let before = rows;
set rows[0][1] = 7;
(before, rows) // expect: ([[1, 2], []], [[1, 7], []])

//// those of an argument are not
function Clear(items : Int[]) : () { set items[0] = 0; } // error: Immutable

//// Int and Double mix inside a string, and only there
let share = 0.5;
Message($"{share * 100}% {3 / 2 * share} {1 < share || 2 > 1}"); // prints: 50% 0.5 True

//// outside one they do not
let share = 0.5 * 100; // error: TypeMismatch
