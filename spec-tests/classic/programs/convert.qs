namespace Tests.Convert {
    open Microsoft.Quantum.Bitwise;
    open Microsoft.Quantum.Convert;
    open Tests.Support;

    @Test("QuantumSimulator")
    function BigIntsAreSignedBytes() : Unit {
        Is(BoolArrayAsBigInt([true, size = 8]), "-1");
        Is(BoolArrayAsBigInt([true, size = 7]), "127");
        Is(BoolArrayAsBigInt([]), "0");
        for (value, width) in [(0L, 8), (127L, 8), (128L, 16), (-128L, 8), (-129L, 16), (1L <<< 70, 72)] {
            let bits = BigIntAsBoolArray(value);
            Is((Length(bits), BoolArrayAsBigInt(bits)), $"({width}, {value})");
        }
    }

    @Test("QuantumSimulator")
    function Narrowing() : Unit {
        Is(MaybeBigIntAsInt(-(1L <<< 63)), "(-9223372036854775808, True)");
        Is(MaybeBigIntAsInt(1L <<< 63), "(0, False)");
        Is(DoubleAsInt(-3.7), "-3");
    }

    @Test("QuantumSimulator")
    function BitsAreLowFirst() : Unit {
        Is(IntAsBoolArray(6, 3), "[False,True,True]");
        Is(IntAsBoolArray(8, 3), "[False,False,False]");
        Is(ResultArrayAsInt([Zero, One, One]), "6");
    }

    // fails: 9
    @Test("QuantumSimulator")
    function TooFewBits() : Unit { let _ = IntAsBoolArray(9, 3); }

    @Test("QuantumSimulator")
    function Text() : Unit {
        Is([BigIntAsString(5L), BoolAsString(true), DoubleAsString(2.0), IntAsString(-1)], "[5,True,2,-1]");
        Is(DoubleAsStringWithFormat(3.14159, "{0:F2}"), "3.14");
        Is(IntAsStringWithFormat(42, "n={0:D4}"), "n=0042");
    }

    @Test("QuantumSimulator")
    function Paulis() : Unit {
        let paulis = [PauliX, PauliI, PauliY, PauliZ];
        Is(BoolArrayAsPauli(PauliY, false, [true, false]), "[PauliI,PauliY]");
        Is(PauliArrayAsInt(paulis), $"{0b10110001}");
        Is((XBits(paulis), ZBits(paulis)), "(5, 12)");
    }

    @Test("QuantumSimulator")
    function Bits() : Unit {
        Is([And(12, 10), Or(12, 10), Xor(12, 10), Not(12)], "[8,14,6,-13]");
        Is([Parity(248), Parity(3), Parity(-1), Parity(-2)], "[1,0,0,1]");
        Is((LeftShiftedI(3, 2), RightShiftedI(-5, 1), LeftShiftedL(3L, 2), RightShiftedL(9L, 1)), "(12, -3, 12, 4)");
    }

    @Test("QuantumSimulator")
    function FixedPoints() : Unit {
        Is(FixedPointAsBoolArray(2, 2, -1.75), "[True,False,False,True]");
        Is(BoolArrayAsFixedPoint(2, [true, false, false, true]), "-1.75");
        Is((DoubleAsFixedPoint(2, 2, 1.3), DoubleAsFixedPoint(2, 2, 0.7)), "(1.25, 0.75)");
    }

    @Test("QuantumSimulator")
    operation RangesAndCalls() : Unit {
        Is(RangeAsIntArray(7..-3..0), "[7,4,1]");
        Is(Call(Not, 0), "-1");
        Is(FunctionAsOperation(Not)(1), "-2");
    }
}
