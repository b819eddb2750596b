// dialects: 0.6 0.11 0.14
namespace Tests.Until14 {
    open Microsoft.Quantum.Arithmetic;
    open Microsoft.Quantum.Canon;
    open Microsoft.Quantum.Convert;
    open Microsoft.Quantum.Diagnostics;
    open Microsoft.Quantum.Intrinsic;
    open Microsoft.Quantum.Math;
    open Microsoft.Quantum.Preparation;

    operation TiesRoundToEvenTest () : Unit {
        AllEqualityFactI([Round(2.5), Round(3.5), Round(-3.5), Round(2.6)], [2, 4, -4, 3], "Round");
    }

    // fails: 8
    operation PowerOfTwoNeedsAnotherBitTest () : Unit {
        let _ = IntAsBoolArray(8, 3);
    }

    operation SurplusBitsTest () : Unit {
        using (qs = Qubit[1]) {
            ApplyPauliFromBitString(PauliX, true, [true, false], qs);
            EqualityFactI(MeasureInteger(LittleEndian(qs)), 1, "first bit");
        }
    }

    operation FewerBitsTest () : Unit {
        using (qs = Qubit[2]) {
            ApplyPauliFromBitString(PauliX, true, [true], qs);
            EqualityFactI(MeasureInteger(LittleEndian(qs)), 1, "first qubit");
        }
    }

    operation TheNamespaceDecidesWhereTheCountGoesTest () : Unit {
        let flip = ApplyToEachA(X, _);
        AssertOperationsEqualReferenced(1, flip, flip);
        Microsoft.Quantum.Extensions.Testing.AssertOperationsEqualReferenced(flip, flip, 1);
    }

    operation PreparationOutranksRetiredCanonTest () : Unit {
        using (qs = Qubit[2]) {
            PrepareArbitraryState([ComplexPolar(0.0, 0.0), ComplexPolar(1.0, 0.0)], LittleEndian(qs));
            EqualityFactI(MeasureInteger(LittleEndian(qs)), 1, "little-endian");
        }
    }
}
