namespace Microsoft.Quantum.AmplitudeAmplification {
    import Std.Arrays.MappedOverRange, Std.Arrays.Reversed;
    import Std.Convert.IntAsDouble;
    import Std.Math.ArcCosh, Std.Math.ArcTan2, Std.Math.Cosh, Std.Math.PI, Std.Math.Sqrt, Std.Math.Tan;
    import Microsoft.Quantum.Oracles.*;

    export AmplitudeAmplificationFromPartialReflections as AmpAmpByReflectionPhases;
    export AmplitudeAmplificationFromPartialReflections as AmpAmpByReflectionsPhases;
    export AmplitudeAmplificationFromStatePreparation as AmpAmpByOraclePhases;
    export ApplyFixedPointAmplification as AmpAmpRUSByOracle, FixedPointReflectionPhases as AmpAmpPhasesFixedPoint;
    export StandardAmplitudeAmplification as AmpAmpByOracle, StandardReflectionPhases as AmpAmpPhasesStandard;
    export ObliviousAmplitudeAmplificationFromPartialReflections as AmpAmpObliviousByReflectionPhases;
    export ObliviousAmplitudeAmplificationFromStatePreparation as AmpAmpObliviousByOraclePhases;
    export RotationPhasesAsReflectionPhases as AmpAmpRotationToReflectionPhases;
    @Until(9)
    export ApplyObliviousAmplitudeAmplification as AmpAmpObliviousByReflectionPhasesImpl;

    /// The directions of the axes, in the XY plane, of a sequence of equal rotations of one qubit.
    newtype RotationPhases = Double[];

    newtype ReflectionPhases = (AboutStart : Double[], AboutTarget : Double[]);

    function ReflectionStart() : ReflectionOracle { ReflectionOracle(Microsoft.Quantum.Canon.RAll0) }

    function TargetStateReflectionOracle(idxFlagQubit : Int) : ReflectionOracle {
        ReflectionOracle(TargetStateReflectionOracleImpl(_, idxFlagQubit, _))
    }

    @Until(9)
    operation TargetStateReflectionOracleImpl(
        phase : Double,
        idxFlagQubit : Int,
        qubits : Qubit[]
    ) : Unit is Adj + Ctl {
        R1(phase, qubits[idxFlagQubit]);
    }

    /// After Low and Chuang (arXiv:1707.05391): the turn from one axis to the next is a partial reflection, about the
    /// target and the start by turns.
    function RotationPhasesAsReflectionPhases(rotPhases : RotationPhases) : ReflectionPhases {
        let (axes, last) = (rotPhases!, Length(rotPhases!) - 1);
        if last % 2 != 0 { fail $"The number of rotations must be odd, but was {last + 1}."; }
        let aboutStart = MappedOverRange(i -> axes[i - 1] - axes[i] + PI(), 2..2..last);
        let aboutTarget = MappedOverRange(i -> axes[i - 1] - axes[i] - PI(), 1..2..last);
        ReflectionPhases([PI() / 2.0 - axes[0]] + aboutStart, aboutTarget + [axes[last] - PI() / 2.0])
    }

    function StandardReflectionPhases(nIterations : Int) : ReflectionPhases {
        let halfTurns = [PI(), size = nIterations];
        ReflectionPhases([0.0] + halfTurns, halfTurns + [0.0])
    }

    /// The phases of Yoder, Low and Chuang, with which further queries never lower the success below the minimum.
    function FixedPointReflectionPhases(nQueries : Int, successMin : Double) : ReflectionPhases {
        if nQueries < 1 or nQueries % 2 == 0 { fail $"The number of queries must be odd, but was {nQueries}."; }
        let queries = IntAsDouble(nQueries);
        let gamma = 1.0 / Cosh(ArcCosh(1.0 / Sqrt(1.0 - successMin)) / queries);
        let slope = Sqrt(1.0 - gamma * gamma);
        let phase = j -> -2.0 * ArcTan2(1.0, slope * Tan(2.0 * PI() * IntAsDouble(j) / queries));
        let phases = MappedOverRange(phase, 1..nQueries / 2);
        ReflectionPhases([0.0] + phases, Reversed(phases) + [0.0])
    }

    /// Each pair of phases: reflect about the start, signal, reflect about the target and, if more follow, undo it.
    operation ApplyObliviousAmplitudeAmplification(
        phases : ReflectionPhases,
        startStateReflection : ReflectionOracle,
        targetStateReflection : ReflectionOracle,
        signalOracle : ObliviousOracle,
        auxiliaryRegister : Qubit[],
        systemRegister : Qubit[]
    ) : Unit is Adj + Ctl {
        let (aboutStart, aboutTarget) = phases!;
        if Length(aboutStart) != Length(aboutTarget) { fail "The two arrays of phases must have the same length."; }
        for i in 0..Length(aboutStart) - 1 {
            if i > 0 { Adjoint signalOracle!(auxiliaryRegister, systemRegister); }
            if aboutStart[i] != 0.0 { startStateReflection!(aboutStart[i], auxiliaryRegister); }
            signalOracle!(auxiliaryRegister, systemRegister);
            if aboutTarget[i] != 0.0 { targetStateReflection!(aboutTarget[i], auxiliaryRegister); }
        }
    }

    internal function NoSignal() : ObliviousOracle { ObliviousOracle(Microsoft.Quantum.Canon.NoOp2) }

    operation ApplyAmplitudeAmplification(
        phases : ReflectionPhases,
        aboutStart : ReflectionOracle,
        aboutTarget : ReflectionOracle,
        target : Qubit[]
    ) : Unit is Adj + Ctl {
        ApplyObliviousAmplitudeAmplification(phases, aboutStart, aboutTarget, NoSignal(), target, []);
    }

    function AmplitudeAmplificationFromPartialReflections(
        phases : ReflectionPhases,
        aboutStart : ReflectionOracle,
        aboutTarget : ReflectionOracle
    ) : (Qubit[] => Unit is Adj + Ctl) {
        ApplyAmplitudeAmplification(phases, aboutStart, aboutTarget, _)
    }

    function ObliviousAmplitudeAmplificationFromPartialReflections(
        phases : ReflectionPhases,
        aboutStart : ReflectionOracle,
        aboutTarget : ReflectionOracle,
        signalOracle : ObliviousOracle
    ) : ((Qubit[], Qubit[]) => Unit is Adj + Ctl) {
        ApplyObliviousAmplitudeAmplification(phases, aboutStart, aboutTarget, signalOracle, _, _)
    }

    function ObliviousAmplitudeAmplificationFromStatePreparation(
        phases : ReflectionPhases,
        startStateOracle : DeterministicStateOracle,
        signalOracle : ObliviousOracle,
        idxFlagQubit : Int
    ) : ((Qubit[], Qubit[]) => Unit is Adj + Ctl) {
        let oracle = ObliviousOracleFromDeterministicStateOracle(startStateOracle, signalOracle);
        let aboutTarget = TargetStateReflectionOracle(idxFlagQubit);
        ApplyObliviousAmplitudeAmplification(phases, ReflectionStart(), aboutTarget, oracle, _, _)
    }

    function AmplitudeAmplificationFromStatePreparation(
        phases : ReflectionPhases,
        stateOracle : StateOracle,
        idxFlagQubit : Int
    ) : (Qubit[] => Unit is Adj + Ctl) {
        let start = DeterministicStateOracleFromStateOracle(idxFlagQubit, stateOracle);
        ObliviousAmplitudeAmplificationFromStatePreparation(phases, start, NoSignal(), idxFlagQubit)(_, [])
    }

    function StandardAmplitudeAmplification(
        nIterations : Int,
        stateOracle : StateOracle,
        idxFlagQubit : Int
    ) : (Qubit[] => Unit is Adj + Ctl) {
        AmplitudeAmplificationFromStatePreparation(StandardReflectionPhases(nIterations), stateOracle, idxFlagQubit)
    }

    /// Doubles the queries until the flag, which is the first qubit, is measured as One.
    operation ApplyFixedPointAmplification(statePrepOracle : StateOracle, startQubits : Qubit[]) : Unit {
        for doublings in 1..10 {
            let phases = FixedPointReflectionPhases((1 <<< doublings) - 1, 0.99);
            AmplitudeAmplificationFromStatePreparation(phases, statePrepOracle, 0)(startQubits);
            if M(startQubits[0]) == One { return (); }
            ResetAll(startQubits);
        }
        fail "Amplitude amplification did not find the target state.";
    }
}
