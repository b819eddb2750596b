// The random numbers of vm/shots/random.ts.
#pragma once

#include <cstdint>

// Inlined, so that each set of kernels has them in its own instructions.
#define KETVM_PURE inline __attribute__((always_inline))

namespace ketvm::stabilizer {

enum Stream : uint32_t { kMain = 0, kFaultGap = 4, kFaultKind = 6 };

constexpr uint32_t kGolden = 0x9e3779b9;

struct Key {
  uint32_t first, second;
};

// All of `mix` that its top bit depends on.
KETVM_PURE constexpr uint32_t mixTop(uint32_t x) {
  x = (x ^ (x >> 16)) * 0x7feb352d;
  return (x ^ (x >> 15)) * 0x846ca68b;
}

KETVM_PURE constexpr uint32_t mix(uint32_t x) { return mixTop(x) ^ (mixTop(x) >> 16); }

KETVM_PURE constexpr uint32_t outerSalt(uint32_t stream, uint64_t counter) {
  return mix(8 * static_cast<uint32_t>(counter >> 32) + stream);
}

// What all the words of one counter share.
KETVM_PURE uint32_t innerHash(Key key, uint32_t counter) { return mix(key.first + counter * kGolden); }

KETVM_PURE double uniform(Key key, Stream stream, uint64_t counter) {
  const uint32_t inner = innerHash(key, static_cast<uint32_t>(counter));
  const uint32_t high = mix(inner ^ (key.second + outerSalt(stream, counter)));
  const uint32_t low = mix(inner ^ (key.second + outerSalt(stream + 1, counter)));
  // Only signed words have a conversion in every instruction set.
  return static_cast<int32_t>(high ^ 0x80000000) * 0x1p-32 + 0.5 + static_cast<int32_t>(low >> 11) * 0x1p-53;
}

KETVM_PURE void threefryRound(uint32_t& x, uint32_t& y, int rotation) {
  x += y;
  y = ((y << rotation) | (y >> (32 - rotation))) ^ x;
}

KETVM_PURE Key shotKey(uint64_t seed, uint32_t lowShot, uint32_t highShot) {
  const uint32_t low = static_cast<uint32_t>(seed), high = static_cast<uint32_t>(seed >> 32);
  const uint32_t schedule[] = {low, high, low ^ high ^ 0x1bd11bda};
  uint32_t x = lowShot + low, y = highShot + high;
#pragma GCC unroll 5
  for (uint32_t block = 1; block <= 5; block++) {
    const bool odd = block % 2 == 1;
    threefryRound(x, y, odd ? 13 : 17);
    threefryRound(x, y, odd ? 15 : 29);
    threefryRound(x, y, odd ? 26 : 16);
    threefryRound(x, y, odd ? 6 : 24);
    x += schedule[block % 3];
    y += schedule[(block + 1) % 3] + block;
  }
  return {x, y};
}

// A draw is below the probability if its high word is below this, and is not if the word is above.
inline uint32_t boundOf(double probability) {
  return probability >= 1 ? UINT32_MAX : probability > 0 ? static_cast<uint32_t>(probability * 0x1p32) : 0;
}

}  // namespace ketvm::stabilizer
