namespace Tests.Random {
    open Microsoft.Quantum.Arrays;
    open Microsoft.Quantum.Convert;
    open Microsoft.Quantum.Math;
    open Microsoft.Quantum.Random;
    open Tests.Support;

    operation Moments(distribution : ContinuousDistribution) : (Double, Double) {
        let samples = DrawMany(distribution::Sample, 4000, ());
        let mean = Fold(PlusD, 0.0, samples) / 4000.0;
        return (mean, SquaredNorm(samples) / 4000.0 - mean * mean);
    }

    @Test("QuantumSimulator")
    operation ContinuousDistributions() : Unit {
        let unit = ContinuousUniformDistribution(0.0, 1.0);
        let cases = [
            (StandardNormalDistribution(), 0.0, 1.0),
            (NormalDistribution(3.0, 0.25), 3.0, 0.25),
            (ContinuousUniformDistribution(2.0, 5.0), 3.5, 0.75),
            (TransformedContinuousDistribution(TimesD(-3.0, _), unit), -1.5, 0.75)
        ];
        for (distribution, mean, variance) in cases {
            let (foundMean, foundVariance) = Moments(distribution);
            Near(foundMean, mean, 0.1);
            Near(foundVariance, variance, 0.15);
        }
    }

    @Test("QuantumSimulator")
    operation ChoosingAnElement() : Unit {
        Is(MaybeChooseElement([4, 5], DiscreteUniformDistribution(1, 1)), "(True, 5)");
        Is(MaybeChooseElement([4, 5], CategoricalDistribution([0.0, 0.0, 1.0])), "(False, 0)");
    }

    // fails: negative
    @Test("QuantumSimulator")
    operation NegativeWeight() : Unit { let _ = DrawCategorical([1.0, -0.5]); }

    // fails: positive
    @Test("QuantumSimulator")
    operation NoWeight() : Unit { let _ = DrawCategorical([0.0]); }
}
