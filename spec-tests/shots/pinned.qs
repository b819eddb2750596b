// Programs whose seeded shots are pinned in pinned.json. A seed must keep giving them.
import Std.Diagnostics.*, Std.Random.*;

operation Feedback() : Int {
    use (data, flag) = (Qubit[3], Qubit());
    mutable tries = 0;
    repeat {
        tries += 1;
        H(flag);
        T(flag);
        Controlled Ry([flag], (0.8, data[0]));
        H(flag);
    } until MResetZ(flag) == One;
    H(data[1]);
    CCNOT(data[0], data[1], data[2]);
    if MResetX(data[1]) == One { S(data[0]); H(data[0]); }
    8 * tries + MeasureInteger(data)
}

operation Noise() : Int {
    ConfigurePauliNoise(0.03, 0.01, 0.02);
    use data = Qubit[4];
    H(data[0]);
    for q in data[1...] { CNOT(data[0], q); }
    mutable fired = 0;
    for i in 0..2 {
        if Measure([PauliZ, PauliZ], data[i..i + 1]) == One { X(data[i + 1]); fired += 1; }
    }
    ConfigurePauliNoise(0.0, 0.0, 0.1);
    Controlled Z(data[0..2], data[3]);
    16 * fired + MeasureInteger(data)
}

operation Loss() : Int {
    ConfigurePauliNoise(0.02, 0.0, 0.0);
    ConfigureQubitLoss(0.08);
    use qs = Qubit[3];
    mutable seen = 0;
    for _ in 1..2 {
        H(qs[0]);
        CNOT(qs[0], qs[1]);
        Rxx(0.9, qs[1], qs[2]);
        for q in qs {
            let result = MResetZ(q);
            seen = 3 * seen + (IsLossResult(result) ? 2 | result == One ? 1 | 0);
        }
    }
    seen
}

operation Draws() : Int {
    use q = Qubit();
    mutable sum = DrawRandomInt(0, 9);
    if DrawRandomBool(0.4) { sum += 10 * (DrawRandomInt(0, 1 <<< 60) % 7); }
    Ry(DrawRandomDouble(0.0, 3.0), q);
    MResetZ(q) == One ? -sum | sum
}

operation Register() : Int {
    use qs = Qubit[8];
    for layer in 1..2 {
        for i in 0..7 { Ry(0.3 * Std.Convert.IntAsDouble(layer + i), qs[i]); CNOT(qs[i], qs[(i + 3) % 8]); }
    }
    MeasureInteger(qs[7..-2..0] + qs[0..2..7])
}
