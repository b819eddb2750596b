#include "lanes.h"

namespace ketvm::stabilizer {

Lanes::Lanes(Resources& resources, size_t blockLanes)
    : resources_(resources), blockLanes_(blockLanes), mask_(resources), runs_(resources) {
  mask_.assign(wordsFor(blockLanes), 0);
  std::fill_n(mask_.data(), blockLanes / 64, ~Word{0});
  if (blockLanes % 64 != 0) mask_[blockLanes / 64] = (Word{1} << (blockLanes % 64)) - 1;
  findRuns();
}

Lanes::Lanes(const Lanes& other)
    : resources_(other.resources_),
      blockLanes_(other.blockLanes_),
      mask_(other.mask_),
      runs_(other.runs_),
      set_{mask_.data(), runs_.begin(), runs_.end(), other.isWhole()},
      count_(other.count_) {}

void Lanes::narrow(const Row& row, bool set) {
  for (const Run run : runs_) {
    for (size_t w = run.begin; w < run.end; w++) mask_[w] &= set ? row[w] : ~row[w];
  }
  findRuns();
}

void Lanes::add(const Lanes& other) {
  for (const Run run : other.runs_) {
    for (size_t w = run.begin; w < run.end; w++) mask_[w] |= other.mask_[w];
  }
  findRuns();
}

Row Lanes::zeros() const {
  Row row = newRow();
  for (const Run run : runs_) std::fill(&row[run.begin], row.data() + run.end, 0);
  return row;
}

Row Lanes::copy(const Row& row) const {
  Row copy = newRow();
  resources_.kernels.copyRow(copy.data(), row.data(), set_);
  return copy;
}

void Lanes::swap(Row& a, Row& b) const {
  if (isWhole()) return std::swap(a, b);
  resources_.kernels.swapRows(a.data(), b.data(), set_);
}

Array<uint32_t> Lanes::listOnes(const Row& row) const {
  // The kernel writes a few past the end.
  Array<uint32_t> list(resources_, count_ + 4);
  list.resize(resources_.kernels.listOnes(row.data(), set_, list.data()));
  return list;
}

Row Lanes::read(const void* from) const {
  Row row = newRow();
  for (const Run run : runs_) {
    std::memcpy(&row[run.begin], static_cast<const char*>(from) + 8 * run.begin, 8 * (run.end - run.begin));
  }
  return row;
}

void Lanes::write(const Row& row, void* to) const {
  resources_.kernels.copyRow(row.data(), row.data(), set_);
  if (!isWhole()) std::memset(to, 0, 8 * mask_.size());
  for (const Run run : runs_) {
    std::memcpy(static_cast<char*>(to) + 8 * run.begin, &row[run.begin], 8 * (run.end - run.begin));
  }
}

void Lanes::findRuns() {
  runs_.resize(0);
  for (uint32_t chunk = 0; chunk < mask_.size(); chunk += kChunkWords) {
    Word any = 0;
    for (size_t w = 0; w < kChunkWords; w++) any |= mask_[chunk + w];
    if (any == 0) continue;
    if (runs_.empty() || runs_.end()[-1].end != chunk) runs_.push({chunk, chunk});
    runs_.end()[-1].end += kChunkWords;
  }
  set_ = {mask_.data(), runs_.begin(), runs_.end(), false};
  count_ = countOnes(mask_);
  set_.whole = count_ == blockLanes_;
}

}  // namespace ketvm::stabilizer
