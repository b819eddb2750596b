#!/bin/sh
# Builds and runs the native engine's tests, without Node.
#
#   test-native.sh [plain|address|thread|arm64] [EFFORT]
#
# "address" adds AddressSanitizer and UBSan, and "thread" ThreadSanitizer. "arm64" cross-compiles, and runs under QEMU.
# EFFORT multiplies the random programs.
set -e
cd "$(dirname "$0")/.."

has() { command -v "$1" >/dev/null; }

install_arm64_tools() {
  has aarch64-linux-gnu-g++ && has qemu-aarch64 && return
  packages='g++-aarch64-linux-gnu qemu-user'
  sudo=$([ "$(id -u)" = 0 ] || echo 'sudo -n')
  echo "Installing $packages..." >&2
  has apt-get && $sudo apt-get update -qq &&
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $packages >/dev/null && return
  echo "The ARM64 tests did not run: they need the Debian packages $packages, which could not be installed." >&2
  exit 1
}

mode=${1:-plain}
compiler=${CXX:-c++}
runner=
case $mode in
  plain) flags='-O3' ;;
  address) flags='-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS' ;;
  thread)
    flags='-O1 -g1 -fsanitize=thread'
    # Older versions of ThreadSanitizer cannot start where addresses are as random as newer kernels make them.
    if setarch -R true 2>/dev/null; then runner='setarch -R'; fi
    ;;
  arm64)
    install_arm64_tools
    flags='-O3 -static -Wno-psabi' compiler=aarch64-linux-gnu-g++ runner=qemu-aarch64
    ;;
  *) echo 'usage: test-native.sh [plain|address|thread|arm64] [EFFORT]' >&2; exit 2 ;;
esac
make -s -j"$(getconf _NPROCESSORS_ONLN)" -f native/tests/Makefile CXX="$compiler" FLAGS="$flags" \
  OUT="build/test-native-$mode" SOURCES='native/tests/*.cc native/*.cc native/sparse/*.cc native/stabilizer/*.cc'
exec $runner "build/test-native-$mode/program" "${2:-1}"
