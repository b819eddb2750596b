namespace Std.Math {
    function Sin(theta : Double) : Double { body intrinsic; }
    function Cos(theta : Double) : Double { body intrinsic; }
    function Tan(d : Double) : Double { body intrinsic; }
    function ArcSin(y : Double) : Double { body intrinsic; }
    function ArcCos(x : Double) : Double { body intrinsic; }
    function ArcTan(d : Double) : Double { body intrinsic; }
    function ArcTan2(y : Double, x : Double) : Double { body intrinsic; }
    function Sinh(d : Double) : Double { body intrinsic; }
    function Cosh(d : Double) : Double { body intrinsic; }
    function Tanh(d : Double) : Double { body intrinsic; }
    function Sqrt(d : Double) : Double { body intrinsic; }
    function Log(input : Double) : Double { body intrinsic; }
    function Truncate(value : Double) : Int { body intrinsic; }
    function PI() : Double { 3.141592653589793 }
}
