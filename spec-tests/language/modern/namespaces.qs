//// imports, aliases and globs
// dialect: detect modern
namespace Tools.Inner { function One1() : Int { 1 } function Two() : Int { 2 } }
namespace App {
    import Tools.Inner.One1 as Uno, Tools.Inner as In, Std.*;
    open Microsoft.Quantum.Convert;
    function Main() : (Int, Int, Double) { (Uno(), In.Two(), Math.AbsD(IntAsDouble(-3))) } // expect: (1, 2, 3.0)
}

//// a program's own names outrank the library's
function Length(n : Int) : Int { n }
function H() : Int { 2 }
function Main() : Int { Length(H()) } // expect: 2

//// two opens can clash
namespace A { function F() : Int { 1 } }
namespace B { function F() : Int { 2 } }
namespace App {
    open A;
    open B;
    function Main() : Int { F() } // error: AmbiguousName
}

//// gates with no open point to modern Q#
// dialect: detect modern
namespace App {
    @EntryPoint()
    operation Start() : Unit { use q = Qubit(); Z(q); Message($"{true}"); } // prints: true
}

//// attributes
@Config(Base) function Pick() : Int { 1 }
@Config(Unrestricted) function Pick() : Int { 2 }
@SimulatableIntrinsic() operation Custom() : Int { 10 }
operation Main() : Int { Pick() + Custom() } // expect: 12

//// an unknown attribute
@Entrypoint() // error: UnknownAttribute
operation Main() : Unit { }

//// a name is declared once
function Main() : Unit { }
function Main() : Unit { } // error: Duplicate

//// a namespace is opened relative to the current one
namespace App.Parts { function Two() : Int { 2 } }
namespace App {
    import Parts.*;
    function Main() : Int { Two() } // expect: 2
}

//// an exported namespace has a second name
namespace Deep.Down { function Two() : Int { 2 } }
namespace Front { export Deep.Down as Door, Front; }
namespace App {
    open Front.Door;
    function Main() : Int { Two() + Front.Front.Door.Two() } // expect: 4
}

//// an export that names only itself
export Nowhere; // error: UnknownName
function Main() : Int { 1 }
