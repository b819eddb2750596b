//// a name is free again after its block
if (true) { let n = 1; } else { let n = 2; }
for (n in 0..1) { }
let n = 3;
n // expect: 3

//// and unbound
if (true) { let n = 1; } else { let n = 2; }
let a = n; // error: UnknownName
for (i in 0..1) { }
let b = i; // error: UnknownName

//// no shadowing, in one block or an inner one
let n = 1;
let n = 2; // error: Shadowing
if (n == 2) {
    let n = 3; // error: Shadowing
}
for (n in 0..1) { } // error: Shadowing
using (n = Qubit()) { } // error: Shadowing

//// repeat, until and fixup are one scope, which is new at each pass
mutable passes = 0;
repeat {
    let next = passes + 1;
} until (next == 3)
fixup {
    set passes = next;
}
passes // expect: 2

//// it ends with the loop
repeat { let done = true; } until (done);
let after = done; // error: UnknownName

//// a qubit of the body lasts through the test and the fixup
mutable passes = 0;
repeat {
    use q = Qubit();
    set passes += 1;
    if passes < 3 { X(q); }
} until M(q) == Zero
fixup { X(q); }
passes // expect: 3
