namespace Std.Math {
    import Std.Arrays.Fold, Std.Arrays.Head;
    import Std.Convert.BigIntAsInt, Std.Convert.IntAsBigInt;

    function AbsI(a : Int) : Int { a < 0 ? -a | a }
    function AbsL(a : BigInt) : BigInt { a < 0L ? -a | a }
    function SignI(a : Int) : Int { a < 0 ? -1 | a > 0 ? 1 | 0 }
    function SignL(a : BigInt) : Int { a < 0L ? -1 | a > 0L ? 1 | 0 }
    function MaxI(a : Int, b : Int) : Int { a > b ? a | b }
    function MaxL(a : BigInt, b : BigInt) : BigInt { a > b ? a | b }
    function MinI(a : Int, b : Int) : Int { a < b ? a | b }
    function MinL(a : BigInt, b : BigInt) : BigInt { a < b ? a | b }
    function Max(values : Int[]) : Int { Fold(MaxI, Head(values), values) }
    function Min(values : Int[]) : Int { Fold(MinI, Head(values), values) }
    function DivRemI(dividend : Int, divisor : Int) : (Int, Int) { (dividend / divisor, dividend % divisor) }
    function DivRemL(dividend : BigInt, divisor : BigInt) : (BigInt, BigInt) {
        (dividend / divisor, dividend % divisor)
    }

    /// The least n with a < 2^n.
    function BitSizeI(a : Int) : Int {
        if a < 0 { fail $"The negative number {a} has no bit size."; }
        mutable count = 0;
        while a >>> count != 0 { set count += 1; }
        count
    }

    /// The least n with a < 2^n.
    function BitSizeL(a : BigInt) : Int {
        if a < 0L { fail $"The negative number {a} has no bit size."; }
        mutable skipped = 0;
        while a >>> (skipped + 48) != 0L { set skipped += 48; }
        skipped + BitSizeI(BigIntAsInt(a >>> skipped))
    }

    function TrailingZeroCountI(a : Int) : Int {
        if a == 0 { fail "Zero has no lowest set bit."; }
        HammingWeightI(~~~a &&& (a - 1))
    }

    function TrailingZeroCountL(a : BigInt) : Int {
        if a == 0L { fail "Zero has no lowest set bit."; }
        BitSizeL(a &&& -a) - 1
    }

    /// Counts the ones among all 64 bits.
    function HammingWeightI(n : Int) : Int {
        mutable count = 0;
        mutable rest = n;
        while rest != 0 {
            set rest &&&= rest - 1;
            set count += 1;
        }
        count
    }

    /// The remainder in 0..modulus - 1, whatever the sign of `value`.
    function ModulusI(value : Int, modulus : Int) : Int {
        if modulus <= 0 { fail $"A modulus must be positive, not {modulus}."; }
        let remainder = value % modulus;
        remainder < 0 ? remainder + modulus | remainder
    }

    /// The remainder in 0..modulus - 1, whatever the sign of `value`.
    function ModulusL(value : BigInt, modulus : BigInt) : BigInt {
        if modulus <= 0L { fail $"A modulus must be positive, not {modulus}."; }
        let remainder = value % modulus;
        remainder < 0L ? remainder + modulus | remainder
    }

    /// Exact for every modulus: the products never overflow.
    function ExpModI(expBase : Int, power : Int, modulus : Int) : Int {
        BigIntAsInt(ExpModL(IntAsBigInt(expBase), IntAsBigInt(power), IntAsBigInt(modulus)))
    }

    function ExpModL(expBase : BigInt, power : BigInt, modulus : BigInt) : BigInt {
        if expBase <= 0L { fail $"The base of a modular power must be positive, not {expBase}."; }
        if power < 0L { fail $"The exponent of a modular power cannot be negative, as {power} is."; }
        mutable product = ModulusL(1L, modulus);
        mutable square = expBase % modulus;
        mutable rest = power;
        while rest != 0L {
            if (rest &&& 1L) == 1L { set product = product * square % modulus; }
            set square = square * square % modulus;
            set rest >>>= 1;
        }
        product
    }

    function GreatestCommonDivisorI(a : Int, b : Int) : Int {
        mutable (x, y) = (AbsI(a), AbsI(b));
        while y != 0 { set (x, y) = (y, x % y); }
        x
    }

    function GreatestCommonDivisorL(a : BigInt, b : BigInt) : BigInt {
        mutable (x, y) = (AbsL(a), AbsL(b));
        while y != 0L { set (x, y) = (y, x % y); }
        x
    }

    function IsCoprimeI(a : Int, b : Int) : Bool { GreatestCommonDivisorI(a, b) == 1 }
    function IsCoprimeL(a : BigInt, b : BigInt) : Bool { GreatestCommonDivisorL(a, b) == 1L }

    /// Bézout's (u, v), with u·a + v·b = gcd(a, b).
    function ExtendedGreatestCommonDivisorI(a : Int, b : Int) : (Int, Int) {
        NarrowPair(ExtendedGreatestCommonDivisorL(IntAsBigInt(a), IntAsBigInt(b)))
    }

    /// Bézout's (u, v), with u·a + v·b = gcd(a, b).
    function ExtendedGreatestCommonDivisorL(a : BigInt, b : BigInt) : (BigInt, BigInt) {
        let ((u, v), _) = EuclidRows(a, b, AbsL(b));
        (u, v)
    }

    function InverseModI(a : Int, modulus : Int) : Int {
        BigIntAsInt(InverseModL(IntAsBigInt(a), IntAsBigInt(modulus)))
    }

    function InverseModL(a : BigInt, modulus : BigInt) : BigInt {
        let (u, v) = ExtendedGreatestCommonDivisorL(a, modulus);
        if u * a + v * modulus != 1L { fail $"{a} has no inverse modulo {modulus}."; }
        ModulusL(u, modulus)
    }

    /// The last convergent whose denominator is within the bound. Both of its parts may come out negated.
    function ContinuedFractionConvergentI(fraction : (Int, Int), denominatorBound : Int) : (Int, Int) {
        let (a, b) = fraction;
        NarrowPair(ContinuedFractionConvergentL((IntAsBigInt(a), IntAsBigInt(b)), IntAsBigInt(denominatorBound)))
    }

    /// The last convergent whose denominator is within the bound. Both of its parts may come out negated.
    function ContinuedFractionConvergentL(fraction : (BigInt, BigInt), denominatorBound : BigInt) : (BigInt, BigInt) {
        if denominatorBound <= 0L { fail $"A bound on denominators must be positive, not {denominatorBound}."; }
        let (a, b) = fraction;
        let ((u, v), (nextU, nextV)) = EuclidRows(a, b, denominatorBound);
        AbsL(nextU) <= denominatorBound and nextU * a + nextV * b == 0L ? (-nextV, nextU) | (-v, u)
    }

    /// The last two rows (u, v) of Euclid's algorithm, run until u·a + v·b is 0 or |u| passes the bound.
    internal function EuclidRows(a : BigInt, b : BigInt, bound : BigInt) : ((BigInt, BigInt), (BigInt, BigInt)) {
        mutable (r, u, v) = (AbsL(a), 1L, 0L);
        mutable (nextR, nextU, nextV) = (AbsL(b), 0L, 1L);
        while nextR != 0L and AbsL(nextU) <= bound {
            let q = r / nextR;
            set (r, u, v, nextR, nextU, nextV) = (nextR, nextU, nextV, r - q * nextR, u - q * nextU, v - q * nextV);
        }
        let (signA, signB) = (IntAsBigInt(SignL(a)), IntAsBigInt(SignL(b)));
        ((u * signA, v * signB), (nextU * signA, nextV * signB))
    }

    internal function NarrowPair(first : BigInt, second : BigInt) : (Int, Int) {
        (BigIntAsInt(first), BigIntAsInt(second))
    }
}
