namespace Microsoft.Quantum.Characterization {
    import Std.Arrays.Chunks, Std.Arrays.Zipped;
    import Std.Convert.IntAsDouble;
    import Std.Math.ArcTan2, Std.Math.PI;
    import Microsoft.Quantum.Arithmetic.BigEndian;
    import Microsoft.Quantum.Oracles.ContinuousOracle, Microsoft.Quantum.Oracles.DiscreteOracle;

    export Std.Measurement.MeasureAllZ;
    export EstimateFrequency as EstimateFrequencyA;

    operation MeasureIdentity(register : Qubit[]) : Result { Zero }

    /// The share of the trials that give Zero.
    operation EstimateFrequency(
        preparation : (Qubit[] => Unit),
        measurement : (Qubit[] => Result),
        nQubits : Int,
        nMeasurements : Int
    ) : Double {
        mutable zeros = 0;
        for _ in 1..nMeasurements {
            use register = Qubit[nQubits];
            preparation(register);
            if measurement(register) == Zero { set zeros += 1; }
            ResetAll(register);
        }
        IntAsDouble(zeros) / IntAsDouble(nMeasurements)
    }

    /// The share of Zeros among trials that are all drawn from the present state. The register is then reset.
    internal operation EstimateZeros(
        basis : Pauli,
        measured : Qubit,
        register : Qubit[],
        nMeasurements : Int
    ) : Double {
        let chance = Microsoft.Quantum.Diagnostics.ProbabilityOfZero([basis], [measured]);
        ResetAll(register);
        IntAsDouble(Microsoft.Quantum.Random.DrawBinomial(nMeasurements, chance)) / IntAsDouble(nMeasurements)
    }

    /// The mean of a Pauli on one more qubit, which starts in |+⟩ and controls the test. The test must be unitary.
    internal operation EstimateByInterference(
        basis : Pauli,
        test : ((Qubit, Qubit[]) => Unit),
        nQubits : Int,
        nMeasurements : Int
    ) : Double {
        use (control, register) = (Qubit(), Qubit[nQubits]);
        H(control);
        test(control, register);
        2.0 * EstimateZeros(basis, control, [control] + register, nMeasurements) - 1.0
    }

    internal operation ApplyHadamardTest(
        common : (Qubit[] => Unit),
        onOne : (Qubit[] => Unit is Ctl),
        onZero : (Qubit[] => Unit is Ctl),
        control : Qubit,
        target : Qubit[]
    ) : Unit {
        common(target);
        Controlled onOne([control], target);
        within { X(control); } apply { Controlled onZero([control], target); }
    }

    /// Re ⟨ψ|V†U|ψ⟩, where the three preparations give ψ, U and V.
    operation EstimateRealOverlapBetweenStates(
        commonPreparation : (Qubit[] => Unit is Adj),
        preparation1 : (Qubit[] => Unit is Adj + Ctl),
        preparation2 : (Qubit[] => Unit is Adj + Ctl),
        nQubits : Int,
        nMeasurements : Int
    ) : Double {
        let test = ApplyHadamardTest(commonPreparation, preparation1, preparation2, _, _);
        EstimateByInterference(PauliX, test, nQubits, nMeasurements)
    }

    /// Im ⟨ψ|U†V|ψ⟩. The old kit gave this sign, though it documented the other.
    operation EstimateImagOverlapBetweenStates(
        commonPreparation : (Qubit[] => Unit is Adj),
        preparation1 : (Qubit[] => Unit is Adj + Ctl),
        preparation2 : (Qubit[] => Unit is Adj + Ctl),
        nQubits : Int,
        nMeasurements : Int
    ) : Double {
        let test = ApplyHadamardTest(commonPreparation, preparation2, preparation1, _, _);
        EstimateByInterference(PauliY, test, nQubits, nMeasurements)
    }

    /// The squared size of the overlap, by the SWAP test.
    operation EstimateOverlapBetweenStates(
        preparation1 : (Qubit[] => Unit is Adj),
        preparation2 : (Qubit[] => Unit is Adj),
        nQubits : Int,
        nMeasurements : Int
    ) : Double {
        let test = (control, qubits) => {
            let halves = Chunks(nQubits, qubits);
            preparation1(halves[0]);
            preparation2(halves[1]);
            Controlled ApplyToEachC([control], (SWAP, Zipped(halves[0], halves[1])));
        };
        EstimateByInterference(PauliX, test, 2 * nQubits, nMeasurements)
    }

    operation SingleQubitProcessTomographyMeasurement(
        preparation : Pauli,
        measurement : Pauli,
        channel : (Qubit => Unit)
    ) : Result {
        use qubit = Qubit();
        Microsoft.Quantum.Preparation.PreparePauliEigenstate(preparation, qubit);
        channel(qubit);
        let result = Measure([measurement], [qubit]);
        Reset(qubit);
        result
    }

    /// For an eigenphase φ, the control then gives Zero with probability cos²(time·(φ - theta)/2).
    operation ContinuousPhaseEstimationIteration(
        oracle : ContinuousOracle,
        time : Double,
        theta : Double,
        targetState : Qubit[],
        controlQubit : Qubit
    ) : Unit is Adj + Ctl {
        within {
            H(controlQubit);
        } apply {
            Rz(-theta * time, controlQubit);
            Controlled oracle!([controlQubit], (time, targetState));
        }
    }

    operation DiscretePhaseEstimationIteration(
        oracle : DiscreteOracle,
        power : Int,
        theta : Double,
        targetState : Qubit[],
        controlQubit : Qubit
    ) : Unit is Adj + Ctl {
        let fixed = ContinuousOracle((_, qubits) => oracle!(power, qubits));
        ContinuousPhaseEstimationIteration(fixed, IntAsDouble(power), theta, targetState, controlQubit);
    }

    /// Runs one iteration, `op(time, theta, control)`, on a fresh control and measures that.
    @Until(9)
    operation PrepAndMeasurePhaseEstImpl(
        theta : Double,
        time : Double,
        op : ((Double, Double, Qubit) => Unit)
    ) : Result {
        use control = Qubit();
        op(time, theta, control);
        MResetZ(control)
    }

    /// For an eigenvalue e^(2πi·k/2^n), the control register goes from 0 to k.
    operation QuantumPhaseEstimation(
        oracle : DiscreteOracle,
        targetState : Qubit[],
        controlRegister : BigEndian
    ) : Unit is Adj + Ctl {
        for (place, control) in Std.Arrays.Enumerated(Std.Arrays.Reversed(controlRegister!)) {
            H(control);
            Controlled oracle!([control], (1 <<< place, targetState));
        }
        Adjoint Microsoft.Quantum.Canon.QFT(controlRegister);
    }

    /// The method of Kimmel, Low and Yoder: each doubling of the power halves the uncertainty.
    operation RobustPhaseEstimation(bitsPrecision : Int, oracle : DiscreteOracle, targetState : Qubit[]) : Double {
        use control = Qubit();
        mutable estimate = 0.0;
        for round in 0..bitsPrecision - 1 {
            let power = 1 <<< round;
            let scale = IntAsDouble(power);
            // A mistake costs more in an early round, so those take more samples.
            let samples = 3 * (bitsPrecision - round) + 1;
            mutable (cosine, sine) = (0.0, 0.0);
            for _ in 1..samples {
                DiscretePhaseEstimationIteration(oracle, power, 0.0, targetState, control);
                set cosine += MResetZ(control) == Zero ? 1.0 | -1.0;
                DiscretePhaseEstimationIteration(oracle, power, PI() / 2.0 / scale, targetState, control);
                set sine += MResetZ(control) == Zero ? 1.0 | -1.0;
            }
            let surprise = ArcTan2(sine, cosine) - estimate * scale;
            set estimate += Microsoft.Quantum.Math.RealMod(surprise, 2.0 * PI(), -PI()) / scale;
        }
        estimate
    }
}
