namespace Microsoft.Quantum.Primitive {
    export Std.Intrinsic.I, Std.Intrinsic.X, Std.Intrinsic.Y, Std.Intrinsic.Z, Std.Intrinsic.H, Std.Intrinsic.S;
    export Std.Intrinsic.T, Std.Intrinsic.CNOT, Std.Intrinsic.CCNOT, Std.Intrinsic.SWAP;
    export Std.Intrinsic.R, Std.Intrinsic.Rx, Std.Intrinsic.Ry, Std.Intrinsic.Rz, Std.Intrinsic.R1, Std.Intrinsic.RFrac;
    export Std.Intrinsic.R1Frac, Std.Intrinsic.Exp;
    export Std.Intrinsic.M, Std.Intrinsic.Measure, Std.Intrinsic.Reset, Std.Intrinsic.ResetAll, Std.Intrinsic.Message;
    export Microsoft.Quantum.Intrinsic.Assert, Microsoft.Quantum.Intrinsic.AssertProb;
    export Microsoft.Quantum.Intrinsic.ExpFrac, Microsoft.Quantum.Intrinsic.Random;

    operation MultiX(qubits : Qubit[]) : Unit is Adj + Ctl {
        for qubit in qubits { X(qubit); }
    }
}
