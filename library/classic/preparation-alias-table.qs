namespace Microsoft.Quantum.Preparation {
    import Std.Arrays.MappedOverRange, Std.Arrays.Where;
    import Std.Convert.IntAsDouble;

    /// The one-norm, and Walker's alias table for the coefficients' sizes. Each index has a bar of 2^bitsPrecision - 1
    /// units; it keeps as many as the first array says, and gives the rest to the index in the second.
    function _QuantumROMDiscretization(bitsPrecision : Int, coefficients : Double[]) : (Double, Int[], Int[]) {
        if bitsPrecision < 1 or bitsPrecision > 31 {
            fail $"The precision must be 1 to 31 bits, but was {bitsPrecision}.";
        }
        let (count, bar) = (Length(coefficients), (1 <<< bitsPrecision) - 1);
        let norm = Std.Math.PNorm(1.0, coefficients);
        if not (norm > 0.0) { fail "At least one coefficient must differ from 0."; }
        // Rounding the running total, and not each share, makes the units add up.
        mutable (units, sum, given) = ([], 0.0, 0);
        for coefficient in coefficients {
            set sum += Std.Math.AbsD(coefficient);
            let total = Std.Math.RoundHalfAwayFromZero(sum / norm * IntAsDouble(bar * count));
            set units += [total - given];
            set given = total;
        }
        mutable aliases = MappedOverRange(index -> index, 0..count - 1);
        let tall = Where(height -> height > bar, units);
        mutable (short, filled) = (Where(height -> height < bar, units), 0);
        for donor in tall {
            while units[donor] > bar {
                let taker = short[filled];
                set aliases w/= taker <- donor;
                set units w/= donor <- units[donor] - (bar - units[taker]);
                set filled += 1;
            }
            if units[donor] < bar { set short += [donor]; }
        }
        (norm, units, aliases)
    }
}
