// The entry points that draw for many shots at once. vm/stabilizer/sampling.ts describes them.
#include <algorithm>
#include <cstring>

#include "../stabilizer/kernels.h"
#include "arguments.h"
#include "entry_points.h"

namespace ketvm::stabilizer {
namespace {

constexpr size_t kChunkLanes = 64 * kChunkWords;

Napi::Value fillKeys(const Info& info) {
  const Kernels& kernels = kernelsFor(instructionSetArgument(info, 0));
  const uint64_t seed = integerArgument(info, 1, 0, kMostSafeInteger, "seed");
  const uint64_t firstShot = integerArgument(info, 2, 0, kMostSafeInteger, "shot number");
  const Span<uint32_t> keys = arrayArgument<uint32_t>(info, 3);
  uint32_t first[kChunkLanes], second[kChunkLanes];
  for (size_t start = 0; start < keys.length / 2; start += kChunkLanes) {
    const size_t count = std::min(kChunkLanes, keys.length / 2 - start);
    kernels.makeKeys(seed, firstShot + start, count, first, second);
    for (size_t i = 0; i < count; i++) {
      keys.data[2 * (start + i)] = first[i];
      keys.data[2 * (start + i) + 1] = second[i];
    }
  }
  return info.Env().Undefined();
}

Napi::Value descend(const Info& info) {
  const Kernels& kernels = kernelsFor(instructionSetArgument(info, 0));
  const Span<uint32_t> keys = arrayArgument<uint32_t>(info, 1);
  const uint64_t counter = integerArgument(info, 2, 0, kMostSafeInteger, "count of draws");
  const Span<uint32_t> nodes = arrayArgument<uint32_t>(info, 3);
  const Span<double> probabilities = arrayArgument<double>(info, 4);
  const Span<uint32_t> row = arrayArgument<uint32_t>(info, 5);
  if (keys.length < 2 * nodes.length || row.length < (nodes.length + kChunkLanes - 1) / kChunkLanes * 2 * kChunkWords) {
    throw invalid("The keys and the row must cover every lane.");
  }
  alignas(64) uint32_t first[kChunkLanes] = {}, second[kChunkLanes] = {}, bounds[kChunkLanes] = {};
  alignas(64) Word mask[kChunkWords], ones[kChunkWords];
  double odds[kChunkLanes];
  std::fill_n(mask, kChunkWords, ~Word{0});
  const Run run = {0, kChunkWords};
  for (size_t start = 0; start < nodes.length; start += kChunkLanes) {
    const size_t count = std::min(kChunkLanes, nodes.length - start);
    uint32_t* node = nodes.data + start;
    for (size_t i = 0; i < count; i++) {
      const bool idle = node[i] >> 31;
      if (!idle && node[i] >= probabilities.length) throw invalid("A node has no probability.");
      odds[i] = idle ? 0 : probabilities.data[node[i]];
    }
    std::fill(odds + count, odds + kChunkLanes, 0);
    std::transform(odds, odds + kChunkLanes, bounds, boundOf);
    for (size_t i = 0; i < count; i++) {
      first[i] = keys.data[2 * (start + i)];
      second[i] = keys.data[2 * (start + i) + 1];
    }
    const DrawCounts counts = {counter, nullptr, outerSalt(kMain, counter)};
    if (!kernels.markBelow({first, second}, counts, bounds, 1, {mask, &run, &run + 1, true}, ones)) {
      std::fill_n(ones, kChunkWords, 0);
      for (size_t i = 0; i < count; i++) {
        ones[i / 64] |= Word{uniform({first[i], second[i]}, kMain, counter) < odds[i]} << (i % 64);
      }
    }
    for (size_t i = 0; i < count; i++) node[i] += node[i] >> 31 ? 0 : node[i] + ((ones[i / 64] >> (i % 64)) & 1);
    std::memcpy(row.data + start / 32, ones, sizeof ones);
  }
  return info.Env().Undefined();
}

const EntryPoints kEntryPoints([](Napi::Env, Napi::Object exports) {
  addFunction<fillKeys>(exports, "fillKeys");
  addFunction<descend>(exports, "descend");
});

}  // namespace
}  // namespace ketvm::stabilizer
