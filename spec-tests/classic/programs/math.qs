namespace Tests.Math {
    open Microsoft.Quantum.Arrays;
    open Microsoft.Quantum.Logical;
    open Microsoft.Quantum.Math;
    open Tests.Support;

    @Test("QuantumSimulator")
    function Operators() : Unit {
        Is([NegationI(7), PlusI(7, 2), MinusI(7, 2), TimesI(7, 2)], "[-7,9,5,14]");
        Is([DividedByI(7, 2), ModI(-7, 2), PowI(7, 2)], "[3,-1,49]");
        Is([NegationL(7L), PlusL(7L, 2L), MinusL(7L, 2L), TimesL(7L, 2L)], "[-7,9,5,14]");
        Is([DividedByL(7L, 2L), ModL(-7L, 2L), PowL(7L, 2)], "[3,-1,49]");
        Is([NegationD(7.0), PlusD(7.0, 2.0), MinusD(7.0, 2.0), TimesD(7.0, 2.0)], "[-7,9,5,14]");
        Is(([DividedByD(7.0, 2.0), PowD(7.0, 2.0)], PlusA([1], [2])), "([3.5,49], [1,2])");
    }

    @Test("QuantumSimulator")
    function Rounding() : Unit {
        Is(Mapped(Round, [2.5, 3.5, -3.5, 3.6]), "[2,3,-3,4]");
        Is((BitSizeI(0), BitSizeL(0L), BitSizeI(8), BitSizeL(255L)), "(1, 1, 4, 8)");
    }

    @Test("QuantumSimulator")
    function Remainders() : Unit {
        Is([RealMod(-1.0, 4.0, 0.0), RealMod(5.0, 4.0, -2.0), RealMod(2.0, 4.0, -2.0)], "[3,1,-2]");
        Is(Mapped(IEEERemainder(_, 4.0), [1.0, 2.0, 3.0, 5.0, 6.0, 7.0, -6.0]), "[1,2,-1,1,-2,-1,2]");
        Is(IsNaN(IEEERemainder(1.0, 0.0)), "True");
        Is([ModPowL(11L, 31415L, 13L), ModPowL(-2L, 3L, 5L), ModPowL(5L, 0L, 1L)], "[6,-3,0]");
    }

    @Test("QuantumSimulator")
    function Fractions() : Unit {
        Is(ContinuedFractionConvergentI(Fraction(171, 512), 10)!, "(1, 3)");
        Is(ContinuedFractionConvergentL(BigFraction(314159L, 100000L), 120L)!, "(-355, -113)");
    }

    @Test("QuantumSimulator")
    function Reals() : Unit {
        Near(ExpD(2.0), E() * E(), 1e-14);
        Is(Mapped(HalfIntegerBinom, [0, 1, 2, 3]), "[1,0.5,-0.125,0.0625]");
        Is(Mapped(IsFinite, [1.0, NaN(), 1.0 / 0.0]), "[True,False,False]");
        Is(ComplexAsComplexPolar(Complex(3.0, 4.0))::Magnitude, "5");
        Is(TimesC(Complex(1.0, 2.0), Complex(3.0, 4.0)), "Complex((-5, 10))");
    }

    /// The comparison's answers for less, equal and greater.
    function Answers<'T>(comparisons : (('T, 'T) -> Bool)[], low : 'T, high : 'T) : String {
        mutable text = "";
        for compare in comparisons {
            for pair in [(low, high), (low, low), (high, low)] { set text += compare(pair) ? "1" | "0"; }
            set text += ";";
        }
        return text;
    }

    @Test("QuantumSimulator")
    function Comparisons() : Unit {
        let ordered = "010;101;100;110;001;011;";
        let ints = [EqualI, NotEqualI, LessThanI, LessThanOrEqualI, GreaterThanI, GreaterThanOrEqualI];
        let bigs = [EqualL, NotEqualL, LessThanL, LessThanOrEqualL, GreaterThanL, GreaterThanOrEqualL];
        let reals = [EqualD, NotEqualD, LessThanD, LessThanOrEqualD, GreaterThanD, GreaterThanOrEqualD];
        Is(Answers(ints, 1, 2), ordered);
        Is(Answers(bigs, 1L, 2L), ordered);
        Is(Answers(reals, 1.0, 2.0), ordered);
        Is(Answers([EqualR, NotEqualR], Zero, One), "010;101;");
        Is(Answers([EqualC, NotEqualC], Complex(1.0, 0.0), Complex(1.0, 1.0)), "010;101;");
        Is(Answers([EqualCP, NotEqualCP], ComplexPolar(1.0, 0.0), ComplexPolar(1.0, 1.0)), "010;101;");
        Is(Answers([NearlyEqualD, NotNearlyEqualD], 1.0, 1.0 + 1e-13), "111;000;");
        Is(Answers([NearlyEqualD, NotNearlyEqualD], 1.0, 1.0 + 1e-11), "010;101;");
    }

    @Test("QuantumSimulator")
    function Logic() : Unit {
        Is(Answers([And, Or, Xor, EqualB, NotEqualB], false, true), "000;101;101;010;101;");
        Is((And(true, true), Not(true), Conditioned(false, 1, 2)), "(True, False, 2)");
        let words = [[2], [1, 5], [1], [1, 2, 9]];
        Is(Sorted(LexographicComparison(LessThanOrEqualI), words), "[[1],[1,2,9],[1,5],[2]]");
    }

    @Test("QuantumSimulator")
    function GoldenSectionSearch() : Unit {
        let found = Microsoft.Quantum.Optimization.LocalUnivariateMinimum(Cos, (1.0, 6.0), 1e-6);
        Near(found::Coordinate, PI(), 1e-6);
        Near(found::Value, -1.0, 1e-11);
    }

    @Test("QuantumSimulator")
    function GoldenSectionMakesTwoProbesAndOneForEachShrinking() : Unit {
        let search = Microsoft.Quantum.Optimization.LocalUnivariateMinimum(x -> AbsD(x - 0.3), _, _);
        Is(Mapped(tolerance -> search((0.0, 1.0), tolerance)::NQueries, [1.0, 0.7, 0.6, 0.01]), "[2,3,4,12]");
        Near(search((1.0, 0.0), 0.0)::Coordinate, 0.3, 1e-12);
    }
}
