namespace Std.ArithmeticTestUtils {
    import Std.Arrays.*;
    import Std.Convert.BigIntAsBoolArray, Std.Convert.BoolArrayAsBigInt;

    /// Runs `op` on registers that start with the given values, and measures them.
    operation TestArithmeticOp(op : (Qubit[][] => Unit), widths : Int[], vals : BigInt[]) : BigInt[] {
        if Length(widths) != Length(vals) { fail $"{Length(widths)} widths do not match {Length(vals)} values."; }
        use qubits = Qubit[Fold((total, width) -> total + width, 0, widths)];
        let registers = Most(Partitioned(widths, qubits));
        ApplyToEach(ApplyXorInPlaceL, Zipped(vals, registers));
        op(registers);
        ForEach(MeasureBigInt, registers)
    }

    /// Takes |x⟩ to |f(x) mod 2^n⟩, calling `f` only on values that have amplitude.
    operation ApplyClassicalFunction(f : (BigInt -> BigInt), target : Qubit[]) : Unit is Ctl {
        body ... {
            Controlled ApplyClassicalFunction([], (f, target));
        }
        controlled (controls, ...) {
            let n = Length(target);
            let allSet = (1L <<< Length(controls)) - 1L;
            let occupied = Filtered(value -> value >>> n == allSet, OccupiedValues(target + controls));
            let inputs = Mapped(value -> LowBits(value, n), occupied);
            let outputs = Mapped(bits -> LowBits(f(BoolArrayAsBigInt(bits)), n), inputs);
            if not IsSorted((a, b) -> a < b, Sorted((a, b) -> a <= b, Mapped(BoolArrayAsBigInt, outputs))) {
                fail "The function maps two values of the register to the same one.";
            }
            use image = Qubit[n];
            Controlled XorFromTable(controls, (inputs, target, outputs, image));
            Controlled XorFromTable(controls, (outputs, image, inputs, target));
            for i in 0..n - 1 { Controlled SWAP(controls, (target[i], image[i])); }
        }
    }

    /// The same over several registers, with one value of `f` for each.
    operation ApplyClassicalFunctionN(f : (BigInt[] -> BigInt[]), regs : Qubit[][]) : Unit is Ctl {
        let widths = Mapped(register -> Length(register), regs);
        ApplyClassicalFunction(MappedFields(f, widths, _), Flattened(regs));
    }

    /// The distinct values of a little-endian register that have any amplitude. The state is not changed.
    internal operation OccupiedValues(register : Qubit[]) : BigInt[] { body intrinsic; }

    internal operation XorFromTable(
        keys : Bool[][],
        address : Qubit[],
        values : Bool[][],
        target : Qubit[]
    ) : Unit is Ctl {
        for i in IndexRange(keys) {
            ApplyControlledOnBitString(keys[i], ApplyPauliFromBitString, address, (PauliX, true, values[i], target));
        }
    }

    /// Applies `f` to the bit fields of a number.
    internal function MappedFields(f : (BigInt[] -> BigInt[]), widths : Int[], packed : BigInt) : BigInt {
        let bits = BigIntAsBoolArray(packed, Fold((total, width) -> total + width, 0, widths));
        let fields = f(Mapped(BoolArrayAsBigInt, Most(Partitioned(widths, bits))));
        if Length(fields) != Length(widths) {
            fail $"The function gave {Length(fields)} values for {Length(widths)} registers.";
        }
        BoolArrayAsBigInt(FlatMapped(LowBits, Zipped(fields, widths)))
    }

    internal function LowBits(value : BigInt, count : Int) : Bool[] {
        if value < 0L { fail $"A register cannot hold the negative number {value}."; }
        BigIntAsBoolArray(value % (1L <<< count), count)
    }
}
