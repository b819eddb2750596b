namespace Microsoft.Quantum.Canon {
    import Microsoft.Quantum.Arithmetic.BigEndianAsLittleEndian, Microsoft.Quantum.Arithmetic.ReversedOpLECA;
    import Microsoft.Quantum.Intrinsic.AssertProb;

    // Retired callables that no later one matches exactly.

    @Until(1)
    operation AssertAllZero(message : String, target : Qubit[], tolerance : Double) : Unit is Adj + Ctl {
        for qubit in target { AssertProb([PauliZ], [qubit], Zero, 1.0, message, tolerance); }
    }

    @Until(1)
    operation AssertQubitTol(expected : Result, tolerance : Double, q : Qubit) : Unit {
        Microsoft.Quantum.Diagnostics.AssertQubitWithinTolerance(expected, q, tolerance);
    }

    @Until(2)
    operation NoOp2(qubitsA : Qubit[], qubitsB : Qubit[]) : Unit is Adj + Ctl {}

    @Until(11)
    function AsQubitArray(arr : Qubit[]) : Qubit[] { arr }

    @Until(11)
    operation MeasureIntegerBE(target : BigEndian) : Int { Std.Measurement.MeasureInteger(Reverse(target!)) }

    operation InPlaceXorBE(value : Int, target : BigEndian) : Unit is Adj + Ctl {
        InPlaceXorLE(value, BigEndianAsLittleEndian(target));
    }

    @Until(11)
    operation AssertProbIntBE(stateIndex : Int, prob : Double, qubits : BigEndian, tolerance : Double) : Unit {
        AssertProbInt(stateIndex, prob, BigEndianAsLittleEndian(qubits), tolerance);
    }

    @Until(11)
    operation ApplyRippleCarryComparatorBE(x : BigEndian, y : BigEndian, output : Qubit) : Unit is Adj + Ctl {
        ApplyRippleCarryComparatorLE(BigEndianAsLittleEndian(x), BigEndianAsLittleEndian(y), output);
    }

    @Until(5)
    operation PrepareArbitraryState(coefficients : ComplexPolar[], qubits : BigEndian) : Unit is Adj + Ctl {
        Microsoft.Quantum.Preparation.PrepareArbitraryStateCP(coefficients, BigEndianAsLittleEndian(qubits));
    }

    @Until(5)
    operation PrepareUniformSuperposition(nIndices : Int, indexRegister : BigEndian) : Unit is Adj + Ctl {
        Microsoft.Quantum.Preparation.PrepareUniformSuperposition(nIndices, BigEndianAsLittleEndian(indexRegister));
    }

    @Until(5)
    function StatePreparationComplexCoefficients(coefficients : ComplexPolar[]) : (BigEndian => Unit is Adj + Ctl) {
        ReversedOpLECA(Microsoft.Quantum.Preparation.PrepareArbitraryStateCP(coefficients, _))
    }

    @Until(5)
    function StatePreparationPositiveCoefficients(coefficients : Double[]) : (BigEndian => Unit is Adj + Ctl) {
        ReversedOpLECA(Microsoft.Quantum.Preparation.PrepareArbitraryStateD(coefficients, _))
    }

    @Until(5)
    function QuantumROM(
        targetError : Double,
        coefficients : Double[]
    ) : ((Int, (Int, Int)), Double, ((BigEndian, Qubit[]) => Unit is Adj + Ctl)) {
        let (counts, norm, prepare) = Microsoft.Quantum.Preparation.QuantumROM(targetError, coefficients);
        (counts, norm, TransformedOperationCA((index, garbage) -> (BigEndianAsLittleEndian(index), garbage), prepare))
    }

    /// The capacity, the number of results held, and the slots.
    @Until(15)
    newtype ResultStack = (Int, Int, Result[]);

    @Until(15)
    function StackNew(size : Int) : ResultStack { ResultStack(size, 0, [Zero, size = size]) }

    @Until(15)
    function StackCapacity(stack : ResultStack) : Int {
        let (capacity, _, _) = stack!;
        capacity
    }

    @Until(15)
    function StackLength(stack : ResultStack) : Int {
        let (_, length, _) = stack!;
        length
    }

    @Until(15)
    function StackPeek(stack : ResultStack) : Result {
        let (_, length, slots) = stack!;
        if length == 0 { fail "The stack is empty."; }
        slots[length - 1]
    }

    @Until(15)
    function StackPop(stack : ResultStack) : ResultStack {
        let (capacity, length, slots) = stack!;
        if length == 0 { fail "The stack is empty."; }
        ResultStack(capacity, length - 1, slots)
    }

    @Until(15)
    function StackPush(stack : ResultStack, datum : Result) : ResultStack {
        let (capacity, length, slots) = stack!;
        if length == capacity { fail "The stack is full."; }
        ResultStack(capacity, length + 1, slots w/ length <- datum)
    }
}
