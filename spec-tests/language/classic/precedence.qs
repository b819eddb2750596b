//// operators group to the left, and powers to the right
(20 - 5 - 3, 64 / 4 / 2, 2^3^2) // expect: (12, 8, 512)

//// a negated power is the negative of the power, with a warning
let n = 2;
let a = -2^n; // warning: NegatedPower
(a, -(2^n), (-2)^n) // expect: (-4, -4, 4)

//// the arithmetic levels
(2 * 3^2, 1 + 2 * 3, 7 - 5 % 3, 1 <<< 1 + 2, ~~~1^2) // expect: (18, 7, 5, 8, 4)

//// shifts, then ordering, then equality
(1 <<< 2 < 5, true == 1 < 2) // expect: (true, true)

//// equality binds tighter than the bit operators
let a = 5 &&& 1 == 1; // error: TypeMismatch

//// the bit operators, from the tightest
(1 ||| 2 ^^^ 3 &&& 6, 4 ^^^ 5 ||| 1) // expect: (1, 1)

//// not, then and, then or
(true or true and false, not false and false) // expect: (true, false)

//// a range takes whole conditionals, and copy-and-update takes everything
Message($"{false ? 1 | 2 .. 5} {1 + 1..2 * 2}"); // prints: 2..1..5 2..1..4
let a = [0, 0];
(a w/ 0 <- true ? 1 | 2, true ? a | a w/ 1 <- 3) // expect: ([1, 0], [0, 3])
