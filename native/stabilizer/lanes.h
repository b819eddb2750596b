#pragma once

#include "resources.h"

namespace ketvm::stabilizer {

// One bit a lane. A state reads and writes only its own lanes of a row, and the rest may hold anything.
using Row = Array<Word>;

inline size_t wordsFor(size_t lanes) { return (lanes + 511) / 512 * kChunkWords; }
inline bool bitAt(const Row& row, size_t lane) { return (row[lane / 64] >> (lane % 64)) & 1; }
inline void toggleBit(const Row& row, size_t lane, bool toggle = true) {
  row[lane / 64] ^= Word{toggle} << (lane % 64);
}

// Some lanes of a block. Its operations on rows skip the chunks that have none.
class Lanes {
 public:
  // All of them.
  Lanes(Resources& resources, size_t blockLanes);
  Lanes(const Lanes& other);
  Lanes& operator=(const Lanes&) = delete;

  size_t count() const { return count_; }
  const Row& mask() const { return mask_; }
  const LaneSet& set() const { return set_; }
  bool isWhole() const { return set_.whole; }

  // Keeps those that are set in a row, or those that are not.
  void narrow(const Row& row, bool set);
  void add(const Lanes& other);

  Row newRow() const { return Row(resources_, mask_.size()); }
  Row zeros() const;
  Row copy(const Row& row) const;
  void xorInto(const Row& row, const Row& other) const { resources_.kernels.xorRow(row.data(), other.data(), set_); }
  void invert(const Row& row) const { xorInto(row, mask_); }
  void swap(Row& a, Row& b) const;
  Summary summarize(const Row& row) const { return resources_.kernels.summarize(row.data(), set_); }
  size_t countOnes(const Row& row) const { return resources_.kernels.countOnes(row.data(), set_); }
  Array<uint32_t> listOnes(const Row& row) const;

  // To and from a whole row that may not be aligned. The other lanes come out as 0.
  Row read(const void* from) const;
  void write(const Row& row, void* to) const;

  template <typename Visit>
  void forEach(Visit visit) const {
    for (const Run run : runs_) {
      for (size_t w = run.begin; w < run.end; w++) {
        if (mask_[w] == ~Word{0}) {
          for (size_t i = 0; i < 64; i++) visit(64 * w + i);
        } else {
          for (Word rest = mask_[w]; rest != 0; rest &= rest - 1) visit(64 * w + __builtin_ctzll(rest));
        }
      }
    }
  }

  template <typename Test>
  Row mark(Test test) const {
    Row row = zeros();
    forEach([&](size_t lane) { toggleBit(row, lane, test(lane)); });
    return row;
  }

 private:
  void findRuns();

  Resources& resources_;
  size_t blockLanes_;
  Row mask_;
  Array<Run> runs_;
  LaneSet set_{};
  size_t count_ = 0;
};

}  // namespace ketvm::stabilizer
