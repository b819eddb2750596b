namespace Microsoft.Quantum.Oracles {
    import Microsoft.Quantum.Canon.ApplyWithCA, Microsoft.Quantum.Canon.RAll0, Microsoft.Quantum.Canon.RepeatCA;

    /// Applies U^t, given t.
    newtype ContinuousOracle = (Double, Qubit[]) => Unit is Adj + Ctl;

    /// Applies U^m, given m.
    newtype DiscreteOracle = (Int, Qubit[]) => Unit is Adj + Ctl;

    /// Prepares a state from |0...0⟩.
    newtype DeterministicStateOracle = (Qubit[] => Unit is Adj + Ctl);

    /// Prepares a state whose wanted part is marked by One on the qubit at the given index.
    newtype StateOracle = (Int, Qubit[]) => Unit is Adj + Ctl;

    /// Acts on an auxiliary register and a system register.
    newtype ObliviousOracle = (Qubit[], Qubit[]) => Unit is Adj + Ctl;

    /// Multiplies one subspace by e^(i·phase), given the phase.
    newtype ReflectionOracle = (ApplyReflection : ((Double, Qubit[]) => Unit is Adj + Ctl));

    function OracleToDiscrete(blackBoxOracle : (Qubit[] => Unit is Adj + Ctl)) : DiscreteOracle {
        DiscreteOracle(RepeatCA(blackBoxOracle, _, _))
    }

    function DeterministicStateOracleFromStateOracle(
        idxFlagQubit : Int,
        stateOracle : StateOracle
    ) : DeterministicStateOracle {
        DeterministicStateOracle(stateOracle!(idxFlagQubit, _))
    }

    function StateOracleFromDeterministicStateOracle(oracle : DeterministicStateOracle) : StateOracle {
        StateOracle((_, qubits) => oracle!(qubits))
    }

    function ObliviousOracleFromDeterministicStateOracle(
        ancillaOracle : DeterministicStateOracle,
        signalOracle : ObliviousOracle
    ) : ObliviousOracle {
        ObliviousOracle((ancilla, system) => {
            ancillaOracle!(ancilla);
            signalOracle!(ancilla, system);
        })
    }

    function ReflectionOracleFromDeterministicStateOracle(oracle : DeterministicStateOracle) : ReflectionOracle {
        ReflectionOracle(ReflectionOracleFromDeterministicStateOracleImpl(_, oracle, _))
    }

    @Until(9)
    operation ReflectionOracleFromDeterministicStateOracleImpl(
        phase : Double,
        oracle : DeterministicStateOracle,
        qubits : Qubit[]
    ) : Unit is Adj + Ctl {
        ApplyWithCA(Adjoint oracle!, RAll0(phase, _), qubits);
    }
}
