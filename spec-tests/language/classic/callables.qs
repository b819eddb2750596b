//// a callable's name is a value
let (say, flip) = (Message, X);
say("hi"); // prints: hi
using (q = Qubit()) { flip(q); return M(q); } // expect: One

//// functors bind after unwrap and index, and before the call
newtype Gate = (Qubit => Unit is Adj + Ctl);
let (wrapped, gates) = (Gate(S), [S]);
using ((c, q) = (Qubit(), Qubit())) {
    X(c);
    H(q);
    Adjoint S(q);
    Adjoint wrapped!(q);
    Controlled gates[0]([c], q);
    Controlled Adjoint S([c], q);
    H(q);
    return [M(c), M(q)]; // expect: [One, One]
}

//// a functor must be supported
operation Plain(q : Qubit) : Unit { }
let a = Adjoint Plain; // error: MissingFunctor
let b = Controlled Message; // error: MissingFunctor

//// written specializations
operation Op(q : Qubit) : Unit {
    body (...) { Message("body"); }
    adjoint (...) { Message("adjoint"); }
    controlled (cs, (...)) { Message($"controlled by {Length(cs)}"); }
    adjoint controlled distribute;
}
using ((c, q) = (Qubit(), Qubit())) {
    Op(q); // prints: body
    Adjoint Op(q); // prints: adjoint
    Controlled Op([c], q); // prints: controlled by 1
    Controlled Adjoint Op([c], q); // prints: adjoint
}

//// explicit type arguments
function Show<'T>(value : 'T) : String { return $"<{value}>"; }
function WithHalf(f : (Double -> String)) : String { return f(0.5); }
let f = Show<Int>;
(f(3), WithHalf(Show<Double>), Show<Bool[]>([true])) // expect: (<3>, <0.5>, <[True]>)

//// a type argument binds
function Ignore<'T>(value : 'T) : Unit { }
Ignore<Int>(1.0); // error: TypeMismatch
Ignore<Int, Int>(1); // error: TypeArguments

//// an unresolved type parameter in a binding
function Ignore<'T>(value : 'T) : Unit { }
let g = Ignore; // error: AmbiguousType

//// an unresolved type parameter in an argument
function Ignore<'T>(value : 'T) : Unit { }
function Take<'F>(f : 'F) : Unit { }
Take(Ignore); // error: AmbiguousType

//// type arguments settle differing functors
operation A(q : Qubit) : Unit is Adj { X(q); }
operation P(q : Qubit) : Unit { }
function Middle<'Outer, 'Inner>(a : 'Outer, b : 'Inner, c : 'Outer) : 'Inner { return b; }
let op = Middle<(Qubit => Unit), (Qubit => Unit is Adj)>(A, A, P);
using (q = Qubit()) { Adjoint op(q); return M(q); } // expect: One

//// without them the call is refused
operation A(q : Qubit) : Unit is Adj { }
operation P(q : Qubit) : Unit { }
function Middle<'Outer, 'Inner>(a : 'Outer, b : 'Inner, c : 'Outer) : 'Inner { return b; }
let op = Middle(A, A, P); // error: TypeMismatch

//// calling a call's result
function Add(a : Int, b : Int) : Int { return a + b; }
function Adder(a : Int) : (Int -> Int) { return Add(a, _); }
((Adder(3))(2), Adder(4)(4), Sin(0.0)) // expect: (5, 8, 0.0)

//// arguments must fit
let a = Sin(1); // error: TypeMismatch
let b = Sin(1.0, 2.0); // error: TypeMismatch
let c = 3(4); // error: NotCallable

//// a value that is not Unit must be used
function F() : Unit { Sin(1.0); } // error: DiscardedValue

//// direct and mutual recursion
function Factorial(n : Int) : Int { return n == 0 ? 1 | n * Factorial(n - 1); }
function Even(n : Int) : Bool { return n == 0 or Odd(n - 1); }
function Odd(n : Int) : Bool { return n != 0 and Even(n - 1); }
(Factorial(10), Even(100001)) // expect: (3628800, false)

//// every path returns
function Sign(n : Int) : Int {
    if (n > 0) { return 1; }
} // error: MissingValue

//// while is meant for functions
operation Wait() : Unit { while (false) { } } // warning: WhileInOperation
Wait() // expect: ()
