namespace Std.StatePreparation {
    import Std.Arithmetic.ApplyIfGreaterL, Std.Arithmetic.ApplyUnderOneControl;
    import Std.Arrays.*;
    import Std.Convert.IntAsBigInt, Std.Convert.IntAsDouble;
    import Std.Math.*;

    // The preparations that a count uses, with the order of gates and the arithmetic that give the QDK's figures.

    /// One round of amplitude amplification (Babbush et al., arXiv:1805.03662), for a count that is no power of two.
    internal operation AmplifyUniform(nStates : Int, qubits : Qubit[]) : Unit is Adj + Ctl {
        let zeros = TrailingZeroCountI(nStates);
        let (odd, upper) = (nStates >>> zeros, qubits[zeros...]);
        let angle = ArcCos(1.0 - 2.0^IntAsDouble(Length(upper) - 1) / IntAsDouble(odd));
        ApplyToEachCA(H, qubits);
        use marker = Qubit();
        ApplyIfGreaterL(Ry(2.0 * angle, _), IntAsBigInt(odd), upper, marker);
        within {
            ApplyToEachA(H, upper);
        } apply {
            within { ApplyToEachA(X, upper + [marker]); } apply { ApplyUnderOneControl(Z, upper, marker); }
            Ry(-angle, marker);
        }
        X(marker);
    }

    /// Takes the state of these amplitudes to |0⟩, from the last qubit back (Shende et al., quant-ph/0406176).
    internal operation Disentangle(
        tolerance : Double,
        amplitudes : ComplexPolar[],
        qubits : Qubit[]
    ) : Unit is Adj + Ctl {
        if IsEmpty(qubits) {
            if AbsD(amplitudes[0].Argument) > tolerance { Exp([], -amplitudes[0].Argument, []); }
        } else {
            let (leading, last) = MostAndTail(qubits);
            let pairs = Chunks(2, amplitudes);
            let turns = Mapped(pair -> 0.5 * (pair[1].Argument - pair[0].Argument), pairs);
            let tilts = Mapped(pair -> ArcTan2(pair[1].Magnitude, pair[0].Magnitude), pairs);
            if Reaches(tolerance, turns) { MultiplexZ(tolerance, turns, leading, last); }
            if Reaches(tolerance, tilts) {
                within { MapPauliAxis(PauliZ, PauliY, last); } apply { MultiplexZ(tolerance, tilts, leading, last); }
            }
            let merged = Mapped(Merged, pairs);
            if IsEmpty(leading) or Any(amplitude -> amplitude.Magnitude > tolerance, merged) {
                Disentangle(tolerance, merged, leading);
            }
        }
    }

    internal function Merged(pair : ComplexPolar[]) : ComplexPolar {
        let (a, b) = (pair[0].Magnitude, pair[1].Magnitude);
        ComplexPolar(Sqrt(a * a + b * b), 0.5 * (pair[0].Argument + pair[1].Argument))
    }

    internal function Reaches(tolerance : Double, angles : Double[]) : Bool {
        Any(angle -> AbsD(angle) >= tolerance, angles)
    }

    /// e^(i·angle·Z) for the angle that the big-endian `selector` picks, with one rotation an angle.
    internal operation MultiplexZ(
        tolerance : Double,
        angles : Double[],
        selector : Qubit[],
        target : Qubit
    ) : Unit is Adj + Ctl {
        body ... {
            if IsEmpty(selector) {
                if angles[0] != 0.0 { Exp([PauliZ], angles[0], [target]); }
            } else {
                let (means, offsets) = MeansAndOffsets(angles);
                MultiplexZ(tolerance, means, Rest(selector), target);
                within { CNOT(selector[0], target); } apply { MultiplexZ(tolerance, offsets, Rest(selector), target); }
            }
        }
        adjoint ... { MultiplexZ(tolerance, Mapped(angle -> -angle, angles), selector, target); }
        controlled (controls, ...) {
            // The controls are one more selector, which picks no angle where they are off.
            let (means, offsets) = MeansAndOffsets([0.0, size = Length(angles)] + angles);
            MultiplexZ(tolerance, means, selector, target);
            if Reaches(tolerance, offsets) {
                within { Controlled X(controls, target); } apply { MultiplexZ(tolerance, offsets, selector, target); }
            }
        }
        controlled adjoint invert;
    }

    /// Half the sums and half the differences of the array's two halves.
    internal function MeansAndOffsets(angles : Double[]) : (Double[], Double[]) {
        let half = Length(angles) / 2;
        let pairs = Zipped(angles[...half - 1], angles[half...]);
        (Mapped((a, b) -> 0.5 * (a + b), pairs), Mapped((a, b) -> 0.5 * (a - b), pairs))
    }
}
