namespace Microsoft.Quantum.Measurement {
    export Std.Measurement.MResetX, Std.Measurement.MResetY, Std.Measurement.MResetZ, Std.Measurement.MeasureAllZ;
    export Std.Measurement.MeasureEachZ, Std.Measurement.MeasureEachZ as MultiM;

    operation MeasurePaulis(paulis : Pauli[][], target : Qubit[], gadget : ((Pauli[], Qubit[]) => Result)) : Result[] {
        Std.Arrays.ForEach(gadget(_, target), paulis)
    }

    /// As `Measure`, but only one extra qubit is measured.
    operation MeasureWithScratch(pauli : Pauli[], target : Qubit[]) : Result {
        use scratch = Qubit();
        H(scratch);
        Controlled ApplyPauli([scratch], (pauli, target));
        MResetX(scratch)
    }

    operation SetToBasisState(desired : Result, target : Qubit) : Unit {
        if M(target) != desired { X(target); }
    }
}
