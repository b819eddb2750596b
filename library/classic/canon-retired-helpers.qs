/// Before Q# had `internal`, the library's helpers were public, and programs called them.
namespace Microsoft.Quantum.Canon {
    @Until(5)
    export Microsoft.Quantum.AmplitudeAmplification.AmpAmpObliviousByReflectionPhasesImpl,
        Microsoft.Quantum.AmplitudeAmplification.TargetStateReflectionOracleImpl, Microsoft.Quantum.Arrays.LookupImpl,
        Microsoft.Quantum.Characterization.PrepAndMeasurePhaseEstImpl, Microsoft.Quantum.ErrorCorrection.BFEncoderImpl,
        Microsoft.Quantum.ErrorCorrection.FiveQubitCodeEncoderImpl,
        Microsoft.Quantum.ErrorCorrection.SteaneCodeEncoderImpl,
        Microsoft.Quantum.ErrorCorrection.TableLookupRecoveryImpl,
        Microsoft.Quantum.Oracles.ReflectionOracleFromDeterministicStateOracleImpl;
    @Until(5)
    export Microsoft.Quantum.ErrorCorrection._ExtractLogicalQubitFromSteaneCode,
        Microsoft.Quantum.Preparation._QuantumROMDiscretization as QuantumROMDiscretization_;
    @Until(9)
    export Repeat as OperationPowImpl, RepeatA as OperationPowImplA, RepeatC as OperationPowImplC,
        RepeatCA as OperationPowImplCA;
    @Until(10)
    export ApplyControlledOnBitString as ControlledOnBitStringImpl, ApplyControlledOnInt as ControlledOnIntImpl;

    @Until(9)
    operation BindImpl<'T>(operations : ('T => Unit)[], target : 'T) : Unit {
        Bound(operations)(target);
    }

    @Until(9)
    operation BindAImpl<'T>(operations : ('T => Unit is Adj)[], target : 'T) : Unit is Adj {
        BoundA(operations)(target);
    }

    @Until(9)
    operation BindCImpl<'T>(operations : ('T => Unit is Ctl)[], target : 'T) : Unit is Ctl {
        BoundC(operations)(target);
    }

    @Until(9)
    operation BindCAImpl<'T>(operations : ('T => Unit is Adj + Ctl)[], target : 'T) : Unit is Adj + Ctl {
        BoundCA(operations)(target);
    }

    @Until(9)
    operation UncurryOpImpl<'T, 'U>(op : ('T -> ('U => Unit)), a : 'T, b : 'U) : Unit {
        op(a)(b);
    }

    @Until(9)
    operation UncurryOpAImpl<'T, 'U>(op : ('T -> ('U => Unit is Adj)), a : 'T, b : 'U) : Unit is Adj {
        op(a)(b);
    }

    @Until(9)
    operation UncurryOpCImpl<'T, 'U>(op : ('T -> ('U => Unit is Ctl)), a : 'T, b : 'U) : Unit is Ctl {
        op(a)(b);
    }

    @Until(9)
    operation UncurryOpCAImpl<'T, 'U>(op : ('T -> ('U => Unit is Adj + Ctl)), a : 'T, b : 'U) : Unit is Adj + Ctl {
        op(a)(b);
    }

    @Until(9)
    function CurryOpImpl<'T, 'U>(op : (('T, 'U) => Unit), first : 'T) : ('U => Unit) { op(first, _) }

    @Until(9)
    function ComposeImpl<'T, 'U, 'V>(outer : ('U -> 'V), inner : ('T -> 'U), input : 'T) : 'V { outer(inner(input)) }

    @Until(5)
    operation TrotterArbitraryImplCA<'T>(
        order : Int,
        terms : (Int, ((Int, Double, 'T) => Unit is Adj + Ctl)),
        stepSize : Double,
        target : 'T
    ) : Unit is Adj + Ctl {
        DecomposedIntoTimeStepsCA(terms, order)(stepSize, target);
    }

    @Until(5)
    operation Trotter1ImplCA<'T>(
        terms : (Int, ((Int, Double, 'T) => Unit is Adj + Ctl)),
        stepSize : Double,
        target : 'T
    ) : Unit is Adj + Ctl {
        TrotterArbitraryImplCA(1, terms, stepSize, target);
    }

    @Until(5)
    operation Trotter2ImplCA<'T>(
        terms : (Int, ((Int, Double, 'T) => Unit is Adj + Ctl)),
        stepSize : Double,
        target : 'T
    ) : Unit is Adj + Ctl {
        TrotterArbitraryImplCA(2, terms, stepSize, target);
    }

    /// From |0⟩ to |0⟩, |1⟩, |+⟩ or |i⟩, for 0 to 3.
    @Until(1)
    operation FlipToBasis(qubits : Qubit[], basis : Int[]) : Unit is Adj + Ctl {
        for (state, qubit) in Std.Arrays.Zipped(basis, qubits) {
            if state == 1 { X(qubit); }
            if state >= 2 { H(qubit); }
            if state == 3 { S(qubit); }
        }
    }

    @Until(1)
    operation AssertEqualOnBasisVector(
        basis : Int[],
        actual : (Qubit[] => Unit),
        expected : (Qubit[] => Unit is Adj),
        tolerance : Double
    ) : Unit {
        use qubits = Qubit[Length(basis)];
        within {
            FlipToBasis(qubits, basis);
        } apply {
            actual(qubits);
            Adjoint expected(qubits);
        }
        AssertAllZero("The operations are not equal.", qubits, tolerance);
        ResetAll(qubits);
    }

    @Until(5)
    function QuantumROMQubitManager_(
        targetError : Double,
        nCoeffs : Int,
        qubits : Qubit[]
    ) : ((BigEndian, Qubit[]), Qubit[]) {
        let ((index, garbage), rest) =
            Microsoft.Quantum.Preparation._QuantumROMQubitManager(targetError, nCoeffs, qubits);
        ((BigEndian(index!), garbage), rest)
    }
}
