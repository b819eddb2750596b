// dialects: 0.11 0.18
namespace Tests.Until18 {
    open Microsoft.Quantum.Arithmetic;
    open Microsoft.Quantum.Canon;
    open Microsoft.Quantum.Diagnostics;
    open Microsoft.Quantum.Intrinsic;
    open Microsoft.Quantum.Math;

    operation ApplyIfTakesTheOperationFirstTest () : Unit {
        for (bit in [false, true]) {
            using (qs = Qubit[4]) {
                ApplyIf(X, bit, qs[0]);
                ApplyIfA(X, bit, qs[1]);
                ApplyIfC(X, bit, qs[2]);
                ApplyIfCA(X, bit, qs[3]);
                EqualityFactI(MeasureInteger(LittleEndian(qs)), bit ? 15 | 0, "flips");
            }
        }
    }

    operation ZeroHasNoBitsTest () : Unit {
        EqualityFactI(BitSizeI(0) + BitSizeL(0L), 0, "BitSize");
    }
}
