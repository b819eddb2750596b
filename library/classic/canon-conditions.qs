namespace Microsoft.Quantum.Canon {
    @Until(18)
    operation ApplyIf<'T>(op : ('T => Unit), bit : Bool, target : 'T) : Unit {
        if bit { op(target); }
    }

    @Since(19)
    operation ApplyIf<'T>(bit : Bool, op : ('T => Unit), target : 'T) : Unit {
        if bit { op(target); }
    }

    @Until(18)
    operation ApplyIfA<'T>(op : ('T => Unit is Adj), bit : Bool, target : 'T) : Unit is Adj {
        if bit { op(target); }
    }

    @Since(19)
    operation ApplyIfA<'T>(bit : Bool, op : ('T => Unit is Adj), target : 'T) : Unit is Adj {
        if bit { op(target); }
    }

    @Until(18)
    operation ApplyIfC<'T>(op : ('T => Unit is Ctl), bit : Bool, target : 'T) : Unit is Ctl {
        if bit { op(target); }
    }

    @Since(19)
    operation ApplyIfC<'T>(bit : Bool, op : ('T => Unit is Ctl), target : 'T) : Unit is Ctl {
        if bit { op(target); }
    }

    @Until(18)
    operation ApplyIfCA<'T>(op : ('T => Unit is Adj + Ctl), bit : Bool, target : 'T) : Unit is Adj + Ctl {
        if bit { op(target); }
    }

    @Since(19)
    operation ApplyIfCA<'T>(bit : Bool, op : ('T => Unit is Adj + Ctl), target : 'T) : Unit is Adj + Ctl {
        if bit { op(target); }
    }

    function CControlled<'T>(op : ('T => Unit)) : ((Bool, 'T) => Unit) { (bit, target) => if bit { op(target); } }

    function CControlledA<'T>(op : ('T => Unit is Adj)) : ((Bool, 'T) => Unit is Adj) {
        (bit, target) => if bit { op(target); }
    }

    function CControlledC<'T>(op : ('T => Unit is Ctl)) : ((Bool, 'T) => Unit is Ctl) {
        (bit, target) => if bit { op(target); }
    }

    function CControlledCA<'T>(op : ('T => Unit is Adj + Ctl)) : ((Bool, 'T) => Unit is Adj + Ctl) {
        (bit, target) => if bit { op(target); }
    }

    operation ApplyIfZero<'T>(result : Result, (op : ('T => Unit), target : 'T)) : Unit {
        if result == Zero { op(target); }
    }

    operation ApplyIfZeroA<'T>(result : Result, (op : ('T => Unit is Adj), target : 'T)) : Unit is Adj {
        if result == Zero { op(target); }
    }

    operation ApplyIfZeroC<'T>(result : Result, (op : ('T => Unit is Ctl), target : 'T)) : Unit is Ctl {
        if result == Zero { op(target); }
    }

    operation ApplyIfZeroCA<'T>(result : Result, (op : ('T => Unit is Adj + Ctl), target : 'T)) : Unit is Adj + Ctl {
        if result == Zero { op(target); }
    }

    operation ApplyIfOne<'T>(result : Result, (op : ('T => Unit), target : 'T)) : Unit {
        if result == One { op(target); }
    }

    operation ApplyIfOneA<'T>(result : Result, (op : ('T => Unit is Adj), target : 'T)) : Unit is Adj {
        if result == One { op(target); }
    }

    operation ApplyIfOneC<'T>(result : Result, (op : ('T => Unit is Ctl), target : 'T)) : Unit is Ctl {
        if result == One { op(target); }
    }

    operation ApplyIfOneCA<'T>(result : Result, (op : ('T => Unit is Adj + Ctl), target : 'T)) : Unit is Adj + Ctl {
        if result == One { op(target); }
    }

    operation ApplyIfElseB<'T, 'U>(
        bit : Bool,
        (trueOp : ('T => Unit), trueInput : 'T),
        (falseOp : ('U => Unit), falseInput : 'U)
    ) : Unit {
        if bit { trueOp(trueInput); } else { falseOp(falseInput); }
    }

    operation ApplyIfElseBA<'T, 'U>(
        bit : Bool,
        (trueOp : ('T => Unit is Adj), trueInput : 'T),
        (falseOp : ('U => Unit is Adj), falseInput : 'U)
    ) : Unit is Adj {
        if bit { trueOp(trueInput); } else { falseOp(falseInput); }
    }

    operation ApplyIfElseBC<'T, 'U>(
        bit : Bool,
        (trueOp : ('T => Unit is Ctl), trueInput : 'T),
        (falseOp : ('U => Unit is Ctl), falseInput : 'U)
    ) : Unit is Ctl {
        if bit { trueOp(trueInput); } else { falseOp(falseInput); }
    }

    operation ApplyIfElseBCA<'T, 'U>(
        bit : Bool,
        (trueOp : ('T => Unit is Adj + Ctl), trueInput : 'T),
        (falseOp : ('U => Unit is Adj + Ctl), falseInput : 'U)
    ) : Unit is Adj + Ctl {
        if bit { trueOp(trueInput); } else { falseOp(falseInput); }
    }

    operation ApplyIfElseR<'T, 'U>(result : Result, onZero : (('T => Unit), 'T), onOne : (('U => Unit), 'U)) : Unit {
        ApplyIfElseB(result == Zero, onZero, onOne);
    }

    operation ApplyIfElseRA<'T, 'U>(
        result : Result,
        onZero : (('T => Unit is Adj), 'T),
        onOne : (('U => Unit is Adj), 'U)
    ) : Unit is Adj {
        ApplyIfElseBA(result == Zero, onZero, onOne);
    }

    operation ApplyIfElseRC<'T, 'U>(
        result : Result,
        onZero : (('T => Unit is Ctl), 'T),
        onOne : (('U => Unit is Ctl), 'U)
    ) : Unit is Ctl {
        ApplyIfElseBC(result == Zero, onZero, onOne);
    }

    operation ApplyIfElseRCA<'T, 'U>(
        result : Result,
        onZero : (('T => Unit is Adj + Ctl), 'T),
        onOne : (('U => Unit is Adj + Ctl), 'U)
    ) : Unit is Adj + Ctl {
        ApplyIfElseBCA(result == Zero, onZero, onOne);
    }

    function IsResultZero(input : Result) : Bool { input == Zero }
    function IsResultOne(input : Result) : Bool { input == One }

    /// Controls beyond the bits must be One.
    @Until(2)
    operation ApplyControlledOnBitString<'T>(
        bits : Bool[],
        oracle : ('T => Unit is Adj + Ctl),
        controlRegister : Qubit[],
        target : 'T
    ) : Unit is Adj + Ctl {
        let padded = Std.Arrays.Padded(-Length(controlRegister), true, bits);
        Std.Canon.ApplyControlledOnBitString(padded, oracle, controlRegister, target);
    }

    @Since(3)
    export Std.Canon.ApplyControlledOnBitString;

    /// The first control is the low bit.
    operation ApplyControlledOnInt<'T>(
        numberState : Int,
        oracle : ('T => Unit is Adj + Ctl),
        controlRegister : Qubit[],
        target : 'T
    ) : Unit is Adj + Ctl {
        let bits = Microsoft.Quantum.Convert.IntAsBoolArray(numberState, Length(controlRegister));
        Std.Canon.ApplyControlledOnBitString(bits, oracle, controlRegister, target);
    }

    function ControlledOnBitString<'T>(
        bits : Bool[],
        oracle : ('T => Unit is Adj + Ctl)
    ) : ((Qubit[], 'T) => Unit is Adj + Ctl) {
        ApplyControlledOnBitString(bits, oracle, _, _)
    }

    function ControlledOnInt<'T>(
        numberState : Int,
        oracle : ('T => Unit is Adj + Ctl)
    ) : ((Qubit[], 'T) => Unit is Adj + Ctl) {
        ApplyControlledOnInt(numberState, oracle, _, _)
    }

    function SinglyControlled<'T>(op : ('T => Unit is Ctl)) : ((Qubit, 'T) => Unit is Ctl) {
        (control, target) => Controlled op([control], target)
    }

    function SinglyControlledA<'T>(op : ('T => Unit is Adj + Ctl)) : ((Qubit, 'T) => Unit is Adj + Ctl) {
        (control, target) => Controlled op([control], target)
    }
}
