//// escapes
Message("\"up\"\tdown\\"); // prints: "up"	down\
"a\nb\r" == "a" + "\n" + "b" + "\r" // expect: true

//// any expression can be interpolated
using (q = Qubit()) {
    let n = 3;
    Message($"{n * 2} then {M(q)} and {n > 1 ? "many" | "one"} \{x}"); // prints: 6 then Zero and many {x}
}

//// values print as .NET prints them
newtype Pair = (Int, Int);
Message($"{1.0} {1e-7} {true} {[1, 2]} {(1, "a")} {1..3} {2L} {()}"); // prints: 1 1E-07 True [1,2] (1, a) 1..1..3 2 ()
Message($"{Pair(1, 2)} {H}"); // prints: Pair((1, 2)) H
using (q = Qubit()) { Message($"{q}"); } // prints: q:0

//// the dollar sign touches its quote
let s = $ "a"; // error: InvalidCharacter

//// fail takes a string
let n = 2;
fail $"only {n}"; // fails: Fail

//// fail takes nothing else
fail 3; // error: TypeMismatch
