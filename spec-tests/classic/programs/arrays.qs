namespace Tests.Arrays {
    open Microsoft.Quantum.Arrays;
    open Microsoft.Quantum.Canon;
    open Microsoft.Quantum.Intrinsic;
    open Microsoft.Quantum.Logical;
    open Microsoft.Quantum.Math;
    open Tests.Support;

    @Test("QuantumSimulator")
    function Building() : Unit {
        Is(ConstantArray(3, 7), "[7,7,7]");
        Is(EmptyArray<Int>(), "[]");
        Is(Prefixes([1, 2, 3]), "[[1],[1,2],[1,2,3]]");
        Is(TupleArrayAsNestedArray([(1, 2), (3, 4)]), "[[1,2],[3,4]]");
        Is(CumulativeFolded(PlusI, 10, [1, 2, 3]), "[11,13,16]");
        Is(Padded(-4, 0, [1, 2]), "[1,2,0,0]");
        Is(Partitioned([2, 2], [1, 5, 3, 7]), "[[1,5],[3,7],[]]");
        Is(Microsoft.Quantum.Core.Default<(Int, Bool, Pauli[])>(), "(0, False, [])");
    }

    @Test("QuantumSimulator")
    function Picking() : Unit {
        Is(ElementAt(1, [4, 5, 6]), "5");
        Is(ElementsAt(2..-2..0, [4, 5, 6]), "[6,4]");
        Is(LookupFunction([4, 5, 6])(2), "6");
        Is(Exclude([0, 2], [4, 5, 6]), "[5]");
        Is(Unique(EqualI, [1, 1, 3, 3, 1]), "[1,3,1]");
        Is(Unique(EqualI, new Int[0]), "[]");
        Is((Rest(new Int[0]), Most(new Int[0])), "([], [])");
        Is((Windows(0, [1, 2]), Windows(3, [1, 2])), "([], [])");
    }

    @Test("QuantumSimulator")
    function ZippingStopsAtTheShortest() : Unit {
        Is(Zip([1, 2], [true]), "[(1, True)]");
        Is(Zip3([1, 2], [3, 4], [5]), "[(1, 3, 5)]");
        Is(Zipped4([1], [2, 0], [3], [One]), "[(1, 2, 3, One)]");
    }

    @Test("QuantumSimulator")
    function Predicates() : Unit {
        Is([EqualA(EqualI, [1, 2], [1, 2]), EqualA(EqualI, [1], [1, 2]), EqualA(EqualI, [1], [2])], "[True,False,False]");
        Is(Mapped(IsPermutation, [[1, 2, 0], [0, 0], [1], [-1], []]), "[True,False,False,False,True]");
        RectangularArrayFact([[1, 2, 3], [4, 5, 6]], "rectangular");
        SquareArrayFact([[1, 2], [3, 4]], "square");
    }

    // fails: jagged
    @Test("QuantumSimulator")
    function Jagged() : Unit { RectangularArrayFact([[1], [2, 3]], "jagged"); }

    // fails: oblong
    @Test("QuantumSimulator")
    function Oblong() : Unit { SquareArrayFact([[1, 2]], "oblong"); }

    operation CopyOnFromSecond(index : Int, pair : Qubit[]) : Unit is Adj + Ctl {
        if index > 0 { CNOT(pair[0], pair[1]); }
    }

    @Test("QuantumSimulator")
    operation WindowsComeInOrder() : Unit {
        Take(0b0011, 0b1111, [
            ApplyToEachWindow(2, CopyOnFromSecond, _),
            ApplyToEachWindowA(2, CopyOnFromSecond, _),
            ApplyToEachWindowC(2, CopyOnFromSecond, _),
            ApplyToEachWindowCA(2, CopyOnFromSecond, _)
        ]);
    }

    @Test("QuantumSimulator")
    function SwapsSortAPermutation() : Unit { Is(_SwapOrderToPermuteArray([2, 0, 1, 4, 3]), "[(0, 2),(0, 1),(3, 4)]"); }
}
