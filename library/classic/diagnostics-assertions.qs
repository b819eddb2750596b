namespace Microsoft.Quantum.Diagnostics {
    import Std.Math.AbsD, Std.Math.AbsSquaredComplex, Std.Math.Cos, Std.Math.Sin, Std.Math.TimesC;

    internal operation ProbabilityOfZero(bases : Pauli[], qubits : Qubit[]) : Double { body intrinsic; }

    /// Leaves the state alone. Like every assertion built on it, it checks nothing under Adjoint or Controlled.
    operation AssertMeasurementProbability(
        bases : Pauli[],
        qubits : Qubit[],
        result : Result,
        prob : Double,
        msg : String,
        tolerance : Double
    ) : Unit is Adj + Ctl {
        body ... {
            if Length(bases) != Length(qubits) {
                fail $"An assertion needs one basis a qubit, but has {Length(bases)} for {Length(qubits)}.";
            }
            // A count has no state to check.
            if not Std.ResourceEstimation.IsResourceEstimating() {
                let ofZero = ProbabilityOfZero(bases, qubits);
                let actual = result == Zero ? ofZero | 1.0 - ofZero;
                if not (AbsD(actual - prob) <= tolerance) { Mismatch($"{actual}", $"{prob}", msg); }
            }
        }
        adjoint ... {}
        controlled (controls, ...) {}
        controlled adjoint self;
    }

    operation AssertMeasurement(bases : Pauli[], qubits : Qubit[], result : Result, msg : String) : Unit is Adj + Ctl {
        AssertMeasurementProbability(bases, qubits, result, 1.0, msg, DefaultTolerance());
    }

    operation AssertQubitWithinTolerance(expected : Result, q : Qubit, tolerance : Double) : Unit is Adj + Ctl {
        let message = expected == Zero ? "A qubit is not in the state Zero." | "A qubit is not in the state One.";
        AssertMeasurementProbability([PauliZ], [q], expected, 1.0, message, tolerance);
    }

    operation AssertQubit(expected : Result, q : Qubit) : Unit is Adj + Ctl {
        AssertQubitWithinTolerance(expected, q, DefaultTolerance());
    }

    operation AssertAllZeroWithinTolerance(qubits : Qubit[], tolerance : Double) : Unit is Adj + Ctl {
        for qubit in qubits { AssertQubitWithinTolerance(Zero, qubit, tolerance); }
    }

    operation AssertAllZero(qubits : Qubit[]) : Unit is Adj + Ctl {
        AssertAllZeroWithinTolerance(qubits, DefaultTolerance());
    }

    /// Compares with the amplitudes of |0⟩ and |1⟩, up to a global phase.
    operation AssertQubitIsInStateWithinTolerance(
        expected : (Complex, Complex),
        register : Qubit,
        tolerance : Double
    ) : Unit is Adj + Ctl {
        let (a, b) = expected;
        let norm = AbsSquaredComplex(a) + AbsSquaredComplex(b);
        let coherence = TimesC(Complex(a.Real, -a.Imag), b);
        let chances = [
            (PauliI, norm),
            (PauliX, norm / 2.0 + coherence.Real),
            (PauliY, norm / 2.0 + coherence.Imag),
            (PauliZ, AbsSquaredComplex(a))
        ];
        for (basis, chance) in chances {
            let message = $"A qubit is not in the expected state: the chance of Zero for {basis} differs.";
            AssertMeasurementProbability([basis], [register], Zero, chance, message, tolerance);
        }
    }

    /// The state must be e^(i·expected)|0⟩ + e^(-i·expected)|1⟩, up to a factor.
    operation AssertPhase(expected : Double, qubit : Qubit, tolerance : Double) : Unit {
        for (basis, mean) in [(PauliX, Cos(2.0 * expected)), (PauliY, -Sin(2.0 * expected))] {
            let message = $"A qubit does not have the phase {expected}: the chance of Zero for {basis} differs.";
            AssertMeasurementProbability([basis], [qubit], Zero, (1.0 + mean) / 2.0, message, tolerance);
        }
    }

    /// Up to a global phase, with one call of each operation on twice the qubits.
    operation AssertOperationsEqualReferenced(
        nQubits : Int,
        actual : (Qubit[] => Unit),
        expected : (Qubit[] => Unit is Adj)
    ) : Unit {
        Fact(Std.Diagnostics.CheckOperationsAreEqual(nQubits, actual, expected), "The operations are not equal.");
    }

    /// Up to a global phase, on each of the 4^n products of |0⟩, |1⟩, |+⟩ and |i⟩.
    operation AssertOperationsEqualInPlace(
        nQubits : Int,
        actual : (Qubit[] => Unit),
        expected : (Qubit[] => Unit is Adj)
    ) : Unit {
        Microsoft.Quantum.Canon.IterateThroughCartesianPower(nQubits, 4, AssertEqualOnProduct(_, actual, expected));
    }

    /// On each basis state alone, so phases go unnoticed.
    operation AssertOperationsEqualInPlaceCompBasis(
        nQubits : Int,
        actual : (Qubit[] => Unit),
        expected : (Qubit[] => Unit is Adj)
    ) : Unit {
        Microsoft.Quantum.Canon.IterateThroughCartesianPower(nQubits, 2, AssertEqualOnProduct(_, actual, expected));
    }

    internal operation AssertEqualOnProduct(
        states : Int[],
        actual : (Qubit[] => Unit),
        expected : (Qubit[] => Unit is Adj)
    ) : Unit {
        Microsoft.Quantum.Canon.AssertEqualOnBasisVector(states, actual, expected, DefaultTolerance());
    }
}
