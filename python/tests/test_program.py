import json
import math
import pickle
from collections import Counter

import numpy
import pandas
import pytest

import ketvm
from conftest import ROOT, command_line


def test_a_seed_gives_the_shots_of_the_command_line():
    path = ROOT / "examples/bell.qs"
    expected = json.loads(command_line("run", path, "--shots", "1000", "--seed", "7", "--format", "json"))
    result = ketvm.compile(path).run(shots=1000, seed=7, max_memory="1G")
    assert (result.counts, result.seed, result["shots"]) == (expected["counts"], 7, 1000)


def test_shots_come_in_order_and_agree_with_the_counts(bell):
    shots = list(bell.shots(shots=50, seed=3))
    assert [shot.shot for shot in shots] == list(range(50))
    counts = bell.run(shots=50, seed=3).counts
    assert Counter(shot.value for shot in shots) == {(0, 0): counts["(Zero, Zero)"], (1, 1): counts["(One, One)"]}


def test_streams_can_be_interleaved_and_dropped(bell):
    endless, other = bell.shots(shots=10**12, seed=1), bell.shots(shots=3, seed=1)
    assert [next(endless) for _ in range(3)] == list(other)
    endless.close()
    assert bell.run().shots == 1


def test_exact_probabilities(bell):
    result = bell.run("Tilt", args={"angle": 1}, exact=True, progress=True)
    assert result.probabilities["One"] == pytest.approx(math.sin(0.5) ** 2)
    assert result.counts is None


def test_states_and_matrices_are_arrays():
    code = "use qs = Qubit[2]; within { H(qs[0]); S(qs[0]); } apply { DumpMachine(); }"
    result = ketvm.compile(snippet=code + 'DumpOperation(1, qs => Y(qs[0])); Message("hi");').run()
    (state,) = result.dumps
    assert (state.qubits, state.labels) == (2, ["00", "10"])
    assert state.vector() == pytest.approx(numpy.array([1, 0, 1j, 0]) / math.sqrt(2))
    assert state.expectation("YZ") == pytest.approx(1)
    assert result.output[0].state == state
    assert result.output[1].matrix == pytest.approx(numpy.array([[0, -1j], [1j, 0]]))
    assert result.output[2].message == "hi"
    assert pickle.loads(pickle.dumps(result)).dumps == [state]


def test_a_compile_error_has_its_place():
    with pytest.raises(ketvm.CompileError, match=r"a\.qs:2:3: error\[UnknownName\]") as caught:
        ketvm.compile(sources={"a.qs": "function Main() : Int {\n  nope }"})
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.path, error.line, error.column, error.diagnostics[0].code) == ("a.qs", 2, 3, "UnknownName")


def test_failures_are_counted_and_raised_when_there_is_nothing_else():
    source = 'operation Main(p : Double) : Unit {\n if Std.Random.DrawRandomBool(p) { fail "no"; } }'
    program = ketvm.compile(sources={"a.qs": source})
    (failure,) = program.run(args={"p": 0.5}, shots=100, seed=1).failures
    assert failure.count == sum(shot.error == "no" for shot in program.shots(args={"p": 0.5}, shots=100, seed=1))
    for call in (program.run, program.trace):
        with pytest.raises(ketvm.EvaluationError, match=r"no\n +at .*Main \(a\.qs:2:") as caught:
            call(args={"p": 1})
        assert (caught.value.line, caught.value.failure.code) == (2, "Fail")


def test_usage_errors_speak_python(bell):
    with pytest.raises(ketvm.UsageError, match="'max_memroy' does not apply.*max_memory"):
        bell.run(max_memroy=1)
    with pytest.raises(ValueError, match=r'args=\{"angle"'):
        bell.run("Tilt")
    with pytest.raises(ketvm.UsageError, match="nowhere.qs"):
        ketvm.compile("nowhere.qs")


def test_a_timeout_keeps_what_had_finished(bell):
    with pytest.raises(ketvm.StoppedError) as caught:
        bell.run("Forever", timeout=0.2)
    assert (caught.value.reason, caught.value.partial.shots) == ("timeout", 0)


def test_paths_follow_the_working_directory(tmp_path, monkeypatch):
    for number in (1, 2):
        folder = tmp_path / f"folder {number}"
        folder.mkdir()
        (folder / "main.qs").write_text(f"function Main() : Int {{ {number} }}")
        monkeypatch.chdir(folder)
        assert ketvm.compile("main.qs").run().value == number


HOSTED = """
function Twice(n : BigInt, pair : (Int, Double)) : BigInt { body intrinsic; }
operation Pulse(q : Qubit) : Unit is Adj + Ctl { body intrinsic; }
function Main() : BigInt { Twice(2L ^ 80, (1, 2.0)) }
operation Pulses() : Unit { use (c, q) = (Qubit(), Qubit()); Pulse(q); Controlled Adjoint Pulse([c], q); }
"""


def test_python_functions_as_intrinsics():
    program, heard = ketvm.compile(sources=HOSTED), []
    assert program.run(intrinsics={"Twice": lambda n, pair: heard.append(pair) or 2 * n}).value == 2**81
    assert [shot.value for shot in program.shots(shots=2, intrinsics={"Twice": lambda *_: numpy.int64(4)})] == [4, 4]
    program.run("Pulses", intrinsics={"Pulse": lambda q, **functors: heard.append((q, functors))})
    assert repr(heard) == repr([(1, 2.0), (1, {}), (1, {"adjoint": True, "controls": [0]})])


def test_what_an_intrinsic_raises_fails_the_shot():
    program = ketvm.compile(sources=HOSTED)
    with pytest.raises(ketvm.EvaluationError, match="ZeroDivisionError"):
        program.run(intrinsics={"Twice": lambda *_: 1 // 0})
    with pytest.raises(ketvm.EvaluationError, match="cannot call ketvm"):
        program.run(intrinsics={"Twice": lambda *_: ketvm.info()})


def test_what_a_listener_raises_ends_the_call(bell):
    def refuse(output):
        raise EOFError(output.message)

    with pytest.raises(EOFError, match="started"):
        bell.run("Forever", on_output=refuse)
    assert bell.run(shots=2).shots == 2


def test_sweep_rows_make_a_data_frame(bell, tmp_path):
    options = {"grid": {"angle": numpy.array([0, math.pi])}, "shots": 20, "seed": 1}
    frame = pandas.DataFrame(bell.sweep("Tilt", out=tmp_path / "rows.jsonl", **options))
    assert frame[["point", "angle", "mean"]].values.tolist() == [[0, 0, 0], [1, math.pi, 1]]
    assert frame["counts"][1] == {"One": 20}
    assert [row.mean for row in ketvm.merge(tmp_path / "rows.jsonl")] == [0, 1]
    assert [row.mean for row in bell.sweep("Tilt", points=frame[["angle"]], exact=True)] == pytest.approx([0, 1])


def test_a_parameter_cannot_hide_a_field_of_a_row():
    program = ketvm.compile(sources="function Main(mean : BigInt) : Int { 5 }")
    (row,) = program.sweep(grid={"mean": [2**70]})
    assert (row.mean, row["args.mean"], row.args) == (5, 2**70, {"mean": 2**70})


def test_a_dropped_sweep_lets_go_of_its_file(bell, tmp_path):
    options = {"grid": {"angle": range(5)}, "seed": 1, "out": tmp_path / "rows.jsonl"}
    for _ in bell.sweep("Tilt", **options):
        break
    assert len(list(bell.sweep("Tilt", **options))) == 5


def test_trace_and_tests(bell):
    trace = bell.trace(qasm=True)
    assert (trace.counts["CX"], trace.t_count, trace["tCount"], "OPENQASM" in trace.qasm) == (1, 0, 0, True)
    report = ketvm.compile(sources='@Test() function A() : Unit {} @Test() function B() : Unit { fail "b" }').test()
    assert [(test.status, test.message) for test in report.tests] == [("passed", ""), ("failed", "b")]


def test_a_circuit_file(tmp_path):
    (tmp_path / "flip.qasm").write_text('include "stdgates.inc"; qubit[2] q; x q[1]; bit[2] c = measure q;')
    assert ketvm.compile(tmp_path / "flip.qasm").run().value == [0, 1]


def test_progress_is_drawn_and_cleared(bell, capsys, monkeypatch):
    monkeypatch.setattr("ketvm._progress._QUIET_SECONDS", 0)
    bell.run(shots=1000)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    bell.run(shots=1000)
    drawn = capsys.readouterr().err
    assert "of 1,000 shots" in drawn and drawn.endswith("\r\x1b[K")


def test_a_histogram_keeps_text_as_text():
    html = ketvm.compile(snippet='"<script>"').run(shots=3)._repr_html_()
    assert "&lt;script&gt;" in html and "<script>" not in html and "<svg" in html


def test_energies_and_gradients_are_arrays():
    source = "operation Prepare(angles : Double[], qs : Qubit[]) : Unit { Ry(angles[0], qs[0]); Ry(angles[1], qs[1]); }"
    angles = numpy.array([0.3, 0.0])
    energy = ketvm.compile(sources=source).observe(
        "Prepare",
        qubits=2,
        args={"angles": angles},
        gradient="angles",
        hamiltonian=[(2, "Z0"), (numpy.float64(1), "Z1")],
    )
    assert energy.value == pytest.approx(2 * math.cos(0.3) + 1)
    assert isinstance(energy.gradient, numpy.ndarray)
    assert energy.gradient == pytest.approx([-2 * math.sin(0.3), 0])
    assert energy.terms == pytest.approx(numpy.cos(angles))


def test_counts_are_exact_however_large():
    code = "use q = Qubit(); within { Std.ResourceEstimation.RepeatEstimates(2 ^ 60 + 1); } apply { T(q); }"
    counts = ketvm.compile(snippet=code).count()
    assert (counts.t_count, counts["numQubits"]) == (2**60 + 1, 1)


def test_a_notice_is_a_warning(bell):
    with pytest.warns(RuntimeWarning, match="ignored"):
        bell.run(shots=5, shot=1, seed=1)
