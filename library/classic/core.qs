namespace Microsoft.Quantum.Core {
    export Std.Core.Length;
    export Std.Range.RangeEnd, Std.Range.RangeReverse, Std.Range.RangeStart, Std.Range.RangeStep;

    /// The value that fills `new 'T[n]`.
    function Default<'T>() : 'T { body intrinsic; }
}
