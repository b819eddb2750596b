//// building, reading and copying
struct Point { X : Int, Y : Int }
struct Line { From : Point, To : Point }
let p = new Point { Y = 2, X = 1 };
let line = Line(p, new Point { ...p, Y = 5 });
(line.To.Y, line.From::X, line.To!, (line w/ From <- line.To).From.Y) // expect: (5, 1, (1, 5), 5)

//// fields are worked out in their written order
struct Point { X : Int, Y : Int }
function Loud(n : Int) : Int { Message($"{n}"); n }
let p = new Point { Y = Loud(2), X = Loud(1) };
// prints: 2
// prints: 1

//// every field is given once
struct Point { X : Int, Y : Int }
let a = new Point { X = 1 }; // error: MissingField
let b = new Point { X = 1, X = 2, Y = 3 }; // error: Duplicate
let c = new Point { X = 1, Y = 2, Z = 3 }; // error: UnknownField

//// updates deep in a newtype
newtype Deep = (A : Int, (B : Int, (C : Int, D : Int)));
newtype Wrapper = (Inner : Int);
mutable deep = Deep(1, (2, (3, 4)));
deep w/= C <- { let inner = deep w/ D <- 7; inner::D };
(deep!, (Wrapper(1) w/ Inner <- 2)::Inner) // expect: ((1, (2, (7, 4))), 2)
