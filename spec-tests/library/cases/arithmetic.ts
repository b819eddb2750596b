import { lines } from "./table";

export const agreeing = lines(`
  DumpFunctors(3, qs => MAJ(qs[0], qs[1], qs[2]))
  for n in [0, 3, 6] { DumpFunctors(3, ReflectAboutInteger(n, _)); }
  for adder in [IncByLE, RippleCarryTTKIncByLE] { for (m, n) in AdderWidths() { DumpFunctors(m + n, qs => adder(qs[...m - 1], qs[m...])); } }
  for adder in [RippleCarryCGIncByLE, FourierTDIncByLE] { DumpFunctors(5, qs => adder(qs[...1], qs[2...])); }
  DumpFunctors(5, qs => FourierTDIncByLE(qs[...2], qs[3...]))
  DumpFunctors(4, qs => IncByLEUsingAddLE(LookAheadDKRSAddLE, RippleCarryCGAddLE, qs[...1], qs[2...]))
  for adder in [AddLE, RippleCarryCGAddLE, LookAheadDKRSAddLE] { for width in 3..5 { DumpSums(adder, 3, width); } }
  for c in 0..7 { DumpFunctors(3, IncByI(c, _)); DumpFunctors(3, IncByIUsingIncByLE(FourierTDIncByLE, c, _)); }
  DumpFunctors(4, qs => { IncByL(11L, qs); T(qs[1]); IncByLUsingIncByLE(IncByLE, 6L, qs); })
  ForEach(n => TestArithmeticOp(r => IncByL(2L^n - 6L, r[0]), [n], [12345L]), [16, 17, 80])
  TestArithmeticOp(r => IncByLE(r[0], r[1]), [70, 71], [3L^44, 5L^30])
  use qs = Qubit[5]; for c in [0, 1, 6] { IncByIUsingIncByLE((xs, ys) => Message($"{Length(xs)} {Length(ys)}"), c, qs); }
  for compare in [ApplyIfLessL, ApplyIfLessOrEqualL, ApplyIfEqualL, ApplyIfGreaterOrEqualL, ApplyIfGreaterL] { for c in SequenceL(0L, 9L) { DumpOperation(4, qs => compare(SX, c, Most(qs), qs[3])); } DumpFunctors(3, qs => compare(SX, 2L, Most(qs), qs[2])); }
  for compare in [ApplyIfLessLE, ApplyIfLessOrEqualLE, ApplyIfEqualLE, ApplyIfGreaterOrEqualLE, ApplyIfGreaterLE] { for n in 1..2 { DumpFunctors(2 * n + 1, qs => compare(SX, qs[1..n], qs[n + 1...], qs[0])); } }
  DumpOperation(3, ApplyClassicalFunction(x -> 3L * x + 1L, _))
  DumpOperation(3, qs => Controlled ApplyClassicalFunction([qs[1]], (x -> (x + 1L) % 4L, [qs[0], qs[2]])))
  DumpOperation(5, qs => Controlled ApplyClassicalFunctionN([qs[0]], (xs -> [xs[0], xs[0] + xs[1]], [qs[1..1], qs[2...]])))
  TestArithmeticOp(r => ApplyClassicalFunction(x -> x * x, r[0]), [100], [3L^30])
  for count in 1..8 { DumpLookups(MappedOverRange(i -> IntAsBoolArray(5 * i % 8, 3), 1..count)); }
  for count in 1..17 { use qs = Qubit[5]; within { PrepareUniformSuperposition(count, qs); } apply { DumpMachine(); } }
  use (c, qs) = (Qubit(), Qubit[3]); H(c); Controlled PrepareUniformSuperposition([c], (6, qs)); Dump([c] + qs)
  for xs in [[], [-1.0], [0.0, 1.0], [1.0, -2.0, 3.0], [0.0, 0.0, -1.0, 1.0, 0.5, 0.0, -7.0, 2.0]] { DumpFunctors(3, PreparePureStateD(xs, _)); }
  for tolerance in [0.0, 0.05, 0.2] { DumpFunctors(3, ApproximatelyPreparePureStateCP(tolerance, Polars() + Most(Polars()), _)); }
  for tolerance in [0.5, 0.8, 1.2, 3.0] { DumpOperation(3, ApproximatelyPreparePureStateCP(tolerance, Polars() + Most(Polars()), _)); }
`);

export const refused = lines(`
  TestArithmeticOp(r => (), [2], [0L, 1L])
  TestArithmeticOp(r => AddLE(r[0], r[1], r[2]), [2, 3, 5], [0L, 0L, 0L])
  TestArithmeticOp(r => AddLE(r[0], r[1], r[2]), [2, 2, 1], [0L, 0L, 0L])
  TestArithmeticOp(r => IncByLE(r[0], r[1]), [0, 2], [0L, 0L])
  TestArithmeticOp(r => IncByLE(r[0], r[1]), [3, 2], [0L, 0L])
  TestArithmeticOp(r => IncByLEUsingAddLE(AddLE, AddLE, r[0], r[1]), [2, 3], [0L, 0L])
  TestArithmeticOp(r => ApplyIfEqualLE(X, r[0], r[1], r[2][0]), [2, 3, 1], [0L, 0L, 0L])
  TestArithmeticOp(r => ApplyIfLessLE(X, r[0], r[1], r[2][0]), [0, 0, 1], [0L, 0L, 0L])
  FourierTDIncByLE([], [])
  IncByI(0, [])
  use qs = Qubit[2]; IncByI(4, qs)
  use qs = Qubit[2]; IncByL(-1L, qs)
  use qs = Qubit[2]; ReflectAboutInteger(4, qs)
  use qs = Qubit[2]; Select([], qs[...0], qs[1...])
  use qs = Qubit[2]; Select([[false, false]], qs[...0], qs[1...])
  use qs = Qubit[2]; Select([[false], size = 3], qs[...0], qs[1...])
  use qs = Qubit[2]; PrepareUniformSuperposition(0, qs)
  use qs = Qubit[2]; PrepareUniformSuperposition(5, qs)
  use qs = Qubit[1]; PreparePureStateD([1.0, 0.0, 0.0], qs)
`);
