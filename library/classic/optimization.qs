namespace Microsoft.Quantum.Optimization {
    import Std.Math.MaxD, Std.Math.MinD;

    newtype UnivariateOptimizationResult = (Coordinate : Double, Value : Double, NQueries : Int);

    /// Golden-section search, until the interval is no wider than the tolerance. The interval always holds two probes.
    function LocalUnivariateMinimum(
        fn : (Double -> Double),
        (first : Double, second : Double),
        tolerance : Double
    ) : UnivariateOptimizationResult {
        let golden = (1.0 + Std.Math.Sqrt(5.0)) / 2.0;
        let probe = (from, toward) -> {
            let x = from + (toward - from) / golden;
            (x, fn(x))
        };
        mutable (left, right) = (MinD(first, second), MaxD(first, second));
        mutable ((low, atLow), (high, atHigh)) = (probe(right, left), probe(left, right));
        mutable queries = 2;
        // Rounding can make the points meet before a tiny tolerance is reached.
        while right - left > tolerance and left < low and low < high and high < right {
            if atLow < atHigh {
                set (right, high, atHigh) = (high, low, atLow);
                set (low, atLow) = probe(right, left);
            } else {
                set (left, low, atLow) = (low, high, atHigh);
                set (high, atHigh) = probe(left, right);
            }
            set queries += 1;
        }
        let (best, lowest) = atLow < atHigh ? (low, atLow) | (high, atHigh);
        UnivariateOptimizationResult(best, lowest, queries)
    }
}
