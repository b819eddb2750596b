namespace Microsoft.Quantum.Arrays {
    export Std.Arrays.All, Std.Arrays.Any, Std.Arrays.Chunks, Std.Arrays.ColumnAt, Std.Arrays.Count;
    export Std.Arrays.Diagonal, Std.Arrays.DrawMany, Std.Arrays.Enumerated, Std.Arrays.Excluding;
    export Std.Arrays.Excluding as Exclude, Std.Arrays.Filtered, Std.Arrays.FlatMapped, Std.Arrays.Flattened;
    export Std.Arrays.Fold, Std.Arrays.ForEach, Std.Arrays.Head, Std.Arrays.HeadAndRest, Std.Arrays.IndexOf;
    export Std.Arrays.IndexRange, Std.Arrays.Interleaved, Std.Arrays.IsEmpty, Std.Arrays.IsSorted, Std.Arrays.Mapped;
    export Std.Arrays.MappedByIndex, Std.Arrays.MappedOverRange, Std.Arrays.Most, Std.Arrays.MostAndTail;
    export Std.Arrays.Padded, Std.Arrays.Partitioned, Std.Arrays.Rest, Std.Arrays.Reversed, Std.Arrays.SequenceI;
    export Std.Arrays.SequenceL, Std.Arrays.Sorted, Std.Arrays.Subarray, Std.Arrays.Swapped, Std.Arrays.Tail;
    export Std.Arrays.Transposed, Std.Arrays.Unzipped, Std.Arrays.Where, Std.Arrays.Zipped;
    export Std.Arrays.Zipped as Zip;
    export Zipped3 as Zip3, Zipped4 as Zip4;

    function ConstantArray<'T>(length : Int, value : 'T) : 'T[] { [value, size = length] }
    function EmptyArray<'T>() : 'T[] { [] }
    function ElementAt<'T>(index : Int, array : 'T[]) : 'T { array[index] }
    function ElementsAt<'T>(range : Range, array : 'T[]) : 'T[] { array[range] }
    function LookupFunction<'T>(array : 'T[]) : (Int -> 'T) { ElementAt(_, array) }
    function Prefixes<'T>(array : 'T[]) : 'T[][] { MappedOverRange(last -> array[...last], IndexRange(array)) }
    function TupleArrayAsNestedArray<'T>(pairs : ('T, 'T)[]) : 'T[][] { Mapped((a, b) -> [a, b], pairs) }

    function Windows<'T>(size : Int, array : 'T[]) : 'T[][] { size > 0 ? Std.Arrays.Windows(size, array) | [] }

    /// Every state that `Fold` goes through after the first.
    function CumulativeFolded<'State, 'T>(fn : (('State, 'T) -> 'State), state : 'State, array : 'T[]) : 'State[] {
        mutable current = state;
        mutable states = [];
        for item in array {
            set current = fn(current, item);
            set states += [current];
        }
        states
    }

    function EqualA<'T>(equal : (('T, 'T) -> Bool), array1 : 'T[], array2 : 'T[]) : Bool {
        Length(array1) == Length(array2) and All(equal, Zipped(array1, array2))
    }

    function IsPermutation(permutation : Int[]) : Bool {
        mutable seen = [false, size = Length(permutation)];
        for value in permutation {
            if value < 0 or value >= Length(permutation) or seen[value] { return false; }
            set seen w/= value <- true;
        }
        true
    }

    /// Keeps the first of each run of equal neighbours.
    function Unique<'T>(equal : (('T, 'T) -> Bool), array : 'T[]) : 'T[] {
        mutable kept = [];
        for item in array {
            if Length(kept) == 0 or not equal(kept[Length(kept) - 1], item) { set kept += [item]; }
        }
        kept
    }

    function RectangularArrayFact<'T>(array : 'T[][], message : String) : Unit {
        if not Std.Arrays.IsRectangularArray(array) { fail message; }
    }

    function SquareArrayFact<'T>(array : 'T[][], message : String) : Unit {
        if not Std.Arrays.IsSquareArray(array) { fail message; }
    }

    function Zipped3<'A, 'B, 'C>(first : 'A[], second : 'B[], third : 'C[]) : ('A, 'B, 'C)[] {
        Mapped(((a, b), c) -> (a, b, c), Zipped(Zipped(first, second), third))
    }

    function Zipped4<'A, 'B, 'C, 'D>(first : 'A[], second : 'B[], third : 'C[], fourth : 'D[]) : ('A, 'B, 'C, 'D)[] {
        Mapped(((a, b, c), d) -> (a, b, c, d), Zipped(Zipped3(first, second, third), fourth))
    }

    operation ApplyToEachWindow<'T>(windowLen : Int, op : ((Int, 'T[]) => Unit), register : 'T[]) : Unit {
        for window in Enumerated(Windows(windowLen, register)) { op(window); }
    }

    operation ApplyToEachWindowA<'T>(
        windowLen : Int,
        op : ((Int, 'T[]) => Unit is Adj),
        register : 'T[]
    ) : Unit is Adj {
        for window in Enumerated(Windows(windowLen, register)) { op(window); }
    }

    operation ApplyToEachWindowC<'T>(
        windowLen : Int,
        op : ((Int, 'T[]) => Unit is Ctl),
        register : 'T[]
    ) : Unit is Ctl {
        for window in Enumerated(Windows(windowLen, register)) { op(window); }
    }

    operation ApplyToEachWindowCA<'T>(
        windowLen : Int,
        op : ((Int, 'T[]) => Unit is Adj + Ctl),
        register : 'T[]
    ) : Unit is Adj + Ctl {
        for window in Enumerated(Windows(windowLen, register)) { op(window); }
    }

    @Until(9)
    function LookupImpl<'T>(array : 'T[], index : Int) : 'T { array[index] }

    /// The swaps that sort a permutation: each puts the item at the lowest wrong index where it belongs.
    function _SwapOrderToPermuteArray(newOrder : Int[]) : (Int, Int)[] {
        if Std.Arrays.Sorted((a, b) -> a <= b, newOrder) != MappedOverRange(index -> index, IndexRange(newOrder)) {
            fail $"{newOrder} is not a permutation of its indices.";
        }
        mutable (order, swaps) = (newOrder, []);
        for index in IndexRange(order) {
            while order[index] != index {
                set swaps += [(index, order[index])];
                set order = Std.Arrays.Swapped(index, order[index], order);
            }
        }
        swaps
    }
}
