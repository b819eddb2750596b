namespace Microsoft.Quantum.Extensions.RangeFunctions {
    export Std.Range.RangeEnd, Std.Range.RangeStart, Std.Range.RangeStep;
}
