//// lambdas capture by value, through several levels
let (a, b) = (1, 20);
let make = x -> (y -> (z -> a + b + x + y + z));
make(300)(4000)(50000) // expect: 54321

//// a lambda cannot capture a mutable
mutable n = 1;
let f = () -> n; // error: MutableCapture

//// tuple parameters are one value
function Swap(a : Int, b : Bool) : (Bool, Int) { (b, a) }
function Whole(pair : (Int, Bool)) : (Bool, Int) { Swap(pair) }
let (f, g, h) = (Swap, Whole, (_, (x, y)) -> x + y);
(Whole(1, true), f((2, false)), g(3, true), h((), (4, 5))) // expect: ((true, 1), (false, 2), (true, 3), 9)

//// one-item tuples
function Only(single : (Int,)) : Int { let (n,) = single; n }
(Only((4,)), (5,)) // expect: (4, (5,))

//// class constraints
function Sum<'T : Add>(a : 'T, b : 'T) : 'T { a + b }
function Tell<'T : Eq + Show>(a : 'T, b : 'T) : String { a == b ? $"{a}" | "differ" }
(Sum(1, 2), Sum(0.5, 1.0), Sum("a", "b"), Sum([1], [2]), Sum(1L, 1L), Tell([1.0], [1.0])) // expect: (3, 1.5, ab, [1, 2], 2, [1.0])

//// a class must be declared, and met
function Sum<'T>(a : 'T, b : 'T) : 'T { a + b } // error: MissingClass
function Negate<'T : Signed>(a : 'T) : 'T { -a }
let s = Negate("a"); // error: MissingClass

//// recursion at ever larger types
function Depth<'T>(value : 'T, n : Int) : Int { n == 0 ? 0 | 1 + Depth([value], n - 1) + Depth((value, value), 0) }
Depth(1, 50) // expect: 50

//// local declarations hold from the start of their block
let n = Triple(2);
function Triple(n : Int) : Int { 3 * n }
n // expect: 6

//// partial application works out its arguments once, at once
function Loud(n : Int) : Int { Message($"{n}"); n }
let add = MaxI(Loud(1), _); // prints: 1
Message("made"); // prints: made
add(2) + add(0) // expect: 3

//// a constructor is a function
newtype Pair = (Int, Int);
Mapped(Pair(0, _), [1, 2]) + Mapped(Pair, [(3, 4)]) // expect: [(0, 1), (0, 2), (3, 4)]
