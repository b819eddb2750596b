#include "gate_queue.h"

#include <algorithm>
#include <numeric>

#include "matrix2.h"

namespace ketvm::dense {
namespace {

using Kind = Operation::Kind;

constexpr Matrix2 kYToZ = {kRootHalf, {0, -kRootHalf}, kRootHalf, {0, kRootHalf}};
// With more controls, exchanging the few amplitudes that pass them is cheaper than a diagonal.
constexpr int kMostControlsAsPhase = 2;

Controls withOne(Controls controls, int qubit) { return {controls.mask | bit(qubit), controls.value | bit(qubit)}; }

// Takes the drift out of a settled matrix, by one Newton step. A controlled gate that is moved past the matrix would
// scale its amplitudes by that drift, so the error would grow as the square of the number of gates.
Matrix2 withUnitEntries(const Matrix2& m) {
  const auto unit = [](Complex entry) { return entry * (1.5 - 0.5 * normOf(entry)); };
  return {unit(m.a), unit(m.b), unit(m.c), unit(m.d)};
}

// Makes one Mix do the work of both operations, if it can: they share their controls, and mix the same pairs.
bool absorb(Operation& first, const Operation& second) {
  const QubitMask flips = first.flips | second.flips, parity = first.parity | second.parity;
  const auto fits = [&](const Operation& operation) {
    return operation.kind != Kind::Rotation && (operation.parity == parity || operation.parity == 0) &&
           (operation.flips == flips || (operation.flips == 0 && (operation.parity & ~flips) == 0));
  };
  if (flips == 0 || !haveSameEffect(first.controls, second.controls) || !fits(first) || !fits(second)) return false;
  Operation both{Kind::Mix, flips, parity, first.controls, {}, {}};
  for (int side : {0, 1}) {
    const int own = first.parity != 0 ? side : 0, partner = own ^ parityOf(flips & first.parity);
    const int later = second.parity != 0 ? side : 0;
    both.keep[side] = times(second.keep[later], first.keep[own]) + times(second.cross[later], first.cross[partner]);
    both.cross[side] = times(second.keep[later], first.cross[own]) + times(second.cross[later], first.keep[partner]);
  }
  first = both;
  return true;
}

}  // namespace

void GateQueue::addQubit(bool one) {
  if (qubits_.empty()) qubits_.reserve(8);
  untouched_ |= bit(qubitCount());
  qubits_.push_back({one ? kNot : kIdentity, qubitCount()});
}

void GateQueue::reset(int qubits) {
  *this = {};
  for (int qubit = 0; qubit < qubits; ++qubit) addQubit(false);
  untouched_ = 0;
}

void GateQueue::apply(const Matrix2& matrix, int target, Controls controls) {
  Matrix2& pending = qubits_[target].pending;
  Controls bits = controls;
  if (!lowerControls(bits)) return;
  if (bits.mask == 0) {
    pending = times(matrix, pending);
  } else if (isDiagonal(matrix) && matrix.a == 1.0) {
    phase(matrix.d, withOne(controls, target));
  } else if (isDiagonal(matrix)) {
    settleQubit(qubits_[target]);
    pushOnSettled(Operation::phase(matrix.a, matrix.d, 0, bits), 0, bit(target));
  } else if (isNot(matrix) && isBranching(pending) && countOf(bits.mask) <= kMostControlsAsPhase) {
    // X is H·Z·H. The first H joins a rotation that is due anyway, and the second may join the next.
    pending = times(kHadamard, pending);
    phase(-1, withOne(controls, target));
    pending = times(kHadamard, pending);
  } else {
    settleQubit(qubits_[target]);
    pending = withUnitEntries(pending);
    const Matrix2 moved = times(adjointOf(pending), times(matrix, pending));
    push(isNot(moved) ? Operation::onBit(Kind::Exchange, kNot, positionOf(target), bits)
                      : Operation::onBit(Kind::Mix, moved, positionOf(target), bits));
  }
}

void GateQueue::diagonal(Complex even, Complex odd, QubitMask qubits, Controls controls) {
  if (qubits == 0) return phase(even, controls);
  if (countOf(qubits) == 1) return apply({even, 0, 0, odd}, lowestOf(qubits), controls);
  if (!lowerControls(controls)) return;
  settle(qubits);
  pushOnSettled(Operation::phase(even, odd, 0, controls), 0, qubits);
}

void GateQueue::expAsDiagonal(PauliString pauli, double angle, Controls controls) {
  const Complex turn = std::polar(1.0, angle);
  changeBasis(pauli, false);
  diagonal(turn, conj(turn), pauli.x | pauli.z, controls);
  changeBasis(pauli, true);
}

void GateQueue::exp(PauliString pauli, double angle, Controls controls) {
  if (pauli.x == 0 || countOf(pauli.x) > kMaxFlips) return expAsDiagonal(pauli, angle, controls);
  const Complex turn = std::polar(1.0, angle);

  // In row i, P has (-i)^(number of Ys) at column i ^ x, negated if i & z has odd parity.
  Complex cross(0, turn.imag());
  for (int ys = countOf(pauli.x & pauli.z); ys > 0; --ys) cross = {cross.imag(), -cross.real()};
  const Complex oddCross = pauli.z != 0 ? -cross : cross;
  if (countOf(pauli.x | pauli.z) == 1)
    return apply({turn.real(), cross, oddCross, turn.real()}, lowestOf(pauli.x), controls);

  if (!lowerControls(controls)) return;
  settle(pauli.z);
  settlePhases(pauli.x);
  pushOnSettled({Kind::Mix, 0, 0, controls, {turn.real(), turn.real()}, {cross, oddCross}}, pauli.x, pauli.z);
}

void GateQueue::phase(Complex factor, Controls controls) {
  if (lowerControls(controls)) push(Operation::phase(factor, factor, 0, controls));
}

void GateQueue::damp(double factor, Controls outcome) {
  if (lowerControls(outcome) && outcome.mask != 0) push(Operation::phase(factor, factor, 0, outcome));
}

// Turns the X and Y of a product into Z, or back.
void GateQueue::changeBasis(PauliString pauli, bool back) {
  for (int qubit : Members(pauli.x)) {
    apply((pauli.z & bit(qubit)) == 0 ? kHadamard : back ? adjointOf(kYToZ) : kYToZ, qubit);
  }
}

void GateQueue::settle(QubitMask qubits) {
  for (int qubit : Members(qubits)) settleQubit(qubits_[qubit]);
}

// Writes the pending matrix as an optional X, times diag(u, v), times a Rotation.
void GateQueue::settleQubit(Qubit& qubit) {
  Matrix2& m = qubit.pending;
  if (m.a == 0.0 || m.c == 0.0) return;
  const bool inverted = normOf(m.c) > normOf(m.a) * (1 + 1e-9);
  if (inverted) m = {m.c, m.d, m.a, m.b};
  const Complex u = phaseOf(m.a);
  Complex v = phaseOf(m.d);
  if (!isDiagonal(m)) {
    const double length = std::sqrt(normOf(m.a) + normOf(m.c));
    const double cos = std::sqrt(normOf(m.a)) / length;
    double sin = std::sqrt(normOf(m.c)) / length;
    Complex p = times(v, conj(phaseOf(m.c)));
    v = phaseOf(m.c);
    // The sign of the sine is free. Picking it so leaves a real matrix with no phase to apply.
    if (p.real() < 0) {
      p = -p;
      v = -v;
      sin = -sin;
    }
    if (isNegligible(p - 1.0) || (untouched_ & bit(qubit.position))) p = 1;
    push(Operation::onBit(Kind::Rotation, {cos, -sin * p, sin, cos * p}, qubit.position));
  }
  m = inverted ? Matrix2{0, v, u, 0} : Matrix2{u, 0, 0, v};
}

void GateQueue::settlePhases(QubitMask qubits) {
  settle(qubits);
  for (int qubit : Members(qubits)) {
    Matrix2& m = qubits_[qubit].pending;
    // One entry in each column is zero.
    const Complex ofZero = m.a + m.c, ofOne = times(m.b + m.d, conj(ofZero));
    globalPhase_ = times(globalPhase_, ofZero);
    const QubitMask own = bit(positionOf(qubit));
    if (!isNegligible(ofOne - 1.0) && !isUntouched(qubit)) push(Operation::phase(ofOne, ofOne, 0, {own, own}));
    m = isInverted(qubit) ? kNot : kIdentity;
  }
}

Controls GateQueue::bitsOf(Controls qubits) const {
  Controls bits;
  for (int qubit : Members(qubits.mask)) {
    bits.mask |= bit(positionOf(qubit));
    if (((qubits.value & bit(qubit)) != 0) != isInverted(qubit)) bits.value |= bit(positionOf(qubit));
  }
  return bits;
}

// Turns controls on qubits into controls on bits. False if they cannot hold.
bool GateQueue::lowerControls(Controls& controls) {
  if (controls.mask == 0) return true;
  settle(controls.mask);
  controls = bitsOf(controls);
  controls.mask &= ~untouched_;
  return (controls.value & untouched_) == 0;
}

// Completes an operation with the bits of the settled qubits that it flips, and of those whose parity it reads.
void GateQueue::pushOnSettled(Operation operation, QubitMask flips, QubitMask parity) {
  const Controls read = bitsOf({parity, 0});
  operation.flips = bitsOf({flips, 0}).mask;
  operation.parity = read.mask & (operation.flips | ~untouched_);
  if (parityOf(read.value)) operation.invertParity();
  push(operation);
}

void GateQueue::push(const Operation& operation) {
  if (operation.support() == 0) {
    globalPhase_ = times(globalPhase_, operation.keep[0]);
    return;
  }
  if (operations_.capacity() == 0) operations_.reserve(8);
  if (operations_.empty() || !absorb(operations_.back(), operation)) operations_.push_back(operation);
  untouched_ &= ~operation.flips;
}

// The other operations commute with these and with a measurement of the bits, so they can wait for a smaller vector.
std::vector<Operation>::iterator GateQueue::moveCausesFirst(QubitMask bits) {
  Footprint needed{0, bits};
  std::vector<Operation> causes;
  auto waiting = operations_.end();
  for (auto operation = operations_.rbegin(); operation != operations_.rend(); ++operation) {
    if (needed.commutesWith(*operation)) {
      *--waiting = *operation;
    } else {
      needed.add(*operation);
      causes.push_back(*operation);
    }
  }
  return std::copy(causes.rbegin(), causes.rend(), operations_.begin());
}

int GateQueue::orderNewBits(size_t count, QubitMask qubits, int bitsInUse) {
  QubitMask unplaced = bitsBelow(qubitCount()) & ~bitsBelow(bitsInUse);
  if (unplaced == 0) return bitsInUse;
  Positions to;
  std::iota(to.begin(), to.end(), 0);
  int next = bitsInUse;
  bool moved = false;
  const auto place = [&](QubitMask bits) {
    for (int position : Members(bits & unplaced)) {
      moved |= position != next;
      to[position] = next++;
    }
    unplaced &= ~bits;
  };
  for (size_t i = 0; i < count && unplaced != 0; ++i) place(operations_[i].support());
  place(bitsOf({qubits, 0}).mask);
  const int bitsNeeded = next;
  place(unplaced);
  if (moved) rename(to);
  return bitsNeeded;
}

void GateQueue::rename(const Positions& to) {
  for (Qubit& qubit : qubits_) qubit.position = to[qubit.position];
  for (Operation& operation : operations_) operation.rename(to);
  untouched_ = renamed(untouched_, to);
}

// Folds the outcome of a qubit into the global phase and into the operations that read it.
void GateQueue::fixBit(int qubit, bool one) {
  const Matrix2& m = pendingOn(qubit);
  const bool bitIsSet = !isUntouched(qubit) && one != isInverted(qubit);
  globalPhase_ = phaseOf(times(globalPhase_, one ? (bitIsSet ? m.d : m.c) : (bitIsSet ? m.b : m.a)));

  const QubitMask own = bit(positionOf(qubit));
  auto kept = operations_.begin();
  for (Operation& operation : operations_) {
    if ((operation.controls.mask & own) && ((operation.controls.value & own) != 0) != bitIsSet) continue;
    if ((operation.parity & own) && bitIsSet) operation.invertParity();
    operation.parity &= ~own;
    operation.controls = {operation.controls.mask & ~own, operation.controls.value & ~own};
    if (operation.support() == 0) {
      globalPhase_ = times(globalPhase_, operation.keep[0]);
    } else {
      *kept++ = operation;
    }
  }
  operations_.erase(kept, operations_.end());
  untouched_ &= ~own;
}

void GateQueue::removeQubits(Controls outcome) {
  const QubitMask removed = bitsOf(outcome).mask;
  Positions to;
  for (int from = 0, next = 0; from < qubitCount(); ++from) to[from] = removed & bit(from) ? 0 : next++;
  for (int qubit : Members(outcome.mask)) fixBit(qubit, outcome.value & bit(qubit));
  size_t kept = 0;
  for (int qubit : Members(bitsBelow(qubitCount()) & ~outcome.mask)) qubits_[kept++] = qubits_[qubit];
  qubits_.resize(kept);
  rename(to);
}

void GateQueue::removeQubit(int qubit, bool one, int bitsInUse) {
  fixBit(qubit, one);
  const int position = positionOf(qubit);

  const int vacated = std::max(position, bitsInUse - 1);
  Positions to;
  for (int from = 0; from < qubitCount(); ++from)
    to[from] = from < vacated ? from : from == vacated ? position : from - 1;
  qubits_.erase(qubits_.begin() + qubit);
  rename(to);
}

}  // namespace ketvm::dense
