namespace Microsoft.Quantum.Random {
    import Std.Convert.IntAsDouble;
    import Std.Math.Log, Std.Math.MaxD, Std.Math.MinD, Std.Math.Sqrt;

    /// How many of some uniform numbers fall below `chance`. Their median has a beta distribution and settles half of
    /// them at once, so the cost grows with the logarithm of the trials.
    internal operation DrawBinomial(trials : Int, chance : Double) : Int {
        if trials <= 32 {
            let clamped = MinD(1.0, MaxD(0.0, chance));
            return Std.Arrays.Count(hit -> hit, Std.Arrays.DrawMany(DrawRandomBool, trials, clamped));
        }
        let rank = (trials + 1) / 2;
        let below = DrawGamma(rank);
        let median = below / (below + DrawGamma(trials + 1 - rank));
        if median < chance {
            rank + DrawBinomial(trials - rank, (chance - median) / (1.0 - median))
        } else {
            DrawBinomial(rank - 1, chance / median)
        }
    }

    /// The method of Marsaglia and Tsang.
    internal operation DrawGamma(shape : Int) : Double {
        let d = IntAsDouble(shape) - 1.0 / 3.0;
        let x = DrawByBoxMuller();
        let v = (1.0 + x / Sqrt(9.0 * d))^3.0;
        let accepted = v > 0.0 and Log(DrawRandomDouble(0.0, 1.0)) < x * x / 2.0 + d * (1.0 - v + Log(v));
        accepted ? d * v | DrawGamma(shape)
    }
}
