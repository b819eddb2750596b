namespace Std.Range {
    function RangeStart(r : Range) : Int { body intrinsic; }
    function RangeStep(r : Range) : Int { body intrinsic; }
    function RangeEnd(r : Range) : Int { body intrinsic; }

    /// The same items, last first.
    function RangeReverse(r : Range) : Range {
        let (start, step) = (RangeStart(r), RangeStep(r));
        start + (RangeEnd(r) - start) / step * step..-step..start
    }

    function IsRangeEmpty(rng : Range) : Bool {
        for _ in rng { return false; }
        true
    }
}
