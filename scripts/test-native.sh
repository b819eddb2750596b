#!/bin/sh
# Builds and runs the dense engine's tests, without Node.
#
#   test-native.sh [plain|address|thread] [EFFORT]
#
# "address" adds AddressSanitizer and UBSan, and "thread" ThreadSanitizer. EFFORT multiplies the random programs.
set -e
cd "$(dirname "$0")/.."
mode=${1:-plain}
case $mode in
  plain) flags='-O3' ;;
  address) flags='-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS' ;;
  thread) flags='-O1 -g1 -fsanitize=thread' ;;
  *) echo 'usage: test-native.sh [plain|address|thread] [EFFORT]' >&2; exit 2 ;;
esac
make -s -j2 -f native/tests/Makefile OUT="build/test-native-$mode" SOURCES='native/tests/*.cc' FLAGS="$flags"
exec "build/test-native-$mode/program" "${2:-1}"
