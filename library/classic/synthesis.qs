namespace Microsoft.Quantum.Synthesis {
    import Std.Arrays.Excluding, Std.Arrays.Mapped, Std.Arrays.MappedOverRange, Std.Arrays.Reversed;
    import Std.Arrays.Transposed;
    import Std.Convert.IntAsBoolArray;
    import Microsoft.Quantum.Arithmetic.LittleEndian;

    export ApplyPermutationUsingTransformation as ApplyPermutationUsingDecomposition;
    export ApplyXControlledOnTruthTable as ApplyXControlledOnTruthTableWithCleanTarget;

    /// Exchanges the amplitudes of |a⟩ and |b⟩.
    operation ApplyTransposition(a : Int, b : Int, qubits : LittleEndian) : Unit is Adj + Ctl {
        let register = qubits!;
        let (bitsA, bitsB) = (IntAsBoolArray(a, Length(register)), IntAsBoolArray(b, Length(register)));
        if a != b {
            let pivot = Std.Math.TrailingZeroCountI(a ^^^ b);
            let others = Excluding([pivot], register);
            let pattern = Excluding([pivot], bitsA[pivot] ? bitsB | bitsA);
            within {
                // Afterwards the two states differ at the pivot alone.
                for i in pivot + 1..Length(register) - 1 {
                    if bitsA[i] != bitsB[i] { CNOT(register[pivot], register[i]); }
                }
            } apply {
                ApplyControlledOnBitString(pattern, X, others, register[pivot]);
            }
        }
    }

    /// Takes |i⟩ to |perm[i]⟩.
    operation ApplyPermutationUsingTransformation(perm : Int[], qubits : LittleEndian) : Unit is Adj + Ctl {
        if Length(perm) != 1 <<< Length(qubits!) { fail "The permutation must have one item a basis state."; }
        for (a, b) in Microsoft.Quantum.Canon.Transpositions(perm) { ApplyTransposition(a, b, qubits); }
    }

    /// The order only shapes a circuit, and does not change its effect.
    operation ApplyPermutationUsingDecompositionWithVariableOrder(
        perm : Int[],
        variableOrder : Int[],
        qubits : LittleEndian
    ) : Unit is Adj + Ctl {
        ApplyPermutationUsingTransformation(perm, qubits);
    }

    /// Flips the target where the controls hold the place of a set bit of `func`.
    operation ApplyXControlledOnTruthTable(
        func : BigInt,
        controlRegister : Qubit[],
        target : Qubit
    ) : Unit is Adj + Ctl {
        for row in 0..(1 <<< Length(controlRegister)) - 1 {
            if ((func >>> row) &&& 1L) == 1L { ApplyControlledOnInt(row, X, controlRegister, target); }
        }
    }

    operation ApplyUnitary(unitary : Complex[][], qubits : LittleEndian) : Unit is Adj + Ctl {
        body ... { Std.Intrinsic.ApplyUnitary(unitary, Reversed(qubits!)); }
        adjoint ... { ApplyUnitary(ConjugateTransposed(unitary), qubits); }
        controlled (controls, ...) {
            use enabled = Qubit();
            within {
                Controlled X(controls, enabled);
            } apply {
                ApplyUnitary(WithHighControl(unitary), LittleEndian(qubits! + [enabled]));
            }
        }
        controlled adjoint (controls, ...) {
            Controlled ApplyUnitary(controls, (ConjugateTransposed(unitary), qubits));
        }
    }

    internal function Conjugate(z : Complex) : Complex { Complex(z.Real, -z.Imag) }

    internal function ConjugateTransposed(matrix : Complex[][]) : Complex[][] {
        Mapped(Mapped(Conjugate, _), Transposed(matrix))
    }

    internal function WithHighControl(matrix : Complex[][]) : Complex[][] {
        let zeros = [Complex(0.0, 0.0), size = Length(matrix)];
        let identity = MappedOverRange(i -> zeros w/ i <- Complex(1.0, 0.0), 0..Length(matrix) - 1);
        Mapped(row -> row + zeros, identity) + Mapped(row -> zeros + row, matrix)
    }
}
