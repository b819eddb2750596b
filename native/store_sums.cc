// The methods of a Store that take sums of Pauli products.
#include <cmath>

#include "store.h"

namespace ketvm {
namespace {

// About how many amplitudes of a vector are passed over in the time that a sparse state looks for one term.
constexpr double kAmplitudesPerSearch = 32;

std::vector<PauliTerm> termsOf(const PauliProducts& products) {
  std::vector<PauliTerm> terms(products.size());
  for (size_t product = 0; product < products.size(); ++product) {
    PauliTerm& term = terms[product];
    term.value = products.coefficients[product];
    products.forEachFactor(product, [&](PauliFactor factor) {
      if (factor.x) term.pauli.x |= bit(factor.wire);
      if (factor.z) term.pauli.z |= bit(factor.wire);
    });
  }
  return terms;
}

}  // namespace

void Store::throwIfStopped() const {
  const std::atomic<int32_t>* stopFlag = options_->dense.stopFlag;
  if (stopFlag != nullptr && stopFlag->load(std::memory_order_relaxed) != 0) {
    throw EngineError(EngineError::Reason::Stopped, "The run was stopped.");
  }
}

void Store::beforeSum(size_t products) {
  // A few searches cost less than a change of form.
  if (!sparse_ || !isAuto() || products < 8 || qubitCount() > DenseState::kMaxQubits) return;
  const double cost = static_cast<double>(sparse_->termCount()) * kAmplitudesPerSearch;
  if (cost >= std::ldexp(1, qubitCount())) goDense(qubitCount(), kEveryWire);
}

PauliProducts Store::onQubits(const PauliProducts& products) const {
  PauliProducts renamed;
  renamed.factors.reserve(products.factors.size());
  for (size_t product = 0; product < products.size(); ++product) {
    double coefficient = products.coefficients[product];
    products.forEachFactor(product, [&](PauliFactor factor) {
      if (!isParked(factor.wire)) return renamed.factors.push_back({places_[factor.wire], factor.x, factor.z});
      coefficient *= factor.x ? 0 : places_[factor.wire] == kParkedOne ? -1 : 1;
    });
    renamed.endProduct(coefficient);
  }
  return renamed;
}

std::vector<double> Store::means(const PauliProducts& products) {
  beforeSum(products.size());
  if (sparse_) return sparse_->means(onQubits(products), [this] { throwIfStopped(); });
  return dense_->means(termsOf(onQubits(products)));
}

double Store::attachSum(const PauliProducts& products, int selector) {
  if (probabilityOfOne(selector) != 0) throw EngineError(EngineError::Reason::Invalid, "The selector is not in |0⟩.");
  for (const PauliFactor& factor : products.factors) {
    if (factor.x) enter(factor.wire);
  }
  const int qubit = enter(selector);
  beforeSum(products.size());
  if (sparse_) return sparse_->attachSum(onQubits(products), qubit, [this] { throwIfStopped(); });
  return dense_->attachSum(termsOf(onQubits(products)), qubit);
}

}  // namespace ketvm
