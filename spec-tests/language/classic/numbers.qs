//// Int literals
(42, 0x2A, 0b101010, 0xFFFFFFFFFFFFFFFF, 9223372036854775807) // expect: (42, 42, 42, -1, 9223372036854775807)

//// an Int literal past 64 bits
let n = 99999999999999999999; // error: InvalidLiteral

//// BigInt literals
(0L, 7l + 1L, 0x10000000000000000L) // expect: (0, 8, 18446744073709551616)

//// Double literals
(0.0, 2.5e3, 4e-2, 1E+2, 3., .25) // expect: (0.0, 2500.0, 0.04, 100.0, 3.0, 0.25)

//// Length
let rows = [[1], [2, 3, 4]];
(Length(rows), Length(rows[1])) // expect: (2, 3)

//// the four operations on each type
(7 + 2 - 1 * 6 / 4, 7L + 2L - 1L * 6L / 4L, 7. + 2. - 1. * 6. / 4.) // expect: (8, 8, 7.5)

//// types do not mix
let a = 1 + 1.0; // error: TypeMismatch
let b = 1L * 2; // error: TypeMismatch
let c = 2.0^3; // error: TypeMismatch
let d = 2L^3L; // error: TypeMismatch
let e = 1L <<< 2L; // error: TypeMismatch

//// powers
(3^4, 9.0^0.5, 2L^80) // expect: (81, 3.0, 1208925819614629174706176)

//// Int arithmetic wraps, powers too
(9223372036854775807 + 1, 2^63, 2^64) // expect: (-9223372036854775808, -9223372036854775808, 0)

//// a negative exponent
let n = -1;
2^n // fails: NegativeInt

//// a BigInt's exponent must fit in 32 bits
1L^4294967296 // fails: IntTooLarge

//// bit operators
(12 &&& 10, 12 ||| 10, 12 ^^^ 10, ~~~12, 12L &&& 10L, 12L ||| 10L, 12L ^^^ 10L, ~~~12L) // expect: (8, 14, 6, -13, 8, 14, 6, -13)

//// Double has no remainder and no bits
let a = 5.0 % 2.0; // error: MissingClass
let b = 5.0 &&& 2.0; // error: MissingClass
let c = ~~~5.0; // error: MissingClass

//// shifts are arithmetic
(3 <<< 4, -3 <<< 1, -16 >>> 2, -5 >>> 1, 1L <<< 70, -16L >>> 2) // expect: (48, -6, -4, -3, 1180591620717411303424, -4)

//// an Int's shift count is taken mod 64
(5 <<< 65, 5 <<< 64, 40 >>> 67) // expect: (10, 5, 5)

//// an Int's shift count must fit in 32 bits
1 <<< 4294967297 // fails: IntTooLarge

//// a BigInt's shift count must fit in 32 bits
1L >>> 4294967297 // fails: IntTooLarge

//// division truncates, and a remainder has the dividend's sign
[(5 / 2, 5 % 2), (5 / -2, 5 % -2), (-5 / 2, -5 % 2), (-5 / -2, -5 % -2)] // expect: [(2, 1), (-2, 1), (-2, -1), (2, -1)]

//// BigInt divides in the same way
[(5L / 2L, 5L % 2L), (5L / -2L, 5L % -2L), (-5L / 2L, -5L % 2L), (-5L / -2L, -5L % -2L)] // expect: [(2, 1), (-2, 1), (-2, -1), (2, -1)]

//// division by zero
let zero = 0;
1 / zero // fails: DivisionByZero

//// negation keeps the type
let (i, b, d) = (4, 4L, 4.0);
(-i, -b, -d, - -i) // expect: (-4, -4, -4.0, 4)
