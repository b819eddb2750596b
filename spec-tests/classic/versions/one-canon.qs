// dialects: 0.3 0.5
namespace Tests.OneCanon {
    open Microsoft.Quantum.Primitive;
    open Microsoft.Quantum.Canon;

    function Gate (index : Int) : (Qubit[] => Unit : Adjoint, Controlled) {
        return ApplyPauli([index == 1 ? PauliX | PauliI], _);
    }

    operation RegistersAreBigEndianTest () : Unit {
        using ((qs, target) = (Qubit[2], Qubit[1])) {
            let register = BigEndian(qs);
            InPlaceXorBE(1, register);
            MultiplexOperationsFromGenerator((3, Gate), register, target);
            AssertResultEqual(MResetZ(target[0]), One, "generator");
            (MultiplexerFromGenerator(3, Gate))(register, target);
            AssertResultEqual(MResetZ(target[0]), One, "multiplexer");
            AssertIntEqual(MeasureInteger(LittleEndian(qs)), 2, "order");

            PrepareUniformSuperposition(3, register);
            AssertProbIntBE(2, 1.0 / 3.0, register, 1e-10);
            ResetAll(qs);
        }
    }

    operation ComparatorTest () : Unit {
        using ((xs, ys, greater) = (Qubit[2], Qubit[2], Qubit())) {
            MultiX([xs[0], ys[1]]);
            ApplyRippleCarryComparatorBE(BigEndian(xs), BigEndian(ys), greater);
            AssertResultEqual(MResetZ(greater), One, "2 > 1");
            ResetAll(xs + ys);
        }
    }

    operation QuantumROMTest () : Unit {
        let ((_, (nIndex, nGarbage)), _, prepare) = QuantumROM(0.001, [1.0, 3.0, 0.0]);
        using ((index, garbage) = (Qubit[nIndex], Qubit[nGarbage])) {
            prepare(BigEndian(index), garbage);
            AssertProbIntBE(1, 0.75, BigEndian(index), 1e-10);
            ResetAll(index + garbage);
        }
    }
}
