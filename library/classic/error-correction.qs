namespace Microsoft.Quantum.ErrorCorrection {
    import Std.Arrays.Count, Std.Arrays.Mapped, Std.Arrays.MappedOverRange, Std.Arrays.Rest, Std.Arrays.Zipped;
    import Std.Convert.BoolArrayAsInt, Std.Convert.ResultArrayAsInt;
    import Microsoft.Quantum.Canon.EmbedPauli, Microsoft.Quantum.Canon.WeightOnePaulis;

    export DecodeFromBitFlipCode as BitFlipDecoder, EncodeIntoBitFlipCode as BitFlipEncoder;
    export DecodeFromFiveQubitCode as FiveQubitCodeDecoder, EncodeIntoFiveQubitCode as FiveQubitCodeEncoder;
    export DecodeFromSteaneCode as SteaneCodeDecoder, EncodeIntoSteaneCode as SteaneCodeEncoder;

    newtype LogicalRegister = Qubit[];
    newtype Syndrome = Result[];
    newtype RecoveryFn = (Syndrome -> Pauli[]);
    newtype EncodeOp = (Qubit[], Qubit[]) => LogicalRegister;
    newtype DecodeOp = (LogicalRegister => (Qubit[], Qubit[]));
    newtype SyndromeMeasOp = (LogicalRegister => Syndrome);
    newtype QECC = (EncodeOp, DecodeOp, SyndromeMeasOp);

    /// The X stabilizers are measured by the third item, and the Z stabilizers by the fourth.
    newtype CSS = (EncodeOp, DecodeOp, SyndromeMeasOp, SyndromeMeasOp);

    operation MeasureStabilizerGenerators(
        stabilizerGroup : Pauli[][],
        logicalRegister : LogicalRegister,
        gadget : ((Pauli[], Qubit[]) => Result)
    ) : Syndrome {
        Syndrome(Microsoft.Quantum.Measurement.MeasurePaulis(stabilizerGroup, logicalRegister!, gadget))
    }

    /// The syndrome, read as a little-endian number, picks the row.
    function TableLookupRecovery(table : Pauli[][]) : RecoveryFn { RecoveryFn(TableLookupRecoveryImpl(table, _)) }

    function TableLookupRecoveryImpl(table : Pauli[][], syndrome : Syndrome) : Pauli[] {
        table[ResultArrayAsInt(syndrome!)]
    }

    operation Recover(code : QECC, fn : RecoveryFn, logicalRegister : LogicalRegister) : Unit {
        let (_, _, measure) = code!;
        ApplyPauli(fn!(measure!(logicalRegister)), logicalRegister!);
    }

    operation RecoverCSS(code : CSS, fnX : RecoveryFn, fnZ : RecoveryFn, logicalRegister : LogicalRegister) : Unit {
        let (encode, decode, measureX, measureZ) = code!;
        Recover(QECC(encode, decode, measureX), fnX, logicalRegister);
        Recover(QECC(encode, decode, measureZ), fnZ, logicalRegister);
    }

    internal function MeasurementOf(stabilizers : Pauli[][]) : SyndromeMeasOp {
        SyndromeMeasOp(MeasureStabilizerGenerators(stabilizers, _, Measure))
    }

    /// Undoes the one among the errors that has the syndrome.
    internal function RecoveryFrom(errors : Pauli[][], stabilizers : Pauli[][]) : RecoveryFn {
        mutable table = [[PauliI, size = Length(errors[0])], size = 1 <<< Length(stabilizers)];
        for error in errors { set table w/= BoolArrayAsInt(Mapped(Anticommute(error, _), stabilizers)) <- error; }
        TableLookupRecovery(table)
    }

    internal function Anticommute(left : Pauli[], right : Pauli[]) : Bool {
        Count((a, b) -> a != PauliI and b != PauliI and a != b, Zipped(left, right)) % 2 == 1
    }

    internal operation EncodeWith(encoder : (Qubit[] => Unit is Adj), size : Int, qubits : Qubit[]) : LogicalRegister {
        if Length(qubits) != size { fail $"The code needs {size} qubits in all, but was given {Length(qubits)}."; }
        encoder(qubits);
        LogicalRegister(qubits)
    }

    internal operation DecodeWith(encoder : (Qubit[] => Unit is Adj), register : LogicalRegister) : (Qubit[], Qubit[]) {
        let qubits = register!;
        Adjoint encoder(qubits);
        (qubits[...0], Rest(qubits))
    }

    internal operation FanOut(qubits : Qubit[]) : Unit is Adj {
        for copy in Rest(qubits) { CNOT(qubits[0], copy); }
    }

    internal function BitFlipStabilizers() : Pauli[][] { [[PauliZ, PauliZ, PauliI], [PauliI, PauliZ, PauliZ]] }

    /// With `coherentRecovery`, the adjoint corrects a flipped data qubit as it decodes.
    @Until(9)
    operation BFEncoderImpl(coherentRecovery : Bool, data : Qubit[], scratch : Qubit[]) : Unit is Adj {
        if coherentRecovery { Controlled X(scratch, data[0]); }
        FanOut(data + scratch);
    }

    operation EncodeIntoBitFlipCode(physRegister : Qubit[], auxQubits : Qubit[]) : LogicalRegister {
        EncodeWith(FanOut, 3, physRegister + auxQubits)
    }

    operation DecodeFromBitFlipCode(logicalRegister : LogicalRegister) : (Qubit[], Qubit[]) {
        DecodeWith(FanOut, logicalRegister)
    }

    function BitFlipCode() : QECC {
        QECC(EncodeOp(EncodeIntoBitFlipCode), DecodeOp(DecodeFromBitFlipCode), MeasurementOf(BitFlipStabilizers()))
    }

    function BitFlipRecoveryFn() : RecoveryFn {
        RecoveryFrom(MappedOverRange(EmbedPauli(PauliX, _, 3), 0..2), BitFlipStabilizers())
    }

    internal function FiveQubitStabilizers() : Pauli[][] {
        MappedOverRange(Std.Arrays.CircularlyShifted(_, [PauliX, PauliZ, PauliZ, PauliX, PauliI]), 0..3)
    }

    /// The code space is spanned by the graph state of a ring and its image under Z on every qubit.
    internal operation ApplyFiveQubitEncoder(qubits : Qubit[]) : Unit is Adj {
        Z(qubits[0]);
        H(qubits[0]);
        FanOut(qubits);
        ApplyToEachA(H, qubits);
        for i in 0..4 { CZ(qubits[i], qubits[(i + 1) % 5]); }
    }

    operation FiveQubitCodeEncoderImpl(data : Qubit[], scratch : Qubit[]) : Unit is Adj {
        ApplyFiveQubitEncoder(data + scratch);
    }

    operation EncodeIntoFiveQubitCode(physRegister : Qubit[], auxQubits : Qubit[]) : LogicalRegister {
        EncodeWith(ApplyFiveQubitEncoder, 5, physRegister + auxQubits)
    }

    operation DecodeFromFiveQubitCode(logicalRegister : LogicalRegister) : (Qubit[], Qubit[]) {
        DecodeWith(ApplyFiveQubitEncoder, logicalRegister)
    }

    function FiveQubitCode() : QECC {
        let measure = MeasurementOf(FiveQubitStabilizers());
        QECC(EncodeOp(EncodeIntoFiveQubitCode), DecodeOp(DecodeFromFiveQubitCode), measure)
    }

    function FiveQubitCodeRecoveryFn() : RecoveryFn { RecoveryFrom(WeightOnePaulis(5), FiveQubitStabilizers()) }

    /// The checks of the Hamming code: a syndrome spells the place of the error, counted from 1.
    internal function SteaneStabilizers(pauli : Pauli) : Pauli[][] {
        Mapped(bit -> MappedOverRange(place -> (place &&& bit) != 0 ? pauli | PauliI, 1..7), [1, 2, 4])
    }

    /// Spreads the data over a logical X, then sums over three independent X stabilizers.
    internal operation ApplySteaneEncoder(qubits : Qubit[]) : Unit is Adj {
        FanOut(qubits[0..2]);
        for support in [[4, 1, 2, 3], [5, 0, 2, 3], [6, 0, 1, 3]] {
            H(qubits[support[0]]);
            FanOut(Std.Arrays.Subarray(support, qubits));
        }
    }

    operation SteaneCodeEncoderImpl(data : Qubit[], scratch : Qubit[]) : Unit is Adj {
        ApplySteaneEncoder(data + scratch);
    }

    operation EncodeIntoSteaneCode(physRegister : Qubit[], auxQubits : Qubit[]) : LogicalRegister {
        EncodeWith(ApplySteaneEncoder, 7, physRegister + auxQubits)
    }

    operation DecodeFromSteaneCode(logicalRegister : LogicalRegister) : (Qubit[], Qubit[]) {
        DecodeWith(ApplySteaneEncoder, logicalRegister)
    }

    function SteaneCode() : CSS {
        let (measureX, measureZ) = (MeasurementOf(SteaneStabilizers(PauliX)), MeasurementOf(SteaneStabilizers(PauliZ)));
        CSS(EncodeOp(EncodeIntoSteaneCode), DecodeOp(DecodeFromSteaneCode), measureX, measureZ)
    }

    internal function SteaneCorrection(pauli : Pauli, syndrome : Syndrome) : Pauli[] {
        MappedOverRange(place -> place == ResultArrayAsInt(syndrome!) ? pauli | PauliI, 1..7)
    }

    /// For the syndrome of the X stabilizers, which see Z errors.
    function SteaneCodeRecoveryX(syndrome : Syndrome) : Pauli[] { SteaneCorrection(PauliZ, syndrome) }
    function SteaneCodeRecoveryZ(syndrome : Syndrome) : Pauli[] { SteaneCorrection(PauliX, syndrome) }

    function SteaneCodeRecoveryFns() : (RecoveryFn, RecoveryFn) {
        (RecoveryFn(SteaneCodeRecoveryX), RecoveryFn(SteaneCodeRecoveryZ))
    }
}
