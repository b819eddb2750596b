//// negative indices read from the end
let a = [1, 2, 3];
(a[-1], a[-3]) // expect: (3, 1)

//// they do not update
[1, 2] w/ -1 <- 0 // fails: NegativeInt

//// open ranges as values and in updates
let tail = 1...;
mutable a = [1, 2, 3];
a w/= 1... <- [8, 9];
(a[tail], a w/ ...-1... <- [4, 5, 6], a w/ ...0 <- [7]) // expect: ([8, 9], [6, 5, 4], [7, 8, 9])

//// the parts of a range
let r = 1..2..9;
(r.Start, r.Step, r.End) // expect: (1, 2, 9)

//// item assignment
mutable grid = [[0, size = 2], size = 2];
grid[1][0] = 5;
grid[1][0] *= 3;
grid[0][0..1] = [1, 2];
grid // expect: [[1, 2], [15, 0]]

//// an update never shows through another name
function Same(items : Int[]) : Int[] { items }
function Reader(items : Int[]) : (Int -> Int) { i -> items[i] }
mutable a = [0, 0];
a w/= 0 <- 1;
let bound = a;
a w/= 0 <- 2;
let returned = Same(a);
a w/= 0 <- 3;
let read = Reader(a);
a w/= 0 <- 4;
let packed = ([a], a);
a w/= 0 <- 5;
mutable other = a;
other += [6];
a += [7];
(bound, returned, read(0), packed, other, a) // expect: ([1, 0], [2, 0], 3, ([[4, 0]], [4, 0]), [5, 0, 6], [5, 0, 7])

//// nor in an operand that was read before it
function First(items : Int[], ignored : Int) : Int { items[0] }
mutable a = [0];
a w/= 0 <- 1;
let indexed = a[{ a w/= 0 <- 2; 0 }];
let passed = First(a, { a w/= 0 <- 3; 0 });
let joined = a + { a w/= 0 <- 4; [9] };
(indexed, passed, joined, a) // expect: (1, 2, [3, 9], [4])

//// a loop goes over the array as it was
mutable a = [1];
a += [2];
for item in a { a += [item * 10]; a w/= 1 <- 0; }
a = a + a + [Length(a)];
a // expect: [1, 0, 10, 20, 1, 0, 10, 20, 4]

//// an empty array needs a type
let a = []; // error: AmbiguousType

//// an update reads its array last
function Loud<'T>(word : String, value : 'T) : 'T { Message(word); value }
struct Pair { A : Int, B : Int }
let updated = Loud("array", [0]) w/ Loud("index", 0) <- Loud("value", 1);
// prints: index
// prints: value
// prints: array
mutable (a, b, p) = ([1], [1, 2], Pair(1, 2));
a += { a = [5, 6]; [2] };
b w/= 0 <- { b = [5, 6, 7]; 3 };
p w/= A <- { p = Pair(5, 6); 3 };
(a, b, p!) // expect: ([5, 6, 2], [3, 6, 7], (3, 6))

//// the parts of a range are updated, and read from open ones
((1..2..3) w/ Start <- 0, [1, 2, 3][(1...) w/ Start <- 2], (...2..8)::End, (4...)::Step) // expect: (0..2..3, [3], 8, 1)

//// an open end is no item
let a = (1...)::End; // error: UnknownField

//// what is indexed is an array
let first = qs => H(qs[0]);
1 // expect: 1

//// open ranges print as they are written
// prints: ... 1... ...4 ...-1... 1..2... ...2..8 [3..., 4...] (...0, 1)
// expect: (2..3..., [...5])
let all = ...;
Message($"{all} {1...} {...4} {...-1...} {1..2...} {...2..8} {[3..., 4...]} {(...0, 1)}");
(2..3..., [...5])
