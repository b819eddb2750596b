namespace Tests.Diagnostics {
    open Microsoft.Quantum.Arithmetic;
    open Microsoft.Quantum.Canon;
    open Microsoft.Quantum.Diagnostics;
    open Microsoft.Quantum.Intrinsic;
    open Microsoft.Quantum.Math;
    open Microsoft.Quantum.Measurement;
    open Tests.Support;

    @Test("QuantumSimulator")
    function TrueFactsPass() : Unit {
        Contradiction(false, "contradiction");
        FiniteFact(1.0, "finite");
        EqualityFactB(true, true, "Bool");
        EqualityFactL(1L, 1L, "BigInt");
        EqualityFactR(One, One, "Result");
        EqualityFactC(Complex(1.0, 2.0), Complex(1.0, 2.0), "Complex");
        EqualityFactCP(ComplexPolar(1.0, 2.0), ComplexPolar(1.0, 2.0), "ComplexPolar");
        AllEqualityFactB([true], [true], "Bools");
        AllEqualityFactI([1, 2], [1, 2], "Ints");
        EqualityWithinToleranceFact(1.0, 1.25, 0.25);
        NearEqualityFactD(1.0, 1.0 + 1e-11);
        NearEqualityFactCP(ComplexPolar(1.0, PI()), ComplexPolar(1.0, -PI()));
    }

    // fails: held
    @Test("QuantumSimulator")
    function Held() : Unit { Contradiction(true, "held"); }

    // fails: endless
    @Test("QuantumSimulator")
    function Endless() : Unit { FiniteFact(1.0 / 0.0, "endless"); }

    // fails: False
    @Test("QuantumSimulator")
    function OtherBool() : Unit { EqualityFactB(true, false, ""); }

    // fails: 17
    @Test("QuantumSimulator")
    function OtherInt() : Unit { EqualityFactI(17, 2, ""); }

    // fails: 17
    @Test("QuantumSimulator")
    function OtherBigInt() : Unit { EqualityFactL(17L, 2L, ""); }

    // fails: One
    @Test("QuantumSimulator")
    function OtherResult() : Unit { EqualityFactR(One, Zero, ""); }

    // fails: (1, 2)
    @Test("QuantumSimulator")
    function OtherComplex() : Unit { EqualityFactC(Complex(1.0, 2.0), Complex(1.0, 3.0), ""); }

    // fails: (1, 2)
    @Test("QuantumSimulator")
    function OtherPolar() : Unit { EqualityFactCP(ComplexPolar(1.0, 2.0), ComplexPolar(1.0, 3.0), ""); }

    // fails: [True]
    @Test("QuantumSimulator")
    function OtherBools() : Unit { AllEqualityFactB([true], [false], ""); }

    // fails: [1,2]
    @Test("QuantumSimulator")
    function LongerInts() : Unit { AllEqualityFactI([1, 2], [1], ""); }

    // fails: differ
    @Test("QuantumSimulator")
    function FarReal() : Unit { NearEqualityFactD(1.0, 1.0 + 1e-9); }

    // fails: differ
    @Test("QuantumSimulator")
    function FarComplex() : Unit { NearEqualityFactC(Complex(1.0, 0.0), Complex(1.0, 1e-9)); }

    @Test("QuantumSimulator")
    operation AssertionsLeaveTheStateAlone() : Unit {
        use (a, b) = (Qubit(), Qubit());
        within {
            H(a);
            CNOT(a, b);
        } apply {
            AssertMeasurement([PauliY, PauliY], [a, b], One, "YY");
            AssertMeasurementProbability([PauliZ], [a], One, 0.5, "Z", 1e-10);
            AssertProbInt(3, 0.5, LittleEndian([a, b]), 1e-10);
            Assert([PauliX, PauliX], [a, b], Zero, "XX");
        }
        AssertAllZero([a, b]);
    }

    @Test("QuantumSimulator")
    operation OnlyTheBodyOfAnAssertionChecks() : Unit {
        use (a, b) = (Qubit(), Qubit());
        Adjoint AssertQubit(One, a);
        Controlled AssertMeasurement([b], ([PauliZ], [a], One, "controlled"));
    }

    /// Runs a check on cos(1/2)|0⟩ + e^i·sin(1/2)|1⟩.
    operation OnTilted(check : (Qubit => Unit)) : Unit {
        use q = Qubit();
        within {
            Ry(1.0, q);
            R1(1.0, q);
        } apply {
            check(q);
        }
    }

    function Tilted(phase : Double) : (Complex, Complex) {
        return (Complex(Cos(0.5), 0.0), ComplexPolarAsComplex(ComplexPolar(Sin(0.5), phase)));
    }

    @Test("QuantumSimulator")
    operation States() : Unit {
        OnTilted(AssertQubitIsInStateWithinTolerance(Tilted(1.0), _, 1e-10));
        OnTilted(AssertQubitWithinTolerance(Zero, _, 0.25));
        OnTilted(q => AssertAllZeroWithinTolerance([q], 0.25));
    }

    operation CheckPhase(phase : Double) : Unit {
        use q = Qubit();
        H(q);
        Rz(-1.0, q);
        AssertPhase(phase, q, 1e-10);
        Reset(q);
    }

    @Test("QuantumSimulator")
    operation Phase() : Unit {
        CheckPhase(0.5);
    }

    // fails: PauliY
    @Test("QuantumSimulator")
    operation OppositePhase() : Unit { CheckPhase(-0.5); }

    // fails: PauliY
    @Test("QuantumSimulator")
    operation ConjugateState() : Unit { OnTilted(AssertQubitIsInStateWithinTolerance(Tilted(-1.0), _, 1e-10)); }

    // fails: state Zero
    @Test("QuantumSimulator")
    operation NotZero() : Unit { OnTilted(q => AssertAllZero([q])); }

    // fails: state 1
    @Test("QuantumSimulator")
    operation WrongChance() : Unit { OnTilted(q => AssertProbInt(1, 0.5, LittleEndian([q]), 0.1)); }

    @Test("QuantumSimulator")
    operation OperationsAreComparedUpToAGlobalPhase() : Unit {
        AssertOperationsEqualReferenced(2, ApplyToEach(Rz(1.0, _), _), ApplyToEachA(R1(1.0, _), _));
        AssertOperationsEqualInPlace(2, ApplyToEach(Rz(1.0, _), _), ApplyToEachA(R1(1.0, _), _));
        AssertOperationsEqualInPlaceCompBasis(2, ApplyToEach(Z, _), NoOp);
    }

    // fails: not equal
    @Test("QuantumSimulator")
    operation Referenced() : Unit { AssertOperationsEqualReferenced(2, ApplyToTail(T, _), NoOp); }

    // fails: not equal
    @Test("QuantumSimulator")
    operation InPlace() : Unit { AssertOperationsEqualInPlace(2, ApplyToTail(X, _), ApplyToTailA(Y, _)); }

    // fails: not equal
    @Test("QuantumSimulator")
    operation CompBasis() : Unit { AssertOperationsEqualInPlaceCompBasis(2, ApplyCNOTChain, NoOp); }

    operation UseUnderLimit(limit : Int) : Unit {
        use before = Qubit[3];
        within {
            AllowAtMostNQubits(limit, "too wide");
        } apply {
            for _ in 1..3 { use during = Qubit[2]; }
        }
        use after = Qubit[5];
    }

    operation CallUnderLimit(limit : Int) : Unit {
        use (a, b) = (Qubit(), Qubit());
        within {
            AllowAtMostNCallsCA(limit, S, "too often");
        } apply {
            S(a);
            Adjoint S(a);
            Controlled S([b], a);
            T(a);
        }
        S(a);
    }

    @Test("QuantumSimulator")
    operation WithinLimits() : Unit {
        UseUnderLimit(2);
        CallUnderLimit(3);
    }

    // fails: too wide
    @Test("QuantumSimulator")
    operation TooManyQubits() : Unit { UseUnderLimit(1); }

    // fails: too often
    @Test("QuantumSimulator")
    operation TooManyCalls() : Unit { CallUnderLimit(2); }

    @Test("QuantumSimulator")
    operation Measurements() : Unit {
        use qs = Qubit[2];
        SetToBasisState(One, qs[1]);
        Is(MultiM(qs), "[Zero,One]");
        H(qs[0]);
        CNOT(qs[0], qs[1]);
        let paulis = [[PauliX, PauliX], [PauliZ, PauliZ], [PauliY, PauliY]];
        Is(MeasurePaulis(paulis, qs, MeasureWithScratch), "[Zero,One,Zero]");
        ApplyToEach(SetToBasisState(Zero, _), qs);
        AssertAllZero(qs);
    }

    @Test("QuantumSimulator")
    operation AMeasuredQubitIsResetOnRelease() : Unit {
        use q = Qubit() {
            X(q);
            Is(M(q), "One");
        }
        use q = Qubit();
        AssertQubit(Zero, q);
    }

    @Test("QuantumSimulator")
    operation AWatchOnAVariantIgnoresThePlainOperation() : Unit {
        use (a, b) = (Qubit(), Qubit());
        within {
            AllowAtMostNCallsCA(1, Controlled S, "too often");
        } apply {
            S(a);
            Adjoint S(a);
            Controlled Adjoint S([b], a);
        }
    }
}
