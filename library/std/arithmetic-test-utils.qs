namespace Std.ArithmeticTestUtils {
    /// The distinct values of a little-endian register that have any amplitude. The state is not changed.
    internal operation OccupiedValues(register : Qubit[]) : BigInt[] { body intrinsic; }
}
