"""The calls of the modern `qsharp` and `qdk` packages."""

import math
import pickle

import numpy
import pytest

import ketvm
from ketvm import qsharp
from ketvm.qsharp import Pauli, Result, code, openqasm

COINS = "{ use qs = Qubit[24]; ApplyToEach(H, qs); (MResetEachZ(qs), Std.Random.DrawRandomInt(0, 1000000)) }"


@pytest.fixture(autouse=True)
def fresh_start():
    qsharp.init()


def test_values():
    value = qsharp.eval("struct Point { x : Double, p : Pauli } ((), [One], 2L ^ 70, new Point { x = 1., p = PauliY })")
    assert repr(value) == f"(None, [One], {2**70}, Point(x=1.0, p=Pauli.Y))"
    assert pickle.loads(pickle.dumps(value)) == value
    assert qsharp.eval("Std.Math.Complex(1., -2.)") == 1 - 2j
    assert f"{Result.One} {Result.One:>4} {Result.One:d}" == "One  One 1" and Result.One == 1


def test_the_code_namespace():
    qsharp.eval("""namespace Shapes.Flat {
        struct Box { side : Double, tag : (String, Pauli) }
        function Grow(box : Box, by : Double[]) : Box { new Box { ...box, side = box.side + by[0] } }
    }""")
    from ketvm.qsharp.code.Shapes.Flat import Box, Grow

    text = '"); fail "'
    grown = Grow(Box(1, (text, Pauli.Z)), numpy.array([0.5]))
    assert (grown.side, grown.tag) == (1.5, (text, Pauli.Z))
    assert Grow({"side": 0, "tag": ["", Pauli.I]}, [2]).side == 2
    for wrong in [(grown, ["1"]), (grown,), ({"side": 1}, [1])]:
        with pytest.raises(TypeError):
            Grow(*wrong)
    qsharp.init()
    assert not hasattr(code, "Shapes")
    with pytest.raises(qsharp.QSharpError, match="disposed"):
        Grow(grown, [1])


def test_callables_as_arguments():
    qsharp.eval("function Twice(f : Int -> Int, n : Int) : Int { f(f(n)) } function Next(n : Int) : Int { n + 1 }")
    assert code.Twice(code.Next, 1) == 3
    assert qsharp.run(code.Twice, 2, qsharp.eval("n -> 10 * n"), 1) == [100, 100]


def test_a_project(tmp_path):
    with pytest.raises(qsharp.QSharpError, match="qsharp.json not found"):
        qsharp.init(project_root=tmp_path)
    (tmp_path / "src").mkdir()
    (tmp_path / "qsharp.json").write_text("{}")
    (tmp_path / "src/Lib.qs").write_text('function Size() : Int { Std.Core.ConfigValue("size", 0) }')
    qsharp.init(project_root=tmp_path, qdk_config={"size": 4})
    assert qsharp.eval("Lib.Size()") == code.Lib.Size() == 4


def test_each_shot_has_its_own_output_and_its_own_lists(capsys):
    entry = '{ use q = Qubit(); H(q); let r = M(q); Message($"{r}"); Std.Diagnostics.DumpMachine(); Reset(q); [r] }'
    shots = qsharp.run(entry, 20, seed=1, save_events=True)
    assert capsys.readouterr().out == ""
    assert all(shot["messages"] == [str(shot["result"][0])] for shot in shots)
    assert all(shot["dumps"][0].check_eq({shot["result"][0]: 1j}) for shot in shots)
    assert qsharp.run(entry, 20, seed=1) == [shot["result"] for shot in shots]
    assert capsys.readouterr().out == "".join(f"{event}\n" for shot in shots for event in shot["events"])
    for constant in ("[1]", "([1], 2)", "[[1]]"):
        first, second = qsharp.run(constant, 2)
        assert first == second and first is not second


def test_a_failed_shot_raises_with_its_place():
    qsharp.eval('operation Risky() : Unit {\n if Std.Random.DrawRandomBool(0.1) { fail "unlucky"; } }')
    for entry in ("Risky()", code.Risky):
        with pytest.raises(qsharp.QSharpError, match="unlucky") as caught:
            qsharp.run(entry, 500)
        assert caught.value.line == 2


def test_seeds():
    def draws(seed):
        qsharp.set_quantum_seed(seed)
        qsharp.set_classical_seed(seed)
        return [qsharp.eval(COINS), qsharp.eval(COINS), *qsharp.run(COINS, 2), *qsharp.run(COINS, 2)]

    first = draws(2**64 - 1)
    assert first == draws(2**64 - 1) and len(set(map(str, first))) == 6
    assert draws(None) != draws(None)


def test_pauli_noise():
    assert qsharp.run("{ use q = Qubit(); MResetZ(q) }", 2, noise=qsharp.BitFlipNoise(1)) == [Result.One] * 2
    with pytest.raises(ValueError, match="at most 1"):
        qsharp.PauliNoise(0.5, 0.5, 0.5)


def test_matrices_and_counts():
    half = round(math.sqrt(0.5), 6)
    assert qsharp.dump_operation("qs => { H(qs[0]); S(qs[0]); }", 1) == [[half, half], [half * 1j, -half * 1j]]
    qsharp.eval("operation Ts(n : Int) : Unit { use q = Qubit(); for _ in 1..n { T(q); } }")
    assert qsharp.logical_counts(code.Ts, 3)["tCount"] == qsharp.logical_counts("Ts(3)")["tCount"] == 3


def test_openqasm_text():
    source = "qubit[2] q; U(pi, 0, 0) q[0]; bit[2] c = measure q; int n = 3;"
    assert openqasm.run(source, 2) == [([Result.One, Result.Zero], 3)] * 2
    assert openqasm.run(source, 1, as_bitstring=True, output_semantics=qsharp.OutputSemantics.Qiskit) == ["01"]
    with pytest.raises(openqasm.QasmError, match="program.qasm:1:1"):
        openqasm.run("nope q;")


def test_what_ketvm_does_not_do_says_so():
    for call, reason in [(qsharp.compile, "QIR"), (qsharp.estimate, "physical"), (qsharp.azure.connect, "Azure")]:
        with pytest.raises(ketvm.UnsupportedError, match=reason):
            call("Main()")


def test_a_host_runs_unchanged_and_so_do_its_workers(python):
    script = """
        import multiprocessing, sys
        import qdk, qsharp, qsharp.azure
        from qdk import qsharp as same
        from qdk.openqasm import run
        from qsharp.utils import dump_operation
        from qsharp_widgets import Histogram

        qsharp.eval("namespace Lib { function Square(n : Int) : Int { n * n } }")
        from qdk.code.Lib import Square
        from qsharp.code import Lib

        if __name__ == "__main__":
            with multiprocessing.get_context("spawn").Pool(1) as pool:
                print(pool.map(Square, [2, 3]), Lib.Square is Square, same is qsharp, sys.argv, sys.flags.optimize)
            sys.exit(0)
    """
    said = python(script, arguments=["-Om", "ketvm", "host.py", "-m", "a b"])
    assert said == "[4, 9] True True ['host.py', '-m', 'a b'] 1\n"
    assert python("import qdk; print(qdk.__name__)", arguments=["-m", "ketvm", "-m", "host"]) == "ketvm.qsharp\n"
    assert "SCRIPT" in python("", arguments=["-m", "ketvm"], status=2)


def test_openqasm_as_a_callable(tmp_path):
    (tmp_path / "flip.inc").write_text("gate flip a { U(pi, 0, 0) a; }")
    source = 'include "flip.inc"; input int n; qubit q; flip q; output bit c; c = measure q; reset q;'
    openqasm.import_openqasm(source, name="Flip", search_path=tmp_path)
    assert qsharp.run("{ use q = Qubit(); Flip(1, q) }", 1) == [Result.One]
    openqasm.import_openqasm(source, program_type=qsharp.ProgramType.File, search_path=tmp_path)
    assert openqasm.run(code.qasm_import.program, 2, 5, as_bitstring=True) == "11"


def test_live_qubits(capsys):
    qsharp.eval("use (a, b) = (Qubit(), Qubit()); X(a);")
    qsharp.eval("Y(b); Std.Diagnostics.DumpMachine();")
    assert capsys.readouterr().out == "STATE:\n|11⟩: 0.0000+1.0000𝑖\n"
    assert qsharp.dump_machine().as_dense_state() == [0, 0, 0, 1j]
