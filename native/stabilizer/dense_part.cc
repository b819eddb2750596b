#include "dense_part.h"

#include <cmath>

namespace ketvm::stabilizer {
namespace {

// A probability below this is rounding error.
constexpr double kImpossible = 1e-20;
constexpr size_t kMostSteps = 64;

// A factor of i swaps the real and the imaginary part, and negates the new real one.
RealPauli onParts(DensePauli pauli, bool negated = false) {
  const size_t odd = pauli.phase & 1;
  const int sign = (pauli.phase >> 1) + odd + parity(pauli.x & pauli.z) + negated;
  return {2 * pauli.x + odd, 2 * pauli.z + odd, sign % 2 == 0 ? 1.0 : -1.0};
}

}  // namespace

DensePauli restrictTo(PauliRef string, const std::vector<size_t>& active) {
  DensePauli pauli = {0, 0, string.phase()};
  for (size_t i = 0; i < active.size(); i++) {
    pauli.x |= size_t{string.has(2 * active[i])} << i;
    pauli.z |= size_t{string.has(2 * active[i] + 1)} << i;
  }
  return pauli;
}

Array<double> Weighing::odds() const {
  Array<double> odds = weights;
  for (size_t i = 0; i < odds.size(); i += 2) {
    const double total = weights[i] + weights[i + 1];
    const double plus = weights[i] / total, minus = weights[i + 1] / total;
    odds[i] = plus < kImpossible ? 0 : minus < kImpossible ? 1 : plus;
    odds[i + 1] = minus < kImpossible ? 0 : plus < kImpossible ? 1 : minus;
  }
  return odds;
}

void DensePart::clear() {
  if (classCount() > 1) lanes_.forEach([classes = shots_.classes.data()](size_t lane) { classes[lane] = 0; });
  members_.resize(0);
  vectors_.clear();
  steps_.clear();
  length_ = 2;
}

void DensePart::extend(double angle, int phase) {
  if (vectors_.empty()) {
    vectors_.emplace_back(resources_).assign(2, 0);
    vectors_[0][0] = 1;
    members_.assign(1, static_cast<uint32_t>(lanes_.count()));
  }
  const double sin = phase < 2 ? std::sin(angle) : -std::sin(angle);
  length_ *= 2;
  add({length_ / 2, {}, std::cos(angle), phase % 2 == 0 ? Pair{sin, 0} : Pair{0, sin}, Array<uint32_t>(resources_)});
}

void DensePart::rotate(DensePauli generator, double angle, const Row* negated) {
  add({length_, onParts(generator), std::cos(angle), {std::sin(angle), 0}, divide(negated)});
}

Weighing DensePart::weigh(DensePauli observable) {
  Array<double> weights(resources_, 2 * classCount());
  const size_t pivot = size_t{2} << observable.pivot();
  const VectorKernels& kernels = resources_.kernels.fitting(observable.x == 0 ? length_ : pivot);
  const RealPauli p = onParts(observable);
  catchUp([&](size_t i) {
    const Pair pair = kernels.weigh(vectors_[i].data(), length_, p, pivot);
    weights[2 * i] = pair.first;
    weights[2 * i + 1] = pair.second;
  });
  return {observable, std::move(weights)};
}

void DensePart::collapse(const Weighing& weighing, const Row& minus) {
  if (length_ == 4) return clear();
  const Array<uint32_t> forks = divide(&minus);
  while (vectors_.size() < classCount()) vectors_.emplace_back(resources_);
  length_ /= 2;
  const bool merging = classCount() > 1 && untilMerge_-- <= 0;
  Array<uint64_t> fingerprints(resources_, merging ? classCount() : 0);
  const size_t pivot = size_t{2} << weighing.observable.pivot();
  const VectorKernels& kernels = resources_.kernels.fitting(pivot);
  const RealPauli outcomes[] = {onParts(weighing.observable), onParts(weighing.observable, true)};
  const auto project = [&](size_t to, size_t from, size_t outcome, const double* parts) {
    const double weight = weighing.weights[2 * from + outcome];
    if (!(weight > 0))
      throw EngineError(EngineError::Reason::Invalid, "A state was projected on an impossible outcome.");
    vectors_[to].resize(length_);
    kernels.project(vectors_[to].data(), parts, 2 * length_, outcomes[outcome], pivot, 1 / std::sqrt(weight));
    if (merging) fingerprints[to] = fingerprint(to);
  };
  for (size_t i = 0; i < forks.size(); i++) {
    resources_.checkStop();
    const double* parts = vectors_[i].data();
    if (forks[i] > 1) project(forks[i] / 2, i, 1 - forks[i] % 2, parts);
    // A vector keeps its memory for a while, as it is likely to grow again.
    Vector old(resources_);
    if (vectors_[i].bytes() > 4 * length_ * sizeof(double)) std::swap(old, vectors_[i]);
    project(i, i, forks[i] % 2, parts);
  }
  if (merging) merge(fingerprints);
}

void DensePart::add(Step step) {
  steps_.push_back(std::move(step));
  if (steps_.size() == kMostSteps) catchUp();
}

void DensePart::catchUp() {
  if (!steps_.empty()) catchUp([](size_t) {});
}

template <typename Visit>
void DensePart::catchUp(Visit visit) {
  const size_t roots = vectors_.size();
  while (vectors_.size() < classCount()) vectors_.emplace_back(resources_);
  for (size_t i = 0; i < roots; i++) {
    vectors_[i].resize(length_);
    advance(i, 0, visit);
  }
  steps_.clear();
}

template <typename Visit>
void DensePart::advance(size_t index, size_t firstStep, Visit& visit) {
  double* parts = vectors_[index].data();
  for (size_t i = firstStep; i < steps_.size(); i++) {
    resources_.checkStop();
    const Step& step = steps_[i];
    const VectorKernels& kernels = resources_.kernels.fitting(step.length);
    if (step.forks.empty()) {
      kernels.extend(parts, step.length, step.cos, step.sin);
      continue;
    }
    const double sin = step.forks[index] % 2 == 0 ? step.sin.first : -step.sin.first;
    if (const size_t fork = step.forks[index] / 2; fork != 0) {
      vectors_[fork].resize(length_);
      kernels.rotate(vectors_[fork].data(), parts, step.length, step.generator, step.cos, -sin);
      advance(fork, i + 1, visit);
    }
    kernels.rotate(parts, parts, step.length, step.generator, step.cos, sin);
  }
  visit(index);
}

}  // namespace ketvm::stabilizer
