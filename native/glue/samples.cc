// The entry point that turns a table of samples into rows. vm/sampling/transpose.ts describes it.
#include <algorithm>
#include <cstring>

#include "../sparse/bit_table.h"
#include "arguments.h"
#include "entry_points.h"

namespace ketvm {
namespace {

// A cache line of each row is transposed before the next.
constexpr size_t kTileWords = 8;

Napi::Value transposeBits(const Info& info) {
  const size_t stride = integerArgument(info, 1, 0, 1 << 26, "stride") * sizeof(uint32_t);
  const size_t shots = integerArgument(info, 2, 0, 1 << 30, "shots");
  const size_t width = integerArgument(info, 3, 0, 1 << 30, "width");
  const Span<uint32_t> table = arrayArgument<uint32_t>(info, 0);
  const Span<uint8_t> out = arrayArgument<uint8_t>(info, 4);
  const size_t words = (shots + 63) / 64, groups = (width + 7) / 8;
  if (words * sizeof(Word) > stride || table.length * sizeof(uint32_t) < uint64_t{64} * groups * stride) {
    throw invalid("The table is too small.");
  }
  if (out.length < uint64_t{shots} * width + sizeof(Word)) throw invalid("There is no room for the rows.");

  const auto* bytes = reinterpret_cast<const std::byte*>(table.data);
  Word squares[kTileWords][64];
  for (size_t tile = 0; tile < words; tile += kTileWords) {
    const size_t count = std::min(kTileWords, words - tile);
    for (size_t group = groups; group-- > 0;) {
      const std::byte* from = bytes + 64 * group * stride + tile * sizeof(Word);
      for (size_t row = 0; row < 64; ++row, from += stride) {
        for (size_t i = 0; i < count; ++i) std::memcpy(&squares[i][row], from + i * sizeof(Word), sizeof(Word));
      }
      for (size_t i = 0; i < count; ++i) {
        transpose(squares[i]);
        const size_t first = 64 * (tile + i), last = std::min<size_t>(64, shots - first);
        uint8_t* to = out.data + first * width + group * sizeof(Word);
        for (size_t shot = 0; shot < last; ++shot, to += width) std::memcpy(to, &squares[i][shot], sizeof(Word));
      }
    }
  }
  return info.Env().Undefined();
}

const EntryPoints kEntryPoints([](Napi::Env, Napi::Object exports) {
  addFunction<transposeBits>(exports, "transposeBits");
});

}  // namespace
}  // namespace ketvm
