#!/bin/sh
# Builds the driver that times the dense engine without Node, and runs it with these arguments. With none, it reports
# the share of the machine's memory bandwidth and FMA rate that the engine reaches.
set -e
cd "$(dirname "$0")/../.."
make -s -j2 -f native/tests/Makefile OUT=build/bench-native SOURCES='bench/native/*.cc' FLAGS=-O3
[ $# -gt 0 ] || set -- machine single machine
exec build/bench-native/program "$@"
