namespace Microsoft.Quantum.Canon {
    import Std.Arrays.Reversed;
    import Std.Math.AbsD;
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
        let rotation = j -> ApplyExpAbove(tolerance, pauli, coefficients[j], _);
        ApplySelected((Length(coefficients), rotation), control!, target);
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
        for (j, theta) in Std.Arrays.Enumerated(coefficients) {
            if not (AbsD(theta) <= tolerance) {
                within { Std.Canon.ApplyPauliFromInt(PauliX, false, j, qubits!); } apply { RAll1(theta, qubits!); }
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
        ApplySelected((Length(unitaries), LookupFunction(unitaries)), index!, target);
    }

    @Until(5)
    operation MultiplexOperations<'T>(
        unitaries : ('T => Unit is Adj + Ctl)[],
        index : BigEndian,
        target : 'T
    ) : Unit is Adj + Ctl {
        ApplySelected((Length(unitaries), LookupFunction(unitaries)), Reversed(index!), target);
    }

    @Since(6)
    operation MultiplexOperationsFromGenerator<'T>(
        generator : (Int, (Int -> ('T => Unit is Adj + Ctl))),
        index : LittleEndian,
        target : 'T
    ) : Unit is Adj + Ctl {
        ApplySelected(generator, index!, target);
    }

    @Until(5)
    operation MultiplexOperationsFromGenerator<'T>(
        generator : (Int, (Int -> ('T => Unit is Adj + Ctl))),
        index : BigEndian,
        target : 'T
    ) : Unit is Adj + Ctl {
        ApplySelected(generator, Reversed(index!), target);
    }

    @Since(6)
    function MultiplexerFromGenerator(
        generator : (Int, (Int -> (Qubit[] => Unit is Adj + Ctl)))
    ) : ((LittleEndian, Qubit[]) => Unit is Adj + Ctl) {
        (index, target) => ApplySelected(generator, index!, target)
    }

    @Until(5)
    function MultiplexerFromGenerator(
        generator : (Int, (Int -> (Qubit[] => Unit is Adj + Ctl)))
    ) : ((BigEndian, Qubit[]) => Unit is Adj + Ctl) {
        (index, target) => ApplySelected(generator, Reversed(index!), target)
    }

    export MultiplexOperationsFromGenerator as MultiplexOperationsBruteForceFromGenerator;
    export MultiplexerFromGenerator as MultiplexerBruteForceFromGenerator;
}
