//// number literals
(1_000, 0o17, 0b11L, 1e3, 2., -9223372036854775808, -0.0) // expect: (1000, 15, 3, 1000.0, 2.0, -9223372036854775808, -0.0)

//// zero and negative zero are different constants
(1.0 / 0.0, 1.0 / -0.0) // expect: (inf, -inf)

//// the older forms are refused
let a = .5; // error: WrongDialect
let b = 1l; // error: WrongDialect
let c = true && false; // error: WrongDialect
let d = new Int[1]; // error: WrongDialect
for (i in 0..1) { } // error: WrongDialect

//// complex numbers
let z = 1.0 + 2.0i;
let (product, negated) = (z * z - 1.0i, -z / (2.0 + 0.0i));
(product.Real, product.Imag, negated.Real, z == Complex(1.0, 2.0)) // expect: (-3.0, 3.0, -0.5, true)

//// precedence
(-2^2, 2^3^2, 5 &&& 1 == 1, true ? [1] | [1] w/ 0 <- 2, 1 + 2 <<< 3) // expect: (-4, 512, true, [1], 24)

//// compound values are compared item by item
([1, 2] == [1, 2], (1, [2.0]) != (1, [3.0]), (1..3) == (1..1..3), 5.5 % 2.0) // expect: (true, true, true, 1.5)

//// a negative shift goes the other way
(8 <<< -1, 8 >>> -1) // expect: (4, 16)

//// a power overflows
let n = 63;
2^n // fails: IntTooLarge

//// mixed and and or, as conditions and as values
mutable (byBranch, byValue) = ([], []);
for n in 0..7 {
    let (a, b, c) = (n &&& 1 != 0, n &&& 2 != 0, n &&& 4 != 0);
    if a and b or not c and not (a or b) { byBranch += [n]; }
    let value = a and b or not c and not (a or b);
    if value { byValue += [n]; }
}
(byBranch, byValue) // expect: ([0, 3, 7], [0, 3, 7])

//// interpolation
let name = "x";
Message($"{name}={[(1, 2.0)]} {1..2..5} {$"{()}"}{""}"); // prints: x=[(1, 2.0)] 1..2..5 ()

//// a callable cannot be interpolated
let s = $"{H}"; // error: MissingClass

//// w is a name like any other
// differs: the QDK reads `w/` as its operator wherever it stands
let w = 8;
w/2 // expect: 4
