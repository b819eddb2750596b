//// only the chosen side runs
function Say(word : String) : String { Message(word); return word; }
1 == 2 ? Say("same") | Say("other") // prints: other

//// the condition is a Bool, and the sides have one type
let a = 1 ? 2 | 3; // error: TypeMismatch
let b = true ? 2 | "3"; // error: TypeMismatch

//// conditionals chain to the right
let n = 5;
n < 0 ? "negative" | n == 0 ? "zero" | "positive" // expect: positive
