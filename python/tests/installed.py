"""Uses each part of an installed package that needs a file or an npm package. scripts/check-python.mjs runs it."""

import sys
from pathlib import Path

import qsharp

import ketvm

assert ketvm.__file__.startswith(sys.prefix)

program = ketvm.compile(sources="operation Main(n : Int) : Int { use qs = Qubit[n]; X(qs[0]); MeasureInteger(qs) }")
assert program.run(args={"n": 2}, shots=5).counts == {"1": 5}

Path("points.csv").write_text("n\n1\n2\n")
assert [row.n for row in program.sweep(points="points.csv", plot="plot.svg", out="sweep.jsonl")] == [1, 2]
assert "<svg" in Path("plot.svg").read_text()

slow = ketvm.compile(snippet="mutable sum = 0.0; for _ in 1..20000 { sum += DrawRandomDouble(0.0, 1.0); } sum > 0.0")
assert slow.run(shots=2000, threads=2).counts == {"true": 2000}

Path("old.qs").write_text("namespace Old { function Main() : Int { return 3; } }")
Path("old.csproj").write_text('<Project Sdk="Microsoft.Quantum.Sdk/0.28.302812"></Project>')
assert ketvm.compile("old.csproj").run().value == 3

assert ketvm.compile(sources={"one.qasm": "qubit q; U(pi, 0, 0) q; bit b = measure q;"}).run().value == 1
assert qsharp.eval("1 + 2") == 3
assert qsharp.get_available_operations() == ["Old.Main"]
print(ketvm.info().backend)
