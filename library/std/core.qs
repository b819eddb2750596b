namespace Std.Core {
    export Std.Range.IsRangeEmpty, Std.Range.RangeEnd, Std.Range.RangeStart;

    struct Complex { Real : Double, Imag : Double }

    function Length<'T>(a : 'T[]) : Int { body intrinsic; }

    function Repeated<'T>(value : 'T, length : Int) : 'T[] {
        if length < 0 { fail $"An array cannot have {length} items."; }
        [value, size = length]
    }

    /// No host configuration exists, so every key is absent.
    function ConfigValue<'T>(name : String, defaultValue : 'T) : 'T { defaultValue }
}
