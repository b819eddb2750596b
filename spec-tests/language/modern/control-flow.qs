//// blocks and ifs are expressions
let n = { let half = 3; half * 2 } + if false { 1 } elif true { 10 } else { 100 };
n // expect: 16

//// shadowing, also in one block
let n = 1;
let n = n + 1;
{ let n = "inner"; }
n // expect: 2

//// break and continue
mutable seen = [];
for i in 0..9 {
    if i % 2 == 1 { continue; }
    mutable j = 0;
    while true { j += 1; if j > i { break; } }
    if i > 4 { break; }
    seen += [j];
}
seen // expect: [1, 3, 5]

//// leaving in the middle of an expression
function Find() : Int { 1 + (2 * { return 7 }) }
mutable sum = 0;
for i in 0..5 { sum += 100 + (i == 1 ? { continue } | i == 3 ? { break } | i); }
(sum, Find()) // expect: (202, 7)

//// continue in repeat goes to the test
mutable (passes, fixes) = (0, 0);
repeat { passes += 1; if passes < 5 { continue; } passes = 100; } until passes >= 3 fixup { fixes += 1; }
(passes, fixes) // expect: (3, 2)

//// repeat works in a function, and within does not
function Count() : Int { mutable n = 0; repeat { n += 1; } until n > 2; n }
function Conjugate() : Unit { within { } apply { } } // error: OperationInFunction

//// break needs a loop
break; // error: OutsideLoop

//// a qubit is released on every way out
operation Leave() : Unit { use a = Qubit(); for _ in 0..1 { use b = Qubit[2]; return (); } }
Leave();
for _ in 0..2 { use q = Qubit(); continue; }
while true { use q = Qubit(); { use r = Qubit(); break; } }
use next = Qubit();
$"{next}" // expect: Qubit0

//// and checked there
for _ in 0..2 {
    use q = Qubit(); // fails: ReleasedQubitNotZero
    X(q);
    break;
}

//// a result is worked out before the release
operation Flip() : Result { use q = Qubit(); X(q); MResetZ(q) }
Flip() // expect: One

//// statements outside any callable
// differs: the QDK takes them only in a notebook
function Main() : Int { 1 }
Main() + 1 // expect: 2

//// code that leaves early has any type
function Pick(n : Int) : Int { if n > 0 { MaxI(return 7, 1) } 0 }
mutable n = 0;
while true { n += [1, 2][break]; }
(Pick(1), n) // expect: (7, 0)

//// the limit of parallel is any expression
// expect: 6
let a = parallel within { 1 } + 1 { 1 };
let b = parallel within if a == 1 { 2 } else { 3 } { 2 };
let c = parallel within { within {} apply { 4 } } { 3 };
a + b + c
