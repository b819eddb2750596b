namespace Microsoft.Quantum.Intrinsic {
    export Std.Intrinsic.I, Std.Intrinsic.X, Std.Intrinsic.Y, Std.Intrinsic.Z, Std.Intrinsic.H, Std.Intrinsic.S;
    export Std.Intrinsic.T, Std.Intrinsic.CNOT, Std.Intrinsic.CCNOT, Std.Intrinsic.SWAP;
    export Std.Intrinsic.R, Std.Intrinsic.Rx, Std.Intrinsic.Ry, Std.Intrinsic.Rz, Std.Intrinsic.R1, Std.Intrinsic.RFrac;
    export Std.Intrinsic.R1Frac, Std.Intrinsic.Rxx, Std.Intrinsic.Ryy, Std.Intrinsic.Rzz, Std.Intrinsic.Exp;
    export Std.Intrinsic.M, Std.Intrinsic.Measure, Std.Intrinsic.Reset, Std.Intrinsic.ResetAll, Std.Intrinsic.Message;
    export Microsoft.Quantum.Diagnostics.AssertMeasurement as Assert;
    export Microsoft.Quantum.Diagnostics.AssertMeasurementProbability as AssertProb;
    export Microsoft.Quantum.Random.DrawCategorical as Random;

    /// e^(i·π·numerator·P/2^power), where P is the product of the Paulis.
    operation ExpFrac(paulis : Pauli[], numerator : Int, power : Int, qubits : Qubit[]) : Unit is Adj + Ctl {
        let turns = Std.Convert.IntAsDouble(numerator) / 2.0^Std.Convert.IntAsDouble(power);
        Exp(paulis, Std.Math.PI() * turns, qubits);
    }
}
