#include "store.h"

#include <algorithm>
#include <cmath>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace ketvm {
namespace {

Controls maskOf(const Conditions& conditions) {
  Controls controls;
  for (const auto [qubit, one] : conditions) {
    controls.mask |= bit(qubit);
    if (one) controls.value |= bit(qubit);
  }
  return controls;
}

Matrix2 matrixOf(const PauliFactor& factor) {
  if (!factor.x) return {1, 0, 0, -1};
  return factor.z ? Matrix2{0, {0, -1}, {0, 1}, 0} : Matrix2{0, 1, 1, 0};
}

Work workOf(const Matrix2& matrix) {
  if (branches(matrix)) return Work::Branch;
  // The sparse state keeps signs in a column of bits, so those cost no more than flips.
  const auto isSign = [](Complex entry) { return entry == 1.0 || entry == -1.0; };
  return isSign(matrix.a + matrix.b) && isSign(matrix.c + matrix.d) ? Work::Flip : Work::Phase;
}

// Null if memory is short.
template <typename Make>
std::unique_ptr<SparseState> unlessRefused(Make make) {
  try {
    return make();
  } catch (const BufferRefused&) {
    return nullptr;
  }
}

// False if memory is short.
template <typename Grow>
bool tryGrowing(Grow grow) {
  try {
    grow();
    return true;
  } catch (const EngineError& error) {
    if (error.reason() != EngineError::Reason::Memory) throw;
    return false;
  }
}

}  // namespace

Store::Store(std::shared_ptr<const StoreOptions> options) : options_(std::move(options)), policy_(denseBytes(0)) {
  if (options_->simulator == Simulator::Sparse) {
    sparse_ = unlessRefused([&] {
      return std::make_unique<SparseState>(budget(), negligible(), 0, 1, [](const auto& visit) { visit(0, 1); });
    });
  } else {
    tryGrowing([&] { dense_ = std::make_unique<DenseState>(options_->dense); });
  }
  if (dense_ || sparse_) return;
  throw Shortfall{true, 0, 1, static_cast<double>(denseBytes(0)),
                  static_cast<double>(budget().limit() - budget().available())};
}

Store::Store(const Store& other, std::unique_ptr<DenseState> dense, std::unique_ptr<SparseState> sparse)
    : options_(other.options_),
      dense_(std::move(dense)),
      sparse_(std::move(sparse)),
      wires_(other.wires_),
      places_(other.places_),
      policy_(other.policy_) {}

// What rounding leaves of amplitudes that cancel. The values are those of vm/quantum/fallback/form.ts.
double Store::negligible() const { return options_->dense.precision == Precision::Double ? 1e-24 : 1e-13; }

uint64_t Store::denseBytes(int qubits) const {
  return qubits > DenseState::kMaxQubits ? UINT64_MAX : DenseState::bytesFor(qubits, options_->dense.precision);
}

uint64_t Store::ownBytes() const { return dense_ ? denseBytes(qubitCount()) : sparse_->bytes(); }

uint64_t Store::size() const { return dense_ ? bit(qubitCount()) : sparse_->termCount(); }

Shortfall Store::explain(const BufferRefused& refusal) const {
  const uint64_t own = ownBytes(), held = budget().limit() - budget().available();
  const uint64_t copies = held - std::min(held, own);
  return {false, qubitCount(), static_cast<double>(size()), static_cast<double>(refusal.bytes - copies),
          static_cast<double>(copies)};
}

void Store::add(int wire, bool one, int coming) {
  if (dense_) growDense(one, coming);
  if (sparse_) sparse_->addQubit(one);
  if (wire >= wireBound()) places_.resize(static_cast<size_t>(wire) + 1, kAbsent);
  places_[wire] = qubitCount();
  wires_.push_back(wire);
}

int Store::enter(int wire) {
  if (isParked(wire)) add(wire, places_[wire] == kParkedOne, 0);
  return places_[wire];
}

const Conditions& Store::enter(const Readings& controls) {
  conditions_.resize(controls.size());
  for (size_t i = 0; i < controls.size(); ++i) conditions_[i] = {enter(controls[i].wire), controls[i].one};
  return conditions_;
}

std::vector<int> Store::qubitsOf(const std::vector<int>& wires) const {
  std::vector<int> qubits;
  for (const int wire : wires) {
    if (!isParked(wire)) qubits.push_back(places_[wire]);
  }
  return qubits;
}

void Store::forget(int wire) {
  const int qubit = places_[wire];
  if (dense_) {
    wires_.erase(wires_.begin() + qubit);
    for (int above = qubit; above < qubitCount(); ++above) places_[wires_[above]] = above;
  } else {
    wires_[qubit] = wires_.back();
    places_[wires_.back()] = qubit;
    wires_.pop_back();
  }
  places_[wire] = kAbsent;
}

// Adds the qubit, or else leaves the state sparse.
void Store::growDense(bool one, int coming) {
  const int qubits = qubitCount() + 1, planned = qubits + coming;
  const bool fits = denseBytes(planned) - ownBytes() <= budget().available();
  if (isAuto() && (fits ? policy_.countsBeforeGrowing(planned) : coming > 0 || !policy_.isPlainlyDense(qubits))) {
    considerSparse(fits ? policy_.thinForGrowth(planned) : INFINITY);
    if (sparse_) return;
  }
  policy_.noteNewQubit();
  if (qubits <= DenseState::kMaxQubits && tryGrowing([&] { dense_->addQubit(one); })) return;
  const uint64_t held = budget().limit() - budget().available();
  throw Shortfall{true, qubits, std::ldexp(1, qubits), 2 * static_cast<double>(denseBytes(qubits - 1)),
                  static_cast<double>(held - std::min(held, ownBytes()))};
}

void Store::considerSparse(double thin) {
  const int qubits = qubitCount();
  const double size = std::ldexp(1, qubits);
  // A quarter is enough for the policy to call the state full.
  const uint64_t terms = dense_->countAbove(negligible(), static_cast<uint64_t>(std::clamp(thin, size / 4, size)));
  policy_.noteTerms(qubits, terms);
  if (static_cast<double>(terms) >= thin) return;
  sparse_ = unlessRefused([&] {
    const auto forEachTerm = [&](const SparseState::TermVisitor& visit) { dense_->forEachAbove(negligible(), visit); };
    return std::make_unique<SparseState>(budget(), negligible(), qubits, terms, forEachTerm);
  });
  if (sparse_) dense_.reset();
}

void Store::beforeEntangling() {
  if (!dense_ || !isAuto() || !policy_.countsBeforeEntangling(qubitCount())) return;
  considerSparse(policy_.thinForGates(qubitCount()));
  policy_.noteVerdict(isDense());
}

void Store::beforeSparseGate(Work work, int wire) {
  if (!isAuto() || !policy_.noteSparseGate(work, qubitCount(), sparse_->termCount())) return;
  int qubits = 0;
  for (int qubit = 0; qubit < qubitCount() && qubits <= DenseState::kMaxQubits; ++qubit) {
    if (wires_[qubit] == wire || !sparse_->constantValue(qubit)) ++qubits;
  }
  if (policy_.prefersDense(qubits, sparse_->termCount(), sparse_->bytes())) goDense(qubits, wire);
}

void Store::goDense(int qubits, int keptWire) {
  if (denseBytes(qubits) > budget().available()) return;
  std::unique_ptr<DenseState> dense;
  const bool fits = tryGrowing([&] {
    dense = std::make_unique<DenseState>(options_->dense);
    dense->assignZero(qubits);
  });
  if (!fits) return;
#ifdef __GLIBC__
  // What the sparse gates have freed must not add to the peak.
  if (denseBytes(qubits) >= uint64_t{1} << 28) malloc_trim(0);
#endif
  std::vector<int> kept;
  for (const int wire : std::exchange(wires_, {})) {
    const bool isKept = wire == keptWire || keptWire == kEveryWire;
    const std::optional<bool> value = isKept ? std::nullopt : sparse_->constantValue(places_[wire]);
    if (value) {
      places_[wire] = *value ? kParkedOne : kParkedZero;
    } else {
      kept.push_back(std::exchange(places_[wire], qubitCount()));
      wires_.push_back(wire);
    }
  }
  sparse_->forEachTerm(kept, [&](QubitMask index, Complex amplitude) { dense->setAmplitude(index, amplitude); });
  policy_.noteTerms(qubits, sparse_->termCount());
  dense_ = std::move(dense);
  sparse_.reset();
}

void Store::runDeferred() {
  if (!sparse_ || !sparse_->hasDeferred()) return;
  sparse_->runDeferred();
  beforeSparseGate(Work::Branch, kAbsent);
}

void Store::apply(const Matrix2& matrix, int wire, const Readings& controls) {
  const Work work = workOf(matrix);
  if (!controls.empty()) beforeEntangling();
  runDeferred();
  if (sparse_) {
    const int target = enter(wire);
    if (work == Work::Branch && controls.empty() && sparse_->tryDefer(matrix, target)) return;
    beforeSparseGate(work, wire);
  }
  const int target = enter(wire);
  const Conditions& conditions = enter(controls);
  if (sparse_) return sparse_->apply(matrix, target, conditions);
  policy_.noteDenseGate(work, controls.empty() && target == qubitCount() - 1);
  dense_->apply(matrix, target, maskOf(conditions));
}

void Store::exp(const std::vector<PauliFactor>& factors, double angle, const Readings& controls) {
  const auto flipping = std::find_if(factors.begin(), factors.end(), [](PauliFactor factor) { return factor.x; });
  beforeEntangling();
  for (const PauliFactor& factor : factors) enter(factor.wire);
  const Conditions& conditions = enter(controls);
  if (dense_) {
    PauliString pauli;
    for (const auto [wire, x, z] : factors) {
      if (x) pauli.x |= bit(places_[wire]);
      if (z) pauli.z |= bit(places_[wire]);
    }
    policy_.noteDenseGate(flipping == factors.end() ? Work::Phase : Work::Branch, false);
    return dense_->exp(pauli, angle, maskOf(conditions));
  }

  // Gates that make no new terms turn the product into the pivot's Pauli alone, and then back.
  const PauliFactor pivot = flipping == factors.end() ? factors.front() : *flipping;
  const auto gather = [&] {
    for (const PauliFactor& factor : factors) {
      if (factor.wire == pivot.wire) continue;
      if (pivot.x) {
        apply(matrixOf(factor), factor.wire, {{pivot.wire, true}});
      } else {
        apply({0, 1, 1, 0}, pivot.wire, {{factor.wire, true}});
      }
    }
  };
  const Matrix2 p = matrixOf(pivot);
  const Complex cos = std::cos(angle), sin(0, std::sin(angle));
  gather();
  apply({cos + sin * p.a, sin * p.b, sin * p.c, cos + sin * p.d}, pivot.wire, controls);
  gather();
}

void Store::damp(double factor, const Readings& outcomes) {
  runDeferred();
  const Conditions& conditions = enter(outcomes);
  dense_ ? dense_->damp(factor, maskOf(conditions)) : sparse_->damp(factor, conditions);
}

double Store::probabilityOf(int wire, bool one) {
  if (isParked(wire)) return places_[wire] == (one ? kParkedOne : kParkedZero) ? 1 : 0;
  return dense_ ? dense_->probabilityOf(places_[wire], one) : sparse_->probabilityOf(places_[wire], one);
}

void Store::collapseParked(int wire, bool one) {
  if (std::exchange(places_[wire], kAbsent) == (one ? kParkedOne : kParkedZero)) return;
  throw EngineError(EngineError::Reason::Invalid, "The state cannot collapse to an impossible outcome.");
}

void Store::collapse(int wire, bool one) {
  if (isParked(wire)) return collapseParked(wire, one);
  if (dense_) {
    policy_.noteCollapse(probabilityOf(wire, one));
    dense_->collapse(places_[wire], one);
  } else {
    sparse_->collapse(places_[wire], one);
  }
  forget(wire);
}

std::unique_ptr<Store> Store::split(int wire, bool one) {
  const int qubit = enter(wire);
  if (sparse_) {
    std::unique_ptr<Store> other = sparse_->hasDeferred() ? clone() : project({{wire, !one}});
    if (!other) return nullptr;
    if (sparse_->hasDeferred()) other->collapse(wire, !one);
    collapse(wire, one);
    return other;
  }
  std::unique_ptr<DenseState> dense = dense_->split(qubit, one);
  if (!dense) return nullptr;
  policy_.noteCollapse(0.5);
  forget(wire);
  return std::unique_ptr<Store>(new Store(*this, std::move(dense), nullptr));
}

std::unique_ptr<Store> Store::project(const Readings& outcomes) {
  runDeferred();
  Conditions conditions;
  for (const auto [wire, one] : outcomes) {
    if (!isParked(wire)) conditions.push_back({places_[wire], one});
  }
  std::unique_ptr<DenseState> dense = dense_ ? dense_->project(maskOf(conditions)) : nullptr;
  std::unique_ptr<SparseState> sparse = sparse_ ? unlessRefused([&] { return sparse_->project(conditions); }) : nullptr;
  if (!dense && !sparse) return nullptr;
  std::unique_ptr<Store> part(new Store(*this, std::move(dense), std::move(sparse)));
  for (const auto [wire, one] : outcomes) {
    if (sparse_ || isParked(wire)) {
      part->collapse(wire, one);
    } else {
      part->policy_.noteCollapse(0.5);
      part->forget(wire);
    }
  }
  return part;
}

std::unique_ptr<Store> Store::clone() {
  std::unique_ptr<DenseState> dense = dense_ ? dense_->clone() : nullptr;
  std::unique_ptr<SparseState> sparse = sparse_ ? unlessRefused([&] { return sparse_->clone(); }) : nullptr;
  if (!dense && !sparse) return nullptr;
  return std::unique_ptr<Store>(new Store(*this, std::move(dense), std::move(sparse)));
}

void Store::distribution(const std::vector<int>& wires, double* weights) {
  const std::vector<int> qubits = qubitsOf(wires);
  const auto addTo = [&](double* sums) {
    if (dense_) return dense_->distribution(qubits, sums);
    sparse_->forEachTerm({qubits.rbegin(), qubits.rend()},
                         [=](QubitMask index, Complex amplitude) { sums[index] += std::norm(amplitude); });
  };
  if (qubits.size() == wires.size()) return addTo(weights);

  std::vector<double> sums(bit(static_cast<int>(qubits.size())));
  addTo(sums.data());
  QubitMask parked = 0, ones = 0;
  for (const int wire : wires) {
    parked = 2 * parked + isParked(wire);
    ones = 2 * ones + (places_[wire] == kParkedOne);
  }
  QubitMask index = 0;
  for (const double sum : sums) {
    weights[index | ones] += sum;
    index = ((index | parked) + 1) & ~parked;
  }
}

uint64_t Store::countTerms(uint64_t limit) {
  runDeferred();
  return dense_ ? dense_->countAbove(negligible(), limit) : sparse_->termCount();
}

void Store::listTerms(const std::vector<int>& wires, uint64_t count, uint8_t* digits, double* values) {
  // An index has room for 64 qubits, so a wider state is read in slices.
  for (size_t first = 0; first == 0 || first < wires.size(); first += 64) {
    const std::vector<int> slice(wires.data() + first, wires.data() + std::min(first + 64, wires.size()));
    uint64_t term = 0;
    const auto write = [&](QubitMask index, Complex amplitude) {
      if (term == count) return;
      int next = 0;
      for (size_t i = 0; i < slice.size(); ++i) {
        const int place = places_[slice[i]];
        digits[term * wires.size() + first + i] =
            place < 0 ? place == kParkedOne : (index >> (dense_ ? place : next++)) & 1;
      }
      values[2 * term] = amplitude.real();
      values[2 * term++ + 1] = amplitude.imag();
    };
    if (dense_) {
      dense_->forEachAbove(negligible(), write);
    } else {
      sparse_->forEachTerm(qubitsOf(slice), write);
    }
  }
}

}  // namespace ketvm
