// dialects: 2018
namespace Tests.Of2018 {
    open Microsoft.Quantum.Primitive;
    open Microsoft.Quantum.Canon;
    open Microsoft.Quantum.Extensions.Bitwise;
    open Microsoft.Quantum.Extensions.Convert;
    open Microsoft.Quantum.Extensions.Math;
    open Microsoft.Quantum.Extensions.RangeFunctions;
    open Microsoft.Quantum.Extensions.Testing;

    function IsOdd (n : Int) : Bool {
        return n % 2 == 1;
    }

    operation ValuesTest () : () {
        body {
            AssertIntEqual(ResultAsInt([Zero; One; One]), 6, "low bit first");
            AssertBoolArrayEqual(BoolArrFromPositiveInt(6, 3), [false; true; true], "bits");
            AssertBoolArrayEqual(Map(IsOdd, Reverse(Pad(-3, 0, [1]))), [false; false; true], "arrays");
            AssertBoolEqual(ForAll(IsOdd, Filter(IsOdd, [1; 2; 3])), true, "filter");
            AssertIntEqual(Round(2.5) + 10 * Round(3.5) + 100 * Round(-0.5), 42, "ties go to even");
            AssertIntEqual(BitSize(0) + GCD(12, 18) + Modulus(-1, 5), 10, "integers");
            AssertIntEqual(Parity(7) + RangeEnd(1..2..9), 10, "extensions");
            AssertAlmostEqual(RealMod(-1.0, 4.0, 0.0), ToDouble(3));
            let (numerator, denominator) = ContinuedFractionConvergent(Fraction(171, 512), 10);
            AssertIntEqual(10 * numerator + denominator, 13, "a fraction passes for a pair");
            let paulis = IntsToPaulis([2; 3]);
            AssertIntEqual(PauliArrayToInt(paulis), 11, "Paulis");
        }
    }

    operation StackTest () : () {
        body {
            let stack = StackPush(StackPush(StackNew(3), One), Zero);
            AssertIntEqual(10 * StackCapacity(stack) + StackLength(stack), 32, "size");
            AssertResultEqual(StackPeek(StackPop(stack)), One, "top");
        }
    }

    operation QubitCountComesLastTest () : () {
        body {
            AssertOperationsEqualReferenced(MultiX, ApplyToEachA(X, _), 2);
            AssertOperationsEqualInPlace(With(ApplyToEachA(H, _), ApplyToEach(Z, _), _), MultiX, 2);
            AssertOperationsEqualInPlaceCompBasis(ApplyToEach(Z, _), NoOp, 2);
        }
    }

    // fails: not equal
    operation UnequalOperationsTest () : () {
        body {
            AssertOperationsEqualReferenced(MultiX, NoOp, 1);
        }
    }

    operation PreparationIsBigEndianTest () : () {
        body {
            using (qs = Qubit[2]) {
                let register = BigEndian(qs);
                (StatePreparationPositiveCoefficients([0.0; 1.0]))(register);
                AssertQubit(One, qs[1]);
                AssertProbIntBE(1, 1.0, register, 1e-10);
                AssertIntEqual(MeasureIntegerBE(register), 1, "positive");
                let amplitudes = [ComplexPolar(0.0, 0.0); ComplexPolar(1.0, 2.0)];
                PrepareArbitraryState(amplitudes, register);
                AssertIntEqual(MeasureIntegerBE(register), 1, "arbitrary");
                (StatePreparationComplexCoefficients(amplitudes))(register);
                AssertIntEqual(MeasureInteger(LittleEndian(qs)), 2, "complex");
            }
        }
    }

    operation MultiplexersAreBigEndianTest () : () {
        body {
            using (qs = Qubit[3]) {
                let index = BigEndian(qs[0..1]);
                X(qs[1]);
                MultiplexOperations([I; X], index, qs[2]);
                AssertQubit(One, qs[2]);
                MultiplexPauli([0.0; PI() / 2.0], PauliY, index, qs[2]);
                AssertQubit(Zero, qs[2]);
                H(qs[2]);
                MultiplexZ([0.0; 0.3], index, qs[2]);
                AssertPhase(0.3, qs[2], 1e-10);
                ApplyDiagonalUnitary([0.0; 0.0; 0.0; 0.6], BigEndian(qs));
                AssertPhase(0.0, qs[2], 1e-10);
                ResetAll(qs);
            }
        }
    }

    operation ControlsBeyondTheBitsMustBeOneTest () : () {
        body {
            using (qs = Qubit[3]) {
                let gate = ControlledOnBitString([false], X);
                gate(qs[0..1], qs[2]);
                AssertAllZero(qs);
                X(qs[1]);
                gate(qs[0..1], qs[2]);
                AssertIntEqual(MeasureInteger(LittleEndian(qs)), 6, "flipped");
            }
        }
    }

    operation ArithmeticTest () : () {
        body {
            using (qs = Qubit[4]) {
                let register = LittleEndian(qs);
                InPlaceXorLE(2, register);
                IntegerIncrementLE(1, register);
                ModularMultiplyByConstantLE(7, 15, register);
                ApplyIf(X, true, register[0]);
                AssertIntEqual(MeasureInteger(register), 7, "3 times 7, modulo 15, plus 1");
            }
        }
    }
}
