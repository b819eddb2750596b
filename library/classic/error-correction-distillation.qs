/// The magic state here is cos(π/8)|0⟩ + sin(π/8)|1⟩, which H leaves alone.
namespace Microsoft.Quantum.ErrorCorrection {
    import Std.Convert.ResultArrayAsInt;
    import Std.Math.PI;

    /// Turns the data about Y by π/4 if the parity of Y on both qubits is Zero, and by -π/4 if it is One.
    internal operation ConsumeMagicState(data : Qubit, magic : Qubit) : Result {
        let parity = Measure([PauliY, PauliY], [data, magic]);
        if MResetZ(magic) == One { Y(data); }
        parity
    }

    /// Ry(π/4) from Clifford gates, measurements and a magic state, which ends as |0⟩. The adjoint uses up one too.
    operation InjectPi4YRotation(data : Qubit, magic : Qubit) : Unit is Adj {
        body ... {
            if ConsumeMagicState(data, magic) == One { Ry(PI() / 2.0, data); }
        }
        adjoint ... {
            if ConsumeMagicState(data, magic) == Zero { Ry(-PI() / 2.0, data); }
        }
    }

    /// Corrects and decodes. The Ints are where the X and the Z stabilizers saw an error, or -1.
    operation _ExtractLogicalQubitFromSteaneCode(code : LogicalRegister) : (Qubit, Int, Int) {
        let (_, _, measureX, measureZ) = SteaneCode()!;
        let (ofX, ofZ) = (measureX!(code), measureZ!(code));
        ApplyPauli(SteaneCodeRecoveryX(ofX), code!);
        ApplyPauli(SteaneCodeRecoveryZ(ofZ), code!);
        let (data, _) = DecodeFromSteaneCode(code);
        (data[0], ResultArrayAsInt(ofX!) - 1, ResultArrayAsInt(ofZ!) - 1)
    }

    /// Knill's protocol (quant-ph/0402171): encodes the first of 15 magic states in the Steane code, and spends the
    /// other 14 on measuring its logical H. If the result is true, the first qubit holds a better magic state.
    operation KnillDistill(roughMagic : Qubit[]) : Bool {
        if Length(roughMagic) != 15 { fail $"Distillation needs 15 qubits, but was given {Length(roughMagic)}."; }
        use (scratch, control) = (Qubit[6], Qubit());
        let code = EncodeIntoSteaneCode(roughMagic[...0], scratch);
        H(control);
        for (i, qubit) in Std.Arrays.Enumerated(code!) {
            Adjoint InjectPi4YRotation(qubit, roughMagic[1 + i]);
            CZ(control, qubit);
            InjectPi4YRotation(qubit, roughMagic[8 + i]);
        }
        let isMagic = MResetX(control) == Zero;
        let (_, placeX, placeZ) = _ExtractLogicalQubitFromSteaneCode(code);
        ResetAll(scratch);
        isMagic and placeX == -1 and placeZ == -1
    }
}
