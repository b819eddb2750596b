namespace Microsoft.Quantum.Arithmetic {
    import Std.Arrays.Reversed, Std.Arrays.Tail;
    import Std.ResourceEstimation.IsResourceEstimating;
    import Microsoft.Quantum.Canon.QFTLE;
    import Microsoft.Quantum.Diagnostics.AssertMeasurement, Microsoft.Quantum.Diagnostics.AssertMeasurementProbability;

    newtype LittleEndian = Qubit[];
    newtype BigEndian = Qubit[];

    /// A little-endian register after `QFTLE`.
    newtype PhaseLittleEndian = Qubit[];

    /// Two's complement.
    newtype SignedLittleEndian = LittleEndian;

    function BigEndianAsLittleEndian(input : BigEndian) : LittleEndian { LittleEndian(Reversed(input!)) }
    function LittleEndianAsBigEndian(input : LittleEndian) : BigEndian { BigEndian(Reversed(input!)) }

    /// Also resets the register.
    operation MeasureInteger(target : LittleEndian) : Int { Std.Measurement.MeasureInteger(target!) }

    operation ApplyXorInPlace(value : Int, target : LittleEndian) : Unit is Adj + Ctl {
        let bits = Microsoft.Quantum.Convert.IntAsBoolArray(value, Length(target!));
        Std.Canon.ApplyPauliFromBitString(PauliX, true, bits, target!);
    }

    operation ReflectAboutInteger(index : Int, reg : LittleEndian) : Unit is Adj + Ctl {
        Std.Arithmetic.ReflectAboutInteger(index, reg!);
    }

    operation CopyMostSignificantBit(from : LittleEndian, target : Qubit) : Unit is Adj { CNOT(Tail(from!), target); }

    operation AssertMostSignificantBit(value : Result, number : LittleEndian) : Unit is Adj + Ctl {
        AssertMeasurement([PauliZ], [Tail(number!)], value, $"The most significant bit is not {value}.");
    }

    operation AssertPhaseLessThan(value : Int, number : PhaseLittleEndian) : Unit is Adj + Ctl {
        if not IsResourceEstimating() {
            use less = Qubit();
            within {
                Adjoint QFTLE(LittleEndian(number!));
                FlipIfBelow(value, number!, less);
            } apply {
                AssertMeasurement([PauliZ], [less], One, $"The register is not less than {value}.");
            }
        }
    }

    operation AssertProbInt(stateIndex : Int, expected : Double, qubits : LittleEndian, tolerance : Double) : Unit {
        if not IsResourceEstimating() {
            use matches = Qubit();
            within {
                Std.Canon.ApplyControlledOnInt(stateIndex, X, qubits!, matches);
            } apply {
                let message = $"The state {stateIndex} does not have the expected probability.";
                AssertMeasurementProbability([PauliZ], [matches], One, expected, message, tolerance);
            }
        }
    }

    operation ApplyReversedOpBE(op : (BigEndian => Unit), register : LittleEndian) : Unit {
        op(LittleEndianAsBigEndian(register));
    }

    operation ApplyReversedOpBEA(op : (BigEndian => Unit is Adj), register : LittleEndian) : Unit is Adj {
        op(LittleEndianAsBigEndian(register));
    }

    operation ApplyReversedOpBEC(op : (BigEndian => Unit is Ctl), register : LittleEndian) : Unit is Ctl {
        op(LittleEndianAsBigEndian(register));
    }

    operation ApplyReversedOpBECA(op : (BigEndian => Unit is Adj + Ctl), register : LittleEndian) : Unit is Adj + Ctl {
        op(LittleEndianAsBigEndian(register));
    }

    operation ApplyReversedOpLE(op : (LittleEndian => Unit), register : BigEndian) : Unit {
        op(BigEndianAsLittleEndian(register));
    }

    operation ApplyReversedOpLEA(op : (LittleEndian => Unit is Adj), register : BigEndian) : Unit is Adj {
        op(BigEndianAsLittleEndian(register));
    }

    operation ApplyReversedOpLEC(op : (LittleEndian => Unit is Ctl), register : BigEndian) : Unit is Ctl {
        op(BigEndianAsLittleEndian(register));
    }

    operation ApplyReversedOpLECA(op : (LittleEndian => Unit is Adj + Ctl), register : BigEndian) : Unit is Adj + Ctl {
        op(BigEndianAsLittleEndian(register));
    }

    function ReversedOpBE(op : (BigEndian => Unit)) : (LittleEndian => Unit) { ApplyReversedOpBE(op, _) }

    function ReversedOpBEA(op : (BigEndian => Unit is Adj)) : (LittleEndian => Unit is Adj) {
        ApplyReversedOpBEA(op, _)
    }

    function ReversedOpBEC(op : (BigEndian => Unit is Ctl)) : (LittleEndian => Unit is Ctl) {
        ApplyReversedOpBEC(op, _)
    }

    function ReversedOpBECA(op : (BigEndian => Unit is Adj + Ctl)) : (LittleEndian => Unit is Adj + Ctl) {
        ApplyReversedOpBECA(op, _)
    }

    function ReversedOpLE(op : (LittleEndian => Unit)) : (BigEndian => Unit) { ApplyReversedOpLE(op, _) }

    function ReversedOpLEA(op : (LittleEndian => Unit is Adj)) : (BigEndian => Unit is Adj) {
        ApplyReversedOpLEA(op, _)
    }

    function ReversedOpLEC(op : (LittleEndian => Unit is Ctl)) : (BigEndian => Unit is Ctl) {
        ApplyReversedOpLEC(op, _)
    }

    function ReversedOpLECA(op : (LittleEndian => Unit is Adj + Ctl)) : (BigEndian => Unit is Adj + Ctl) {
        ApplyReversedOpLECA(op, _)
    }

    operation ApplyPhaseLEOperationOnLE(op : (PhaseLittleEndian => Unit), target : LittleEndian) : Unit {
        within { QFTLE(target); } apply { op(PhaseLittleEndian(target!)); }
    }

    operation ApplyPhaseLEOperationOnLEA(op : (PhaseLittleEndian => Unit is Adj), target : LittleEndian) : Unit is Adj {
        within { QFTLE(target); } apply { op(PhaseLittleEndian(target!)); }
    }

    operation ApplyPhaseLEOperationOnLEC(op : (PhaseLittleEndian => Unit is Ctl), target : LittleEndian) : Unit is Ctl {
        within { QFTLE(target); } apply { op(PhaseLittleEndian(target!)); }
    }

    operation ApplyPhaseLEOperationOnLECA(
        op : (PhaseLittleEndian => Unit is Adj + Ctl),
        target : LittleEndian
    ) : Unit is Adj + Ctl {
        within { QFTLE(target); } apply { op(PhaseLittleEndian(target!)); }
    }

    operation ApplyLEOperationOnPhaseLE(op : (LittleEndian => Unit), target : PhaseLittleEndian) : Unit {
        within { Adjoint QFTLE(LittleEndian(target!)); } apply { op(LittleEndian(target!)); }
    }

    operation ApplyLEOperationOnPhaseLEA(op : (LittleEndian => Unit is Adj), target : PhaseLittleEndian) : Unit is Adj {
        within { Adjoint QFTLE(LittleEndian(target!)); } apply { op(LittleEndian(target!)); }
    }

    operation ApplyLEOperationOnPhaseLEC(op : (LittleEndian => Unit is Ctl), target : PhaseLittleEndian) : Unit is Ctl {
        within { Adjoint QFTLE(LittleEndian(target!)); } apply { op(LittleEndian(target!)); }
    }

    operation ApplyLEOperationOnPhaseLECA(
        op : (LittleEndian => Unit is Adj + Ctl),
        target : PhaseLittleEndian
    ) : Unit is Adj + Ctl {
        within { Adjoint QFTLE(LittleEndian(target!)); } apply { op(LittleEndian(target!)); }
    }
}
