// Programs that the QDK refuses. Those with one sensible meaning run, with a warning.

//// a capability that does not exist
// expect: 1
@Config(Bsae) // warning: UnknownCapability
function Width() : Int { 1 }
@Config(not Adaptve) // warning: UnknownCapability
function Width() : Int { 2 }
function Main() : Int { Width() }

//// attributes with the wrong arguments
// expect: 3
@Config("Base") // warning: AttributeArgument
function Three() : Int { 3 }
@Test(1) // warning: AttributeArgument
function Check() : Unit {}
@EntryPoint("Base") // warning: AttributeArgument
function Main() : Int { Three() }

//// attributes on callables that do not suit them
// expect: One
@Measurement() // warning: AttributeUse
operation Read(q : Qubit) : Result { MResetZ(q) }
@Measurement() // warning: AttributeUse
operation ReadAll(qs : Qubit[]) : Result { body intrinsic; }
@Measurement() // warning: AttributeUse
operation Count(q : Qubit) : Int { body intrinsic; }
@Reset() // warning: AttributeUse
function Clear(q : Qubit) : Unit { body intrinsic; }
@Reset() // warning: AttributeUse
operation ClearNothing() : Unit { body intrinsic; }
@NoiseIntrinsic() // warning: AttributeUse
operation Shake(q : Qubit) : Int { body intrinsic; }
@SimulatableIntrinsic() // warning: AttributeUse
operation Flip(q : Qubit) : Unit is Adj { X(q); }
@SimulatableIntrinsic() // warning: AttributeUse
operation Run(op : Qubit => Unit, q : Qubit) : Unit { op(q); }
@SimulatableIntrinsic() // warning: AttributeUse
function Ignore<'T>(item : 'T) : Unit {}
@Test() // warning: AttributeUse
function Check(n : Int) : Unit {}
operation Main() : Result {
    use q = Qubit();
    Run(Adjoint Flip, q);
    Read(q)
}

//// attributes on callables that suit them
// expect: Zero
@Measurement()
@SimulatableIntrinsic()
operation ReadPair(a : Qubit, b : Qubit) : (Result, Result) { (M(a), M(b)) }
@Reset()
operation Clear(q : Qubit) : Unit { body intrinsic; }
@NoiseIntrinsic()
operation Shake(qs : Qubit[], strength : Int) : Unit { body intrinsic; }
@Config(CallSupport)
@EntryPoint(Unrestricted)
operation Main() : Result { Zero }

//// a call of an unimplemented callable
// expect: 0
@Unimplemented()
function Later() : Int { 0 }
function Main() : Int { Later() } // warning: Unimplemented

//// an intrinsic specialization that is never called
// expect: One
operation Flip(q : Qubit) : Unit is Adj {
    body ... { X(q); }
    adjoint intrinsic; // warning: InvalidGenerator
}
operation Supplied(q : Qubit) : Unit is Ctl { body intrinsic; } // warning: IntrinsicFunctors
operation Main() : Result {
    use q = Qubit();
    Flip(q);
    MResetZ(q)
}

//// an intrinsic specialization that generated code calls
operation Flip(q : Qubit) : Unit is Adj + Ctl {
    body ... { X(q); }
    controlled intrinsic; // error: InvalidGenerator
}
operation Twice(q : Qubit) : Unit is Adj + Ctl { Flip(q); Flip(q); }
operation Main() : Unit {
    use (c, q) = (Qubit(), Qubit());
    Controlled Twice([c], q);
}

//// two exports of one name, where it is not used
// expect: 100
namespace Metric { function Step() : Int { 100 } }
namespace Imperial { function Step() : Int { 12 } }
namespace Scales { export Metric.Step; }
namespace Scales { export Imperial.Step; } // warning: ExportClash
namespace App { function Main() : Int { Metric.Step() } }

//// two exports of one name, however it is reached
namespace Metric { function Step() : Int { 100 } }
namespace Imperial { function Step() : Int { 12 } }
namespace Scales { export Metric.Step, Imperial.Step; }
namespace Outer { export Scales.Step as Stride; }
namespace App {
    import Scales.*;
    function Main() : Int {
        Step() // error: AmbiguousName
            + Outer.Stride() // error: AmbiguousName
    }
}

//// two namespaces exported under one name
namespace Metric { function Step() : Int { 100 } }
namespace Imperial { function Step() : Int { 12 } }
namespace Scales { export Metric as Units, Imperial as Units; }
namespace App { function Main() : Int { Scales.Units.Step() } } // error: AmbiguousName

//// names that are given twice
// expect: 7
namespace A.Inner { function One1() : Int { 1 } }
namespace A {
    function Inner() : Int { 2 } // warning: Duplicate
    function Four() : Int { 4 }
    export Four, Four; // warning: ExportClash
    operation Probe() : Unit { body intrinsic; }
}
namespace B {
    import A.Four, A.Four; // warning: Duplicate
    function One1() : Int { 0 }
    export A.Inner.One1; // warning: ExportClash
    export Std.Math as Maths; // warning: ExportClash
    operation Probe() : Unit { body intrinsic; } // warning: Duplicate
    function Main() : Int { A.Inner.One1() + A.Inner() + Four() + One1() }
}

//// a declaration that the standard library has too
// expect: 3.0
namespace Std.Math { function PI() : Double { 3.0 } } // warning: Duplicate
namespace App { function Main() : Double { Std.Math.PI() } }

//// classes with the wrong arguments
// expect: true
function Same<'T : Eq[Int]>(a : 'T) : Bool { a == a } // warning: ClassArgument
function Power<'T : Exp>(a : 'T) : 'T { a ^ a } // warning: ClassArgument
function Main() : Bool { Same(Power(2)) }

//// a jump in a condition or a fixup block
// expect: 1
function Main() : Int {
    mutable turns = 0;
    repeat { turns += 1; } until false fixup { break; } // warning: MisplacedJump
    for _ in 0..1 {
        while { continue; true } { turns += 10; } // warning: MisplacedJump
    }
    turns
}

//// a conjugation straight after parallel
// expect: 5
operation Main() : Int {
    parallel within { } apply { 5 } // warning: Syntax
}

//// a keyword as a name, and a comment that documents nothing
// expect: 2
function Main() : Int {
    /// Two. // warning: FloatingDocComment
    let self = 2; // warning: ReservedName
    self
}

//// controls that hide a parameter
// expect: ()
operation Skip(q : Qubit) : Unit is Ctl {
    body ... {}
    controlled (q, ...) {} // warning: Duplicate
}
operation Main() : Unit {}

//// a configuration key that is computed
// expect: 4
function Main() : Int { Std.Core.ConfigValue("a" + "b", 4) } // warning: ConfigValue
