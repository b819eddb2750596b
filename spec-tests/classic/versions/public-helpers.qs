// dialects: 0.3 0.5
namespace Tests.PublicHelpers {
    open Microsoft.Quantum.Primitive;
    open Microsoft.Quantum.Canon;
    open Microsoft.Quantum.Extensions.Testing;

    function Field (index : Int) : GeneratorIndex {
        return GeneratorIndex(([index == 1 ? 1 | 0], [index == 1 ? 1.0 | 0.0]), [0]);
    }

    operation SimulationIsInCanonTest () : Unit {
        let generator = EvolutionGenerator(PauliEvolutionSet(), GeneratorSystem(2, Field));
        let evolve = (TrotterSimulationAlgorithm(0.1, 2))!;
        AssertOperationsEqualReferenced(evolve(0.7, generator, _), Exp([PauliX], 0.7, _), 1);
        AssertOperationsEqualReferenced(TrotterStepImpl(generator, 1, 0.7, _), Exp([PauliX], 0.7, _), 1);
    }

    operation TheIndexOfATermIsBigEndianTest () : Unit {
        let (norm, encoding) = PauliBlockEncoding(GeneratorSystem(3, Field));
        using ((index, system) = (Qubit[2], Qubit[1])) {
            encoding!!(index, system);
            AssertResultEqual(MResetZ(system[0]), One, "the block is X");
            AssertAllZero(index);

            // The preparation turns the last qubit, so with the first one set no term is selected.
            X(index[0]);
            encoding!!(index, system);
            AssertQubit(Zero, system[0]);
            ResetAll(index);
        }
    }

    operation Term (index : Int, time : Double, qubits : Qubit[]) : Unit {
        body (...) { Exp([index == 0 ? PauliX | PauliZ], time, qubits); }
        adjoint auto;
        controlled auto;
        controlled adjoint auto;
    }

    operation HelpersDoWhatTheirFunctionsDoTest () : Unit {
        let (first, second) = (Term(0, 0.4, _), Term(1, 0.4, _));
        AssertOperationsEqualReferenced(Trotter1ImplCA((2, Term), 0.4, _), BindCAImpl([first, second], _), 1);
        AssertOperationsEqualReferenced(Trotter2ImplCA((2, Term), 0.8, _), BindA([first, second, second, first]), 1);
        AssertOperationsEqualReferenced(OperationPowImpl(first, 3, _), Term(0, 1.2, _), 1);
        AssertOperationsEqualReferenced(UncurryOpImpl(CurryOpImpl(Term(0, _, _), _), 0.4, _), first, 1);
        AssertIntEqual(ComposeImpl(LookupImpl([5, 6, 7], _), IntAbs, -2), 7, "composed");
    }

    operation QubitsAreDividedForALookupTest () : Unit {
        using (qs = Qubit[7]) {
            let ((index, garbage), rest) = QuantumROMQubitManager_(0.1, 5, qs);
            let (total, (nIndex, nGarbage)) = QuantumROMQubitCount(0.1, 5);
            AssertIntEqual(Length(index!), nIndex, "index");
            AssertIntEqual(Length(garbage), nGarbage, "garbage");
            AssertBoolEqual($"{index! + garbage + rest}" == $"{qs}", true, "each qubit once");
        }
    }

    operation TheBitFlipDecoderCanRecoverTest () : Unit {
        using (qs = Qubit[3]) {
            for (flipped in qs) {
                BFEncoderImpl(false, qs[0 .. 0], qs[1 .. 2]);
                X(flipped);
                Adjoint BFEncoderImpl(true, qs[0 .. 0], qs[1 .. 2]);
                AssertQubit(Zero, qs[0]);
                ResetAll(qs);
            }
        }
    }
}
