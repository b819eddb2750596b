"""Noise models and samples."""

import numpy
import pytest

import ketvm
from conftest import ROOT, command_line
from ketvm import qsharp
from ketvm.qsharp import Result, openqasm

DETECTORS = ROOT / "bench/workloads/detectors.qs"
FLIP = "operation Main() : Result { use q = Qubit(); X(q); MResetZ(q) }"


@pytest.mark.parametrize("detectors", [False, True])
def test_samples_are_those_of_the_command_line(detectors, monkeypatch):
    monkeypatch.setattr("ketvm._samples._CACHED_BYTES", 1000)
    words = ["sample", DETECTORS, "--entry", "Main(3, 2, 0.02)", "--shots", "300", "--seed", "5"]
    words += ["--detectors"] * detectors
    lines = command_line(*words, "--format", "01").decode().split()
    program, options = ketvm.compile(DETECTORS), {"shots": 300, "seed": 5, "detectors": detectors}
    bits = program.sample("Main(3, 2, 0.02)", **options)
    assert bits.dtype == bool and bits.any()
    assert bits.tolist() == [[digit == "1" for digit in line] for line in lines]
    packed = program.sample("Main(3, 2, 0.02)", bit_packed=True, **options)
    assert packed.tobytes() == command_line(*words, "--format", "b8")


def test_samples_in_several_batches():
    program, batches = ketvm.compile(snippet="use q = Qubit(); H(q); MResetZ(q)"), []
    options = {"shots": 2**20 + 5, "seed": 1}
    assert program.sample(on_rows=batches.append, **options).shape == (0, 1)
    assert len(batches) > 1
    assert numpy.array_equal(program.sample(**options), numpy.concatenate(batches))
    assert sum(map(numpy.count_nonzero, batches)) == program.run(**options).counts["One"]


def test_a_noise_model_is_a_dict():
    program = ketvm.compile(sources=FLIP)
    model = {"parameters": {"flipRate": 0.25}, "rules": [{"on": "x", "pauli": {"X": "flipRate"}}]}
    assert program.run(noise_model=model, exact=True).mean == pytest.approx(0.75)
    rows = program.sweep(noise_model=model, grid={"noise.flipRate": numpy.array([0.0, 1.0])}, shots=10)
    assert [(row["noise.flipRate"], row.mean) for row in rows] == [(0, 1), (1, 0)]

    decay = numpy.array([[[1, 0], [0, 0.6]], [[0, 0.8], [0, 0]]], complex)
    assert program.run(noise_model={"rules": [{"on": "x", "kraus": decay}]}, exact=True).mean == pytest.approx(0.36)


def test_the_noise_arguments_of_the_qdk():
    qsharp.init()
    assert openqasm.run("qubit q; bit c = measure q;", 2, qubit_loss=1) == [Result.Loss] * 2
    noise = qsharp.NoiseConfig()
    noise.cx.xl = 1
    noise.mz.set_bitflip(1)
    entry = "{ use qs = Qubit[4]; CNOT(qs[0], qs[1]); MResetEachZ(qs[...2]) + [M(qs[3])] }"
    assert qsharp.run(entry, 1, noise=noise) == [[Result.One, Result.Loss, Result.Zero, Result.One]]
    noise.cx.on_loss = qsharp.simulation.LossPolicy.PROPAGATE
    with pytest.raises(ketvm.UnsupportedError, match="loss policy"):
        qsharp.run(entry, 1, noise=noise)


def test_a_stim_circuit():
    program = ketvm.compile(sources={"flip.stim": "X_ERROR(1) 0\nM 0 1\nDETECTOR rec[-2]\nDETECTOR rec[-1]\n"})
    assert program.sample(shots=2, detectors=True).tolist() == [[True, False]] * 2
