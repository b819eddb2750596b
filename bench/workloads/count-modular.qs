// Adds a constant modulo a number under each qubit of a register, with every gate run and none recalled.
import Std.Arithmetic.*;

operation Main(bits : Int, rounds : Int) : Unit {
    let modulus = (1L <<< bits) - 189L;
    mutable step = modulus / 3L;
    use (controls, sum, wraps) = (Qubit[bits], Qubit[bits], Qubit());
    for _ in 1..rounds {
        for control in controls {
            Controlled ApplyIfLessOrEqualL([control], (X, modulus - step, sum, wraps));
            Controlled IncByL([control], (step, sum));
            Controlled Adjoint IncByL([wraps], (modulus, sum));
            Controlled ApplyIfGreaterL([control], (X, step, sum, wraps));
            set step = 2L * step % modulus;
        }
    }
}
