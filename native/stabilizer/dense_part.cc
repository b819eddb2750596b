#include "dense_part.h"

#include <cmath>

namespace ketvm::stabilizer {
namespace {

// A probability below this is rounding error.
constexpr double kImpossible = 1e-20;
// Vectors whose squared distance is below this differ by rounding error.
constexpr double kSame = 1e-26;
constexpr int kLongestMergePause = 16;
constexpr uint32_t kNoClass = UINT32_MAX;

// A factor of i swaps the real and the imaginary part, and negates the new real one.
RealPauli onParts(DensePauli pauli, bool negated = false) {
  const size_t odd = pauli.phase & 1;
  const int sign = (pauli.phase >> 1) + odd + parity(pauli.x & pauli.z) + negated;
  return {2 * pauli.x + odd, 2 * pauli.z + odd, sign % 2 == 0 ? 1.0 : -1.0};
}

// A fixed vector with no pattern.
struct Probe {
  static constexpr size_t kLength = 512;
  alignas(64) double parts[kLength] = {};

  constexpr Probe() {
    for (uint32_t i = 0; i < kLength; i++) parts[i] = mix(i + 1) * 0x1p-31 - 1;
  }
};

constexpr Probe kProbe;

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
  data_ = Array<double>(resources_);
  length_ = 2;
  members_.resize(0);
}

void DensePart::extend(double angle, int phase) {
  resources_.checkStop();
  if (data_.empty()) {
    data_.assign(2, 0);
    data_[0] = 1;
    members_.assign(1, static_cast<uint32_t>(lanes_.count()));
  }
  data_.resize(2 * data_.size());
  const double cos = std::cos(angle), sin = phase < 2 ? std::sin(angle) : -std::sin(angle);
  const Pair high = phase % 2 == 0 ? Pair{sin, 0} : Pair{0, sin};
  const VectorKernels& kernels = resources_.kernels.fitting(length_);
  for (size_t i = classCount(); i-- > 0;) kernels.extend(vector(2 * i), vector(i), length_, cos, high);
  length_ *= 2;
}

void DensePart::rotate(DensePauli generator, double angle, const Row* negated) {
  resources_.checkStop();
  const Array<uint32_t> sources = divide(negated);
  data_.resize(sources.size() * length_);
  const VectorKernels& kernels = resources_.kernels.fitting(length_);
  const RealPauli g = onParts(generator);
  const double cos = std::cos(angle), sins[] = {std::sin(angle), -std::sin(angle)};
  // The new classes come first, while their sources are as they were.
  for (size_t i = sources.size(); i-- > 0;) {
    kernels.rotate(vector(i), vector(sources[i] / 2), length_, g, cos, sins[sources[i] % 2]);
  }
}

Weighing DensePart::weigh(DensePauli observable) const {
  resources_.checkStop();
  Array<double> weights(resources_, 2 * classCount());
  const size_t pivot = size_t{2} << observable.pivot();
  const VectorKernels& kernels = resources_.kernels.fitting(observable.x == 0 ? length_ : pivot);
  const RealPauli p = onParts(observable);
  for (size_t i = 0; i < classCount(); i++) {
    const Pair pair = kernels.weigh(vector(i), length_, p, pivot);
    weights[2 * i] = pair.first;
    weights[2 * i + 1] = pair.second;
  }
  return {observable, std::move(weights)};
}

void DensePart::collapse(const Weighing& weighing, const Row& minus) {
  if (length_ == 4) return clear();
  const size_t old = classCount(), half = length_ / 2;
  const Array<uint32_t> sources = divide(&minus);
  const size_t pivot = size_t{2} << weighing.observable.pivot();
  const VectorKernels& kernels = resources_.kernels.fitting(pivot);
  const RealPauli outcomes[] = {onParts(weighing.observable), onParts(weighing.observable, true)};
  const auto project = [&](double* to, uint32_t source) {
    const double weight = weighing.weights[source];
    if (!(weight > 0))
      throw EngineError(EngineError::Reason::Invalid, "A state was projected on an impossible outcome.");
    kernels.project(to, vector(source / 2), length_, outcomes[source % 2], pivot, 1 / std::sqrt(weight));
  };
  Array<double> added(resources_, (sources.size() - old) * half);
  for (size_t i = old; i < sources.size(); i++) project(&added[(i - old) * half], sources[i]);
  for (size_t i = 0; i < old; i++) project(&data_[i * half], sources[i]);
  length_ = half;
  data_.resize(sources.size() * half);
  std::copy(added.begin(), added.end(), vector(old));
  if (untilMerge_-- <= 0) mergeEqual();
}

void DensePart::copyFrom(const DensePart& other) {
  length_ = other.length_;
  if (other.classCount() == 1) {
    sources_.assign(1, 0);
    members_.assign(1, static_cast<uint32_t>(lanes_.count()));
  } else if (other.classCount() > 1) {
    Array<uint32_t> targets(resources_);
    targets.assign(other.classCount(), kNoClass);
    lanes_.forEach([&](size_t lane) {
      uint32_t& target = targets[shots_.classes[lane]];
      if (target == kNoClass) {
        target = static_cast<uint32_t>(sources_.size());
        sources_.push(shots_.classes[lane]);
        members_.push(0);
      }
      members_[shots_.classes[lane] = target]++;
    });
  }
  data_.resize(classCount() * length_);
  for (size_t i = 0; i < classCount(); i++) std::copy_n(other.vector(sources_[i]), length_, vector(i));
}

void DensePart::forget(const DensePart& part) {
  for (size_t i = 0; i < part.classCount(); i++) members_[part.sources_[i]] -= part.members_[i];
  Array<uint32_t> targets(resources_, classCount());
  for (uint32_t i = 0; i < classCount(); i++) targets[i] = members_[i] == 0 ? kNoClass : i;
  relabel(targets);
}

void DensePart::append(const DensePart& other) {
  if (data_.empty()) return;
  const auto old = static_cast<uint32_t>(classCount());
  data_.resize(data_.size() + other.data_.size());
  std::copy(other.data_.begin(), other.data_.end(), vector(old));
  for (const uint32_t count : other.members_) members_.push(count);
  other.lanes_.forEach([=, classes = shots_.need(shots_.classes)](size_t lane) { classes[lane] += old; });
}

void DensePart::mergeEqual() {
  const size_t count = classCount();
  if (count <= 1) return;
  struct Slot {
    uint32_t check, index;
  };
  const int bits = 66 - __builtin_clzll(count);
  Array<Slot> slots(resources_);
  slots.assign(size_t{1} << bits, {0, kNoClass});
  Array<uint32_t> targets(resources_, count);
  for (uint32_t i = 0; i < count; i++) {
    const uint64_t hash = fingerprint(i) * 0x9e3779b97f4a7c15;
    const auto check = static_cast<uint32_t>(hash);
    size_t at = hash >> (64 - bits);
    while (slots[at].index != kNoClass && slots[at].check != check) at = (at + 1) & (slots.size() - 1);
    if (slots[at].index == kNoClass || !areEqual(slots[at].index, i)) slots[at] = {check, i};
    targets[i] = slots[at].index;
  }
  relabel(targets);
  const bool paid = 16 * (count - classCount()) >= count;
  untilMerge_ = mergePause_ = paid ? 0 : std::min(2 * mergePause_ + 1, kLongestMergePause);
}

Array<uint32_t> DensePart::divide(const Row* row) {
  const size_t old = classCount();
  const size_t ones = row == nullptr ? 0 : lanes_.countOnes(*row);
  // Only the shots that have the rarer bit are visited.
  const bool usual = 2 * ones > lanes_.count();
  Array<uint32_t> sources(resources_, old);
  for (uint32_t i = 0; i < old; i++) sources[i] = 2 * i + usual;
  if (ones == 0 || ones == lanes_.count()) return sources;

  const Row rare = lanes_.copy(*row);
  if (usual) lanes_.invert(rare);
  const Array<uint32_t> moving = lanes_.listOnes(rare);
  uint32_t* classes = shots_.need(shots_.classes);
  Array<uint32_t> targets(resources_);
  targets.assign(old, 0);
  for (const uint32_t lane : moving) targets[classes[lane]]++;
  for (uint32_t i = 0; i < old; i++) {
    const uint32_t count = std::exchange(targets[i], i);
    if (count == members_[i]) {
      sources[i] ^= 1;
    } else if (count > 0) {
      targets[i] = static_cast<uint32_t>(sources.size());
      sources.push(sources[i] ^ 1);
      members_[i] -= count;
      members_.push(count);
    }
  }
  if (sources.size() > old) {
    for (const uint32_t lane : moving) classes[lane] = targets[classes[lane]];
  }
  return sources;
}

// The overlap with a fixed vector, rounded. A phase does not change it.
uint64_t DensePart::fingerprint(size_t index) const {
  const size_t step = std::min(length_, Probe::kLength);
  const VectorKernels& kernels = resources_.kernels.fitting(step);
  double real = 0, imaginary = 0;
  for (size_t start = 0, i = 0; start < length_; start += step, i++) {
    const Pair overlap = kernels.overlap(kProbe.parts, vector(index) + start, step);
    const double weight = 1 + kProbe.parts[i % Probe::kLength] / 2;
    real += weight * overlap.first;
    imaginary += weight * overlap.second;
  }
  return static_cast<int64_t>((real * real + imaginary * imaginary) * 0x1p32);
}

// Up to a phase.
bool DensePart::areEqual(size_t first, size_t second) const {
  const VectorKernels& kernels = resources_.kernels.fitting(length_);
  const Pair phase = kernels.overlap(vector(first), vector(second), length_);
  return kernels.distance(vector(first), vector(second), length_, phase) < kSame;
}

// Each class stays if it is its own target, joins an earlier one that stays, or has no shots and no target.
void DensePart::relabel(const Array<uint32_t>& targets) {
  uint32_t kept = 0;
  for (uint32_t i = 0; i < targets.size(); i++) {
    if (targets[i] == i) {
      if (kept != i) std::copy_n(vector(i), length_, vector(kept));
      members_[kept] = members_[i];
      targets[i] = kept++;
    } else if (targets[i] != kNoClass) {
      targets[i] = targets[targets[i]];
      members_[targets[i]] += members_[i];
    }
  }
  if (kept == targets.size()) return;
  members_.resize(kept);
  data_.resize(kept * length_);
  lanes_.forEach([classes = shots_.classes.data(), to = targets.data()](size_t i) { classes[i] = to[classes[i]]; });
}

}  // namespace ketvm::stabilizer
