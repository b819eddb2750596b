namespace Microsoft.Quantum.Bitwise {
    function And(a : Int, b : Int) : Int { a &&& b }
    function Or(a : Int, b : Int) : Int { a ||| b }
    function Xor(a : Int, b : Int) : Int { a ^^^ b }
    function Not(a : Int) : Int { ~~~a }
    function LeftShiftedI(value : Int, amount : Int) : Int { value <<< amount }
    function LeftShiftedL(value : BigInt, amount : Int) : BigInt { value <<< amount }
    function RightShiftedI(value : Int, amount : Int) : Int { value >>> amount }
    function RightShiftedL(value : BigInt, amount : Int) : BigInt { value >>> amount }

    /// 1 where an odd number of the 64 bits are set, else 0.
    function Parity(a : Int) : Int { Std.Math.HammingWeightI(a) % 2 }

    /// Bit i is set where `paulis[i]` is X or Y.
    function XBits(paulis : Pauli[]) : Int { PauliBits(PauliX, paulis) }

    /// Bit i is set where `paulis[i]` is Z or Y.
    function ZBits(paulis : Pauli[]) : Int { PauliBits(PauliZ, paulis) }

    internal function PauliBits(part : Pauli, paulis : Pauli[]) : Int {
        Std.Convert.BoolArrayAsInt(Std.Arrays.Mapped(pauli -> pauli == part or pauli == PauliY, paulis))
    }
}
