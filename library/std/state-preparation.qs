namespace Std.StatePreparation {
    import Std.Arrays.*;
    import Std.Convert.ComplexAsComplexPolar, Std.Convert.IntAsDouble;
    import Std.Math.*;

    /// Takes |0⟩ to an even mix of the little-endian numbers below `nStates`.
    operation PrepareUniformSuperposition(nStates : Int, qubits : Qubit[]) : Unit is Adj + Ctl {
        if nStates <= 0 { fail $"A superposition needs at least one state, not {nStates}."; }
        let n = BitSizeI(nStates - 1);
        if n > Length(qubits) { fail $"{nStates} states need {n} qubits, not {Length(qubits)}."; }
        if HammingWeightI(nStates) == 1 {
            ApplyToEachCA(H, qubits[...n - 1]);
        } else {
            let (top, half) = (qubits[n - 1], 1 <<< (n - 1));
            Ry(2.0 * ArcTan2(Sqrt(IntAsDouble(nStates - half)), Sqrt(IntAsDouble(half))), top);
            within { X(top); } apply { Controlled PrepareUniformSuperposition([top], (half, qubits)); }
            Controlled PrepareUniformSuperposition([top], (nStates - half, qubits));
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
        PrepareMagnitudes(tolerance, Mapped(AbsComplexPolar, amplitudes), qubits);
        ApplyMultiplexed(GlobalPhase, WithoutSmallTerms(tolerance, Mapped(ArgComplexPolar, amplitudes)), qubits);
    }

    /// Shares the weight out among the values of the leading qubits, then splits each share on the last qubit.
    internal operation PrepareMagnitudes(tolerance : Double, magnitudes : Double[], qubits : Qubit[]) : Unit is Adj + Ctl {
        if not IsEmpty(qubits) {
            let (leading, last) = MostAndTail(qubits);
            let pairs = Chunks(2, magnitudes);
            PrepareMagnitudes(tolerance, Mapped(pair -> Sqrt(SquaredNorm(pair)), pairs), leading);
            let halfAngles = WithoutSmallTerms(tolerance, Mapped(pair -> ArcTan2(pair[1], pair[0]), pairs));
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

    /// The Walsh coefficients of a multiplexer's angles are the angles of its plain rotations; drops the small ones.
    internal function WithoutSmallTerms(tolerance : Double, angles : Double[]) : Double[] {
        if tolerance <= 0.0 { return angles; }
        let count = IntAsDouble(Length(angles));
        WalshTransformed(Mapped(sum -> AbsD(sum / count) > tolerance ? sum / count | 0.0, WalshTransformed(angles)))
    }

    internal function WalshTransformed(values : Double[]) : Double[] {
        mutable sums = values;
        for level in 0..BitSizeI(Length(values)) - 2 {
            let bit = 1 <<< level;
            for i in IndexRange(values) {
                if (i &&& bit) == 0 {
                    let (low, high) = (sums[i], sums[i + bit]);
                    set sums w/= i <- low + high;
                    set sums w/= i + bit <- low - high;
                }
            }
        }
        sums
    }
}
