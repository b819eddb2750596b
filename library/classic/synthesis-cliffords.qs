namespace Microsoft.Quantum.Synthesis {
    import Microsoft.Quantum.Diagnostics.Mismatch;

    /// The product E^e·S^s·X^x·ω^o, where ω = e^(iπ/4) and E = H·S³·ω³ has order 3.
    newtype SingleQubitClifford = (E : Int, S : Int, X : Int, Omega : Int);

    internal function Reduced(e : Int, s : Int, x : Int, omega : Int) : SingleQubitClifford {
        SingleQubitClifford(Std.Math.ModulusI(e, 3), s &&& 3, x &&& 1, omega &&& 7)
    }

    /// Multiplies by E on the right.
    internal function TimesE(op : SingleQubitClifford) : SingleQubitClifford {
        // The normal form of S^s·X^x·E, by s and then x.
        let products = [
            [(1, 0, 0, 0), (1, 2, 0, 0)],
            [(2, 3, 0, 6), (2, 1, 0, 6)],
            [(1, 2, 1, 6), (1, 0, 1, 2)],
            [(2, 1, 1, 4), (2, 3, 1, 0)]
        ];
        let (e, s, x, omega) = products[op::S][op::X];
        Reduced(op::E + e, s, x, op::Omega + omega)
    }

    function Identity1C() : SingleQubitClifford { SingleQubitClifford(0, 0, 0, 0) }

    /// The right one acts first.
    function Times1C(left : SingleQubitClifford, right : SingleQubitClifford) : SingleQubitClifford {
        mutable product = Reduced(left!);
        for _ in 1..Reduced(right!)::E { set product = TimesE(product); }
        let (e, s, x, omega) = product!;
        // X·S = ω²·S⁻¹·X
        Reduced(e, s + (1 - 2 * x) * right::S, x + right::X, omega + 2 * x * right::S + right::Omega)
    }

    function Inverse1C(op : SingleQubitClifford) : SingleQubitClifford {
        let (e, s, x, omega) = op!;
        Times1C(Times1C(Reduced(0, 0, x, -omega), Reduced(0, -s, 0, 0)), Reduced(-e, 0, 0, 0))
    }

    function PauliAsSingleQubitClifford(pauli : Pauli) : SingleQubitClifford {
        let (x, z) = (Microsoft.Quantum.Bitwise.XBits([pauli]), Microsoft.Quantum.Bitwise.ZBits([pauli]));
        SingleQubitClifford(0, 2 * z, x, 6 * x * z)
    }

    /// The Pauli op·P·op†, without its sign.
    function Action1C(op : SingleQubitClifford, pauli : Pauli) : Pauli {
        let image = Times1C(op, Times1C(PauliAsSingleQubitClifford(pauli), Inverse1C(op)));
        [PauliI, PauliX, PauliZ, PauliY][image::S + image::X]
    }

    operation Apply1C(op : SingleQubitClifford, target : Qubit) : Unit is Adj + Ctl {
        let (e, s, x, omega) = Reduced(op!)!;
        RFrac(PauliI, omega + 3 * e, 2, target);
        for _ in 1..x { X(target); }
        for _ in 1..s { S(target); }
        for _ in 1..e {
            Adjoint S(target);
            H(target);
        }
    }

    function SingleQubitCliffordAsOperation(clifford : SingleQubitClifford) : (Qubit => Unit is Adj + Ctl) {
        Apply1C(clifford, _)
    }

    function EqualityFact1C(actual : SingleQubitClifford, expected : SingleQubitClifford, message : String) : Unit {
        if Reduced(actual!)! != Reduced(expected!)! { Mismatch($"{actual!}", $"{expected!}", message); }
    }

    function IdentityFact1C(actual : SingleQubitClifford, message : String) : Unit {
        EqualityFact1C(actual, Identity1C(), message);
    }
}
