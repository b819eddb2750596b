namespace Microsoft.Quantum.Extensions.Math {
    export Std.Core.Complex;
    export Std.Math.AbsD, Std.Math.AbsI, Std.Math.AbsL as AbsB, Std.Math.ArcCos, Std.Math.ArcSin, Std.Math.ArcTan;
    export Std.Math.ArcTan2, Std.Math.Ceiling, Std.Math.Cos, Std.Math.Cosh, Std.Math.DivRemL as DivRemB, Std.Math.E;
    export Std.Math.Floor, Std.Math.Log, Std.Math.Log10, Std.Math.MaxD, Std.Math.MaxI, Std.Math.MaxL as MaxB;
    export Std.Math.MinD, Std.Math.MinI, Std.Math.MinL as MinB, Std.Math.PI, Std.Math.SignD, Std.Math.SignI;
    export Std.Math.SignL as SignB, Std.Math.Sin, Std.Math.Sinh, Std.Math.Sqrt, Std.Math.Tan, Std.Math.Tanh;
    export Std.Math.Truncate;
    export Microsoft.Quantum.Math.ExpD, Microsoft.Quantum.Math.IEEERemainder, Microsoft.Quantum.Math.ModPowL as ModPowB;
    export Microsoft.Quantum.Math.PowD;

    /// A tie goes to the even number.
    @Until(5)
    function Round(a : Double) : Int { Microsoft.Quantum.Math.RoundHalfToEven(a) }

    @Since(6)
    export Microsoft.Quantum.Math.Round;
}
