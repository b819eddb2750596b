namespace Std.Arrays {
    function Mapped<'T, 'U>(mapper : ('T -> 'U), array : 'T[]) : 'U[] {
        mutable images = [];
        for item in array { set images += [mapper(item)]; }
        images
    }

    function MappedByIndex<'T, 'U>(mapper : ((Int, 'T) -> 'U), array : 'T[]) : 'U[] {
        mutable images = [];
        for i in IndexRange(array) { set images += [mapper(i, array[i])]; }
        images
    }

    function MappedOverRange<'T>(mapper : (Int -> 'T), range : Range) : 'T[] {
        mutable images = [];
        for i in range { set images += [mapper(i)]; }
        images
    }

    function FlatMapped<'TInput, 'TOutput>(mapper : ('TInput -> 'TOutput[]), array : 'TInput[]) : 'TOutput[] {
        Flattened(Mapped(mapper, array))
    }

    operation ForEach<'T, 'U>(action : ('T => 'U), array : 'T[]) : 'U[] {
        mutable outputs = [];
        for item in array { set outputs += [action(item)]; }
        outputs
    }

    /// The outputs of `nSamples` calls on the same input.
    operation DrawMany<'TInput, 'TOutput>(op : ('TInput => 'TOutput), nSamples : Int, input : 'TInput) : 'TOutput[] {
        mutable samples = [];
        for _ in 1..nSamples { set samples += [op(input)]; }
        samples
    }

    function Fold<'State, 'T>(folder : (('State, 'T) -> 'State), state : 'State, array : 'T[]) : 'State {
        mutable current = state;
        for item in array { set current = folder(current, item); }
        current
    }

    function All<'T>(predicate : ('T -> Bool), array : 'T[]) : Bool {
        for item in array {
            if not predicate(item) { return false; }
        }
        true
    }

    function Any<'T>(predicate : ('T -> Bool), array : 'T[]) : Bool { IndexOf(predicate, array) >= 0 }

    /// The index of the first match, or -1.
    function IndexOf<'T>(predicate : ('T -> Bool), array : 'T[]) : Int {
        for i in IndexRange(array) {
            if predicate(array[i]) { return i; }
        }
        -1
    }

    /// The indices of all matches.
    function Where<'T>(predicate : ('T -> Bool), array : 'T[]) : Int[] {
        mutable indices = [];
        for i in IndexRange(array) {
            if predicate(array[i]) { set indices += [i]; }
        }
        indices
    }

    function Filtered<'T>(predicate : ('T -> Bool), array : 'T[]) : 'T[] {
        mutable kept = [];
        for item in array {
            if predicate(item) { set kept += [item]; }
        }
        kept
    }

    function Count<'T>(predicate : ('T -> Bool), array : 'T[]) : Int {
        mutable count = 0;
        for item in array {
            if predicate(item) { set count += 1; }
        }
        count
    }

    function IsSorted<'T>(comparison : (('T, 'T) -> Bool), array : 'T[]) : Bool {
        for i in 1..Length(array) - 1 {
            if not comparison(array[i - 1], array[i]) { return false; }
        }
        true
    }

    /// A merge sort, which is stable when `comparison` means "at most".
    function Sorted<'T>(comparison : (('T, 'T) -> Bool), array : 'T[]) : 'T[] {
        if Length(array) <= 1 { return array; }
        let middle = Length(array) / 2;
        let left = Sorted(comparison, array[...middle - 1]);
        let right = Sorted(comparison, array[middle...]);
        mutable merged = [];
        mutable (i, j) = (0, 0);
        while i < Length(left) and j < Length(right) {
            if comparison(left[i], right[j]) {
                set merged += [left[i]];
                set i += 1;
            } else {
                set merged += [right[j]];
                set j += 1;
            }
        }
        merged + left[i...] + right[j...]
    }
}
