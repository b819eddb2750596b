namespace Std.Range {
    function RangeStart(r : Range) : Int { body intrinsic; }
    function RangeStep(r : Range) : Int { body intrinsic; }
    function RangeEnd(r : Range) : Int { body intrinsic; }

    /// The same items, last first.
    function RangeReverse(r : Range) : Range {
        let (start, step) = (RangeStart(r), RangeStep(r));
        start + (RangeEnd(r) - start) / step * step..-step..start
    }

    /// What an open range selects from `length` items. Bit 0 of `openEnds` leaves out the start, and bit 1 the end.
    internal function ClosedRange(length : Int, parts : (Int, Int, Int), openEnds : Int) : Range {
        let (start, step, end) = parts;
        let (first, last) = step > 0 ? (0, length - 1) | (length - 1, 0);
        (openEnds &&& 1 == 0 ? start | first)..step..(openEnds &&& 2 == 0 ? end | last)
    }

    function IsRangeEmpty(rng : Range) : Bool {
        for _ in rng { return false; }
        true
    }
}
