//// literals and concatenation
[1, 2] + [3] + [4, 5] // expect: [1, 2, 3, 4, 5]

//// items have one type
let a = [1, 2.0]; // error: TypeMismatch
let b = [1] + [true]; // error: TypeMismatch

//// the later forms of creation
mutable items = [];
set items += [7, size = 2];
items // expect: [7, 7]

//// new fills with defaults
let n = 1;
Message($"{new Int[n + 1]} {new BigInt[1]} {new Double[1]} {new Bool[1]}"); // prints: [0,0] [0] [0] [False]
Message($"{new Pauli[1]} {new Result[1]} {new Range[1]} {new Int[][2]}"); // prints: [PauliI] [Zero] [1..1..0] [[],[]]
((new String[1])[0] == "", Length(new Qubit[0])) // expect: (true, 0)

//// tuples and user-defined types default item by item
newtype Tagged = (Pauli, Double[]);
function Blank<'T>() : 'T { return (new 'T[1])[0]; }
(new (Int, (Bool, Result))[1], (new Tagged[1])[0]!, Blank<(Double, Bool)>()) // expect: ([(0, (false, Zero))], (PauliI, []), (0.0, false))

//// a default qubit fails on use
let qs = new Qubit[2];
Message("made"); // prints: made
H(qs[0]); // fails: InvalidQubit

//// a default callable fails on use
let fs = new (Int -> Int)[1];
Message("made"); // prints: made
fs[0](1) // fails: InvalidCallable

//// defaults can be replaced before use
mutable ops = new (Qubit => Unit)[1];
set ops w/= 0 <- X;
using (q = Qubit()) { ops[0](q); return M(q); } // expect: One

//// a negative size
let n = -1;
new Int[n] // fails: InvalidArrayLength

//// items count from zero
let (a, b) = ([1.5, 2.5], [3.5]);
(a[0], (a + b)[2]) // expect: (1.5, 3.5)

//// an index past the end
[1, 2][2] // fails: IndexOutOfRange

//// a negative index
[1, 2][-1] // fails: IndexOutOfRange

//// an index is an Int or a Range
let a = [1][0.0]; // error: TypeMismatch

//// slices
let (a, b) = ([0, 1, 2, 3, 4], [5, 6, 7]);
(a[3..-1..0], a[2..1], (a + b)[1..2..7]) // expect: ([3, 2, 1, 0], [], [1, 3, 5, 7])

//// open slices
let a = [10, 20, 30, 40, 50, 60];
Message($"{a[3...]} {a[0..2...]} {a[...2]} {a[...2..3]}"); // prints: [40,50,60] [10,30,50] [10,20,30] [10,30]
Message($"{a[...2...]} {a[4..-2...]} {a[...-1..3]}"); // prints: [10,30,50] [50,30,10] [60,50,40]
Message($"{a[...-1...]} {a[...]}"); // prints: [60,50,40,30,20,10] [10,20,30,40,50,60]

//// copy-and-update leaves the original
let a = [5, 6, 7, 8];
(a w/ 0 <- 1, a w/ 0..2..3 <- [1, 2], a) // expect: ([1, 6, 7, 8], [1, 6, 2, 8], [5, 6, 7, 8])

//// the new value fits the index
let a = [1] w/ 0 <- [2]; // error: TypeMismatch
let b = [1] w/ 0..0 <- 2; // error: TypeMismatch

//// a range takes as many values as it has items
[1, 2, 3] w/ 0..2 <- [9] // fails: LengthMismatch

//// jagged arrays
mutable triangle = new Int[][3];
for (size in 1..3) {
    mutable line = new Int[size];
    for (at in 0..size - 1) { set line w/= at <- size + at; }
    set triangle w/= size - 1 <- line;
}
triangle // expect: [[1], [2, 3], [3, 4, 5]]

//// items are not assigned to
mutable a = [1];
set a[0] = 2; // error: WrongDialect

//// until 0.5 they were
// dialect: 0.5
mutable a = [1];
set a[0] = 2;
a // expect: [2]
