// Tests of the native engine, without Node. scripts/test-native.sh builds and runs them.
#include <cstdio>
#include <cstdlib>

#include "../dense/options.h"
#include "check.h"

int main(int argc, char** argv) {
  try {
    const int effort = argc > 1 ? std::atoi(argv[1]) : 1;
    ketvm::tests::testStores(effort);
    ketvm::tests::testRandomPrograms(effort);
    ketvm::tests::testStabilizer(effort);
    ketvm::tests::testLimits();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "FAILED: %s\n", error.what());
    return 1;
  }
  std::printf("The native engine passed, with instruction sets up to %s.\n", nameOf(ketvm::bestInstructionSet()));
  return 0;
}
