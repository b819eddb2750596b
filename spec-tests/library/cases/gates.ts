import { lines } from "./table";

export const agreeing = lines(`
  for gate in [I, X, Y, Z, H, S, T, SX] { DumpFunctors(1, qs => gate(qs[0])); }
  for gate in [Rx, Ry, Rz, R1] { DumpFunctors(1, qs => gate(0.7, qs[0])); }
  for gate in [Rxx, Ryy, Rzz] { DumpFunctors(2, qs => gate(0.7, qs[0], qs[1])); }
  for gate in [CNOT, CX, CY, CZ, SWAP] { DumpFunctors(2, qs => gate(qs[0], qs[1])); }
  DumpFunctors(3, qs => CCNOT(qs[2], qs[0], qs[1]))
  for p in Paulis() { DumpFunctors(1, qs => { R(p, 0.7, qs[0]); ApplyP(p, qs[0]); }); }
  for p in Paulis() { DumpFunctors(1, qs => RFrac(p, -3, 4, qs[0])); }
  for power in [-1, 0, 3, 70] { DumpFunctors(1, qs => R1Frac(5, power, qs[0])); }
  for (a, b) in Pairs(Paulis()) { DumpFunctors(2, Exp([a, b], 0.4, _)); }
  use qs = Qubit[3]; ApplyToEach(H, qs[0..1]); within { AND(qs[0], qs[1], qs[2]); } apply { DumpMachine(); } Dump(qs)
  use qs = Qubit[3]; ApplyToEach(X, qs[0..1]); Adjoint AND(qs[0], qs[1], qs[2]); MResetEachZ(qs)
  import QIR.Intrinsic.*; for gate in [__quantum__qis__x__body, __quantum__qis__y__body, __quantum__qis__z__body, __quantum__qis__h__body, __quantum__qis__s__body, __quantum__qis__t__body, __quantum__qis__sx__body, __quantum__qis__s__adj, __quantum__qis__t__adj] { DumpOperation(1, qs => gate(qs[0])); }
  import QIR.Intrinsic.*; for gate in [__quantum__qis__rx__body, __quantum__qis__ry__body, __quantum__qis__rz__body] { DumpOperation(1, qs => gate(0.7, qs[0])); }
  import QIR.Intrinsic.*; for gate in [__quantum__qis__rxx__body, __quantum__qis__ryy__body, __quantum__qis__rzz__body] { DumpOperation(2, qs => gate(0.7, qs[0], qs[1])); }
  import QIR.Intrinsic.*; for gate in [__quantum__qis__cx__body, __quantum__qis__cy__body, __quantum__qis__cz__body, __quantum__qis__swap__body] { DumpOperation(2, qs => gate(qs[0], qs[1])); }
  import QIR.Intrinsic.*; use (a, b, c) = (Qubit(), Qubit(), Qubit()); X(a); X(b); __quantum__qis__ccx__body(a, b, c); __quantum__qis__reset__body(a); (__quantum__qis__m__body(b), ForEach(__quantum__qis__mresetz__body, [a, b, c, c]))
  let (o, l, i) = (Complex(0.0, 0.0), Complex(1.0, 0.0), Complex(0.0, 1.0)); DumpOperation(2, ApplyUnitary([[o, l, o, o], [o, o, i, o], [l, o, o, o], [o, o, o, l]], _))
  for pair in Pairs(Rest(Paulis())) + [(PauliI, PauliI)] { DumpFunctors(1, qs => MapPauliAxis(Fst(pair), Snd(pair), qs[0])); }
  DumpOperation(2, qs => { ApplyToEach(H, qs); ApplyToEachC(T, qs); Adjoint ApplyToEachA(SX, qs); })
  DumpFunctors(3, qs => ApplyToEachCA(CNOT, Zipped(qs, Rest(qs))))
  for power in -2..2 { DumpFunctors(1, qs => ApplyOperationPowerCA(power, T, qs[0])); }
  for power in -2..2 { DumpOperation(1, qs => Adjoint ApplyOperationPowerA(power, T, qs[0])); }
  DumpFunctors(4, ApplyPauli(Paulis(), _))
  for bit in [false, true] { DumpFunctors(3, ApplyPauliFromBitString(PauliY, bit, [true, true, false], _)); }
  for bit in [false, true] { DumpFunctors(3, ApplyPauliFromInt(PauliZ, bit, 6, _)); }
  DumpFunctors(3, qs => { ApplyXorInPlace(3, qs); S(qs[0]); ApplyXorInPlaceL(4L, qs); })
  for bits in [[], [false], [true, false]] { DumpFunctors(3, qs => ApplyControlledOnBitString(bits, SX, Most(qs), qs[2])); }
  for n in 0..3 { DumpFunctors(3, qs => ApplyControlledOnInt(n, SX, Most(qs), qs[2])); }
  for n in 1..4 { DumpFunctors(n, ApplyCNOTChain); DumpFunctors(n, SwapReverseRegister); DumpFunctors(n, ApplyQFT); }
  DumpFunctors(4, qs => ApplyQPE(ApplyOperationPowerCA(_, t => Rx(0.9, t[0]), _), qs[...0], Rest(qs)))
  use qs = Qubit[3]; X(qs[0]); Relabel(qs, CircularlyShifted(1, qs)); MResetEachZ(qs)
  use qs = Qubit[3]; X(qs[0]); Adjoint Relabel(qs, CircularlyShifted(1, qs)); MResetEachZ(qs)
  use qs = Qubit[3]; X(qs[1]); let read = (M(qs[1]), MeasureEachZ(qs), MeasureAllZ(qs)); Dump(qs); read
  use qs = Qubit[2]; H(qs[0]); CX(qs[0], qs[1]); let read = ForEach(p => Measure([p, p], qs), Paulis()); Dump(qs); read
  use qs = Qubit[2]; X(qs[1]); ApplyToEach(H, qs); let read = ForEach(MResetX, qs); Dump(qs); read
  use qs = Qubit[2]; X(qs[1]); ApplyToEach(H, qs); ApplyToEach(S, qs); let read = ForEach(MResetY, qs); Dump(qs); read
  use qs = Qubit[3]; ApplyToEach(X, qs); Reset(qs[0]); (MResetZ(qs[1]), MResetZChecked(qs[2]), CheckAllZero(qs))
  use qs = Qubit[63]; ApplyToEach(X, Rest(qs)); (MeasureInteger(qs), CheckAllZero(qs), MeasureInteger([]))
  use qs = Qubit[90]; ApplyXorInPlaceL(3L^50, qs); (MeasureBigInt(qs), CheckAllZero(qs))
  use qs = Qubit[2]; Ry(0.01, qs[1]); let read = (ForEach(CheckZero, qs), CheckAllZero(qs)); ResetAll(qs); read
  use qs = Qubit[2]; H(qs[0]); CX(qs[0], qs[1]); PostSelectZ(One, qs[1]); Dump(qs)
  use qs = Qubit[3]; X(qs[1]); Ry(1.0, qs[2]); DumpRegister([qs[2], qs[0]]); ResetAll(qs)
  ForEach(gate => CheckOperationsAreEqual(2, qs => gate(1.0, qs[1]), qs => R1(1.0, qs[1])), [R1, Rz, Rx])
  Fact(true, "unseen"); (NoNoise(), BitFlipNoise(0.1), PhaseFlipNoise(0.2), DepolarizingNoise(0.1))
  use q = Qubit(); ConfigurePauliNoise(1.0, 0.0, 0.0); ApplyIdleNoise(q); ConfigurePauliNoise(NoNoise()); MResetZ(q)
  use q = Qubit(); ConfigureQubitLoss(1.0); X(q); ConfigureQubitLoss(0.0); (IsLossResult(MResetZ(q)), IsLossResult(M(q)))
  use q = Qubit(); StartCountingOperation(H); H(q); Adjoint H(q); ApplyToEach(H, [q, q]); StopCountingOperation(H)
  use qs = Qubit[3]; StartCountingOperation(CNOT); CX(qs[0], qs[1]); StopCountingOperation(CNOT)
  use qs = Qubit[3]; StartCountingOperation(AND); AND(qs[0], qs[1], qs[2]); StopCountingOperation(AND)
  use q = Qubit(); H(q); S(q); ConfigurePauliNoise(PhaseFlipNoise(1.0)); let read = MResetY(q); ConfigurePauliNoise(NoNoise()); read
  StartCountingFunction(IsOdd); let _ = Mapped(IsOdd, [1, 2, 3]); StopCountingFunction(IsOdd)
  StartCountingQubits(); for n in [2, 3, 1] { use qs = Qubit[n]; } StopCountingQubits()
  (DrawRandomInt(4, 4), DrawRandomDouble(0.5, 0.5), DrawRandomBool(0.0), DrawRandomBool(1.0))
  let draws = DrawMany(DrawRandomInt, 300, (-1, 2)); (Min(draws), Max(draws))
  let draws = Mapped(Floor, DrawMany(DrawRandomDouble, 300, (-1.0, 2.0))); (Min(draws), Max(draws))
  AbsI(Count(drawn -> drawn, DrawMany(DrawRandomBool, 2000, 0.25)) - 500) < 150
  (IsResourceEstimating(), BeginEstimateCaching("a", SingleVariant()), EndEstimateCaching(), SingleVariant())
  Mapped(kind -> kind(9), [AuxQubitCount, TCount, RotationCount, RotationDepth, CczCount, MeasurementCount])
  (PSSPCLayout(), LeastRecentlyUsed(), LeastFrequentlyUsed())
  DumpOperation(1, qs => { AccountForEstimates([TCount(1)], 1, qs); Store(qs[0]); Load(qs[0]); T(qs[0]); })
  DumpOperation(1, qs => { within { RepeatEstimates(3); } apply { BeginRepeatEstimates(2); T(qs[0]); EndRepeatEstimates(); } })
  DumpOperation(1, qs => { EnableMemoryComputeArchitecture(1, 0); EnableManualMemoryComputeArchitecture(); T(qs[0]); })
`);

export const refused = lines(`
  Fact(false, "seen")
  ApplyQFT([])
  use qs = Qubit[2]; Exp([PauliX], 1.0, qs)
  use qs = Qubit[2]; Measure([PauliX], qs)
  use qs = Qubit[2]; ApplyPauli([PauliX], qs)
  use qs = Qubit[2]; ApplyPauliFromBitString(PauliX, true, [true], qs)
  use qs = Qubit[2]; ApplyPauliFromInt(PauliZ, true, 4, qs)
  use qs = Qubit[2]; ApplyXorInPlace(-1, qs)
  use qs = Qubit[2]; ApplyXorInPlaceL(4L, qs)
  use qs = Qubit[2]; ApplyControlledOnInt(2, Z, Most(qs), qs[1])
  use qs = Qubit[2]; ApplyControlledOnBitString([true, true], Z, Most(qs), qs[1])
  use qs = Qubit[2]; Relabel([qs[0]], [qs[1]])
  use qs = Qubit[1]; ApplyUnitary([[Complex(1.0, 0.0)]], qs)
  use qs = Qubit[64]; MeasureInteger(qs)
  use qs = Qubit[2]; H(qs[0]); CX(qs[0], qs[1]); DumpRegister(Most(qs)); ResetAll(qs)
  use q = Qubit(); MapPauliAxis(PauliI, PauliX, q)
  use q = Qubit(); PostSelectZ(One, q)
  ConfigurePauliNoise(0.5, 0.5, 0.5)
  ConfigureQubitLoss(1.5)
  StartCountingQubits(); StartCountingQubits()
  StopCountingOperation(H)
  DrawRandomInt(2, 1)
  DrawRandomDouble(2.0, 1.0)
`);
