// The loops over lanes and amplitudes. The *_kernels.h have them once, and each kernels_*.cc compiles them for one
// processor.
#pragma once

#include <cstddef>
#include <cstdint>

#include "../dense/options.h"
#include "random.h"

namespace ketvm::stabilizer {

// A row has one bit a lane, and is padded to whole chunks.
using Word = uint64_t;
constexpr size_t kChunkWords = 8;

// Words of a row, in whole chunks.
struct Run {
  uint32_t begin, end;
};

// Some lanes of a block. The runs cover the mask.
struct LaneSet {
  const Word* mask;
  const Run* firstRun;
  const Run* lastRun;
  // It has every lane, so the mask need not be read.
  bool whole;

  const Run* begin() const { return firstRun; }
  const Run* end() const { return lastRun; }
};

enum class Summary { None, All, Some };

// The keys of some shots, in two columns.
struct Keys {
  const uint32_t* first;
  const uint32_t* second;
};

// One draw for each lane. The counts of all the lanes have the same high word.
struct DrawCounts {
  uint64_t common;
  // Null if they are all 0.
  const int64_t* offsets;
  uint32_t outerSalt;
};

struct LaneKernels {
  // These leave the other lanes alone.
  void (*xorRow)(Word* row, const Word* other, const LaneSet& lanes);
  void (*swapRows)(Word* a, Word* b, const LaneSet& lanes);
  // This and those that mark clear the other lanes within the runs.
  void (*copyRow)(Word* to, const Word* from, const LaneSet& lanes);
  Summary (*summarize)(const Word* row, const LaneSet& lanes);
  size_t (*countOnes)(const Word* row, const LaneSet& lanes);
  // Writes the lanes that are set, and gives their number.
  size_t (*listOnes)(const Word* row, const LaneSet& lanes, uint32_t* out);

  void (*makeKeys)(uint64_t seed, uint64_t firstShot, size_t count, uint32_t* first, uint32_t* second);
  // Marks the draws that are below one half.
  void (*markHeads)(Keys keys, const DrawCounts& counts, const LaneSet& lanes, Word* row);
  // Marks the draws whose high word is below their lane's bound, or below `bounds[0]` for a step of 0. False if the
  // high word does not settle some lane.
  bool (*markBelow)(Keys keys, const DrawCounts& counts, const uint32_t* bounds, size_t step, const LaneSet& lanes,
                    Word* row);
  void (*markEarlier)(const double* times, double limit, const LaneSet& lanes, Word* row);
  void (*firstGaps)(Keys keys, size_t count, double* gaps);
  // For each shot, the draw that picks its fault, and the gap to its next one.
  void (*drawFaults)(Keys keys, const uint32_t* faultCounts, size_t count, double* kinds, double* gaps);
};

// A Pauli operator on a vector of real and imaginary parts: part j becomes sign · (-1)^|j & z| · part (j ^ x).
struct RealPauli {
  size_t x, z;
  double sign;
};

struct Pair {
  double first, second;
};

// Lengths and pivots count parts, and are multiples of `width`. `to` may be `from`.
struct VectorKernels {
  size_t width;
  // cos + sin · G.
  void (*rotate)(double* to, const double* from, size_t length, RealPauli g, double cos, double sin);
  // The weights of what `project` gives with a scale of 1, for P and for -P.
  Pair (*weigh)(const double* from, size_t length, RealPauli p, size_t pivot);
  // scale · (1 + P), without the pivot: the highest bit of P's x, or failing that of its z.
  void (*project)(double* to, const double* from, size_t length, RealPauli p, size_t pivot, double scale);
  // Multiplies the vector by `low`, and writes after it what it was times the complex `high`.
  void (*extend)(double* parts, size_t length, double low, Pair high);
  // The complex product of the conjugate of a with b.
  Pair (*overlap)(const double* a, const double* b, size_t length);
  // The squared length of factor · a - b.
  double (*distance)(const double* a, const double* b, size_t length, Pair factor);
};

// A word of a row that JavaScript made.
typedef Word LooseWord __attribute__((aligned(4), may_alias));

// As in vm/columns.
struct RowKernels {
  void (*combine)(LooseWord* out, const LooseWord* a, const LooseWord* b, size_t words, unsigned table);
  unsigned (*pairsIn)(const LooseWord* a, const LooseWord* b, const LooseWord* mask, size_t words);
  size_t (*countBits)(const LooseWord* row, size_t words);
  // It stops when there is no more room, and may write anything in the room that is left.
  size_t (*listBits)(const LooseWord* row, size_t words, uint32_t* out, size_t room);
  // Adds the amount to each number once for each row that has its bit. There are fewer than 2^16 rows.
  void (*addRows)(double* numbers, size_t lanes, const void* const* rows, size_t count, double amount);
  // Bit `(a <= b) + 2·(a >= b)` of the table is a lane's bit. A step of 0 gives all lanes the first number.
  void (*compare)(LooseWord* out, size_t lanes, const double* a, size_t stepA, const double* b, size_t stepB,
                  unsigned table);
};

struct Kernels : LaneKernels {
  RowKernels rows;
  VectorKernels wide;
  // For one amplitude at a time.
  VectorKernels narrow;

  const VectorKernels& fitting(size_t parts) const { return parts >= wide.width ? wide : narrow; }
};

const Kernels& baselineKernels();
const Kernels& avx2Kernels();
const Kernels& avx512Kernels();

// The processor must have the instruction set.
const Kernels& kernelsFor(InstructionSet set);

}  // namespace ketvm::stabilizer
