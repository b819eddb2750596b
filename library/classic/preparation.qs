namespace Microsoft.Quantum.Preparation {
    import Std.Arrays.Enumerated, Std.Arrays.Mapped, Std.Arrays.Reversed, Std.Arrays.Unzipped, Std.Arrays.Zipped;
    import Std.Math.AbsD, Std.Math.ArcTan2, Std.Math.ComplexPolar, Std.Math.Sqrt;
    import Microsoft.Quantum.Arithmetic.LittleEndian;

    export ApproximatelyPrepareArbitraryStateCP as ApproximatelyPrepareArbitraryState;
    export PrepareArbitraryStateCP as PrepareArbitraryState, PreparePauliEigenstate as PrepareQubit;

    newtype MixedStatePreparationRequirements = (NTotalQubits : Int, (NIndexQubits : Int, NGarbageQubits : Int));
    newtype MixedStatePreparation = (
        Requirements : MixedStatePreparationRequirements,
        Norm : Double,
        Prepare : ((LittleEndian, Qubit[], Qubit[]) => Unit is Adj + Ctl)
    );

    /// From |0...0⟩. The coefficients are normalized, and missing ones are 0.
    operation ApproximatelyPrepareArbitraryStateCP(
        tolerance : Double,
        coefficients : ComplexPolar[],
        qubits : LittleEndian
    ) : Unit is Adj + Ctl {
        Std.StatePreparation.ApproximatelyPreparePureStateCP(tolerance, coefficients, Reversed(qubits!));
    }

    /// The signs of the coefficients are dropped.
    operation ApproximatelyPrepareArbitraryStateD(
        tolerance : Double,
        coefficients : Double[],
        qubits : LittleEndian
    ) : Unit is Adj + Ctl {
        ApproximatelyPrepareArbitraryStateCP(tolerance, Mapped(c -> ComplexPolar(AbsD(c), 0.0), coefficients), qubits);
    }

    operation PrepareArbitraryStateCP(coefficients : ComplexPolar[], qubits : LittleEndian) : Unit is Adj + Ctl {
        ApproximatelyPrepareArbitraryStateCP(0.0, coefficients, qubits);
    }

    operation PrepareArbitraryStateD(coefficients : Double[], qubits : LittleEndian) : Unit is Adj + Ctl {
        ApproximatelyPrepareArbitraryStateD(0.0, coefficients, qubits);
    }

    function StatePreparationComplexCoefficients(coefficients : ComplexPolar[]) : (LittleEndian => Unit is Adj + Ctl) {
        PrepareArbitraryStateCP(coefficients, _)
    }

    function StatePreparationPositiveCoefficients(coefficients : Double[]) : (LittleEndian => Unit is Adj + Ctl) {
        PrepareArbitraryStateD(coefficients, _)
    }

    operation PrepareUniformSuperposition(nIndices : Int, indexRegister : LittleEndian) : Unit is Adj + Ctl {
        Std.StatePreparation.PrepareUniformSuperposition(nIndices, indexRegister!);
    }

    /// The common factor of a0|0⟩ + a1|1⟩, its azimuth and its polar angle.
    function BlochSphereCoordinates(a0 : ComplexPolar, a1 : ComplexPolar) : (ComplexPolar, Double, Double) {
        let ((r0, t0), (r1, t1)) = (a0!, a1!);
        (ComplexPolar(Sqrt(r0 * r0 + r1 * r1), (t0 + t1) / 2.0), t1 - t0, 2.0 * ArcTan2(r1, r0))
    }

    /// Makes a Bell pair of the qubits at each index.
    operation PrepareEntangledState(left : Qubit[], right : Qubit[]) : Unit is Adj + Ctl {
        if Length(left) != Length(right) { fail "The two registers must have the same length."; }
        ApplyToEachCA(H, left);
        ApplyToEachCA(CNOT, Zipped(left, right));
    }

    operation PrepareChoiState(op : (Qubit[] => Unit), reference : Qubit[], target : Qubit[]) : Unit {
        PrepareEntangledState(reference, target);
        op(target);
    }

    operation PrepareChoiStateA(op : (Qubit[] => Unit is Adj), reference : Qubit[], target : Qubit[]) : Unit is Adj {
        PrepareEntangledState(reference, target);
        op(target);
    }

    operation PrepareChoiStateC(op : (Qubit[] => Unit is Ctl), reference : Qubit[], target : Qubit[]) : Unit is Ctl {
        PrepareEntangledState(reference, target);
        op(target);
    }

    operation PrepareChoiStateCA(
        op : (Qubit[] => Unit is Adj + Ctl),
        reference : Qubit[],
        target : Qubit[]
    ) : Unit is Adj + Ctl {
        PrepareEntangledState(reference, target);
        op(target);
    }

    /// A random Pauli, which leaves any state maximally mixed.
    operation PrepareSingleQubitIdentity(qubit : Qubit) : Unit {
        ApplyP(Microsoft.Quantum.Random.DrawRandomPauli(), qubit);
    }

    operation PrepareIdentity(register : Qubit[]) : Unit { ApplyToEach(PrepareSingleQubitIdentity, register); }

    /// From |0⟩ to the +1 eigenstate, or for PauliI to the maximally mixed state.
    operation PreparePauliEigenstate(basis : Pauli, qubit : Qubit) : Unit {
        if basis == PauliI {
            PrepareSingleQubitIdentity(qubit);
        } elif basis == PauliX {
            H(qubit);
        } elif basis == PauliY {
            Microsoft.Quantum.Canon.HY(qubit);
        }
    }

    /// The garbage is a copy of the index and the preparation is exact, so the error plays no part.
    function PurifiedMixedStateRequirements(
        targetError : Double,
        nCoefficients : Int
    ) : MixedStatePreparationRequirements {
        if nCoefficients < 1 { fail "There must be at least one coefficient."; }
        let width = Std.Math.MaxI(1, Std.Math.BitSizeI(nCoefficients - 1));
        MixedStatePreparationRequirements(2 * width, (width, width))
    }

    /// Index j has a probability in proportion to the size of its coefficient, and comes with its bits of data.
    function PurifiedMixedStateWithData(
        targetError : Double,
        coefficients : (Double, Bool[])[]
    ) : MixedStatePreparation {
        let (weights, rows) = Unzipped(coefficients);
        let (total, parts) = PurifiedMixedStateRequirements(targetError, Length(weights))!;
        let requirements = MixedStatePreparationRequirements(total + Length(rows[0]), parts);
        MixedStatePreparation(requirements, Std.Math.PNorm(1.0, weights), PreparePurification(weights, rows, _, _, _))
    }

    function PurifiedMixedState(targetError : Double, coefficients : Double[]) : MixedStatePreparation {
        PurifiedMixedStateWithData(targetError, Mapped(weight -> (weight, []), coefficients))
    }

    internal operation PreparePurification(
        weights : Double[],
        rows : Bool[][],
        index : LittleEndian,
        data : Qubit[],
        garbage : Qubit[]
    ) : Unit is Adj + Ctl {
        PrepareArbitraryStateD(Mapped(weight -> Sqrt(AbsD(weight)), weights), index);
        ApplyToEachCA(CNOT, Zipped(index!, garbage));
        for (j, row) in Enumerated(rows) {
            if Length(row) > 0 { ApplyControlledOnInt(j, ApplyPauliFromBitString(PauliX, true, row, _), index!, data); }
        }
    }

    function QuantumROMQubitCount(targetError : Double, nCoeffs : Int) : (Int, (Int, Int)) {
        PurifiedMixedStateRequirements(targetError, nCoeffs)!
    }

    /// Divides the qubits into the index, the garbage and those left over.
    @Until(13)
    function _QuantumROMQubitManager(
        targetError : Double,
        nCoeffs : Int,
        qubits : Qubit[]
    ) : ((LittleEndian, Qubit[]), Qubit[]) {
        let (total, (nIndex, _)) = QuantumROMQubitCount(targetError, nCoeffs);
        ((LittleEndian(qubits[...nIndex - 1]), qubits[nIndex..total - 1]), qubits[total...])
    }

    function QuantumROM(
        targetError : Double,
        coefficients : Double[]
    ) : ((Int, (Int, Int)), Double, ((LittleEndian, Qubit[]) => Unit is Adj + Ctl)) {
        let (requirements, norm, prepare) = PurifiedMixedState(targetError, coefficients)!;
        (requirements!, norm, prepare(_, [], _))
    }
}
