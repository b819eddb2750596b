// Wide reversible arithmetic on superpositions. Every entry point returns true.
import Std.Arithmetic.*;
import Std.Arrays.*;
import Std.Canon.*;
import Std.Convert.*;
import Std.Math.*;
import Std.Measurement.*;

/// The library's adder, which uncomputes its carries by measurement.
operation Sums(bits : Int, spread : Int, times : Int) : Bool {
    use (a, sum) = (Qubit[bits], Qubit[bits]);
    ApplyToEach(H, a[...spread - 1]);
    for _ in 1..times {
        RippleCarryCGIncByLE(a, sum);
    }
    MeasureInteger(a) * times % 2^bits == MeasureInteger(sum)
}

/// Long multiplication of two superpositions.
operation Product(bits : Int, spread : Int) : Bool {
    use (a, b, product) = (Qubit[bits], Qubit[bits], Qubit[2 * bits]);
    ApplyToEach(H, a[bits - spread...] + b[bits - spread...]);
    for i in 0..bits - 1 {
        Controlled IncByLE([a[i]], (b, product[i...]));
    }
    MeasureInteger(a) * MeasureInteger(b) == MeasureInteger(product)
}

/// Draper's adder, which goes through the Fourier basis: the state swings between few terms and many.
operation FourierSums(bits : Int, spread : Int, times : Int) : Bool {
    use (a, sum) = (Qubit[bits], Qubit[bits]);
    ApplyToEach(H, a[...spread - 1]);
    for _ in 1..times {
        FourierTDIncByLE(a, sum);
    }
    MeasureInteger(a) * times % 2^bits == MeasureInteger(sum)
}

operation AddModulo(modulus : Int, addend : Int, y : Qubit[]) : Unit is Adj + Ctl {
    use high = Qubit();
    IncByI(addend, y + [high]);
    Adjoint IncByI(modulus, y + [high]);
    Controlled IncByI([high], (modulus, y));
    ApplyIfLessOrEqualL(X, IntAsBigInt(addend), y, high);
}

operation MultiplyModulo(modulus : Int, factor : Int, y : Qubit[]) : Unit is Adj + Ctl {
    use work = Qubit[Length(y)];
    for i in IndexRange(y) {
        Controlled AddModulo([y[i]], (modulus, (factor <<< i) % modulus, work));
    }
    for i in IndexRange(y) {
        SWAP(y[i], work[i]);
    }
    for i in IndexRange(y) {
        Controlled Adjoint AddModulo([y[i]], (modulus, (InverseModI(factor, modulus) <<< i) % modulus, work));
    }
}

operation Power(modulus : Int, base : Int, exponent : Qubit[], y : Qubit[]) : Unit {
    X(y[0]);
    for i in IndexRange(exponent) {
        Controlled MultiplyModulo([exponent[i]], (modulus, ExpModI(base, 2^i, modulus), y));
    }
}

operation Powers(modulus : Int, base : Int, bits : Int) : Bool {
    use (exponent, y) = (Qubit[bits], Qubit[BitSizeI(modulus)]);
    ApplyToEach(H, exponent);
    Power(modulus, base, exponent, y);
    ExpModI(base, MeasureInteger(exponent), modulus) == MeasureInteger(y)
}

/// Shor's circuit, with a Fourier transform after the sparse work. The result is certain if the order divides 2^bits.
operation Order(modulus : Int, base : Int, bits : Int, order : Int) : Bool {
    use (exponent, y) = (Qubit[bits], Qubit[BitSizeI(modulus)]);
    ApplyToEach(H, exponent);
    Power(modulus, base, exponent, y);
    Adjoint ApplyQFT(Reversed(exponent));
    ResetAll(y);
    MeasureInteger(Reversed(exponent)) * order % 2^bits == 0
}

/// The same with one control qubit that is measured and used again.
operation OrderByFeedback(modulus : Int, base : Int, bits : Int, order : Int) : Bool {
    use (control, y) = (Qubit(), Qubit[BitSizeI(modulus)]);
    X(y[0]);
    mutable phase = 0;
    for i in 0..bits - 1 {
        H(control);
        Controlled MultiplyModulo([control], (modulus, ExpModI(base, 2^(bits - 1 - i), modulus), y));
        R1Frac(-phase, i, control);
        if MResetX(control) == One {
            phase += 2^i;
        }
    }
    ResetAll(y);
    phase * order % 2^bits == 0
}
