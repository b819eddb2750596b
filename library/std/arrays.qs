namespace Std.Arrays {
    import Std.Math.AbsI, Std.Math.MinI, Std.Math.ModulusI;

    function IsEmpty<'T>(array : 'T[]) : Bool { Length(array) == 0 }
    function IndexRange<'TElement>(array : 'TElement[]) : Range { 0..Length(array) - 1 }

    function Head<'A>(array : 'A[]) : 'A {
        if Length(array) == 0 { fail "An empty array has no first item."; }
        array[0]
    }

    /// The last item.
    function Tail<'A>(array : 'A[]) : 'A {
        if Length(array) == 0 { fail "An empty array has no last item."; }
        array[Length(array) - 1]
    }

    function Rest<'T>(array : 'T[]) : 'T[] { array[1...] }
    function Most<'T>(array : 'T[]) : 'T[] { array[...Length(array) - 2] }
    function HeadAndRest<'A>(array : 'A[]) : ('A, 'A[]) { (Head(array), Rest(array)) }
    function MostAndTail<'A>(array : 'A[]) : ('A[], 'A) { (Most(array), Tail(array)) }
    function Reversed<'T>(array : 'T[]) : 'T[] { array[...-1...] }

    /// Both ends are included.
    function SequenceI(from : Int, to : Int) : Int[] {
        if to < from { fail $"A sequence from {from} cannot end at {to}."; }
        mutable items = [from, size = to - from + 1];
        for i in 1..to - from { set items w/= i <- from + i; }
        items
    }

    /// Both ends are included.
    function SequenceL(from : BigInt, to : BigInt) : BigInt[] {
        if to < from { fail $"A sequence from {from} cannot end at {to}."; }
        mutable items = [];
        mutable item = from;
        while item <= to {
            set items += [item];
            set item += 1L;
        }
        items
    }

    /// The last chunk may be shorter.
    function Chunks<'T>(chunkSize : Int, array : 'T[]) : 'T[][] {
        if chunkSize <= 0 { fail $"A chunk size must be positive, not {chunkSize}."; }
        mutable chunks = [];
        for start in 0..chunkSize..Length(array) - 1 {
            set chunks += [array[start..start + MinI(chunkSize, Length(array) - start) - 1]];
        }
        chunks
    }

    /// Parts of the given sizes, then one more with whatever is left.
    function Partitioned<'T>(partitionSizes : Int[], array : 'T[]) : 'T[][] {
        mutable parts = [];
        mutable start = 0;
        for count in partitionSizes {
            if start + count > Length(array) { fail $"The parts need more than the {Length(array)} items given."; }
            set parts += [array[start..start + count - 1]];
            set start += count;
        }
        parts + [array[start...]]
    }

    /// Every run of `size` neighbours.
    function Windows<'T>(size : Int, array : 'T[]) : 'T[][] {
        mutable windows = [];
        for start in 0..Length(array) - size { set windows += [array[start..start + size - 1]]; }
        windows
    }

    /// A positive count moves items towards the end.
    function CircularlyShifted<'T>(stepCount : Int, array : 'T[]) : 'T[] {
        if Length(array) == 0 { return array; }
        let cut = Length(array) - ModulusI(stepCount, Length(array));
        array[cut...] + array[...cut - 1]
    }

    /// A positive length pads in front and a negative one behind.
    function Padded<'T>(paddedLength : Int, defaultElement : 'T, inputArray : 'T[]) : 'T[] {
        let missing = AbsI(paddedLength) - Length(inputArray);
        if missing < 0 { fail $"{Length(inputArray)} items cannot be padded to {AbsI(paddedLength)}."; }
        let padding = [defaultElement, size = missing];
        paddedLength >= 0 ? padding + inputArray | inputArray + padding
    }

    function Subarray<'T>(locations : Int[], array : 'T[]) : 'T[] {
        mutable items = [];
        for location in locations { set items += [array[location]]; }
        items
    }

    /// The items whose index is not in `remove`.
    function Excluding<'T>(remove : Int[], array : 'T[]) : 'T[] {
        mutable kept = [true, size = Length(array)];
        for index in remove { set kept w/= index <- false; }
        Subarray(Where(keep -> keep, kept), array)
    }

    function Swapped<'T>(firstIndex : Int, secondIndex : Int, array : 'T[]) : 'T[] {
        array w/ firstIndex <- array[secondIndex] w/ secondIndex <- array[firstIndex]
    }

    function Flattened<'T>(arrays : 'T[][]) : 'T[] {
        mutable items = [];
        for array in arrays { set items += array; }
        items
    }

    /// Takes items in turn, starting with `first`, which may have one more.
    function Interleaved<'T>(first : 'T[], second : 'T[]) : 'T[] {
        let extra = Length(first) - Length(second);
        if extra != 0 and extra != 1 {
            fail $"Arrays of {Length(first)} and {Length(second)} items do not interleave.";
        }
        mutable items = [];
        for i in IndexRange(second) { set items += [first[i], second[i]]; }
        items + first[Length(second)...]
    }

    function Enumerated<'TElement>(array : 'TElement[]) : (Int, 'TElement)[] {
        mutable pairs = [];
        for i in IndexRange(array) { set pairs += [(i, array[i])]; }
        pairs
    }

    /// Stops at the end of the shorter array.
    function Zipped<'T, 'U>(left : 'T[], right : 'U[]) : ('T, 'U)[] {
        mutable pairs = [];
        for i in 0..MinI(Length(left), Length(right)) - 1 { set pairs += [(left[i], right[i])]; }
        pairs
    }

    function Unzipped<'T, 'U>(array : ('T, 'U)[]) : ('T[], 'U[]) {
        mutable firsts = [];
        mutable seconds = [];
        for (first, second) in array {
            set firsts += [first];
            set seconds += [second];
        }
        (firsts, seconds)
    }

    function IsRectangularArray<'T>(array : 'T[][]) : Bool {
        All(row -> Length(row) == Length(array[0]), array)
    }

    function IsSquareArray<'T>(array : 'T[][]) : Bool {
        All(row -> Length(row) == Length(array), array)
    }

    function ColumnAt<'T>(column : Int, matrix : 'T[][]) : 'T[] {
        RequireRectangular(matrix);
        Mapped(row -> row[column], matrix)
    }

    function Diagonal<'T>(matrix : 'T[][]) : 'T[] {
        RequireRectangular(matrix);
        let count = IsEmpty(matrix) ? 0 | MinI(Length(matrix), Length(matrix[0]));
        MappedOverRange(i -> matrix[i][i], 0..count - 1)
    }

    function Transposed<'T>(matrix : 'T[][]) : 'T[][] {
        if IsEmpty(matrix) or IsEmpty(matrix[0]) { fail "An empty matrix cannot be transposed."; }
        MappedOverRange(column -> ColumnAt(column, matrix), IndexRange(matrix[0]))
    }

    internal function RequireRectangular<'T>(matrix : 'T[][]) : Unit {
        if not IsRectangularArray(matrix) { fail "The rows of the matrix differ in length."; }
    }
}
