namespace Tests.Simulation {
    open Microsoft.Quantum.Arrays;
    open Microsoft.Quantum.Canon;
    open Microsoft.Quantum.Characterization;
    open Microsoft.Quantum.Convert;
    open Microsoft.Quantum.Diagnostics;
    open Microsoft.Quantum.Intrinsic;
    open Microsoft.Quantum.Math;
    open Microsoft.Quantum.Oracles;
    open Microsoft.Quantum.Research.Characterization;
    open Microsoft.Quantum.Simulation;
    open Tests.Support;

    function Terms(terms : (Int[], Double, Int[])[]) : GeneratorSystem {
        let indices = Mapped((paulis, size, places) -> GeneratorIndex((paulis, [size]), places), terms);
        return GeneratorSystem(Length(terms), LookupFunction(indices));
    }

    function Coefficients(system : GeneratorSystem) : Double[] {
        let termAt = GetGeneratorSystemFunction(system);
        return MappedOverRange(i -> PauliCoefficientFromGenIdx(termAt(i)), 0..GetGeneratorSystemNTerms(system) - 1);
    }

    /// 0.6·Z + 0.8·X, whose square is 1.
    function Tilted() : GeneratorSystem { return Terms([([3], 0.6, [0]), ([1], 0.8, [0])]); }
    function Generator(system : GeneratorSystem) : EvolutionGenerator {
        return EvolutionGenerator(PauliEvolutionSet(), system);
    }

    operation TiltedExactly(time : Double, qubits : Qubit[]) : Unit is Adj + Ctl {
        within { Ry(-ArcCos(0.6), qubits[0]); } apply { Exp([PauliZ], time, qubits); }
    }

    @Test("QuantumSimulator")
    function SystemsCombine() : Unit {
        let other = Terms([([2, 0], 4.0, [1, 0])]);
        Is(Coefficients(SumGeneratorSystems([other, MultiplyGeneratorSystem(0.5, Tilted()), other])), "[4,0.3,0.4,4]");
        Is(Coefficients(InterpolateGeneratorSystems(other, other)!(0.25)), "[3,1]");
        Is(Coefficients(IdentityTimeDependentGeneratorSystem()!(0.5)), "[]");
        Is(PauliStringFromGenIdx(GetGeneratorSystemFunction(other)(0)), "([PauliY,PauliI], [1,0])");
    }

    @Test("QuantumSimulator")
    operation CommutingTermsAreExact() : Unit {
        let generator = Generator(Terms([([1, 2], 0.5, [2, 0]), ([0], -0.25, [0])]));
        for time in [1.0, 0.0, -1.0] {
            let exact = BoundCA([
                qs => Exp([PauliY, PauliI, PauliX], 0.5 * time, qs),
                qs => Exp([PauliI], -0.25 * time, qs[0..0])
            ]);
            Same(3, TrotterSimulationAlgorithm(0.3, 1)!(time, generator, _), exact);
        }
    }

    /// How far the operation is from the identity, as the amplitude that it moves out of a Bell state.
    operation Leak(op : (Qubit[] => Unit is Adj + Ctl)) : Double {
        let bell = qs => Microsoft.Quantum.Preparation.PrepareEntangledState(qs[0..0], qs[1..1]);
        let overlap = EstimateRealOverlapBetweenStates(bell, qs => op(qs[0..0]), NoOp, 2, 1 <<< 60);
        return Sqrt(1.0 - overlap * overlap);
    }

    @Test("QuantumSimulator")
    operation HalvingTheStepDividesTheErrorByTwoToTheOrder() : Unit {
        for order in [1, 2, 4] {
            let evolution = step -> TrotterSimulationAlgorithm(step, order)!(2.0, Generator(Tilted()), _);
            let error = step => Leak(BoundCA([evolution(step), Adjoint TiltedExactly(2.0, _)]));
            Near(Lg(error(0.5) / error(0.25)), IntAsDouble(order), 0.15);
        }
    }

    @Test("QuantumSimulator")
    operation AStepUsesTheHamiltonianOfItsStart() : Unit {
        let ramp = EvolutionSchedule(PauliEvolutionSet(), s -> Terms([([3], s, [0])]));
        let evolve = TimeDependentTrotterSimulationAlgorithm(0.6, 2)!(2.0, ramp, _);
        Same(1, evolve, Exp([PauliZ], 0.5 * (0.0 + 0.25 + 0.5 + 0.75), _));
    }

    // fails: cannot be divided
    @Test("QuantumSimulator")
    operation NoStepSize() : Unit { TrotterSimulationAlgorithm(0.0, 1)!(1.0, Generator(Tilted()), []); }

    @Test("QuantumSimulator")
    operation SlowEvolutionFindsTheGroundEnergy() : Unit {
        let (start, end) = (Generator(Terms([([1], 1.0, [0])])), Generator(Tilted()));
        let slowly = InterpolatedEvolution(60.0, start, end, TimeDependentTrotterSimulationAlgorithm(0.2, 2));
        let ground = qs => BoundCA([X, H])(qs[0]);
        let (step, estimate) = (TrotterStep(end, 4, 0.5), RobustPhaseEstimation(7, _, _));
        Near(EstimateEnergyWithAdiabaticEvolution(1, ground, slowly, step, estimate) / 0.5, -1.0, 0.05);
        Near(EstimateEnergy(1, qs => Ry(ArcCos(0.6), qs[0]), step, estimate) / 0.5, 1.0, 0.05);
    }

    @Test("QuantumSimulator")
    operation ARandomWalkFindsThePhase() : Unit {
        let oracle = ContinuousOracle((time, qs) => Exp([PauliZ], 0.731 * time, qs));
        use qubits = Qubit[1];
        Near(RandomWalkPhaseEstimation(0.0, 1.0, 60, 10000, 1, oracle, qubits), 0.731, 1e-4);
        // Only unwinding can reach a phase this far from the prior.
        Near(RandomWalkPhaseEstimation(0.0, 0.1, 60, 10000, 2, oracle, qubits), 0.731, 1e-4);
        Near(RandomWalkPhaseEstimation(0.0, 0.1, 60, 10000, 0, oracle, qubits), 0.0, 0.3);
        Near(AbsD(RandomWalkPhaseEstimation(0.0, 1.0, 60, 1, 1, oracle, qubits)), 1.0 / Sqrt(E()), 1e-12);
    }

    /// The real parts of the block, row by row, for a system of one qubit.
    operation HasBlock(nAuxiliary : Int, op : ((Qubit[], Qubit[]) => Unit is Adj + Ctl), block : Double[]) : Unit {
        for (index, expected) in Enumerated(block) {
            let column = qs => op(Rest(qs), qs[0..0]);
            let (from, to) = (qs => ApplyIfCA(index % 2 == 1, X, qs[0]), qs => ApplyIfCA(index >= 2, X, qs[0]));
            let entry = EstimateRealOverlapBetweenStates(NoOp, BoundCA([from, column]), to, nAuxiliary + 1, 1 <<< 50);
            Near(entry, expected, 1e-6);
        }
    }

    operation IsItsOwnInverse(nAuxiliary : Int, op : ((Qubit[], Qubit[]) => Unit is Adj + Ctl)) : Unit {
        Same(nAuxiliary + 1, RepeatCA(qs => op(Rest(qs), qs[0..0]), 2, _), NoOp);
    }

    @Test("QuantumSimulator")
    operation APauliSumIsEncodedWithItsSigns() : Unit {
        let (norm, encoding) = PauliBlockEncoding(Terms([([3], 1.0, [0]), ([1], -2.5, [0]), ([0], -1.5, [0])]));
        Near(norm, 5.0, 1e-12);
        HasBlock(2, encoding!!, [-0.1, -0.5, -0.5, -0.5]);
        IsItsOwnInverse(2, encoding!!);
    }

    @Test("QuantumSimulator")
    operation AReflectionKeepsTheHermitianPartOfTheBlock() : Unit {
        // A quarter of Ry(2), and three quarters of the identity.
        let select = (index, system) => Controlled Ry(index, (2.0, system[0]));
        let prepare = ApplyToEachCA(Ry(PI() / 3.0, _), _);
        let (diagonal, off) = (0.75 + 0.25 * Cos(1.0), 0.25 * Sin(1.0));
        HasBlock(1, BlockEncodingByLCU(prepare, select), [diagonal, -off, off, diagonal]);
        let reflection = BlockEncodingReflectionByLCU(prepare, select);
        HasBlock(2, reflection!!, [diagonal, 0.0, 0.0, diagonal]);
        IsItsOwnInverse(2, reflection!!);
    }

    /// n steps encode i^n times the nth Chebyshev polynomial of the block, whose square is 1/1.96 here.
    @Test("QuantumSimulator")
    operation AWalkGivesChebyshevPolynomials() : Unit {
        let (_, encoding) = PauliBlockEncoding(Tilted());
        let walk = QuantumWalkByQubitization(encoding);
        for steps in [2, 4] {
            let value = Cos(IntAsDouble(steps) * ArcCos(1.0 / 1.4)) * (steps == 2 ? -1.0 | 1.0);
            HasBlock(1, (index, system) => RepeatCA(walk, steps, (index, system)), [value, 0.0, 0.0, value]);
        }
    }
}
