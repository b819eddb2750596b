import multiprocessing
import os
import signal

import pytest

import ketvm
from conftest import child_pid, press_ctrl_c


def test_declarations_and_variables_last_and_outlive_failures():
    with ketvm.Session() as session:
        session.eval("function Twice(n : Int) : Int { 2 * n } mutable total = 2 ^ 60;")
        with pytest.raises(ketvm.CompileError):
            session.eval("total + true")
        with pytest.raises(ketvm.EvaluationError, match="stop") as caught:
            session.eval('total += 1;\nfail "stop";', path="cell.qs")
        assert (caught.value.path, caught.value.line) == ("cell.qs", 2)
        with pytest.raises(KeyboardInterrupt):
            session.eval('Message(""); while true {}', on_output=press_ctrl_c)
        assert session.eval("Twice(total)").value == 2**61 + 2
        assert session.program.run("Twice", args={"n": 4}).value == 8
        assert [variable.name for variable in session.variables()] == ["total"]


def test_callables_are_values():
    session = ketvm.Session(sources="function Apply(f : Int -> Int, r : Range) : Int { f(RangeEnd(r)) }")
    add = session.eval("let n = 3; x -> x + n").value
    assert add(1) == 4
    assert session.call("Apply", add, range(6)).value == 8


def test_qubits_last():
    session = ketvm.Session(seed=1)
    session.eval("use qs = Qubit[2]; H(qs[0]);")
    session.eval("CNOT(qs[0], qs[1]);")
    assert session.dump().labels == ["00", "11"]
    assert session.eval("M(qs[0]) == M(qs[1])").value is True


def kill_child():
    os.kill(pid := child_pid(), signal.SIGKILL)
    os.waitid(os.P_PID, pid, os.WEXITED | os.WNOWAIT)


def test_declarations_outlive_the_child_and_the_loss_of_variables_is_told():
    session = ketvm.Session()
    session.eval("function N() : Int { 1 }")
    old = session.callable("N")
    session.eval('import Std.Math.AbsI; function N() : Int { -2 } Message("once"); let kept = 1;')
    closure = session.eval("() -> 1").value
    kill_child()
    with pytest.warns(RuntimeWarning, match="not its variables"):
        assert session.eval("AbsI(N())").value == 2
    assert old() == 1
    with pytest.raises(ketvm.CompileError, match="kept"):
        session.eval("kept")
    with pytest.raises(ketvm.ProcessError, match="earlier process"):
        closure()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_fork_has_the_declarations():
    session = ketvm.Session()
    session.eval("function Code() : Int { 7 }")
    worker = multiprocessing.get_context("fork").Process(target=lambda: os._exit(session.eval("Code()").value))
    worker.start()
    worker.join()
    assert worker.exitcode == session.eval("Code()").value == 7
