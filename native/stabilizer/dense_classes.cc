// How the classes of the dense part divide, move between states and merge.
#include "dense_part.h"

namespace ketvm::stabilizer {
namespace {

// Vectors whose squared distance is below this differ by rounding error.
constexpr double kSame = 1e-26;
constexpr int kLongestMergePause = 16;
constexpr uint32_t kNoClass = UINT32_MAX;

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

Array<uint32_t> DensePart::divide(const Row* row) {
  const size_t old = classCount();
  const size_t ones = row == nullptr ? 0 : lanes_.countOnes(*row);
  // Only the shots that have the rarer bit are visited.
  const bool usual = 2 * ones > lanes_.count();
  Array<uint32_t> forks(resources_, old);
  for (uint32_t i = 0; i < old; i++) forks[i] = usual;
  if (ones == 0 || ones == lanes_.count()) return forks;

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
      forks[i] ^= 1;
    } else if (count > 0) {
      targets[i] = static_cast<uint32_t>(classCount());
      forks[i] += 2 * targets[i];
      members_[i] -= count;
      members_.push(count);
    }
  }
  if (classCount() > old) {
    for (const uint32_t lane : moving) classes[lane] = targets[classes[lane]];
  }
  return forks;
}

void DensePart::copyFrom(DensePart& other, bool leaving) {
  other.catchUp();
  length_ = other.length_;
  Array<uint32_t> sources(resources_);
  if (other.classCount() == 1) {
    sources.assign(1, 0);
    members_.assign(1, static_cast<uint32_t>(lanes_.count()));
  } else if (other.classCount() > 1) {
    Array<uint32_t> targets(resources_);
    targets.assign(other.classCount(), kNoClass);
    lanes_.forEach([&](size_t lane) {
      uint32_t& target = targets[shots_.classes[lane]];
      if (target == kNoClass) {
        target = static_cast<uint32_t>(sources.size());
        sources.push(shots_.classes[lane]);
        members_.push(0);
      }
      members_[shots_.classes[lane] = target]++;
    });
  }
  for (size_t i = 0; i < classCount(); i++) {
    Vector& vector = other.vectors_[sources[i]];
    const bool isLastUse = leaving && (other.members_[sources[i]] -= members_[i]) == 0;
    vectors_.push_back(isLastUse ? std::move(vector) : Vector(vector));
  }
}

void DensePart::dropEmpty() {
  Array<uint32_t> targets(resources_, classCount());
  for (uint32_t i = 0; i < classCount(); i++) targets[i] = members_[i] == 0 ? kNoClass : i;
  relabel(targets);
}

void DensePart::append(DensePart& other) {
  if (vectors_.empty()) return;
  catchUp();
  other.catchUp();
  const auto old = static_cast<uint32_t>(classCount());
  for (Vector& vector : other.vectors_) vectors_.push_back(std::move(vector));
  for (const uint32_t count : other.members_) members_.push(count);
  other.lanes_.forEach([=, classes = shots_.need(shots_.classes)](size_t lane) { classes[lane] += old; });
}

void DensePart::mergeEqual() {
  if (classCount() <= 1) return;
  Array<uint64_t> fingerprints(resources_, classCount());
  for (size_t i = 0; i < classCount(); i++) fingerprints[i] = fingerprint(i);
  merge(fingerprints);
}

void DensePart::merge(const Array<uint64_t>& fingerprints) {
  const size_t count = classCount();
  struct Slot {
    uint32_t check, index;
  };
  const int bits = 66 - __builtin_clzll(count);
  Array<Slot> slots(resources_);
  slots.assign(size_t{1} << bits, {0, kNoClass});
  Array<uint32_t> targets(resources_, count);
  for (uint32_t i = 0; i < count; i++) {
    const uint64_t hash = fingerprints[i] * 0x9e3779b97f4a7c15;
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

// The overlap with a fixed vector, rounded. A phase does not change it.
uint64_t DensePart::fingerprint(size_t index) const {
  const size_t step = std::min(length_, Probe::kLength);
  const VectorKernels& kernels = resources_.kernels.fitting(step);
  double real = 0, imaginary = 0;
  for (size_t start = 0, i = 0; start < length_; start += step, i++) {
    const Pair overlap = kernels.overlap(kProbe.parts, vectors_[index].data() + start, step);
    const double weight = 1 + kProbe.parts[i % Probe::kLength] / 2;
    real += weight * overlap.first;
    imaginary += weight * overlap.second;
  }
  return static_cast<int64_t>((real * real + imaginary * imaginary) * 0x1p32);
}

// Up to a phase.
bool DensePart::areEqual(size_t first, size_t second) const {
  const VectorKernels& kernels = resources_.kernels.fitting(length_);
  const Pair phase = kernels.overlap(vectors_[first].data(), vectors_[second].data(), length_);
  return kernels.distance(vectors_[first].data(), vectors_[second].data(), length_, phase) < kSame;
}

// Each class stays if it is its own target, joins an earlier one that stays, or has no shots and no target.
void DensePart::relabel(const Array<uint32_t>& targets) {
  uint32_t kept = 0;
  for (uint32_t i = 0; i < targets.size(); i++) {
    if (targets[i] == i) {
      std::swap(vectors_[kept], vectors_[i]);
      members_[kept] = members_[i];
      targets[i] = kept++;
    } else if (targets[i] != kNoClass) {
      targets[i] = targets[targets[i]];
      members_[targets[i]] += members_[i];
    }
  }
  if (kept == targets.size()) return;
  members_.resize(kept);
  vectors_.erase(vectors_.begin() + kept, vectors_.end());
  lanes_.forEach([classes = shots_.classes.data(), to = targets.data()](size_t i) { classes[i] = to[classes[i]]; });
}

}  // namespace ketvm::stabilizer
