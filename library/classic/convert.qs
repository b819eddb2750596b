namespace Microsoft.Quantum.Convert {
    import Std.Arrays.Mapped, Std.Arrays.MappedOverRange;
    import Microsoft.Quantum.Bitwise.XBits, Microsoft.Quantum.Bitwise.ZBits;

    export Std.Convert.BoolArrayAsInt, Std.Convert.BoolArrayAsResultArray, Std.Convert.BoolAsResult;
    export Std.Convert.IntAsBigInt, Std.Convert.IntAsDouble, Std.Convert.ResultArrayAsBoolArray;
    export Std.Convert.ResultArrayAsInt, Std.Convert.ResultAsBool;
    export Std.Math.Truncate as DoubleAsInt;

    @Until(14)
    export Std.Convert.IntAsBoolArray;

    /// Low bit first. The one number 2^bits is let through, as all false.
    @Since(15)
    function IntAsBoolArray(number : Int, bits : Int) : Bool[] {
        Std.Convert.IntAsBoolArray(bits >= 0 and bits < 63 and number == 1 <<< bits ? 0 | number, bits)
    }

    /// Two's complement, low bit first, in the fewest whole bytes.
    function BigIntAsBoolArray(a : BigInt) : Bool[] {
        let bytes = Std.Math.BitSizeL(a < 0L ? -a - 1L | a) / 8 + 1;
        MappedOverRange(bit -> ((a >>> bit) &&& 1L) == 1L, 0..8 * bytes - 1)
    }

    /// Low bit first. The last bit is a sign only where it completes a byte.
    function BoolArrayAsBigInt(a : Bool[]) : BigInt {
        let (count, unsigned) = (Length(a), Std.Convert.BoolArrayAsBigInt(a));
        count > 0 and count % 8 == 0 and a[count - 1] ? unsigned - (1L <<< count) | unsigned
    }

    function MaybeBigIntAsInt(a : BigInt) : (Int, Bool) {
        let limit = 1L <<< 63;
        -limit <= a and a < limit ? (Std.Convert.BigIntAsInt(a), true) | (0, false)
    }

    function BigIntAsString(a : BigInt) : String { $"{a}" }
    function BoolAsString(a : Bool) : String { $"{a}" }
    function DoubleAsString(a : Double) : String { $"{a}" }
    function IntAsString(a : Int) : String { $"{a}" }

    /// The format is one of .NET's, such as "F3", "0.##" or "x = {0:F3}".
    function DoubleAsStringWithFormat(a : Double, fmt : String) : String { body intrinsic; }
    function IntAsStringWithFormat(a : Int, fmt : String) : String { body intrinsic; }

    function BoolArrayAsPauli(pauli : Pauli, bitApply : Bool, bits : Bool[]) : Pauli[] {
        Mapped(bit -> bit == bitApply ? pauli | PauliI, bits)
    }

    /// Two bits a Pauli, the first lowest: I, X, Z and Y count from 0 to 3.
    function PauliArrayAsInt(paulis : Pauli[]) : Int {
        if Length(paulis) > 31 { fail $"An Int holds at most 31 Paulis, but {Length(paulis)} were given."; }
        mutable packed = 0;
        for pauli in paulis[...-1...] {
            set packed = 4 * packed + XBits([pauli]) + 2 * ZBits([pauli]);
        }
        packed
    }

    function RangeAsIntArray(range : Range) : Int[] { MappedOverRange(value -> value, range) }

    operation Call<'Input, 'Output>(fn : ('Input -> 'Output), input : 'Input) : 'Output { fn(input) }
    function FunctionAsOperation<'Input, 'Output>(fn : ('Input -> 'Output)) : ('Input => 'Output) { Call(fn, _) }

    /// The nearest multiple of 2^-fractionalBits, in two's complement with the low bit first.
    function FixedPointAsBoolArray(integerBits : Int, fractionalBits : Int, value : Double) : Bool[] {
        let scaled = Std.Math.RoundHalfAwayFromZero(value * 2.0^IntAsDouble(fractionalBits));
        MappedOverRange(bit -> ((scaled >>> Std.Math.MinI(bit, 63)) &&& 1) == 1, 0..integerBits + fractionalBits - 1)
    }

    function BoolArrayAsFixedPoint(integerBits : Int, bits : Bool[]) : Double {
        let count = Length(bits);
        mutable value = 0.0;
        for bit in 0..count - 1 {
            let weight = 2.0^IntAsDouble(bit + integerBits - count);
            if bits[bit] { set value += bit == count - 1 ? -weight | weight; }
        }
        value
    }

    function DoubleAsFixedPoint(integerBits : Int, fractionalBits : Int, value : Double) : Double {
        BoolArrayAsFixedPoint(integerBits, FixedPointAsBoolArray(integerBits, fractionalBits, value))
    }
}
