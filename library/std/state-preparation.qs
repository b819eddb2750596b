namespace Std.StatePreparation {
    import Std.Arrays.*;
    import Std.Convert.ComplexAsComplexPolar, Std.Convert.IntAsDouble;
    import Std.Math.*;
    import Std.ResourceEstimation.IsResourceEstimating;

    /// Takes |0⟩ to an even mix of the little-endian numbers below `nStates`.
    operation PrepareUniformSuperposition(nStates : Int, qubits : Qubit[]) : Unit is Adj + Ctl {
        if nStates <= 0 { fail $"A superposition needs at least one state, not {nStates}."; }
        let n = BitSizeI(nStates - 1);
        if n > Length(qubits) { fail $"{nStates} states need {n} qubits, not {Length(qubits)}."; }
        if HammingWeightI(nStates) == 1 {
            ApplyToEachCA(H, qubits[...n - 1]);
        } elif IsResourceEstimating() {
            AmplifyUniform(nStates, qubits[...n - 1]);
        } else {
            let (low, top) = MostAndTail(qubits[...n - 1]);
            let half = 1 <<< (n - 1);
            Ry(2.0 * ArcTan2(Sqrt(IntAsDouble(nStates - half)), Sqrt(IntAsDouble(half))), top);
            within { X(top); } apply { Controlled PrepareUniformSuperposition([top], (half, low)); }
            Controlled PrepareUniformSuperposition([top], (nStates - half, low));
        }
    }

    /// Takes |0⟩ to the normalised real amplitudes, indexed big-endian and padded with zeros.
    operation PreparePureStateD(coefficients : Double[], qubits : Qubit[]) : Unit is Adj + Ctl {
        ApproximatelyPreparePureStateCP(0.0, Mapped(x -> ComplexAsComplexPolar(Complex(x, 0.0)), coefficients), qubits);
    }

    /// The method of Shende, Bullock and Markov (quant-ph/0406176), less its rotations within the tolerance.
    operation ApproximatelyPreparePureStateCP(
        tolerance : Double,
        coefficients : ComplexPolar[],
        qubits : Qubit[]
    ) : Unit is Adj + Ctl {
        if IsEmpty(qubits) or BitSizeI(MaxI(0, Length(coefficients) - 1)) > Length(qubits) {
            fail $"{Length(coefficients)} amplitudes cannot be prepared on {Length(qubits)} qubits.";
        }
        let amplitudes = Padded(-(2^Length(qubits)), ComplexPolar(0.0, 0.0), coefficients);
        if IsResourceEstimating() {
            Adjoint Disentangle(tolerance, amplitudes, qubits);
        } else {
            PrepareMagnitudes(tolerance, Mapped(AbsComplexPolar, amplitudes), qubits);
            ApplyMultiplexed(GlobalPhase, ApproximatePhases(tolerance, Mapped(ArgComplexPolar, amplitudes)), qubits);
        }
    }

    /// Shares the weight out among the values of the leading qubits, then splits each share on the last qubit.
    internal operation PrepareMagnitudes(
        tolerance : Double,
        magnitudes : Double[],
        qubits : Qubit[]
    ) : Unit is Adj + Ctl {
        if not IsEmpty(qubits) {
            let (leading, last) = MostAndTail(qubits);
            let pairs = Chunks(2, magnitudes);
            PrepareMagnitudes(tolerance, Mapped(pair -> Sqrt(SquaredNorm(pair)), pairs), leading);
            let halfAngles = ZeroedIfSmall(tolerance, Mapped(pair -> ArcTan2(pair[1], pair[0]), pairs));
            ApplyMultiplexed(Ry(_, last), Mapped(angle -> 2.0 * angle, halfAngles), leading);
        }
    }

    /// Rotates by the angle that the big-endian `selector` picks.
    internal operation ApplyMultiplexed(
        rotate : (Double => Unit is Adj + Ctl),
        angles : Double[],
        selector : Qubit[]
    ) : Unit is Adj + Ctl {
        if IsEmpty(selector) or All(angle -> angle == angles[0], angles) {
            if angles[0] != 0.0 { rotate(angles[0]); }
        } else {
            let (top, rest) = HeadAndRest(selector);
            let half = Length(angles) / 2;
            within { X(top); } apply { Controlled ApplyMultiplexed([top], (rotate, angles[...half - 1], rest)); }
            Controlled ApplyMultiplexed([top], (rotate, angles[half...], rest));
        }
    }

    /// The phases that remain when each qubit's Rz multiplexer, and the global phase, are dropped if small.
    internal function ApproximatePhases(tolerance : Double, phases : Double[]) : Double[] {
        if Length(phases) == 1 or tolerance <= 0.0 { return ZeroedIfSmall(tolerance, phases); }
        let pairs = Chunks(2, phases);
        let means = ApproximatePhases(tolerance, Mapped(pair -> (pair[0] + pair[1]) / 2.0, pairs));
        let offsets = ZeroedIfSmall(tolerance, Mapped(pair -> (pair[1] - pair[0]) / 2.0, pairs));
        FlatMapped((mean, offset) -> [mean - offset, mean + offset], Zipped(means, offsets))
    }

    internal function ZeroedIfSmall(tolerance : Double, angles : Double[]) : Double[] {
        All(angle -> AbsD(angle) <= tolerance, angles) ? [0.0, size = Length(angles)] | angles
    }
}
