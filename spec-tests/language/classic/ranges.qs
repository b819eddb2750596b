//// a range includes both ends, and may be empty
function Items(range : Range) : Int[] {
    mutable items = new Int[0];
    for (item in range) { set items += [item]; }
    return items;
}
Message($"{Items(1..3)} {Items(2..2..5)} {Items(2..2..6)} {Items(6..-2..2)}"); // prints: [1,2,3] [2,4] [2,4,6] [6,4,2]
Message($"{Items(2..1)} {Items(2..6..7)} {Items(2..2..1)} {Items(1..-1..2)}"); // prints: [] [2] [] []

//// the step is 1 by default
(RangeStart(9..2), RangeStep(9..2), RangeEnd(9..2)) // expect: (9, 1, 2)

//// the parts are Ints
let r = 0.0..3; // error: TypeMismatch

//// a step of zero
let step = 0;
let r = 1..step..3; // fails: RangeStepZero
