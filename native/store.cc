#include "store.h"

#include <algorithm>
#include <cmath>
#include <numeric>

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

Store::Store(std::shared_ptr<const StoreOptions> options) : options_(std::move(options)) {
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
      qubits_(other.qubits_),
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

void Store::add(int wire, bool one) {
  if (dense_) growDense(one);
  if (sparse_) sparse_->addQubit(one);
  if (static_cast<size_t>(wire) >= qubits_.size()) qubits_.resize(static_cast<size_t>(wire) + 1, -1);
  qubits_[wire] = qubitCount();
  wires_.push_back(wire);
}

// Adds the qubit, or else leaves the state sparse.
void Store::growDense(bool one) {
  const int qubits = qubitCount() + 1;
  const bool fits = denseBytes(qubits) - ownBytes() <= budget().available();
  if (isAuto() && (fits ? policy_.countsBeforeGrowing(qubits) : !policy_.isPlainlyDense(qubits))) {
    considerSparse(qubits, !fits);
    if (sparse_) return;
  }
  policy_.noteNewQubit();
  if (qubits <= DenseState::kMaxQubits && tryGrowing([&] { dense_->addQubit(one); })) return;
  const uint64_t held = budget().limit() - budget().available();
  throw Shortfall{true, qubits, std::ldexp(1, qubits), 2 * static_cast<double>(denseBytes(qubits - 1)),
                  static_cast<double>(held - std::min(held, ownBytes()))};
}

void Store::considerSparse(int qubits, bool mustLeave) {
  const int width = qubitCount();
  const uint64_t limit = mustLeave ? UINT64_MAX : SwitchPolicy::enoughTerms(width);
  const uint64_t terms = dense_->countAbove(negligible(), limit);
  policy_.noteCount(width, terms);
  if (!mustLeave && !policy_.prefersSparse(qubits, static_cast<double>(terms))) return;
  sparse_ = unlessRefused([&] {
    const auto forEachTerm = [&](const SparseState::TermVisitor& visit) { dense_->forEachAbove(negligible(), visit); };
    return std::make_unique<SparseState>(budget(), negligible(), width, terms, forEachTerm);
  });
  if (!sparse_) return;
  dense_.reset();
  policy_.noteSparse();
}

void Store::beforeEntangling() {
  if (dense_ && isAuto() && policy_.countsBeforeEntangling(qubitCount())) considerSparse(qubitCount(), false);
}

// Goes dense if the policy says so and there is room.
void Store::beforeBranching() {
  const int qubits = qubitCount();
  if (!isAuto() || denseBytes(qubits) > budget().available()) return;
  if (!policy_.prefersDense(qubits, sparse_->termCount(), sparse_->bytes(), denseBytes(qubits))) return;
  std::unique_ptr<DenseState> dense;
  const bool fits = tryGrowing([&] {
    dense = std::make_unique<DenseState>(options_->dense);
    dense->assignZero(qubits);
  });
  if (!fits) return;
  std::vector<int> all(wires_.size());
  std::iota(all.begin(), all.end(), 0);
  sparse_->forEachTerm(all, [&](QubitMask index, Complex amplitude) { dense->setAmplitude(index, amplitude); });
  policy_.noteDense(qubits, sparse_->termCount());
  dense_ = std::move(dense);
  sparse_.reset();
}

void Store::runDeferred() {
  if (!sparse_ || !sparse_->hasDeferred()) return;
  sparse_->runDeferred();
  beforeBranching();
}

void Store::apply(const Matrix2& matrix, int target, const Conditions& controls) {
  const bool branching = branches(matrix);
  if (!controls.empty()) beforeEntangling();
  runDeferred();
  if (sparse_ && branching) {
    if (controls.empty() && sparse_->tryDefer(matrix, target)) return;
    beforeBranching();
  }
  if (sparse_) return sparse_->apply(matrix, target, controls);
  policy_.noteGate(branching, controls.empty() && target == qubitCount() - 1);
  dense_->apply(matrix, target, maskOf(controls));
}

void Store::exp(const std::vector<PauliFactor>& factors, double angle, const Conditions& controls) {
  const auto flipping = std::find_if(factors.begin(), factors.end(), [](PauliFactor factor) { return factor.x; });
  beforeEntangling();
  if (dense_) {
    PauliString pauli;
    for (const auto [qubit, x, z] : factors) {
      if (x) pauli.x |= bit(qubit);
      if (z) pauli.z |= bit(qubit);
    }
    policy_.noteGate(flipping != factors.end(), false);
    return dense_->exp(pauli, angle, maskOf(controls));
  }

  // Gates that make no new terms turn the product into the pivot's Pauli alone, and then back.
  const PauliFactor pivot = flipping == factors.end() ? factors.front() : *flipping;
  const auto gather = [&] {
    for (const PauliFactor& factor : factors) {
      if (factor.qubit == pivot.qubit) continue;
      if (pivot.x) {
        apply(matrixOf(factor), factor.qubit, {{pivot.qubit, true}});
      } else {
        apply({0, 1, 1, 0}, pivot.qubit, {{factor.qubit, true}});
      }
    }
  };
  const Matrix2 p = matrixOf(pivot);
  const Complex cos = std::cos(angle), sin(0, std::sin(angle));
  gather();
  apply({cos + sin * p.a, sin * p.b, sin * p.c, cos + sin * p.d}, pivot.qubit, controls);
  gather();
}

double Store::probabilityOfOne(int qubit) {
  return dense_ ? dense_->probabilityOfOne(qubit) : sparse_->probabilityOfOne(qubit);
}

void Store::collapse(int qubit, bool one) {
  if (dense_) {
    const double probabilityOfOne = dense_->probabilityOfOne(qubit);
    policy_.noteCollapse(one ? probabilityOfOne : 1 - probabilityOfOne);
    dense_->collapse(qubit, one);
  } else {
    sparse_->collapse(qubit, one);
  }
  forget(qubit);
}

std::unique_ptr<Store> Store::split(int qubit, bool one) {
  if (sparse_) {
    std::unique_ptr<Store> other = sparse_->hasDeferred() ? clone() : project({{qubit, !one}});
    if (!other) return nullptr;
    if (sparse_->hasDeferred()) other->collapse(qubit, !one);
    collapse(qubit, one);
    return other;
  }
  std::unique_ptr<DenseState> dense = dense_->split(qubit, one);
  if (!dense) return nullptr;
  policy_.noteCollapse(0.5);
  forget(qubit);
  return std::unique_ptr<Store>(new Store(*this, std::move(dense), nullptr));
}

std::unique_ptr<Store> Store::project(const Conditions& outcomes) {
  runDeferred();
  std::unique_ptr<DenseState> dense = dense_ ? dense_->project(maskOf(outcomes)) : nullptr;
  std::unique_ptr<SparseState> sparse = sparse_ ? unlessRefused([&] { return sparse_->project(outcomes); }) : nullptr;
  if (!dense && !sparse) return nullptr;
  std::unique_ptr<Store> part(new Store(*this, std::move(dense), std::move(sparse)));
  for (const auto [qubit, one] : outcomes) {
    const int renumbered = part->qubitOf(wires_[qubit]);
    if (sparse_) part->sparse_->collapse(renumbered, one);
    part->policy_.noteCollapse(0.5);
    part->forget(renumbered);
  }
  return part;
}

std::unique_ptr<Store> Store::clone() {
  std::unique_ptr<DenseState> dense = dense_ ? dense_->clone() : nullptr;
  std::unique_ptr<SparseState> sparse = sparse_ ? unlessRefused([&] { return sparse_->clone(); }) : nullptr;
  if (!dense && !sparse) return nullptr;
  return std::unique_ptr<Store>(new Store(*this, std::move(dense), std::move(sparse)));
}

void Store::forget(int qubit) {
  const int wire = wires_[qubit];
  if (dense_) {
    wires_.erase(wires_.begin() + qubit);
    for (int above = qubit; above < qubitCount(); ++above) qubits_[wires_[above]] = above;
  } else {
    wires_[qubit] = wires_.back();
    qubits_[wires_.back()] = qubit;
    wires_.pop_back();
  }
  qubits_[wire] = -1;
}

void Store::distribution(const std::vector<int>& qubits, double* weights) {
  if (dense_) return dense_->distribution(qubits, weights);
  sparse_->forEachTerm({qubits.rbegin(), qubits.rend()},
                       [=](QubitMask index, Complex amplitude) { weights[index] += std::norm(amplitude); });
}

uint64_t Store::countTerms(uint64_t limit) {
  runDeferred();
  return dense_ ? dense_->countAbove(negligible(), limit) : sparse_->termCount();
}

void Store::listTerms(const std::vector<int>& qubits, uint64_t count, uint8_t* digits, double* values) {
  // An index has room for 64 qubits, so a wider state is read in slices.
  for (size_t first = 0; first == 0 || first < qubits.size(); first += 64) {
    const std::vector<int> slice(qubits.data() + first, qubits.data() + std::min(first + 64, qubits.size()));
    uint64_t term = 0;
    const auto write = [&](QubitMask index, Complex amplitude) {
      if (term == count) return;
      for (size_t i = 0; i < slice.size(); ++i) {
        digits[term * qubits.size() + first + i] = (index >> (dense_ ? static_cast<size_t>(slice[i]) : i)) & 1;
      }
      values[2 * term] = amplitude.real();
      values[2 * term++ + 1] = amplitude.imag();
    };
    if (dense_) {
      dense_->forEachAbove(negligible(), write);
    } else {
      sparse_->forEachTerm(slice, write);
    }
  }
}

}  // namespace ketvm
