import multiprocessing
import os
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import ketvm
from conftest import child_pid, has_ended, press_ctrl_c


def test_ctrl_c_ends_a_call_and_spares_the_child(bell):
    pid = child_pid()
    for _ in range(3):
        with pytest.raises(KeyboardInterrupt):
            bell.run("Forever", on_output=press_ctrl_c)
        assert bell.run(shots=10).shots == 10
    assert child_pid() == pid


def test_ctrl_c_keeps_the_shots_that_had_finished(bell, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr("ketvm._connection._PARTIAL_RESULT_SECONDS", 60)
    with pytest.raises(KeyboardInterrupt) as caught:
        bell.run(shots=10**12, on_progress=interrupt)
    assert sum(caught.value.partial.counts.values()) == caught.value.partial.shots > 0


def test_ctrl_c_in_a_flood_of_messages_or_of_intrinsic_calls():
    pid = child_pid()
    program = ketvm.compile(
        sources="""operation Ask() : Int { body intrinsic; }
        operation Asks() : Unit { while true { let _ = Ask(); } }
        function Says() : Unit { while true { Message("again"); } }"""
    )
    for entry in ["Says", "Asks"] * 2:
        with pytest.raises(KeyboardInterrupt):
            program.run(entry, on_seed=press_ctrl_c, on_output=lambda _: None, intrinsics={"Ask": lambda: 1})
        assert program.run("Ask()", intrinsics={"Ask": lambda: 5}).value == 5
    assert child_pid() == pid


def test_ctrl_c_without_the_addon(python):
    script = """
        import os, signal, ketvm
        program = ketvm.compile(snippet='Message("started"); while true {}')
        try:
            program.run(on_output=lambda _: os.kill(os.getpid(), signal.SIGINT))
        except KeyboardInterrupt:
            print(ketvm.info().backend, program.run("1 + 2").value)
    """
    assert python(script, env={"KETVM_ADDON": "/no/such/addon"}) == "ts 3\n"


def test_a_child_that_does_not_answer_is_replaced(bell, monkeypatch):
    monkeypatch.setattr("ketvm._connection._RECOVERY_SECONDS", 0.2)
    pid = child_pid()
    with pytest.raises(KeyboardInterrupt):
        bell.run("Forever", on_output=lambda _: (os.kill(pid, signal.SIGSTOP), press_ctrl_c()))
    assert bell.run().shots == 1
    assert has_ended(pid)


def test_a_death_is_an_exception_and_programs_outlive_it(tmp_path):
    path = tmp_path / "main.qs"
    path.write_text('function Main() : Int { 1 } function Forever() : Unit { Message(""); while true {} }')
    program, pid = ketvm.compile(path), child_pid()
    path.unlink()
    stream = program.sweep(points=[{}, {}])
    next(stream)
    with pytest.raises(ketvm.ProcessError, match="signal 9"):
        program.run("Forever", on_output=lambda _: os.kill(pid, signal.SIGKILL))
    assert program.run().value == 1
    with pytest.raises(ketvm.ProcessError, match="earlier process"):
        list(stream)

    os.kill(pid := child_pid(), signal.SIGKILL)
    os.waitid(os.P_PID, pid, os.WEXITED | os.WNOWAIT)
    assert program.run().value == 1


def test_a_busy_child_ends_with_a_killed_python():
    script = """if True:
        import ketvm
        from ketvm._connection import connection
        pid = connection.in_turn(lambda child: child.process.pid)
        ketvm.compile(snippet='Message(""); while true {}').run(on_output=lambda _: print(pid, flush=True))
    """
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as host:
        pid = int(host.stdout.readline())
        host.kill()
        assert has_ended(pid)


def test_threads_get_their_own_results(bell):
    def work(seed):
        return bell.run(shots=100, seed=seed).counts, [shot.value for shot in bell.shots(shots=5, seed=seed)]

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, range(40))) == list(map(work, range(40)))


def counts_of(program, seed):
    return program.run(shots=100, seed=seed).counts, child_pid()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_each_worker_of_a_pool_has_its_own_child(bell, method):
    expected, pid = counts_of(bell, 1)
    with multiprocessing.get_context(method).Pool(1) as pool:
        counts, their_pid = pool.apply(counts_of, (bell, 1))
        with pytest.raises(ketvm.CompileError, match="nope"):
            pool.apply(bell.run, ("nope + 1",))
    assert counts == expected and their_pid != pid and has_ended(their_pid)
    assert counts_of(bell, 1) == (expected, pid)


def fake_node(folder, script):
    folder.mkdir(exist_ok=True)
    (folder / "node").write_text(f"#!/bin/sh\n{script}\n")
    (folder / "node").chmod(0o755)
    return str(folder)


def test_a_missing_or_old_node_is_explained_in_one_line(python, tmp_path):
    script = "import ketvm\ntry: print(ketvm.info().backend != '')\nexcept ketvm.ProcessError as error: print(error)"
    old = fake_node(tmp_path / "old", '[ "$1" = --version ] && echo v12.22.0')
    for path, found in [(str(tmp_path), "there is none"), (old, "node is 12.22.0")]:
        (line,) = python(script, env={"PATH": path, "CONDA_PREFIX": ""}).splitlines()
        assert "Node.js 20 or later" in line and found in line and "conda install" in line
    assert python(script, env={"PATH": old + os.pathsep + os.environ["PATH"]}) == "True\n"

    (tmp_path / "conda-meta").mkdir()
    fake_node(tmp_path / "bin", f'exec "{shutil.which("node")}" "$@"')
    assert python(script, env={"PATH": old, "CONDA_PREFIX": str(tmp_path)}) == "True\n"
