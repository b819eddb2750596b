namespace Microsoft.Quantum.Optimization {
    newtype UnivariateOptimizationResult = (Coordinate : Double, Value : Double, NQueries : Int);

    /// Golden-section search, until the interval is no wider than the tolerance.
    function LocalUnivariateMinimum(
        fn : (Double -> Double),
        bounds : (Double, Double),
        tolerance : Double
    ) : UnivariateOptimizationResult {
        let inset = (3.0 - Std.Math.Sqrt(5.0)) / 2.0;
        // The best point so far lies nearer to `near` than to `far`.
        mutable (near, far) = bounds;
        mutable best = near + inset * (far - near);
        mutable (lowest, queries) = (fn(best), 1);
        while Std.Math.AbsD(far - near) > tolerance {
            let probe = best + inset * (far - best);
            if probe == best or probe == far { return UnivariateOptimizationResult(best, lowest, queries); }
            let value = fn(probe);
            set queries += 1;
            if value < lowest {
                set (near, best, lowest) = (best, probe, value);
            } else {
                set (near, far) = (probe, near);
            }
        }
        UnivariateOptimizationResult(best, lowest, queries)
    }
}
