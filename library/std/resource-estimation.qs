namespace Std.ResourceEstimation {
    // These are hints for a resource estimator. A simulation ignores them and runs every block in full.

    function IsResourceEstimating() : Bool { false }

    function SingleVariant() : Int { 0 }
    function BeginEstimateCaching(name : String, variant : Int) : Bool { true }
    function EndEstimateCaching() : Unit {}

    function AuxQubitCount(amount : Int) : (Int, Int) { (0, amount) }
    function TCount(amount : Int) : (Int, Int) { (1, amount) }
    function RotationCount(amount : Int) : (Int, Int) { (2, amount) }
    function RotationDepth(amount : Int) : (Int, Int) { (3, amount) }
    function CczCount(amount : Int) : (Int, Int) { (4, amount) }
    function MeasurementCount(amount : Int) : (Int, Int) { (5, amount) }
    function PSSPCLayout() : Int { 1 }
    operation AccountForEstimates(estimates : (Int, Int)[], layout : Int, arguments : Qubit[]) : Unit is Adj {}

    operation BeginRepeatEstimates(count : Int) : Unit is Adj {}
    operation EndRepeatEstimates() : Unit is Adj {}
    operation RepeatEstimates(count : Int) : Unit is Adj {}

    function LeastRecentlyUsed() : Int { 0 }
    function LeastFrequentlyUsed() : Int { 1 }
    operation EnableMemoryComputeArchitecture(computeCapacity : Int, strategy : Int) : Unit {}
    operation EnableManualMemoryComputeArchitecture() : Unit {}
}
