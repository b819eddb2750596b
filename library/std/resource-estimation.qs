namespace Std.ResourceEstimation {
    // These shape the figures of a count. A simulation ignores them, and runs every block in full.

    function IsResourceEstimating() : Bool { body intrinsic; }

    function SingleVariant() : Int { 0 }

    /// False if a block with this name and variant has been counted, whose cost is then added again.
    function BeginEstimateCaching(name : String, variant : Int) : Bool {
        not IsResourceEstimating() or LookUpEstimates(name, variant)
    }

    function EndEstimateCaching() : Unit {
        if IsResourceEstimating() { StoreEstimates(); }
    }

    function AuxQubitCount(amount : Int) : (Int, Int) { (0, amount) }
    function TCount(amount : Int) : (Int, Int) { (1, amount) }
    function RotationCount(amount : Int) : (Int, Int) { (2, amount) }
    function RotationDepth(amount : Int) : (Int, Int) { (3, amount) }
    function CczCount(amount : Int) : (Int, Int) { (4, amount) }
    function MeasurementCount(amount : Int) : (Int, Int) { (5, amount) }
    function PSSPCLayout() : Int { 1 }

    /// Adds the stated cost of an operation on `arguments`.
    operation AccountForEstimates(estimates : (Int, Int)[], layout : Int, arguments : Qubit[]) : Unit is Adj {
        body ... {
            if IsResourceEstimating() { AddEstimates(estimates, layout, arguments); }
        }
        adjoint self;
    }

    operation BeginRepeatEstimates(count : Int) : Unit is Adj {
        body ... {
            if IsResourceEstimating() { BeginRepeatedBlock(count); }
        }
        adjoint self;
    }

    operation EndRepeatEstimates() : Unit is Adj {
        body ... {
            if IsResourceEstimating() { EndRepeatedBlock(); }
        }
        adjoint self;
    }

    /// In a `within` block, counts the `apply` block this many times.
    operation RepeatEstimates(count : Int) : Unit is Adj {
        body ... { BeginRepeatEstimates(count); }
        adjoint ... { EndRepeatEstimates(); }
    }

    function LeastRecentlyUsed() : Int { 0 }
    function LeastFrequentlyUsed() : Int { 1 }

    operation EnableMemoryComputeArchitecture(computeCapacity : Int, strategy : Int) : Unit {
        if IsResourceEstimating() { EnableMemory(computeCapacity, strategy); }
    }

    operation EnableManualMemoryComputeArchitecture() : Unit { EnableMemoryComputeArchitecture(0, 2); }

    // Only a count provides these.
    internal function LookUpEstimates(name : String, variant : Int) : Bool { body intrinsic; }
    internal function StoreEstimates() : Unit { body intrinsic; }
    internal operation AddEstimates(estimates : (Int, Int)[], layout : Int, qubits : Qubit[]) : Unit { body intrinsic; }
    internal operation BeginRepeatedBlock(count : Int) : Unit { body intrinsic; }
    internal operation EndRepeatedBlock() : Unit { body intrinsic; }
    internal operation EnableMemory(computeCapacity : Int, strategy : Int) : Unit { body intrinsic; }
}
