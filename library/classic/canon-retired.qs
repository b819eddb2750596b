namespace Microsoft.Quantum.Canon {
    // What Canon held before 0.6 split it up, under the names of that time.
    @Until(5)
    export Std.Arrays.Excluding as Exclude, Std.Arrays.Fold, Std.Arrays.Head, Std.Arrays.Most, Std.Arrays.Rest,
        Std.Arrays.Subarray, Std.Arrays.Tail, Std.Arrays.Zipped as Zip, Microsoft.Quantum.Arrays.ConstantArray,
        Microsoft.Quantum.Arrays.LookupFunction;
    @Until(11)
    export Std.Arrays.All as ForAll, Std.Arrays.Any as ForAny, Std.Arrays.Filtered as Filter, Std.Arrays.Mapped as Map,
        Std.Arrays.MappedByIndex as MapIndex, Std.Arrays.Padded as Pad, Std.Arrays.Partitioned as SplitArray,
        Std.Arrays.Reversed as Reverse;

    @Until(5)
    export Microsoft.Quantum.Convert.Call;
    @Until(11)
    export Std.Convert.BoolArrayAsInt as PositiveIntFromBoolArr,
        Std.Convert.BoolArrayAsResultArray as ResultArrFromBoolArr, Std.Convert.BoolAsResult as ResultFromBool,
        Std.Convert.IntAsBoolArray as BoolArrFromPositiveInt,
        Std.Convert.ResultArrayAsBoolArray as BoolArrFromResultArr,
        Std.Convert.ResultArrayAsInt as PositiveIntFromResultArr, Std.Convert.ResultArrayAsInt as ResultAsInt,
        Std.Convert.ResultAsBool as BoolFromResult, Microsoft.Quantum.Convert.BoolArrayAsPauli as PauliFromBitString,
        Microsoft.Quantum.Convert.FunctionAsOperation as ToOperation,
        Microsoft.Quantum.Convert.RangeAsIntArray as IntArrayFromRange;

    @Until(1)
    export Std.Core.Complex;
    @Until(5)
    export Std.Math.AbsComplex, Std.Math.AbsComplexPolar, Std.Math.AbsSquaredComplex, Std.Math.AbsSquaredComplexPolar,
        Std.Math.ArcCosh, Std.Math.ArcSinh, Std.Math.ArcTanh, Std.Math.ArgComplex, Std.Math.ArgComplexPolar,
        Std.Math.ComplexPolar, Std.Math.Lg, Std.Math.LogOf2, Std.Math.Max, Std.Math.Min, Std.Math.PNorm,
        Microsoft.Quantum.Math.ComplexPolarToComplex, Microsoft.Quantum.Math.ComplexToComplexPolar,
        Microsoft.Quantum.Math.Fraction, Microsoft.Quantum.Math.RandomInt, Microsoft.Quantum.Math.RandomIntPow2,
        Microsoft.Quantum.Math.RandomReal, Microsoft.Quantum.Math.RandomSingleQubitPauli,
        Microsoft.Quantum.Math.RealMod;
    @Until(11)
    export Std.Math.AbsI as IntAbs, Std.Math.BitSizeI as BitSize, Std.Math.ExpModI as ExpMod,
        Std.Math.ExtendedGreatestCommonDivisorI as ExtendedGCD, Std.Math.GreatestCommonDivisorI as GCD,
        Std.Math.InverseModI as InverseMod, Std.Math.IsCoprimeI as IsCoprime, Std.Math.MaxI as IntMax,
        Std.Math.ModulusI as Modulus, Std.Math.PNormalized as PNormalize,
        Microsoft.Quantum.Math.ContinuedFractionConvergentI as ContinuedFractionConvergent;

    @Until(1)
    export Std.Intrinsic.I, Std.Intrinsic.Reset, Std.Intrinsic.ResetAll;
    @Until(5)
    export Microsoft.Quantum.Measurement.MResetX, Microsoft.Quantum.Measurement.MResetY,
        Microsoft.Quantum.Measurement.MResetZ, Microsoft.Quantum.Measurement.MeasureAllZ,
        Microsoft.Quantum.Measurement.MeasurePaulis, Microsoft.Quantum.Measurement.MeasureWithScratch,
        Microsoft.Quantum.Measurement.MultiM;

    @Until(1)
    export Microsoft.Quantum.Extensions.Testing.AssertOperationsEqualInPlace,
        Microsoft.Quantum.Extensions.Testing.AssertOperationsEqualInPlaceCompBasis,
        Microsoft.Quantum.Extensions.Testing.AssertOperationsEqualReferenced,
        Microsoft.Quantum.Extensions.Testing.AssertQubit, Microsoft.Quantum.Extensions.Testing.AssertQubitState;
    export Microsoft.Quantum.Diagnostics.AssertPhase;
    @Until(11)
    export Microsoft.Quantum.Diagnostics.AllEqualityFactB as AssertBoolArrayEqual,
        Microsoft.Quantum.Diagnostics.EqualityFactB as AssertBoolEqual,
        Microsoft.Quantum.Diagnostics.EqualityFactI as AssertIntEqual,
        Microsoft.Quantum.Diagnostics.EqualityFactR as AssertResultEqual,
        Microsoft.Quantum.Diagnostics.EqualityWithinToleranceFact as AssertAlmostEqualTol,
        Microsoft.Quantum.Diagnostics.NearEqualityFactD as AssertAlmostEqual,
        Microsoft.Quantum.Diagnostics.NearEqualityFactD as NearEqualityFact;

    @Until(11)
    export Bound as Bind, BoundA as BindA, BoundC as BindC, BoundCA as BindCA, ApplyWith as With, ApplyWithA as WithA,
        ApplyWithC as WithC, ApplyWithCA as WithCA, CurriedOp as CurryOp, UncurriedOp as UncurryOp,
        UncurriedOpA as UncurryOpA, UncurriedOpC as UncurryOpC, UncurriedOpCA as UncurryOpCA,
        RestrictedToSubregister as RestrictToSubregister, RestrictedToSubregisterA as RestrictToSubregisterA,
        RestrictedToSubregisterC as RestrictToSubregisterC, RestrictedToSubregisterCA as RestrictToSubregisterCA;

    @Until(5)
    export Microsoft.Quantum.Arithmetic.BigEndian, Microsoft.Quantum.Arithmetic.LittleEndian,
        Microsoft.Quantum.Arithmetic.PhaseLittleEndian, Microsoft.Quantum.Arithmetic.MeasureInteger,
        Microsoft.Quantum.Arithmetic.AssertProbInt, Microsoft.Quantum.Arithmetic.Carry,
        Microsoft.Quantum.Arithmetic.Sum, Microsoft.Quantum.Arithmetic.GreaterThan,
        Microsoft.Quantum.Arithmetic.RippleCarryAdderCDKM, Microsoft.Quantum.Arithmetic.RippleCarryAdderD,
        Microsoft.Quantum.Arithmetic.RippleCarryAdderNoCarryTTK, Microsoft.Quantum.Arithmetic.RippleCarryAdderTTK,
        Microsoft.Quantum.Arithmetic.ApplyLEOperationOnPhaseLE, Microsoft.Quantum.Arithmetic.ApplyLEOperationOnPhaseLEA,
        Microsoft.Quantum.Arithmetic.ApplyLEOperationOnPhaseLEC,
        Microsoft.Quantum.Arithmetic.ApplyLEOperationOnPhaseLECA,
        Microsoft.Quantum.Arithmetic.ApplyPhaseLEOperationOnLE, Microsoft.Quantum.Arithmetic.ApplyPhaseLEOperationOnLEA,
        Microsoft.Quantum.Arithmetic.ApplyPhaseLEOperationOnLEC,
        Microsoft.Quantum.Arithmetic.ApplyPhaseLEOperationOnLECA;
    export Microsoft.Quantum.Arithmetic.ApplyReversedOpBE as ApplyReversedOpBigEndian;
    export Microsoft.Quantum.Arithmetic.ApplyReversedOpBEA as ApplyReversedOpBigEndianA;
    export Microsoft.Quantum.Arithmetic.ApplyReversedOpBEC as ApplyReversedOpBigEndianC;
    export Microsoft.Quantum.Arithmetic.ApplyReversedOpBECA as ApplyReversedOpBigEndianCA;
    export Microsoft.Quantum.Arithmetic.ApplyReversedOpLE as ApplyReversedOpLittleEndian;
    export Microsoft.Quantum.Arithmetic.ApplyReversedOpLEA as ApplyReversedOpLittleEndianA;
    export Microsoft.Quantum.Arithmetic.ApplyReversedOpLEC as ApplyReversedOpLittleEndianC;
    export Microsoft.Quantum.Arithmetic.ApplyReversedOpLECA as ApplyReversedOpLittleEndianCA;
    export Microsoft.Quantum.Arithmetic.BigEndianAsLittleEndian as BigEndianToLittleEndian;
    export Microsoft.Quantum.Arithmetic.LittleEndianAsBigEndian as LittleEndianToBigEndian;
    export Microsoft.Quantum.Arithmetic.ApplyMajorityInPlace as InPlaceMajority;
    export Microsoft.Quantum.Arithmetic.ApplyXorInPlace as InPlaceXorLE;
    export Microsoft.Quantum.Arithmetic.AssertMostSignificantBit as AssertHighestBit;
    export Microsoft.Quantum.Arithmetic.AssertPhaseLessThan as AssertLessThanPhaseLE;
    export Microsoft.Quantum.Arithmetic.CompareUsingRippleCarry as ApplyRippleCarryComparatorLE;
    export Microsoft.Quantum.Arithmetic.CopyMostSignificantBit as CopyMostSignificantBitLE;
    export Microsoft.Quantum.Arithmetic.IncrementByInteger as IntegerIncrementLE;
    export Microsoft.Quantum.Arithmetic.IncrementPhaseByInteger as IntegerIncrementPhaseLE;
    export Microsoft.Quantum.Arithmetic.IncrementByModularInteger as ModularIncrementLE;
    export Microsoft.Quantum.Arithmetic.IncrementPhaseByModularInteger as ModularIncrementPhaseLE;
    export Microsoft.Quantum.Arithmetic.MultiplyAndAddByModularInteger as ModularAddProductLE;
    export Microsoft.Quantum.Arithmetic.MultiplyAndAddPhaseByModularInteger as ModularAddProductPhaseLE;
    export Microsoft.Quantum.Arithmetic.MultiplyByModularInteger as ModularMultiplyByConstantLE;

    @Until(5)
    export Microsoft.Quantum.Preparation.BlochSphereCoordinates, Microsoft.Quantum.Preparation.PrepareChoiState,
        Microsoft.Quantum.Preparation.PrepareChoiStateA, Microsoft.Quantum.Preparation.PrepareChoiStateC,
        Microsoft.Quantum.Preparation.PrepareChoiStateCA, Microsoft.Quantum.Preparation.PrepareEntangledState,
        Microsoft.Quantum.Preparation.PrepareIdentity, Microsoft.Quantum.Preparation.PrepareQubit,
        Microsoft.Quantum.Preparation.PrepareSingleQubitIdentity, Microsoft.Quantum.Preparation.QuantumROMQubitCount;

    @Until(5)
    export Microsoft.Quantum.Oracles.ContinuousOracle, Microsoft.Quantum.Oracles.DeterministicStateOracle,
        Microsoft.Quantum.Oracles.DiscreteOracle, Microsoft.Quantum.Oracles.ObliviousOracle,
        Microsoft.Quantum.Oracles.ReflectionOracle, Microsoft.Quantum.Oracles.StateOracle,
        Microsoft.Quantum.Oracles.DeterministicStateOracleFromStateOracle,
        Microsoft.Quantum.Oracles.ObliviousOracleFromDeterministicStateOracle,
        Microsoft.Quantum.Oracles.OracleToDiscrete,
        Microsoft.Quantum.Oracles.ReflectionOracleFromDeterministicStateOracle,
        Microsoft.Quantum.Oracles.StateOracleFromDeterministicStateOracle;

    @Until(5)
    export Microsoft.Quantum.Characterization.ContinuousPhaseEstimationIteration,
        Microsoft.Quantum.Characterization.DiscretePhaseEstimationIteration,
        Microsoft.Quantum.Characterization.EstimateFrequency, Microsoft.Quantum.Characterization.MeasureIdentity,
        Microsoft.Quantum.Characterization.QuantumPhaseEstimation,
        Microsoft.Quantum.Characterization.RobustPhaseEstimation,
        Microsoft.Quantum.Characterization.SingleQubitProcessTomographyMeasurement;

    @Until(5)
    export Microsoft.Quantum.AmplitudeAmplification.AmpAmpByOracle,
        Microsoft.Quantum.AmplitudeAmplification.AmpAmpByOraclePhases,
        Microsoft.Quantum.AmplitudeAmplification.AmpAmpByReflectionsPhases,
        Microsoft.Quantum.AmplitudeAmplification.AmpAmpObliviousByOraclePhases,
        Microsoft.Quantum.AmplitudeAmplification.AmpAmpObliviousByReflectionPhases,
        Microsoft.Quantum.AmplitudeAmplification.AmpAmpPhasesFixedPoint,
        Microsoft.Quantum.AmplitudeAmplification.AmpAmpPhasesStandard,
        Microsoft.Quantum.AmplitudeAmplification.AmpAmpRUSByOracle,
        Microsoft.Quantum.AmplitudeAmplification.ReflectionPhases as AmpAmpReflectionPhases,
        Microsoft.Quantum.AmplitudeAmplification.AmpAmpRotationToReflectionPhases,
        Microsoft.Quantum.AmplitudeAmplification.RotationPhases as AmpAmpRotationPhases,
        Microsoft.Quantum.AmplitudeAmplification.ReflectionStart,
        Microsoft.Quantum.AmplitudeAmplification.TargetStateReflectionOracle;

    @Until(5)
    export Microsoft.Quantum.ErrorCorrection.CSS, Microsoft.Quantum.ErrorCorrection.QECC,
        Microsoft.Quantum.ErrorCorrection.DecodeOp, Microsoft.Quantum.ErrorCorrection.EncodeOp,
        Microsoft.Quantum.ErrorCorrection.LogicalRegister, Microsoft.Quantum.ErrorCorrection.RecoveryFn,
        Microsoft.Quantum.ErrorCorrection.Syndrome, Microsoft.Quantum.ErrorCorrection.SyndromeMeasOp,
        Microsoft.Quantum.ErrorCorrection.BitFlipCode, Microsoft.Quantum.ErrorCorrection.BitFlipDecoder,
        Microsoft.Quantum.ErrorCorrection.BitFlipEncoder, Microsoft.Quantum.ErrorCorrection.BitFlipRecoveryFn,
        Microsoft.Quantum.ErrorCorrection.FiveQubitCode, Microsoft.Quantum.ErrorCorrection.FiveQubitCodeDecoder,
        Microsoft.Quantum.ErrorCorrection.FiveQubitCodeEncoder,
        Microsoft.Quantum.ErrorCorrection.FiveQubitCodeRecoveryFn, Microsoft.Quantum.ErrorCorrection.SteaneCode,
        Microsoft.Quantum.ErrorCorrection.SteaneCodeDecoder, Microsoft.Quantum.ErrorCorrection.SteaneCodeEncoder,
        Microsoft.Quantum.ErrorCorrection.SteaneCodeRecoveryFns, Microsoft.Quantum.ErrorCorrection.SteaneCodeRecoveryX,
        Microsoft.Quantum.ErrorCorrection.SteaneCodeRecoveryZ,
        Microsoft.Quantum.ErrorCorrection.MeasureStabilizerGenerators, Microsoft.Quantum.ErrorCorrection.Recover,
        Microsoft.Quantum.ErrorCorrection.InjectPi4YRotation, Microsoft.Quantum.ErrorCorrection.KnillDistill,
        Microsoft.Quantum.ErrorCorrection.RecoverCSS, Microsoft.Quantum.ErrorCorrection.TableLookupRecovery;
}
