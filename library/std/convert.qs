namespace Std.Convert {
    function IntAsDouble(number : Int) : Double { body intrinsic; }
    function IntAsBigInt(number : Int) : BigInt { body intrinsic; }
    function BigIntAsInt(number : BigInt) : Int { body intrinsic; }
    function DoubleAsStringWithPrecision(input : Double, precision : Int) : String { body intrinsic; }
}
