#include "stabilizer_group.h"

#include <cmath>

namespace ketvm::stabilizer {
namespace {

uint64_t scramble(uint64_t x) {
  x = (x + 1) * 0x9e3779b97f4a7c15;
  x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
  x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
  return x ^ (x >> 31);
}

// Row i is one product of Xs and Zs: its image in our tableau, its image in another if there is one, and a hash of the
// rows in it.
class Elimination {
 public:
  PauliTable ours, theirs;
  Array<uint64_t> hashes;
  // Z and X of each active qubit.
  std::vector<size_t> generators;
  // Rows by the first generator in their image: an X on a dormant qubit, or failing that one of `generators`.
  Array<uint32_t> pivots;
  Array<bool> isStabilizer;

  Elimination(const Tableau& tableau, PauliTable others)
      : ours(tableau.table()),
        theirs(std::move(others)),
        hashes(tableau.resources(), tableau.rows()),
        pivots(tableau.resources()),
        isStabilizer(tableau.resources(), tableau.rows()) {
    for (const size_t qubit : tableau.active()) generators.insert(generators.end(), {2 * qubit + 1, 2 * qubit});
    pivots.assign(tableau.rows(), kNone);
    for (uint32_t row = 0; row < tableau.rows(); row++) {
      tableau.resources().checkStop();
      hashes[row] = scramble(row);
      size_t first;
      while ((first = firstOf(tableau, ours[row])) != kNoQubit && pivots[first] != kNone) combine(row, pivots[first]);
      isStabilizer[row] = first == kNoQubit;
      if (first != kNoQubit) pivots[first] = row;
    }
  }

  void combine(size_t row, size_t other) {
    ours[row].multiply(ours[other]);
    if (theirs.rows() > 0) theirs[row].multiply(theirs[other]);
    hashes[row] ^= hashes[other];
  }

  int phaseGap(size_t row) const { return theirs.rows() == 0 ? 0 : (ours[row].phase() - theirs[row].phase()) & 3; }

 private:
  static constexpr uint32_t kNone = UINT32_MAX;

  size_t firstOf(const Tableau& tableau, PauliRef string) const {
    const size_t qubit = tableau.dormantX(string);
    if (qubit != kNoQubit) return 2 * qubit;
    for (const size_t generator : generators) {
      if (string.has(generator)) return generator;
    }
    return kNoQubit;
  }
};

bool anticommute(DensePauli a, DensePauli b) { return parity((a.x & b.z) ^ (a.z & b.x)); }

DensePauli times(DensePauli a, DensePauli b) {
  return {a.x ^ b.x, a.z ^ b.z, (a.phase + b.phase + 2 * parity(a.z & b.x)) & 3};
}

// Applies the Clifford operator that takes the images to Z and X on bit 0, Z and X on bit 1, and so on.
void alignVectors(std::vector<DensePauli> images, DensePart& dense) {
  const auto carry = [&](size_t index, DensePauli to) {
    const DensePauli generator = times(to, images[index]);
    dense.rotate(generator, M_PI_4, nullptr);
    for (DensePauli& image : images) {
      if (anticommute(generator, image)) image = times(generator, image);
    }
  };
  for (size_t i = 0; i < images.size(); i++) {
    const size_t bit = size_t{1} << (i / 2);
    const DensePauli goal = i % 2 == 0 ? DensePauli{0, bit, 0} : DensePauli{bit, 0, 0};
    const auto [x, z, phase] = images[i];
    if (x == goal.x && z == goal.z && phase == 0) continue;
    // One turn reaches only what anticommutes. The stop on the way leaves the earlier images alone.
    if (!anticommute(images[i], goal)) {
      carry(i, i % 2 == 1 ? DensePauli{bit, bit, 1} : DensePauli{bit | (z & -z), z != 0 ? 0 : x & -x, 0});
    }
    carry(i, goal);
  }
}

// As after arms that differ only in Paulis and noise.
bool differOnlyInSigns(const Tableau& a, const Tableau& b) {
  for (size_t row = 0; row < a.rows(); row++) {
    const Word* bits = a.table()[row].bits();
    if (!std::equal(bits, bits + a.length(), b.table()[row].bits())) return false;
  }
  return a.active() == b.active();
}

}  // namespace

uint64_t signatureOf(const Tableau& tableau, bool withSigns) {
  PauliTable plain(tableau.resources(), withSigns ? tableau.rows() : 0, tableau.length());
  for (size_t row = 0; row < plain.rows(); row++) plain[row].shift(2 * bitAt(tableau.frames(row), 0));
  const Elimination found(tableau, std::move(plain));
  uint64_t sum = 0;
  for (size_t row = 0; row < tableau.rows(); row++) {
    const uint64_t hash = found.isStabilizer[row] ? found.hashes[row] + found.phaseGap(row) : 0;
    const uint64_t inZero = row % 2 == 0 ? 0 : scramble(row);
    if (hash != inZero) sum += scramble(scramble(hash) + row);
  }
  return sum;
}

bool align(const Tableau& tableau, const Tableau& other, DensePart& otherDense) {
  if (tableau.active().size() != other.active().size()) return false;
  if (differOnlyInSigns(tableau, other)) {
    for (size_t row = 0; row < tableau.rows(); row++) {
      if (tableau.table()[row].phase() != other.table()[row].phase()) other.lanes().invert(other.frames(row));
    }
    return true;
  }
  Elimination found(tableau, other.table());
  for (size_t row = 0; row < tableau.rows(); row++) {
    if (found.isStabilizer[row] && !other.isTrivial(found.theirs[row])) return false;
  }
  for (size_t row = 0; row < tableau.rows(); row++) {
    if (found.isStabilizer[row] && found.phaseGap(row) != 0) other.lanes().invert(other.frames(row));
  }
  std::vector<DensePauli> images;
  for (auto generator = found.generators.begin(); generator != found.generators.end(); ++generator) {
    const size_t row = found.pivots[*generator];
    for (auto later = generator + 1; later != found.generators.end(); ++later) {
      if (found.ours[row].has(*later)) found.combine(row, found.pivots[*later]);
    }
    images.push_back(restrictTo(found.theirs[row], other.active()));
    images.back().phase = -found.phaseGap(row) & 3;
  }
  alignVectors(std::move(images), otherDense);
  return true;
}

}  // namespace ketvm::stabilizer
