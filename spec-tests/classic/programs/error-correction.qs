namespace Tests.ErrorCorrection {
    open Microsoft.Quantum.Arrays;
    open Microsoft.Quantum.Canon;
    open Microsoft.Quantum.Diagnostics;
    open Microsoft.Quantum.ErrorCorrection;
    open Microsoft.Quantum.Intrinsic;
    open Microsoft.Quantum.Math;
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

    @Test("QuantumSimulator")
    operation TheEncodersCanBeCalledAlone() : Unit {
        let five = qs => Ignore(EncodeIntoFiveQubitCode(qs[...0], Rest(qs)));
        AssertOperationsEqualReferenced(5, five, qs => FiveQubitCodeEncoderImpl(qs[...0], Rest(qs)));
        let seven = qs => Ignore(EncodeIntoSteaneCode(qs[...0], Rest(qs)));
        AssertOperationsEqualReferenced(7, seven, qs => SteaneCodeEncoderImpl(qs[...0], Rest(qs)));
    }

    operation Injected(inject : ((Qubit, Qubit) => Unit), qubits : Qubit[]) : Unit {
        use magic = Qubit();
        Ry(PI() / 4.0, magic);
        inject(qubits[0], magic);
        AssertQubit(Zero, magic);
    }

    @Test("QuantumSimulator")
    operation InjectionTurnsEitherWay() : Unit {
        for _ in 1..16 {
            AssertOperationsEqualReferenced(1, Injected(InjectPi4YRotation, _), qs => Ry(PI() / 4.0, qs[0]));
            AssertOperationsEqualReferenced(1, Injected(Adjoint InjectPi4YRotation, _), qs => Ry(-PI() / 4.0, qs[0]));
        }
    }

    operation Distills(faults : Int[]) : Bool {
        use magic = Qubit[15];
        ApplyToEach(Ry(PI() / 4.0, _), magic);
        ApplyToEach(Y, Subarray(faults, magic));
        let accepted = KnillDistill(magic);
        if accepted { Ry(-PI() / 4.0, magic[0]); } else { Reset(magic[0]); }
        AssertAllZero(magic);
        return accepted;
    }

    @Test("QuantumSimulator")
    operation DistillationCatchesTwoFaults() : Unit {
        Fact(Distills([]), "Perfect states were refused.");
        for faults in [[0], [3], [14], [0, 5], [1, 8], [2, 3], [4, 13]] {
            Fact(not Distills(faults), $"Faults at {faults} were missed.");
        }
    }
}
