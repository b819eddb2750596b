//// let binds for good
let bases = [PauliX, PauliZ];
set bases = [PauliY]; // error: Immutable

//// parameters and loop variables too
function F(n : Int) : Unit {
    set n = 1; // error: Immutable
    for (i in 0..n) { set i = 0; } // error: Immutable
}

//// mutable binds again
mutable n = 1;
set n = n + 41;
n // expect: 42

//// the type stays, and set is needed
mutable n = 1;
set n = 2.0; // error: TypeMismatch
n = 3; // error: WrongDialect

//// apply-and-reassign on numbers
mutable n = 7;
set n += 5; set n -= 2; set n *= 3; set n /= 4; set n %= 4; set n ^= 3;
Message($"{n}"); // prints: 27
set n <<<= 2; set n >>>= 1; set n &&&= 30; set n |||= 1; set n ^^^= 5;
mutable (big, real) = (2L, 2.0);
set big ^= 65; set big >>>= 1; set real ^= 3.0; set real /= 16.0;
(n, big, real) // expect: (18, 18446744073709551616, 0.5)

//// apply-and-reassign on Bools, strings and arrays
mutable (all, any, text, results) = (true, false, "a", new Result[0]);
set all and= false; set any or= true; set text += "b";
using (qs = Qubit[2]) {
    X(qs[1]);
    for (q in qs) { set results += [M(q)]; }
}
(all, any, text, results) // expect: (false, true, ab, [Zero, One])

//// the operator must keep the type
mutable reals = new Double[0];
set reals += [1]; // error: TypeMismatch

//// update-and-reassign on named items and arrays
newtype Tally = (Heads : Int, Tails : Int);
mutable (tally, marks) = (Tally(0, 0), new Pauli[3]);
for (i in IndexRange(marks)) {
    set tally w/= Tails <- tally::Tails + i;
    set marks w/= i <- i == 1 ? PauliY | PauliI;
}
(tally, marks, ConstantArray(2, PauliI) w/ 0 <- PauliZ) // expect: ((0, 3), [PauliI, PauliY, PauliI], [PauliZ, PauliI])

//// a result has the declared type
newtype Tally = (Heads : Int, Tails : Int);
function Total() : Tally[] { return Tally(1, 2); } // error: TypeMismatch

//// tuples are taken apart by let, mutable, set and for
let (count, weight) = (2, 0.5);
mutable (a, (_, b)) = (1, (2, 3));
mutable (pair, list) = ((1, 2), [3]);
set (pair, _, list) = ((b, a), 0, [4, 5]);
set (a, b) = (b, a);
for ((key, (_, item)) in [(1, (2, 3))]) { set a += key * item; }
(count, weight, a, b, pair, list) // expect: (2, 0.5, 6, 1, (3, 1), [4, 5])

//// the shapes must agree
let (a, b) = (1, 2, 3); // error: TypeMismatch
let (c, (d, e)) = (1, 2); // error: TypeMismatch
