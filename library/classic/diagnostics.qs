namespace Microsoft.Quantum.Diagnostics {
    import Std.Arrays.Reversed;
    import Std.Convert.ComplexPolarAsComplex;
    import Std.Math.AbsComplex, Std.Math.AbsD, Std.Math.ComplexPolar, Std.Math.MinusC;
    import Microsoft.Quantum.Arrays.EqualA;
    import Microsoft.Quantum.Logical.EqualB, Microsoft.Quantum.Logical.EqualI;

    export Std.Diagnostics.Fact;

    @Until(8)
    export NearEqualityFactD as NearEqualityFact;

    function Contradiction(actual : Bool, message : String) : Unit { Fact(not actual, message); }
    function FiniteFact(d : Double, message : String) : Unit { Fact(Microsoft.Quantum.Math.IsFinite(d), message); }

    internal function Mismatch(actual : String, expected : String, message : String) : Unit {
        fail message + "\n\tExpected:\t" + expected + "\n\tActual:\t" + actual;
    }

    function EqualityFactB(actual : Bool, expected : Bool, message : String) : Unit {
        if actual != expected { Mismatch($"{actual}", $"{expected}", message); }
    }

    function EqualityFactI(actual : Int, expected : Int, message : String) : Unit {
        if actual != expected { Mismatch($"{actual}", $"{expected}", message); }
    }

    function EqualityFactL(actual : BigInt, expected : BigInt, message : String) : Unit {
        if actual != expected { Mismatch($"{actual}", $"{expected}", message); }
    }

    function EqualityFactR(actual : Result, expected : Result, message : String) : Unit {
        if actual != expected { Mismatch($"{actual}", $"{expected}", message); }
    }

    function EqualityFactC(actual : Complex, expected : Complex, message : String) : Unit {
        if Microsoft.Quantum.Logical.NotEqualC(actual, expected) { Mismatch($"{actual!}", $"{expected!}", message); }
    }

    function EqualityFactCP(actual : ComplexPolar, expected : ComplexPolar, message : String) : Unit {
        if Microsoft.Quantum.Logical.NotEqualCP(actual, expected) { Mismatch($"{actual!}", $"{expected!}", message); }
    }

    function AllEqualityFactB(actual : Bool[], expected : Bool[], message : String) : Unit {
        if not EqualA(EqualB, actual, expected) { Mismatch($"{actual}", $"{expected}", message); }
    }

    function AllEqualityFactI(actual : Int[], expected : Int[], message : String) : Unit {
        if not EqualA(EqualI, actual, expected) { Mismatch($"{actual}", $"{expected}", message); }
    }

    /// The old kit let NaN through, and programs rely on that, so it only gets a warning.
    internal function IsTooFar(distance : Double, tolerance : Double) : Bool {
        if Std.Math.IsNaN(distance) { Message("Warning: a fact compared a NaN, and so checked nothing."); }
        distance > tolerance
    }

    function EqualityWithinToleranceFact(actual : Double, expected : Double, tolerance : Double) : Unit {
        if actual != expected and IsTooFar(AbsD(actual - expected), tolerance) {
            Mismatch($"{actual}", $"{expected}", $"The values differ by more than {tolerance}.");
        }
    }

    internal function DefaultTolerance() : Double { 1e-10 }

    function NearEqualityFactD(actual : Double, expected : Double) : Unit {
        EqualityWithinToleranceFact(actual, expected, DefaultTolerance());
    }

    function NearEqualityFactC(actual : Complex, expected : Complex) : Unit {
        if IsTooFar(AbsComplex(MinusC(actual, expected)), DefaultTolerance()) {
            Mismatch($"{actual!}", $"{expected!}", $"The values differ by more than {DefaultTolerance()}.");
        }
    }

    function NearEqualityFactCP(actual : ComplexPolar, expected : ComplexPolar) : Unit {
        NearEqualityFactC(ComplexPolarAsComplex(actual), ComplexPolarAsComplex(expected));
    }

    /// The dump goes to the run's output, whatever the location.
    function DumpMachine<'T>(location : 'T) : Unit { Std.Diagnostics.DumpMachine(); }

    function DumpRegister<'T>(location : 'T, qubits : Qubit[]) : Unit {
        if not DumpIfSeparable(qubits) {
            Message("These qubits are entangled with others, so they have no state of their own to show.");
        }
    }

    internal function DumpIfSeparable(register : Qubit[]) : Bool { body intrinsic; }

    /// The first qubit is the low bit of a row number.
    operation DumpOperation(nQubits : Int, op : (Qubit[] => Unit is Adj)) : Unit is Adj + Ctl {
        body ... { Std.Diagnostics.DumpOperation(nQubits, qubits => op(Reversed(qubits))); }
        adjoint ... {}
        controlled (controls, ...) {}
        controlled adjoint self;
    }

    /// Until its adjoint is called, fails once more than `nQubits` further qubits are in use.
    operation AllowAtMostNQubits(nQubits : Int, message : String) : Unit is Adj {
        body ... { StartWatchingQubits(nQubits, message); }
        adjoint ... { StopWatchingQubits(); }
    }

    /// Until its adjoint is called, fails once `op` has been called more than `nTimes` times.
    operation AllowAtMostNCallsCA<'TInput, 'TOutput>(
        nTimes : Int,
        op : ('TInput => 'TOutput),
        message : String
    ) : Unit is Adj {
        body ... { StartWatchingCalls(nTimes, op, message); }
        adjoint ... { StopWatchingCalls(); }
    }

    internal operation StartWatchingQubits(limit : Int, message : String) : Unit { body intrinsic; }
    internal operation StopWatchingQubits() : Unit { body intrinsic; }
    internal operation StartWatchingCalls<'I, 'O>(limit : Int, op : ('I => 'O), message : String) : Unit {
        body intrinsic;
    }
    internal operation StopWatchingCalls() : Unit { body intrinsic; }
}
