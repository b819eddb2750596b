//// tuples from literals, items and calls
function Both() : (Int, Result) { return (1, One); }
(Both(), [(2, Zero)][0]) // expect: ((1, One), (2, Zero))

//// a constructor takes the base tuple
newtype Span = (Int, Int);
let parts = (4, 5);
((Span(2, 3))!, (Span(parts))!) // expect: ((2, 3), (4, 5))

//// a user-defined type is not its base
newtype Span = (Int, Int);
function Width(ends : (Int, Int)) : Int { return 0; }
let a = Width(Span(1, 2)); // error: TypeMismatch
let (b, c) = Span(1, 2); // error: TypeMismatch
let d = Span(1.0, 2); // error: TypeMismatch

//// unwrapping goes one level at a time
newtype Span = (Int, Int);
newtype Boxed = Span;
let boxed = Boxed(Span(1, 2));
Message($"{boxed!}"); // prints: Span((1, 2))
boxed!! // expect: (1, 2)

//// unwrap and index bind in their written order
newtype Row = Int[];
let rows = [Row([1, 2]), Row([3, 4, 5, 6])];
rows[1]![3] // expect: 6

//// a call's result is unwrapped with or without parentheses
newtype Age = Int;
function Born(year : Int) : Age { return Age(2020 - year); }
((Born(2000))!, Born(1990)!) // expect: (20, 30)

//// only a user-defined type unwraps
let a = (1, 2)!; // error: NotWrapped

//// named items, nested too
newtype Entry = (Key : String, (Low : Int, High : Int));
let entry = Entry("k", (1, 9));
(entry::Key, entry::High, entry w/ Low <- 5 w/ Key <- "j", entry) // expect: (k, 9, (j, (5, 9)), (k, (1, 9)))

//// an unknown item, and one of the wrong type
newtype Point = (X : Double, Y : Double);
let p = Point(1., -1.);
let a = p::Z; // error: UnknownField
let b = p w/ X <- 0; // error: TypeMismatch

//// a type cannot contain itself
newtype Tree = (Int, Tree[]); // error: RecursiveType
