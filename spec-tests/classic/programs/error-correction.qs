namespace Tests.ErrorCorrection {
    open Microsoft.Quantum.Arrays;
    open Microsoft.Quantum.Canon;
    open Microsoft.Quantum.Diagnostics;
    open Microsoft.Quantum.ErrorCorrection;
    open Microsoft.Quantum.Intrinsic;
    open Tests.Support;

    /// A qubit in a general state comes through each error.
    operation Survives(
        encode : EncodeOp,
        decode : DecodeOp,
        recover : (LogicalRegister => Unit),
        errors : Pauli[][]
    ) : Unit {
        for error in errors {
            use (data, scratch) = (Qubit(), Qubit[Length(error) - 1]);
            within {
                Ry(1.0, data);
                T(data);
            } apply {
                let register = encode!([data], scratch);
                ApplyPauli(error, register!);
                recover(register);
                let (decoded, _) = decode!(register);
                Is(decoded, $"{[data]}");
            }
            AssertAllZero([data] + scratch);
        }
    }

    @Test("QuantumSimulator")
    operation BitFlip() : Unit {
        let (encode, decode, _) = BitFlipCode()!;
        let errors = MappedOverRange(EmbedPauli(PauliX, _, 3), 0..2) + [[PauliI, size = 3]];
        Survives(encode, decode, Recover(BitFlipCode(), BitFlipRecoveryFn(), _), errors);
    }

    @Test("QuantumSimulator")
    operation FiveQubits() : Unit {
        let (encode, decode, _) = FiveQubitCode()!;
        Survives(encode, decode, Recover(FiveQubitCode(), FiveQubitCodeRecoveryFn(), _), WeightOnePaulis(5));
        Is(FiveQubitCodeRecoveryFn()!(Syndrome([Zero, Zero, Zero, One])), $"{EmbedPauli(PauliX, 0, 5)}");
    }

    @Test("QuantumSimulator")
    operation Steane() : Unit {
        let (encode, decode, _, _) = SteaneCode()!;
        let (fnX, fnZ) = SteaneCodeRecoveryFns();
        Survives(encode, decode, RecoverCSS(SteaneCode(), fnX, fnZ, _), WeightOnePaulis(7));
    }
}
