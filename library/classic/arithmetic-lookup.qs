namespace Microsoft.Quantum.Arithmetic {
    import Std.Arrays.Fold, Std.Arrays.Mapped, Std.Arrays.MappedOverRange, Std.Arrays.Zipped;
    import Std.Convert.IntAsDouble;
    import Std.Math.AbsD, Std.Math.BitSizeI, Std.Math.Ceiling, Std.Math.Floor, Std.Math.Lg, Std.Math.MaxD;
    import Std.Math.MaxI, Std.Math.RoundHalfAwayFromZero;
    import Microsoft.Quantum.Convert.FixedPointAsBoolArray;

    newtype FunctionWithLookupTable = (
        IntegerBitsIn : Int,
        FractionalBitsIn : Int,
        IntegerBitsOut : Int,
        FractionalBitsOut : Int,
        Apply : ((FixedPoint, FixedPoint) => Unit is Adj)
    );

    /// Tabulates the function at every fixed-point number of the domain. Other inputs leave the output alone.
    function ApplyFunctionWithLookupTable(
        func : (Double -> Double),
        domain : (Double, Double),
        epsIn : Double,
        epsOut : Double
    ) : FunctionWithLookupTable {
        let (low, high) = domain;
        if not (low <= high) { fail $"A domain from {low} cannot end at {high}."; }
        let (fineIn, fineOut) = (FractionalBitsFor(epsIn), FractionalBitsFor(epsOut));
        let scale = 2.0^IntAsDouble(fineIn);
        let steps = RoundHalfAwayFromZero(low * scale)..RoundHalfAwayFromZero(high * scale);
        let inputs = MappedOverRange(step -> IntAsDouble(step) / scale, steps);
        let outputs = Mapped(func, inputs);
        let (wideIn, wideOut) = (IntegerBitsFor(inputs, epsIn), IntegerBitsFor(outputs, epsOut));
        let table = Zipped(
            Mapped(FixedPointAsBoolArray(wideIn, fineIn, _), inputs),
            Mapped(FixedPointAsBoolArray(wideOut, fineOut, _), outputs)
        );
        FunctionWithLookupTable(wideIn, fineIn, wideOut, fineOut, ApplyTable(table, _, _))
    }

    internal function FractionalBitsFor(error : Double) : Int {
        if not (error > 0.0) { fail $"The allowed error must be positive, but was {error}."; }
        MaxI(0, Ceiling(-Lg(error)))
    }

    /// With the sign, and with room for a value that is rounded up.
    internal function IntegerBitsFor(values : Double[], error : Double) : Int {
        BitSizeI(Floor(Fold(MaxD, 0.0, Mapped(AbsD, values)) + error / 2.0)) + 1
    }

    internal operation ApplyTable(table : (Bool[], Bool[])[], input : FixedPoint, output : FixedPoint) : Unit is Adj {
        for (address, bits) in table {
            WidthFact("input", input::Register, Length(address));
            WidthFact("output", output::Register, Length(bits));
            let write = Std.Canon.ApplyPauliFromBitString(PauliX, true, bits, _);
            Std.Canon.ApplyControlledOnBitString(address, write, input::Register, output::Register);
        }
    }
}
