namespace Microsoft.Quantum.Canon {
    import Std.Arrays.Reversed;
    import Std.Math.AbsD;
    import Std.ResourceEstimation.IsResourceEstimating;
    import Microsoft.Quantum.Arithmetic.BigEndian, Microsoft.Quantum.Arithmetic.LittleEndian;
    import Microsoft.Quantum.Arrays.LookupFunction;

    /// Applies operation j where the little-endian `index` holds j.
    internal operation ApplySelected<'T>(
        (count : Int, opAt : (Int -> ('T => Unit is Adj + Ctl))),
        index : Qubit[],
        target : 'T
    ) : Unit is Adj + Ctl {
        if count > 0 and Std.Math.BitSizeI(count - 1) > Length(index) {
            fail $"{Length(index)} qubits cannot select among {count} cases.";
        }
        for j in 0..count - 1 { Std.Canon.ApplyControlledOnInt(j, opAt(j), index, target); }
    }

    /// `ApplySelected`, which a count takes as the unary iteration of Babbush et al. (arXiv:1805.03662).
    internal operation ApplyMultiplexed<'T>(
        (count : Int, opAt : (Int -> ('T => Unit is Adj + Ctl))),
        index : Qubit[],
        target : 'T
    ) : Unit is Adj + Ctl {
        if IsResourceEstimating() and count > 0 and Std.Math.BitSizeI(count - 1) <= Length(index) {
            IterateCases(opAt, 0, count, index, target);
        } else {
            ApplySelected((count, opAt), index, target);
        }
    }

    /// The cases from `first` on, of which there are `count`.
    internal operation IterateCases<'T>(
        opAt : (Int -> ('T => Unit is Adj + Ctl)),
        first : Int,
        count : Int,
        index : Qubit[],
        target : 'T
    ) : Unit is Adj + Ctl {
        body ... { Controlled IterateCases([], (opAt, first, count, index, target)); }
        controlled (controls, ...) {
            if Length(controls) > 1 {
                Std.Arithmetic.ApplyUnderOneControl(IterateCases, controls, (opAt, first, count, index, target));
            } elif Length(index) == 0 {
                Controlled (opAt(first))(controls, target);
            } else {
                let (low, top) = Std.Arrays.MostAndTail(index);
                let half = Std.Math.BitSizeI(count - 1) < Length(index) ? count | 1 <<< Length(low);
                use work = Qubit[Length(controls)];
                let branch = Length(controls) == 0 ? top | work[0];
                X(top);
                for control in controls { AND(control, top, branch); }
                Controlled IterateCases([branch], (opAt, first, half, low, target));
                X(top);
                for control in controls { CNOT(control, branch); }
                if count > half { Controlled IterateCases([branch], (opAt, first + half, count - half, low, target)); }
                for control in controls { Adjoint AND(control, top, branch); }
            }
        }
        adjoint invert;
        controlled adjoint invert;
    }

    /// Whether a count can take the multiplexer of Shende et al. (quant-ph/0406176), which has an angle for every index.
    internal function CountsAllAngles(coefficients : Double[], control : Qubit[]) : Bool {
        IsResourceEstimating() and Std.Math.BitSizeI(Std.Math.MaxI(0, Length(coefficients) - 1)) <= Length(control)
    }

    /// e^(i·coefficients[j]·P) with that multiplexer. For PauliI the target plays no part.
    internal operation MultiplexAllAngles(
        tolerance : Double,
        coefficients : Double[],
        pauli : Pauli,
        control : Qubit[],
        target : Qubit
    ) : Unit is Adj + Ctl {
        let kept = Std.Arrays.Mapped(theta -> AbsD(theta) <= tolerance ? 0.0 | theta, coefficients);
        let angles = Std.Arrays.Padded(-(1 <<< Length(control)), 0.0, kept);
        if pauli != PauliI {
            within {
                Std.Canon.MapPauliAxis(PauliZ, pauli, target);
            } apply {
                Std.StatePreparation.MultiplexZ(0.0, angles, Reversed(control), target);
            }
        } elif Length(control) == 0 {
            R(PauliI, -2.0 * angles[0], target);
        } else {
            let (low, top) = Std.Arrays.MostAndTail(control);
            let (means, offsets) = Std.StatePreparation.MeansAndOffsets(angles);
            MultiplexAllAngles(0.0, offsets, PauliZ, low, top);
            MultiplexAllAngles(0.0, means, PauliI, low, top);
        }
    }

    internal operation ApplyExpAbove(
        tolerance : Double,
        pauli : Pauli,
        theta : Double,
        target : Qubit
    ) : Unit is Adj + Ctl {
        if not (AbsD(theta) <= tolerance) { R(pauli, -2.0 * theta, target); }
    }

    /// e^(i·coefficients[j]·P) on the target where the control holds j; angles within the tolerance are left out.
    operation ApproximatelyMultiplexPauli(
        tolerance : Double,
        coefficients : Double[],
        pauli : Pauli,
        control : LittleEndian,
        target : Qubit
    ) : Unit is Adj + Ctl {
        if CountsAllAngles(coefficients, control!) {
            MultiplexAllAngles(tolerance, coefficients, pauli, control!, target);
        } else {
            let rotation = j -> ApplyExpAbove(tolerance, pauli, coefficients[j], _);
            ApplySelected((Length(coefficients), rotation), control!, target);
        }
    }

    operation ApproximatelyMultiplexZ(
        tolerance : Double,
        coefficients : Double[],
        control : LittleEndian,
        target : Qubit
    ) : Unit is Adj + Ctl {
        ApproximatelyMultiplexPauli(tolerance, coefficients, PauliZ, control, target);
    }

    /// Multiplies |j⟩ by e^(i·coefficients[j]).
    operation ApproximatelyApplyDiagonalUnitary(
        tolerance : Double,
        coefficients : Double[],
        qubits : LittleEndian
    ) : Unit is Adj + Ctl {
        let count = Length(qubits!);
        if count == 0 or Length(coefficients) > 1 and Std.Math.BitSizeI(Length(coefficients) - 1) > count {
            fail $"{count} qubits cannot take {Length(coefficients)} phases.";
        }
        if IsResourceEstimating() {
            MultiplexAllAngles(tolerance, coefficients, PauliI, qubits!, qubits![0]);
        } else {
            for (j, theta) in Std.Arrays.Enumerated(coefficients) {
                if not (AbsD(theta) <= tolerance) {
                    within { Std.Canon.ApplyPauliFromInt(PauliX, false, j, qubits!); } apply { RAll1(theta, qubits!); }
                }
            }
        }
    }

    @Since(6)
    operation MultiplexPauli(
        coefficients : Double[],
        pauli : Pauli,
        control : LittleEndian,
        target : Qubit
    ) : Unit is Adj + Ctl {
        ApproximatelyMultiplexPauli(0.0, coefficients, pauli, control, target);
    }

    @Until(5)
    operation MultiplexPauli(
        coefficients : Double[],
        pauli : Pauli,
        control : BigEndian,
        target : Qubit
    ) : Unit is Adj + Ctl {
        ApproximatelyMultiplexPauli(0.0, coefficients, pauli, BigEndianToLittleEndian(control), target);
    }

    @Since(6)
    operation MultiplexZ(coefficients : Double[], control : LittleEndian, target : Qubit) : Unit is Adj + Ctl {
        ApproximatelyMultiplexZ(0.0, coefficients, control, target);
    }

    @Until(5)
    operation MultiplexZ(coefficients : Double[], control : BigEndian, target : Qubit) : Unit is Adj + Ctl {
        ApproximatelyMultiplexZ(0.0, coefficients, BigEndianToLittleEndian(control), target);
    }

    @Since(6)
    operation ApplyDiagonalUnitary(coefficients : Double[], qubits : LittleEndian) : Unit is Adj + Ctl {
        ApproximatelyApplyDiagonalUnitary(0.0, coefficients, qubits);
    }

    @Until(5)
    operation ApplyDiagonalUnitary(coefficients : Double[], qubits : BigEndian) : Unit is Adj + Ctl {
        ApproximatelyApplyDiagonalUnitary(0.0, coefficients, BigEndianToLittleEndian(qubits));
    }

    @Since(6)
    operation MultiplexOperations<'T>(
        unitaries : ('T => Unit is Adj + Ctl)[],
        index : LittleEndian,
        target : 'T
    ) : Unit is Adj + Ctl {
        ApplyMultiplexed((Length(unitaries), LookupFunction(unitaries)), index!, target);
    }

    @Until(5)
    operation MultiplexOperations<'T>(
        unitaries : ('T => Unit is Adj + Ctl)[],
        index : BigEndian,
        target : 'T
    ) : Unit is Adj + Ctl {
        ApplyMultiplexed((Length(unitaries), LookupFunction(unitaries)), Reversed(index!), target);
    }

    @Since(6)
    operation MultiplexOperationsFromGenerator<'T>(
        generator : (Int, (Int -> ('T => Unit is Adj + Ctl))),
        index : LittleEndian,
        target : 'T
    ) : Unit is Adj + Ctl {
        ApplyMultiplexed(generator, index!, target);
    }

    @Until(5)
    operation MultiplexOperationsFromGenerator<'T>(
        generator : (Int, (Int -> ('T => Unit is Adj + Ctl))),
        index : BigEndian,
        target : 'T
    ) : Unit is Adj + Ctl {
        ApplyMultiplexed(generator, Reversed(index!), target);
    }

    @Since(6)
    function MultiplexerFromGenerator(
        generator : (Int, (Int -> (Qubit[] => Unit is Adj + Ctl)))
    ) : ((LittleEndian, Qubit[]) => Unit is Adj + Ctl) {
        (index, target) => ApplyMultiplexed(generator, index!, target)
    }

    @Until(5)
    function MultiplexerFromGenerator(
        generator : (Int, (Int -> (Qubit[] => Unit is Adj + Ctl)))
    ) : ((BigEndian, Qubit[]) => Unit is Adj + Ctl) {
        (index, target) => ApplyMultiplexed(generator, Reversed(index!), target)
    }

    @Since(6)
    operation MultiplexOperationsBruteForceFromGenerator<'T>(
        generator : (Int, (Int -> ('T => Unit is Adj + Ctl))),
        index : LittleEndian,
        target : 'T
    ) : Unit is Adj + Ctl {
        ApplySelected(generator, index!, target);
    }

    @Until(5)
    operation MultiplexOperationsBruteForceFromGenerator<'T>(
        generator : (Int, (Int -> ('T => Unit is Adj + Ctl))),
        index : BigEndian,
        target : 'T
    ) : Unit is Adj + Ctl {
        ApplySelected(generator, Reversed(index!), target);
    }

    @Since(6)
    function MultiplexerBruteForceFromGenerator(
        generator : (Int, (Int -> (Qubit[] => Unit is Adj + Ctl)))
    ) : ((LittleEndian, Qubit[]) => Unit is Adj + Ctl) {
        (index, target) => ApplySelected(generator, index!, target)
    }

    @Until(5)
    function MultiplexerBruteForceFromGenerator(
        generator : (Int, (Int -> (Qubit[] => Unit is Adj + Ctl)))
    ) : ((BigEndian, Qubit[]) => Unit is Adj + Ctl) {
        (index, target) => ApplySelected(generator, Reversed(index!), target)
    }
}
