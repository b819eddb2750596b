namespace Std.TableLookup {
    import Std.Math.BitSizeI;

    /// Adds `data[address]` to the target, bit by bit. Address bits that tell no entries apart are ignored.
    operation Select(data : Bool[][], address : Qubit[], target : Qubit[]) : Unit is Adj + Ctl {
        if Length(data) == 0 { fail "The table has no entries."; }
        let n = BitSizeI(Length(data) - 1);
        if n > Length(address) { fail $"{Length(data)} entries need {n} address qubits, not {Length(address)}."; }
        if n == 0 {
            ApplyPauliFromBitString(PauliX, true, data[0], target);
        } else {
            let (top, half) = (address[n - 1], 1 <<< (n - 1));
            within { X(top); } apply { Controlled Select([top], (data[...half - 1], address, target)); }
            Controlled Select([top], (data[half...], address, target));
        }
    }
}
