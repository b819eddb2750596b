namespace Microsoft.Quantum.Research.Characterization {
    import Std.Arrays.Most, Std.Arrays.Tail;
    import Std.Math.E, Std.Math.PI, Std.Math.Sqrt;
    import Microsoft.Quantum.Characterization.ContinuousPhaseEstimationIteration;
    import Microsoft.Quantum.Oracles.ContinuousOracle;

    /// The method of Granade and Wiebe (arXiv:2208.04526). The belief about the phase is a normal distribution, and
    /// each measurement moves its mean one step and narrows it. If `unwind` is positive, a check follows each step, and
    /// each failed check takes back that many steps. It ends at `nMeasurements` steps or `maxMeasurements`
    /// measurements.
    operation RandomWalkPhaseEstimation(
        initialMean : Double,
        initialStdDev : Double,
        nMeasurements : Int,
        maxMeasurements : Int,
        unwind : Int,
        oracle : ContinuousOracle,
        targetState : Qubit[]
    ) : Double {
        let narrowing = Sqrt(1.0 - 1.0 / E());
        use control = Qubit();
        mutable (mean, width) = (initialMean, initialStdDev);
        // The means before each step that stands. Unwinding past the first step makes the width exceed the initial one.
        mutable (earlier, steps, mustCheck) = ([], 0, false);
        for _ in 1..maxMeasurements {
            if steps >= nMeasurements and not mustCheck { return mean; }
            let guess = mustCheck ? mean | mean - PI() * width / 2.0;
            ContinuousPhaseEstimationIteration(oracle, 1.0 / width, guess, targetState, control);
            let isNear = MResetZ(control) == Zero;
            if not mustCheck {
                set earlier += [mean];
                set mean += (isNear ? -width | width) / Sqrt(E());
                set (width, steps, mustCheck) = (width * narrowing, steps + 1, unwind > 0);
            } elif isNear {
                set mustCheck = false;
            } else {
                for _ in 1..unwind {
                    set (width, steps) = (width / narrowing, steps - 1);
                    if Length(earlier) > 0 { set (mean, earlier) = (Tail(earlier), Most(earlier)); }
                }
            }
        }
        mean
    }
}
