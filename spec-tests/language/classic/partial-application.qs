//// holes at any depth
function F(a : Int, ((b : String, c : String), d : Double)) : String { return $"{a}{b}{c}{d}"; }
Message(F(1, (_, _))(("b", "c"), 0.5)); // prints: 1bc0.5
Message(F(2, _)(("b", "c"), 0.5)); // prints: 2bc0.5
Message(F(_, (_, 1.5))(3, ("b", "c"))); // prints: 3bc1.5
Message(F(_, (("x", "y"), _))(4, 2.5)); // prints: 4xy2.5
Message(F(_, (("x", _), 0.5))(5, _)("z")); // prints: 5xz0.5

//// the functors carry over
using ((c, q) = (Qubit(), Qubit())) {
    let turn = Ry(PI() / 2.0, _);
    X(c);
    turn(q);
    Adjoint turn(q);
    Controlled turn([c], q);
    Controlled turn([c], q);
    return [M(c), M(q)]; // expect: [One, One]
}

//// a mutable argument is taken as it is now
function Pick(items : Int[], at : Int) : Int { return items[at]; }
mutable (items, at) = ([1, 2], 0);
set items w/= 0 <- 5;
let (byIndex, byItems) = (Pick(items, _), Pick(_, at));
set items w/= 0 <- 9;
set at = 1;
(byIndex(0), byItems(items)) // expect: (5, 9)

//// type parameters come from the arguments, or are given
function Ends<'T>(first : 'T, middle : Bool, last : 'T) : 'T[] { return [first, last]; }
let (given, inferred) = (Ends<Int>(_, true, _), Ends(5, true, _));
(given(1, 2), inferred(6)) // expect: ([1, 2], [5, 6])

//// otherwise they are unresolved
function Ends<'T>(first : 'T, middle : Bool, last : 'T) : 'T[] { return [first, last]; }
let unresolved = Ends(_, true, _); // error: AmbiguousType

//// a hole stands only for an argument
let a = _ + 1; // error: MisplacedHole
