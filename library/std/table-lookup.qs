namespace Std.TableLookup {
    import Std.Arrays.MostAndTail;
    import Std.Math.BitSizeI;

    /// Adds `data[address]` to the target, bit by bit. Address bits that tell no entries apart are ignored.
    operation Select(data : Bool[][], address : Qubit[], target : Qubit[]) : Unit is Adj + Ctl {
        if Length(data) == 0 { fail "The table has no entries."; }
        let n = BitSizeI(Length(data) - 1);
        if n > Length(address) { fail $"{Length(data)} entries need {n} address qubits, not {Length(address)}."; }
        if n == 0 {
            ApplyPauliFromBitString(PauliX, true, data[0], target);
        } else {
            let (low, top) = MostAndTail(address[...n - 1]);
            let half = 1 <<< (n - 1);
            within { X(top); } apply { Controlled Select([top], (data[...half - 1], low, target)); }
            Controlled Select([top], (data[half...], low, target));
        }
    }
}
