#pragma once

#include <optional>

#include "shot_table.h"

namespace ketvm::stabilizer {

// Takes and counts the draws of a state's shots. A `where` picks some of the shots, and null picks them all.
class Draws {
 public:
  Draws(ShotTable& shots, const Lanes& lanes) : shots_(shots), lanes_(lanes) {}

  uint64_t countOf(size_t lane) const { return common_ + (isEven() ? 0 : shots_.drawOffsets[lane]); }
  void skip(uint64_t count) { common_ += count; }

  Row below(double probability, const Row* where);
  // Each shot has the probability at twice its class, plus one if it is not set in `flips`.
  Row belowByClass(const Array<double>& odds, const Row& flips);
  // Writes them by lane.
  void uniforms(const Row* where, double* out);

  void copyFrom(const Draws& other);
  void absorb(const Draws& other);

 private:
  bool isEven() const { return leastOffset_ == 0 && mostOffset_ == 0; }
  // Nothing if the kernels cannot make this draw.
  std::optional<DrawCounts> counts() const;
  double peek(size_t lane) const;
  void count(const Row* where);

  ShotTable& shots_;
  const Lanes& lanes_;
  uint64_t common_ = 0;
  // Bounds on the offsets of its lanes.
  int64_t leastOffset_ = 0;
  int64_t mostOffset_ = 0;
};

}  // namespace ketvm::stabilizer
