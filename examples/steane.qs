// A qubit that is kept in the Steane code, with its errors corrected as the program runs. Each round copies the errors to
// a fresh block, and measures that. One fault in making the block can spoil several of its qubits, and so the data: unless
// the block is tested, and made again until it passes.
import Std.Arrays.Count;
import Std.Diagnostics.ConfigurePauliNoise;

/// The decoder of the Hamming code. It gives the one bit that is wrong, or -1.
function WrongBit(word : Result[]) : Int {
    mutable syndrome = 0;
    for i in 0..6 {
        if word[i] == One { set syndrome ^^^= i + 1; }
    }
    syndrome - 1
}

/// The words of the logical Zero have an even weight, once the wrong bit is put right.
function IsLogicalOne(word : Result[]) : Bool {
    (Count(bit -> bit == One, word) % 2 == 1) != (WrongBit(word) >= 0)
}

operation EncodeZero(block : Qubit[]) : Unit {
    for pivot in [1, 2, 4] {
        H(block[pivot - 1]);
        for other in pivot + 1..7 {
            if (other &&& pivot) != 0 { CNOT(block[pivot - 1], block[other - 1]); }
        }
    }
}

operation TransversalCNOT(controls : Qubit[], targets : Qubit[]) : Unit {
    for i in 0..6 { CNOT(controls[i], targets[i]); }
}

operation HasNoFlips(block : Qubit[]) : Bool {
    use witness = Qubit[7];
    EncodeZero(witness);
    TransversalCNOT(block, witness);
    let word = MResetEachZ(witness);
    WrongBit(word) < 0 and not IsLogicalOne(word)
}

operation PrepareZero(block : Qubit[], tested : Bool) : Unit {
    repeat { EncodeZero(block); } until not tested or HasNoFlips(block)
    fixup { ResetAll(block); }
}

operation CorrectErrors(data : Qubit[], tested : Bool) : Unit {
    use helper = Qubit[7];
    PrepareZero(helper, tested);
    TransversalCNOT(helper, data);
    ApplyToEach(H, helper);
    let dephased = WrongBit(MResetEachZ(helper));
    if dephased >= 0 { Z(data[dephased]); }

    PrepareZero(helper, tested);
    ApplyToEach(H, helper);
    TransversalCNOT(data, helper);
    let flipped = WrongBit(MResetEachZ(helper));
    if flipped >= 0 { X(data[flipped]); }
}

/// Returns whether the logical Zero came back as One. Each gate and measurement spoils each of its qubits with probability `p`.
operation Main(p : Double, rounds : Int, tested : Bool) : Bool {
    ConfigurePauliNoise(p / 3.0, p / 3.0, p / 3.0);
    use data = Qubit[7];
    PrepareZero(data, tested);
    for _ in 1..rounds { CorrectErrors(data, tested); }
    IsLogicalOne(MResetEachZ(data))
}
