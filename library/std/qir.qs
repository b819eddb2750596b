/// The QDK does not document these, but programs import them.
namespace QIR.Intrinsic {
    operation __quantum__qis__x__body(target : Qubit) : Unit { body intrinsic; }
    operation __quantum__qis__y__body(target : Qubit) : Unit { body intrinsic; }
    operation __quantum__qis__z__body(target : Qubit) : Unit { body intrinsic; }
    operation __quantum__qis__h__body(target : Qubit) : Unit { body intrinsic; }
    operation __quantum__qis__s__body(target : Qubit) : Unit { body intrinsic; }
    operation __quantum__qis__t__body(target : Qubit) : Unit { body intrinsic; }
    operation __quantum__qis__sx__body(target : Qubit) : Unit { body intrinsic; }
    operation __quantum__qis__s__adj(target : Qubit) : Unit { body intrinsic; }
    operation __quantum__qis__t__adj(target : Qubit) : Unit { body intrinsic; }
    operation __quantum__qis__rx__body(angle : Double, target : Qubit) : Unit { body intrinsic; }
    operation __quantum__qis__ry__body(angle : Double, target : Qubit) : Unit { body intrinsic; }
    operation __quantum__qis__rz__body(angle : Double, target : Qubit) : Unit { body intrinsic; }
    operation __quantum__qis__rxx__body(angle : Double, a : Qubit, b : Qubit) : Unit { body intrinsic; }
    operation __quantum__qis__ryy__body(angle : Double, a : Qubit, b : Qubit) : Unit { body intrinsic; }
    operation __quantum__qis__rzz__body(angle : Double, a : Qubit, b : Qubit) : Unit { body intrinsic; }
    operation __quantum__qis__swap__body(a : Qubit, b : Qubit) : Unit { body intrinsic; }
    operation __quantum__qis__cx__body(control : Qubit, target : Qubit) : Unit { body intrinsic; }
    operation __quantum__qis__cy__body(control : Qubit, target : Qubit) : Unit { body intrinsic; }
    operation __quantum__qis__cz__body(control : Qubit, target : Qubit) : Unit { body intrinsic; }
    operation __quantum__qis__ccx__body(control1 : Qubit, control2 : Qubit, target : Qubit) : Unit { body intrinsic; }
    operation __quantum__qis__reset__body(target : Qubit) : Unit { body intrinsic; }
    operation __quantum__qis__m__body(target : Qubit) : Result { body intrinsic; }
    operation __quantum__qis__mresetz__body(target : Qubit) : Result { body intrinsic; }
}
