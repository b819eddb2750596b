namespace Std.Measurement {
    import Std.Convert.BoolArrayAsBigInt, Std.Convert.ResultArrayAsBoolArray, Std.Convert.ResultArrayAsInt;

    operation MResetZ(target : Qubit) : Result { body intrinsic; }
    operation IsLossResult(res : Result) : Bool { body intrinsic; }

    operation MResetX(target : Qubit) : Result {
        H(target);
        MResetZ(target)
    }

    operation MResetY(target : Qubit) : Result {
        Adjoint S(target);
        H(target);
        MResetZ(target)
    }

    /// The result, and whether the qubit had been lost.
    operation MResetZChecked(target : Qubit) : (Result, Bool) {
        let result = MResetZ(target);
        (result, IsLossResult(result))
    }

    /// One joint measurement, of the register's parity.
    operation MeasureAllZ(register : Qubit[]) : Result {
        Measure([PauliZ, size = Length(register)], register)
    }

    operation MeasureEachZ(register : Qubit[]) : Result[] {
        mutable results = [];
        for qubit in register { set results += [M(qubit)]; }
        results
    }

    operation MResetEachZ(register : Qubit[]) : Result[] {
        mutable results = [];
        for qubit in register { set results += [MResetZ(qubit)]; }
        results
    }

    /// Reads a little-endian register and resets it.
    operation MeasureInteger(target : Qubit[]) : Int {
        if Length(target) > 63 { fail $"{Length(target)} qubits do not fit in an Int; use MeasureBigInt."; }
        ResultArrayAsInt(MResetEachZ(target))
    }

    /// Reads a little-endian register of any width and resets it.
    operation MeasureBigInt(target : Qubit[]) : BigInt {
        BoolArrayAsBigInt(ResultArrayAsBoolArray(MResetEachZ(target)))
    }
}
