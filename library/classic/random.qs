namespace Microsoft.Quantum.Random {
    import Std.Math.Cos, Std.Math.Log, Std.Math.PI, Std.Math.Sqrt;
    import Microsoft.Quantum.Synthesis.SingleQubitClifford;

    export Std.Random.DrawRandomBool, Std.Random.DrawRandomDouble, Std.Random.DrawRandomInt;

    newtype BigDiscreteDistribution = (Sample : (Unit => BigInt));
    newtype ComplexDistribution = (Sample : (Unit => Complex));
    newtype ContinuousDistribution = (Sample : (Unit => Double));
    newtype DiscreteDistribution = (Sample : (Unit => Int));

    /// An index, with a chance in proportion to its item.
    operation DrawCategorical(probs : Double[]) : Int {
        mutable sums = [0.0];
        for weight in probs {
            if not (weight >= 0.0) { fail $"A probability must not be negative, but one was {weight}."; }
            set sums += [sums[Length(sums) - 1] + weight];
        }
        mutable (low, high) = (0, Length(probs));
        if sums[high] == 0.0 { fail "At least one probability must be positive."; }
        // Yes-or-no draws, unlike one real number, let shots travel together and allow exact probabilities.
        while high - low > 1 {
            let middle = (low + high) / 2;
            if DrawRandomBool((sums[middle] - sums[low]) / (sums[high] - sums[low])) {
                set high = middle;
            } else {
                set low = middle;
            }
        }
        low
    }

    operation DrawRandomPauli() : Pauli { [PauliI, PauliX, PauliY, PauliZ][DrawRandomInt(0, 3)] }

    operation DrawRandomSingleQubitClifford() : SingleQubitClifford {
        SingleQubitClifford(DrawRandomInt(0, 2), DrawRandomInt(0, 3), DrawRandomInt(0, 1), DrawRandomInt(0, 7))
    }

    /// False, with a default value, where the index drawn lies outside the array.
    operation MaybeChooseElement<'T>(data : 'T[], indexDistribution : DiscreteDistribution) : (Bool, 'T) {
        let index = indexDistribution::Sample();
        index >= 0 and index < Length(data) ? (true, data[index]) | (false, Microsoft.Quantum.Core.Default())
    }

    function CategoricalDistribution(probs : Double[]) : DiscreteDistribution {
        DiscreteDistribution(() => DrawCategorical(probs))
    }

    function DiscreteUniformDistribution(min : Int, max : Int) : DiscreteDistribution {
        if max < min { fail $"The range {min}..{max} is empty."; }
        DiscreteDistribution(() => DrawRandomInt(min, max))
    }

    function ContinuousUniformDistribution(min : Double, max : Double) : ContinuousDistribution {
        if max < min { fail $"The interval from {min} to {max} is empty."; }
        ContinuousDistribution(() => DrawRandomDouble(min, max))
    }

    function TransformedContinuousDistribution(
        transform : (Double -> Double),
        distribution : ContinuousDistribution
    ) : ContinuousDistribution {
        ContinuousDistribution(() => transform(distribution::Sample()))
    }

    function StandardNormalDistribution() : ContinuousDistribution { ContinuousDistribution(DrawByBoxMuller) }

    function NormalDistribution(mean : Double, variance : Double) : ContinuousDistribution {
        TransformedContinuousDistribution(z -> mean + Sqrt(variance) * z, StandardNormalDistribution())
    }

    internal operation DrawByBoxMuller() : Double {
        let radius = Sqrt(-2.0 * Log(1.0 - DrawRandomDouble(0.0, 1.0)));
        radius * Cos(DrawRandomDouble(0.0, 2.0 * PI()))
    }
}
