namespace Std.Convert {
    import Std.Arrays.Mapped;
    import Std.Math.AbsComplex, Std.Math.ArgComplex, Std.Math.ComplexPolar, Std.Math.Cos, Std.Math.Sin;

    function IntAsDouble(number : Int) : Double { body intrinsic; }
    function IntAsBigInt(number : Int) : BigInt { body intrinsic; }
    function BigIntAsInt(number : BigInt) : Int { body intrinsic; }
    function DoubleAsStringWithPrecision(input : Double, precision : Int) : String { body intrinsic; }

    function ResultAsBool(input : Result) : Bool { input == One }
    function BoolAsResult(input : Bool) : Result { input ? One | Zero }
    function ResultArrayAsBoolArray(input : Result[]) : Bool[] { Mapped(ResultAsBool, input) }
    function BoolArrayAsResultArray(input : Bool[]) : Result[] { Mapped(BoolAsResult, input) }

    /// Reads up to 63 results, least significant first.
    function ResultArrayAsInt(results : Result[]) : Int { BoolArrayAsInt(ResultArrayAsBoolArray(results)) }

    /// Reads up to 63 bits, least significant first.
    function BoolArrayAsInt(bits : Bool[]) : Int {
        if Length(bits) > 63 { fail $"{Length(bits)} bits do not fit in an Int, which holds 63."; }
        mutable number = 0;
        for i in 0..Length(bits) - 1 {
            if bits[i] { set number += 1 <<< i; }
        }
        number
    }

    /// Reads any number of bits, least significant first.
    function BoolArrayAsBigInt(boolArray : Bool[]) : BigInt {
        mutable number = 0L;
        for i in 0..Length(boolArray) - 1 {
            if boolArray[i] { set number += 1L <<< i; }
        }
        number
    }

    /// Exactly `bits` bits, least significant first.
    function IntAsBoolArray(number : Int, bits : Int) : Bool[] {
        mutable digits = [];
        mutable rest = number;
        for _ in 1..bits {
            set digits += [(rest &&& 1) == 1];
            set rest >>>= 1;
        }
        if rest != 0 or bits < 0 { fail $"{number} is not an unsigned number of {bits} bits."; }
        digits
    }

    /// Exactly `bits` bits, least significant first.
    function BigIntAsBoolArray(number : BigInt, bits : Int) : Bool[] {
        if bits < 0 or number >>> bits != 0L { fail $"{number} is not an unsigned number of {bits} bits."; }
        mutable digits = [false, size = bits];
        // Each BigInt operation makes a new number, so the bits are taken 30 at a time.
        for low in 0..30..bits - 1 {
            mutable word = BigIntAsInt((number >>> low) &&& 0x3FFFFFFFL);
            mutable i = low;
            while word != 0 {
                set digits w/= i <- (word &&& 1) == 1;
                set word >>>= 1;
                set i += 1;
            }
        }
        digits
    }

    function ComplexAsComplexPolar(input : Complex) : ComplexPolar {
        ComplexPolar(AbsComplex(input), ArgComplex(input))
    }

    function ComplexPolarAsComplex(input : ComplexPolar) : Complex {
        Complex(input.Magnitude * Cos(input.Argument), input.Magnitude * Sin(input.Argument))
    }
}
