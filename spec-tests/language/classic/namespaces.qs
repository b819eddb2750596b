//// open, aliases and full names
// dialect: detect classic
namespace Shapes.Flat {
    function Sides() : Int { return 4; }
}
namespace App {
    open Shapes.Flat as Flat;
    open Microsoft.Quantum.Math;
    @EntryPoint()
    function Start() : Int { return MaxI(Flat.Sides(), 1) + Shapes.Flat.Sides(); } // expect: 8
}

//// gates need an open
namespace App {
    operation Flip(q : Qubit) : Unit { X(q); } // error: UnknownName
}

//// a library that is out of scope
namespace App {
    open Microsoft.Quantum.Chemistry.JordanWigner; // error: UnsupportedLibrary
}

//// text that fits both eras is classic
// dialect: detect classic
namespace App {
    open Microsoft.Quantum.Intrinsic;
    @EntryPoint()
    operation Start() : Unit { Message($"{true}"); } // prints: True
}

//// old syntax outranks a missing namespace
// dialect: detect classic
operation Main() : Int {
    mutable sum = 0;
    for (i in 1..3) { set sum += i; }
    return sum; // expect: 6
}

//// errors are given for the likelier dialect
// dialect: detect classic
namespace App {
    operation Start() : Unit { using (q = Qubit()) { Missing(q); } } // error: UnknownName
}

//// an intrinsic that nobody provides fails when it is called
operation Mystery() : Unit { body intrinsic; }
Message("compiled"); // prints: compiled
Mystery(); // fails: UnknownIntrinsic

//// a retired name in the program's own namespace yields to a current one
namespace Microsoft.Quantum.Canon {
    open Microsoft.Quantum.Diagnostics;
    @EntryPoint()
    operation Start() : Unit { AssertOperationsEqualReferenced(1, NoOp<Qubit[]>, NoOp<Qubit[]>); } // expect: ()
}

//// an earlier version is tried where the last one fails
// dialect: detect classic
using (q = Qubit()) { ApplyIfA(X, true, q); return MResetZ(q); } // expect: One

//// and so is the last one with item assignment, in a tuple too
// dialect: detect classic
mutable (rows, n) = ([new Int[2]], 0);
set (rows[0][1], (n, _)) = (5, (6, 7));
(rows, n) // expect: ([[0, 5]], 6)
