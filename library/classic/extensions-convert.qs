namespace Microsoft.Quantum.Extensions.Convert {
    export Std.Convert.IntAsBigInt as ToBigInt, Std.Convert.IntAsDouble as ToDouble;
    export Microsoft.Quantum.Convert.BigIntAsBoolArray as BigIntToBools;
    export Microsoft.Quantum.Convert.BoolArrayAsBigInt as BoolsToBigInt;
    export Microsoft.Quantum.Convert.BoolAsString as ToStringB, Microsoft.Quantum.Convert.DoubleAsString as ToStringD;
    export Microsoft.Quantum.Convert.DoubleAsStringWithFormat as ToStringDFormat;
    export Microsoft.Quantum.Convert.IntAsString as ToStringI;
    export Microsoft.Quantum.Convert.IntAsStringWithFormat as ToStringIFormat;
    export Microsoft.Quantum.Convert.PauliArrayAsInt as PauliArrayToInt;
}
