//// an array has the functors common to its items
operation A(q : Qubit) : Unit is Adj { S(q); }
operation C(q : Qubit) : Unit is Ctl { S(q); }
using (q = Qubit()) {
    let (plain, adjointable, controllable) = ([A, C], [X, A], [C, X]);
    plain[0](q);
    Adjoint adjointable[1](q);
    Controlled controllable[1](new Qubit[0], q);
    return M(q); // expect: One
}

//// and no others
operation A(q : Qubit) : Unit is Adj { }
operation C(q : Qubit) : Unit is Ctl { }
let a = Adjoint [A, C][0]; // error: MissingFunctor
let b = Controlled [X, A][0]; // error: MissingFunctor
let c = Adjoint [C, X][1]; // error: MissingFunctor

//// arrays are invariant
operation A(q : Qubit) : Unit is Adj { }
operation C(q : Qubit) : Unit is Ctl { }
function Count(ops : (Qubit => Unit)[]) : Int { return Length(ops); }
let nested = [[A], [C]]; // error: TypeMismatch
let adjointable = [A];
let n = Count(adjointable); // error: TypeMismatch

//// callables in an array have one signature
let ops = [H, CNOT]; // error: TypeMismatch

//// a conditional has the functors common to its sides
operation A(q : Qubit) : Unit is Adj { }
operation C(q : Qubit) : Unit is Ctl { }
let flag = true;
let a = Adjoint (flag ? X | A);
let b = Controlled (flag ? C | X);
let c = Adjoint (flag ? A | C); // error: MissingFunctor
let d = Controlled (flag ? X | A); // error: MissingFunctor

//// callables that take operations have the type that asks most of them
// expect: 4
function Loose(op : (Qubit => Unit)) : Int { return 1; }
function Strict(op : (Qubit => Unit is Adj)) : Int { return 2; }
function Other(op : (Qubit => Unit is Ctl)) : Int { return 3; }
let all = [Loose, Strict, Other];
all[2](X) + (true ? Loose | Strict)(X)

//// the common type of callables gives only what all of them give
function Plain(op : (Qubit => Unit is Ctl)) : (Qubit => Unit is Ctl) { return op; }
function Rich(op : (Qubit => Unit is Adj + Ctl)) : (Qubit => Unit is Adj + Ctl) { return op; }
operation OnlyCtl(q : Qubit) : Unit is Ctl {}
let wrap = [Rich, Plain][0];
let undo = Adjoint (wrap(X)); // error: MissingFunctor
let flip = wrap(OnlyCtl); // error: TypeMismatch
