// Multiplies by a constant, a window of bits at a time: each window looks up its multiple and adds it.
import Std.Arithmetic.RippleCarryCGIncByLE, Std.Arrays.Chunks, Std.Arrays.MappedOverRange;
import Std.Convert.BigIntAsBoolArray, Std.Convert.IntAsBigInt, Std.Math.ExpModL, Std.TableLookup.Select;

operation Main(bits : Int, window : Int) : Unit {
    let modulus = (1L <<< bits) - 189L;
    mutable factor = ExpModL(3L, modulus / 5L, modulus);
    use (input, output) = (Qubit[bits], Qubit[bits]);
    for address in Chunks(window, input) {
        let multiple = factor;
        let entry = i -> BigIntAsBoolArray(IntAsBigInt(i) * multiple % modulus, bits);
        let table = MappedOverRange(entry, 0..2^Length(address) - 1);
        use summand = Qubit[bits];
        within { Select(table, address, summand); } apply { RippleCarryCGIncByLE(summand, output); }
        set factor = (factor <<< window) % modulus;
    }
}
