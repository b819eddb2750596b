//// specializations, with () as a type
// dialect: detect 2018
namespace Old {
    open Microsoft.Quantum.Primitive;
    operation Turn(q : Qubit) : () {
        body { H(q); S(q); }
        adjoint auto
        controlled auto
        adjoint controlled auto
    }
    operation There(op : (Qubit => () : Adjoint, Controlled), qs : Qubit[]) : () {
        body {
            (Controlled op)([qs[0]], qs[1]);
            (Adjoint(op))(qs[1]);
        }
    }
    operation Main() : Result {
        body {
            mutable result = One;
            using (qs = Qubit[2]) {
                X(qs[0]);
                There(Turn, qs);
                X(qs[0]);
                set result = M(qs[1]);
            }
            return result; // expect: Zero
        }
    }
}

//// a written controlled body
operation Op(q : Qubit) : () {
    body { }
    adjoint self;
    controlled (controls) { Message($"{Length(controls)}"); }
}
using (qs = Qubit[3]) { (Controlled Op)(qs[0..1], qs[2]); } // prints: 2

//// a functor takes a partial application
using (qs = Qubit[2]) {
    X(qs[0]);
    (Controlled Rx(PI(), _))([qs[0]], qs[1]);
    Message($"{M(qs[1])}"); // prints: One
    ResetAll(qs);
}

//// a function passes for an operation
function Double(n : Int) : Int { return 2 * n; }
operation Call(op : (Int => Int)) : Int { body { return op(4); } }
Call(Double) // expect: 8

//// a measured qubit must still be reset
using (qs = Qubit[1]) { X(qs[0]); let r = M(qs[0]); } // fails: ReleasedQubitNotZero
