//// an adjoint keeps classical statements in order and turns the rest around
operation Say(word : String) : Unit is Adj { body ... { Message(word); } adjoint ... { Message($"un-{word}"); } }
operation Steps() : Unit is Adj {
    Say("a");
    let last = 2;
    Message("classical");
    for i in 0..2..last + 1 { Say($"{i}"); }
    for word in ["x", "y"] { if word == "x" { Say(word); Say("x2"); } else { Say(word); } }
    within { Say("w"); } apply { Say("p"); Say("q"); }
}
Adjoint Steps();
// prints: classical
// prints: w
// prints: un-q
// prints: un-p
// prints: un-w
// prints: un-y
// prints: un-x2
// prints: un-x
// prints: un-2
// prints: un-0
// prints: un-a

//// controls gather, and skip a within block
operation Say() : Unit is Adj + Ctl {
    body ... { Message("none"); }
    adjoint self;
    controlled (cs, ...) { Message($"{cs}"); }
}
operation Outer(extra : Qubit) : Unit is Ctl { within { Say(); } apply { Controlled Say([extra], ()); } }
use (a, b, c) = (Qubit(), Qubit(), Qubit());
let arguments = ([b], c);
Controlled Controlled Outer([a], arguments);
// prints: none
// prints: [Qubit0, Qubit1, Qubit2]
// prints: none

//// functors on values
use (a, b, q) = (Qubit(), Qubit(), Qubit());
let twice = Controlled Controlled Adjoint Ry;
X(a); X(b);
twice([a], ([b], (PI() / 2.0, q)));
H(q);
MResetEachZ([a, b, q]) // expect: [One, One, One]

//// a lambda gains the functors that its uses need
operation Undo(op : Qubit => Unit is Adj + Ctl, c : Qubit, q : Qubit) : Unit { Controlled Adjoint op([c], q); }
use (c, q) = (Qubit(), Qubit());
let outer = q => { H(q); T(q); S(q); };
X(c);
outer(q);
Undo(outer, c, q);
MResetEachZ([c, q]) // expect: [One, Zero]

//// and passes the need on to the lambdas that it calls
// differs: the QDK infers a lambda's functors only from its direct uses
use (c, q) = (Qubit(), Qubit());
let inner = q => X(q);
let outer = q => inner(q);
X(c);
Controlled outer([c], q);
MResetEachZ([c, q]) // expect: [One, One]

//// what has no adjoint
operation A(q : Qubit) : Unit is Adj { Reset(q); } // error: MissingFunctor
operation B(q : Qubit) : Unit is Adj { mutable n = 0; n += 1; } // error: NotInvertible
operation C(q : Qubit) : Unit is Adj { while false { } } // error: NotInvertible
operation D(q : Qubit) : Int is Adj { 1 } // error: FunctorResult

//// apply gives its value
use q = Qubit();
let r = within { X(q); } apply { M(q) };
(r, M(q)) // expect: (One, Zero)

//// apply cannot be left early
operation A(q : Qubit) : Unit { within { X(q); } apply { return (); } } // error: ApplyLeaves
