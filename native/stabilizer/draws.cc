#include "draws.h"

namespace ketvm::stabilizer {

Row Draws::below(double probability, const Row* where) {
  const Kernels& kernels = shots_.resources.kernels;
  const std::optional<DrawCounts> fast = counts();
  const uint32_t bound = boundOf(probability);
  Row row = lanes_.newRow();
  if (fast && probability == 0.5) {
    kernels.markHeads(shots_.keys(), *fast, lanes_.set(), row.data());
  } else if (!fast || !kernels.markBelow(shots_.keys(), *fast, &bound, 0, lanes_.set(), row.data())) {
    row = lanes_.mark([&](size_t lane) { return peek(lane) < probability; });
  }
  if (where != nullptr) {
    for (const Run run : lanes_.set()) {
      for (size_t w = run.begin; w < run.end; w++) row[w] &= (*where)[w];
    }
  }
  count(where);
  return row;
}

Row Draws::belowByClass(const Array<double>& odds, const Row& flips) {
  Resources& resources = shots_.resources;
  const uint32_t* classes = shots_.need(shots_.classes);
  const auto indexOf = [&](size_t lane) { return 2 * classes[lane] + !bitAt(flips, lane); };
  Array<uint32_t> byClass(resources, odds.size()), bounds(resources, shots_.paddedLanes());
  std::transform(odds.begin(), odds.end(), byClass.begin(), boundOf);
  lanes_.forEach([=, from = byClass.data(), to = bounds.data(), bits = flips.data()](size_t lane) {
    to[lane] = from[2 * classes[lane] + (~(bits[lane / 64] >> (lane % 64)) & 1)];
  });
  const std::optional<DrawCounts> fast = counts();
  Row row = lanes_.newRow();
  if (!fast || !resources.kernels.markBelow(shots_.keys(), *fast, bounds.data(), 1, lanes_.set(), row.data())) {
    row = lanes_.mark([&](size_t lane) { return peek(lane) < odds[indexOf(lane)]; });
  }
  count(nullptr);
  return row;
}

void Draws::uniforms(const Row* where, double* out) {
  lanes_.forEach([&](size_t lane) { out[lane] = peek(lane); });
  count(where);
}

void Draws::copyFrom(const Draws& other) {
  common_ = other.common_;
  leastOffset_ = other.leastOffset_;
  mostOffset_ = other.mostOffset_;
}

void Draws::absorb(const Draws& other) {
  const auto shift = static_cast<int64_t>(other.common_ - common_);
  if (shift != 0)
    other.lanes_.forEach([=, offsets = shots_.need(shots_.drawOffsets)](size_t i) { offsets[i] += shift; });
  leastOffset_ = std::min(leastOffset_, other.leastOffset_ + shift);
  mostOffset_ = std::max(mostOffset_, other.mostOffset_ + shift);
}

std::optional<DrawCounts> Draws::counts() const {
  const uint64_t least = common_ + leastOffset_;
  if (least >> 32 != (common_ + mostOffset_) >> 32) return std::nullopt;
  return DrawCounts{common_, isEven() ? nullptr : shots_.drawOffsets.data(), outerSalt(kMain, least)};
}

double Draws::peek(size_t lane) const {
  const Keys keys = shots_.keys();
  return uniform({keys.first[lane], keys.second[lane]}, kMain, countOf(lane));
}

void Draws::count(const Row* where) {
  if (where == nullptr) return skip(1);
  int64_t* offsets = shots_.need(shots_.drawOffsets);
  for (const uint32_t lane : lanes_.listOnes(*where)) offsets[lane]++;
  mostOffset_++;
}

}  // namespace ketvm::stabilizer
