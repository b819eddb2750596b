namespace Tests.Arithmetic {
    open Microsoft.Quantum.Arithmetic;
    open Microsoft.Quantum.Arrays;
    open Microsoft.Quantum.Canon;
    open Microsoft.Quantum.Convert;
    open Microsoft.Quantum.Diagnostics;
    open Microsoft.Quantum.Intrinsic;
    open Microsoft.Quantum.Math;
    open Tests.Support;

    function AsSigned(qubits : Qubit[]) : SignedLittleEndian { return SignedLittleEndian(LittleEndian(qubits)); }

    @Test("QuantumSimulator")
    operation Constants() : Unit {
        for c in [0, 1, 3, 6, 11, -1, -7, 45] {
            let sum = x -> ModulusI(x + c, 16);
            Computes(4, 16, qs => IncrementByInteger(c, LittleEndian(qs)), sum);
            Computes(4, 16, qs => ApplyPhaseLEOperationOnLECA(IncrementPhaseByInteger(c, _), LittleEndian(qs)), sum);
        }
    }

    @Test("QuantumSimulator")
    operation WideRegisters() : Unit {
        use qs = Qubit[70];
        IncrementByInteger(-2, LittleEndian(qs));
        AssertMostSignificantBit(One, LittleEndian(qs));
        IncrementByInteger(5, LittleEndian(qs));
        Is(MeasureInteger(LittleEndian(qs[0..1])), "3");
        AssertAllZero(qs);
    }

    @Test("QuantumSimulator")
    operation Modular() : Unit {
        for (c, modulus) in [(3, 7), (-2, 5), (5, 8), (9, 2)] {
            let (sum, product) = (x -> ModulusI(x + c, modulus), x -> ModulusI(x * c, modulus));
            let inPhase = ApplyPhaseLEOperationOnLECA(IncrementPhaseByModularInteger(c, modulus, _), _);
            Computes(3, modulus, qs => IncrementByModularInteger(c, modulus, LittleEndian(qs)), sum);
            Computes(4, modulus, qs => inPhase(LittleEndian(qs)), sum);
            Computes(3, modulus, qs => MultiplyByModularInteger(c, modulus, LittleEndian(qs)), product);
        }
    }

    @Test("QuantumSimulator")
    operation MultiplyAndAdd() : Unit {
        let expected = x -> x % 4 + 4 * ((x / 4 + 3 * (x % 4)) % 5);
        let inPhase = (xs, ys) => ApplyPhaseLEOperationOnLECA(MultiplyAndAddPhaseByModularInteger(3, 5, xs, _), ys);
        for add in [MultiplyAndAddByModularInteger(3, 5, _, _), inPhase] {
            Computes(5, 20, qs => add(LittleEndian(qs[0..1]), LittleEndian(qs[2..4])), expected);
        }
    }

    @Test("QuantumSimulator")
    operation PermutationsAddNoPhase() : Unit {
        let cycle = qs => Microsoft.Quantum.Synthesis.ApplyPermutationUsingTransformation([0, 3, 2, 1], LittleEndian(qs));
        Same(2, qs => MultiplyByModularInteger(3, 4, LittleEndian(qs)), cycle);
    }

    // fails: coprime
    @Test("QuantumSimulator")
    operation SharedFactor() : Unit { Take(1, 1, [qs => MultiplyByModularInteger(3, 15, LittleEndian(qs))]); }

    // fails: modulo 17
    @Test("QuantumSimulator")
    operation LargeModulus() : Unit { Take(1, 1, [qs => IncrementByModularInteger(3, 17, LittleEndian(qs))]); }

    @Test("QuantumSimulator")
    operation Registers() : Unit {
        let flipFirst = ApplyXorInPlace(1, _);
        for wrap in [
            ReversedOpLE(flipFirst),
            ReversedOpLEA(flipFirst),
            ReversedOpLEC(flipFirst),
            ReversedOpLECA(flipFirst)
        ] { Take(0, 8, [qs => wrap(BigEndian(qs))]); }
        let flipHigh = ReversedOpLECA(ApplyXorInPlace(8, _));
        for wrap in [
            ReversedOpBE(flipHigh),
            ReversedOpBEA(flipHigh),
            ReversedOpBEC(flipHigh),
            ReversedOpBECA(flipHigh)
        ] { Take(0, 8, [qs => wrap(LittleEndian(qs))]); }
        let addThree = IncrementPhaseByInteger(3, _);
        for wrap in [
            ApplyPhaseLEOperationOnLE(addThree, _),
            ApplyPhaseLEOperationOnLEA(addThree, _),
            ApplyPhaseLEOperationOnLEC(addThree, _),
            ApplyPhaseLEOperationOnLECA(addThree, _)
        ] { Take(2, 5, [qs => wrap(LittleEndian(qs))]); }
        for wrap in [
            ApplyLEOperationOnPhaseLE(flipFirst, _),
            ApplyLEOperationOnPhaseLEA(flipFirst, _),
            ApplyLEOperationOnPhaseLEC(flipFirst, _),
            ApplyLEOperationOnPhaseLECA(flipFirst, _)
        ] {
            Take(2, 3, [qs => ApplyPhaseLEOperationOnLE(wrap, LittleEndian(qs))]);
        }
        Take(4, 12, [qs => CopyMostSignificantBit(LittleEndian(Most(qs)), Tail(qs))]);
        Same(2, qs => ReflectAboutInteger(1, LittleEndian(qs)), qs => ApplyDiagonalUnitary([0.0, PI()], LittleEndian(qs)));
    }

    operation CheckFiveIsBelow(bound : Int) : Unit {
        Take(5, 5, [qs => ApplyPhaseLEOperationOnLE(AssertPhaseLessThan(bound, _), LittleEndian(qs))]);
    }

    @Test("QuantumSimulator")
    operation PhaseBelowBound() : Unit {
        ApplyToEach(CheckFiveIsBelow, [6, 16, 100]);
    }

    // fails: less than 5
    @Test("QuantumSimulator")
    operation PhaseAtBound() : Unit { CheckFiveIsBelow(5); }

    @Test("QuantumSimulator")
    operation AdderParts() : Unit {
        let bit = (x, place) -> (x >>> place) &&& 1;
        let ones = x -> bit(x, 0) + bit(x, 1) + bit(x, 2);
        Computes(3, 8, ApplyToFirstThreeQubitsCA(Sum, _), x -> x % 4 + 4 * (ones(x) % 2));
        Computes(4, 8, qs => Carry(qs[0], qs[1], qs[2], qs[3]), x -> (x ^^^ 4 * bit(x, 1)) + 8 * (ones(x) / 2));
        let majority = x -> (x % 4 ^^^ 3 * bit(x, 2)) + 4 * (ones(x) / 2);
        Computes(3, 8, qs => ApplyMajorityInPlace(qs[2], qs[0..1]), majority);
    }

    @Test("QuantumSimulator")
    operation Adders() : Unit {
        for n in 1..3 {
            let size = 2^n;
            let sum = (x, limit) -> x % size + size * ((x % size + x / size) % limit);
            let (low, high) = (0..n - 1, n..2 * n - 1);
            let carrying = qs => RippleCarryAdderTTK(LittleEndian(qs[low]), LittleEndian(qs[high]), Tail(qs));
            let wrapping = qs => RippleCarryAdderNoCarryTTK(LittleEndian(qs[low]), LittleEndian(qs[high]));
            let widening = qs => AddI(LittleEndian(qs[low]), LittleEndian(qs[n...]));
            Computes(2 * n + 1, 2 * size * size, carrying, sum(_, 2 * size));
            Computes(2 * n, size * size, wrapping, sum(_, size));
            Computes(2 * n + 2, 4 * size * size, widening, sum(_, 4 * size));
        }
    }

    @Test("QuantumSimulator")
    operation Comparisons() : Unit {
        let unsigned = qs => GreaterThan(LittleEndian(qs[0..2]), LittleEndian(qs[3..5]), qs[6]);
        let signed = qs => CompareGTSI(AsSigned(qs[0..2]), AsSigned(qs[3..5]), qs[6]);
        Computes(7, 64, unsigned, x -> x % 8 > x / 8 ? x + 64 | x);
        Computes(7, 64, signed, x -> Signed(3, x % 8) > Signed(3, x / 8) ? x + 64 | x);
    }

    @Test("QuantumSimulator")
    operation Products() : Unit {
        let unsigned = qs => MultiplyI(LittleEndian(qs[0..2]), LittleEndian(qs[3..4]), LittleEndian(qs[5...]));
        let signed = qs => MultiplySI(AsSigned(qs[0..2]), AsSigned(qs[3..4]), AsSigned(qs[5...]));
        Computes(10, 32, unsigned, x -> x + 32 * (x % 8) * (x / 8));
        Computes(10, 32, signed, x -> x + 32 * ModulusI(Signed(3, x % 8) * Signed(2, x / 8), 32));
        Computes(9, 8, qs => SquareI(LittleEndian(qs[0..2]), LittleEndian(qs[3...])), x -> x + 8 * x * x);
        Computes(9, 8, qs => SquareSI(AsSigned(qs[0..2]), AsSigned(qs[3...])), x -> x + 8 * Signed(3, x)^2);
        Computes(3, 8, qs => Invert2sSI(AsSigned(qs)), x -> (8 - x) % 8);
    }

    @Test("QuantumSimulator")
    operation WideSumsAndProducts() : Unit {
        let add = qs => AddI(LittleEndian(qs[0..2]), LittleEndian(qs[3...]));
        EqualityFactI(Image(23, add, 5 + 8 * 524287), 5 + 8 * 524292, "Sum.");
        let multiply = qs => MultiplySI(AsSigned(qs[0..14]), AsSigned(qs[15..29]), AsSigned(qs[30...]));
        let factors = (2^15 - 1234) + 2^15 * (2^15 - 4321);
        EqualityFactI(Image(60, multiply, factors), factors + 2^30 * 1234 * 4321, "Product.");
    }

    function Divided(x : Int, y : Int) : Int { return y == 0 ? x + 64 * 7 | x % y + 8 * y + 64 * (x / y); }

    @Test("QuantumSimulator")
    operation Quotients() : Unit {
        let divide = qs => DivideI(LittleEndian(qs[0..2]), LittleEndian(qs[3..5]), LittleEndian(qs[6...]));
        let invert = qs => ComputeReciprocalI(LittleEndian(qs[0..2]), LittleEndian(qs[3...]));
        Computes(9, 64, divide, x -> Divided(x % 8, x / 8));
        Computes(9, 8, invert, x -> x + 8 * (x == 0 ? 63 | 32 / x));
    }

    /// The three numbers after `op`, each with four integer and four fractional bits.
    operation After(x : Double, y : Double, op : ((FixedPoint, FixedPoint, FixedPoint) => Unit)) : Double[] {
        use qubits = Qubit[24];
        let numbers = Mapped(FixedPoint(4, _), Chunks(8, qubits));
        PrepareFxP(x, numbers[0]);
        PrepareFxP(y, numbers[1]);
        AssertAllZeroFxP(numbers[2]);
        op(numbers[0], numbers[1], numbers[2]);
        return ForEach(MeasureFxP, numbers);
    }

    @Test("QuantumSimulator")
    operation FixedPoints() : Unit {
        Is(After(1.5, -2.25, (x, y, _) => AddFxP(x, y)), "[1.5,-0.75,0]");
        Is(After(1.5, -2.25, (x, y, _) => SubtractFxP(x, y)), "[3.75,-2.25,0]");
        Is(After(1.5, 0.0, (x, _, _) => AddConstantFxP(-2.0, x)), "[-0.5,0,0]");
        Is(After(1.5, 0.0, (x, _, _) => InvertFxP(x)), "[-1.5,0,0]");
        Is(After(1.5, -2.25, MultiplyFxP), "[1.5,-2.25,-3.375]");
        Is(After(-1.5, 0.0, (x, _, z) => SquareFxP(x, z)), "[-1.5,0,2.25]");
        Is(After(-0.75, 0.0, (x, _, z) => ComputeReciprocalFxP(x, z)), "[-0.75,0,-1.3125]");
        Is(After(1.5, -2.25, (x, y, z) => CompareGreaterThanFxP(x, y, z::Register[4])), "[1.5,-2.25,1]");
    }

    @Test("QuantumSimulator")
    operation Polynomials() : Unit {
        Is(After(1.5, 0.0, (x, _, z) => EvaluatePolynomialFxP([1.0, -2.0, 0.5], x, z)), "[1.5,0,-0.875]");
        Is(After(1.5, 0.0, (x, _, z) => EvaluateEvenPolynomialFxP([1.0, -2.0], x, z)), "[1.5,0,-3.5]");
        Is(After(1.5, 0.0, (x, _, z) => EvaluateOddPolynomialFxP([1.0, -2.0], x, z)), "[1.5,0,-5.25]");
    }

    operation Narrowed(lookup : FunctionWithLookupTable, x : FixedPoint, z : FixedPoint) : Unit {
        lookup::Apply(FixedPoint(3, Most(x::Register)), z);
    }

    @Test("QuantumSimulator")
    operation LookupTables() : Unit {
        let lookup = ApplyFunctionWithLookupTable(x -> x * x - 7.0, (-3.5, 2.0), 0.0625, 0.1);
        Is([lookup::IntegerBitsIn, lookup::FractionalBitsIn, lookup::IntegerBitsOut], "[3,4,4]");
        let lookUp = (x, _, z) => Narrowed(lookup, x, z);
        Is(After(-3.5, 0.0, lookUp), "[-3.5,0,5.25]");
        Is(After(0.25, 0.0, lookUp), "[0.25,0,-6.9375]");
    }

    // fails: fractional bits
    @Test("QuantumSimulator")
    function OtherFormat() : Unit { IdenticalFormatFactFxP([FixedPoint(1, []), FixedPoint(2, [])]); }
}
