namespace Microsoft.Quantum.Logical {
    import Std.Math.AbsD, Std.Math.ComplexPolar, Std.Math.MinI;

    export Std.Logical.Xor;

    function And(a : Bool, b : Bool) : Bool { a and b }
    function Or(a : Bool, b : Bool) : Bool { a or b }
    function Not(value : Bool) : Bool { not value }
    function Conditioned<'T>(condition : Bool, ifTrue : 'T, ifFalse : 'T) : 'T { condition ? ifTrue | ifFalse }

    function EqualB(a : Bool, b : Bool) : Bool { a == b }
    function EqualI(a : Int, b : Int) : Bool { a == b }
    function EqualL(a : BigInt, b : BigInt) : Bool { a == b }
    function EqualD(a : Double, b : Double) : Bool { a == b }
    function EqualR(a : Result, b : Result) : Bool { a == b }
    function EqualC(a : Complex, b : Complex) : Bool { a.Real == b.Real and a.Imag == b.Imag }
    function NearlyEqualD(a : Double, b : Double) : Bool { AbsD(a - b) < 1e-12 }

    function EqualCP(a : ComplexPolar, b : ComplexPolar) : Bool {
        EqualC(Std.Convert.ComplexPolarAsComplex(a), Std.Convert.ComplexPolarAsComplex(b))
    }

    function NotEqualB(a : Bool, b : Bool) : Bool { a != b }
    function NotEqualI(a : Int, b : Int) : Bool { a != b }
    function NotEqualL(a : BigInt, b : BigInt) : Bool { a != b }
    function NotEqualD(a : Double, b : Double) : Bool { a != b }
    function NotEqualR(a : Result, b : Result) : Bool { a != b }
    function NotEqualC(a : Complex, b : Complex) : Bool { not EqualC(a, b) }
    function NotEqualCP(a : ComplexPolar, b : ComplexPolar) : Bool { not EqualCP(a, b) }
    function NotNearlyEqualD(a : Double, b : Double) : Bool { not NearlyEqualD(a, b) }

    function GreaterThanI(a : Int, b : Int) : Bool { a > b }
    function GreaterThanL(a : BigInt, b : BigInt) : Bool { a > b }
    function GreaterThanD(a : Double, b : Double) : Bool { a > b }
    function GreaterThanOrEqualI(a : Int, b : Int) : Bool { a >= b }
    function GreaterThanOrEqualL(a : BigInt, b : BigInt) : Bool { a >= b }
    function GreaterThanOrEqualD(a : Double, b : Double) : Bool { a >= b }
    function LessThanI(a : Int, b : Int) : Bool { a < b }
    function LessThanL(a : BigInt, b : BigInt) : Bool { a < b }
    function LessThanD(a : Double, b : Double) : Bool { a < b }
    function LessThanOrEqualI(a : Int, b : Int) : Bool { a <= b }
    function LessThanOrEqualL(a : BigInt, b : BigInt) : Bool { a <= b }
    function LessThanOrEqualD(a : Double, b : Double) : Bool { a <= b }

    /// Extends a "less than or equal" on items to arrays, in dictionary order.
    function LexographicComparison<'T>(elementComparison : (('T, 'T) -> Bool)) : (('T[], 'T[]) -> Bool) {
        ComesNoLater(elementComparison, _, _)
    }

    internal function ComesNoLater<'T>(atMost : (('T, 'T) -> Bool), left : 'T[], right : 'T[]) : Bool {
        for i in 0..MinI(Length(left), Length(right)) - 1 {
            let forward = atMost(left[i], right[i]);
            if forward != atMost(right[i], left[i]) { return forward; }
        }
        Length(left) <= Length(right)
    }
}
