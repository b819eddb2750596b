import os
import signal
import subprocess
import sys
import textwrap
import threading
import time
from pathlib import Path

import pytest

import ketvm
from ketvm._connection import connection

ROOT = Path(__file__).parents[2]

BELL = """
operation Main() : (Result, Result) {
    use (left, right) = (Qubit(), Qubit());
    H(left);
    CNOT(left, right);
    (MResetZ(left), MResetZ(right))
}
operation Tilt(angle : Double) : Result { use q = Qubit(); Ry(angle, q); MResetZ(q) }
function Forever() : Unit { Message("started"); while true {} }
"""


@pytest.fixture(scope="session")
def bell():
    return ketvm.compile(sources={"bell.qs": BELL})


@pytest.fixture
def python(tmp_path):
    """Runs a script in a new interpreter, in a folder with the given files, and gives what it prints."""

    def run(script, *, files=None, arguments=("host.py",), env=None, status=0):
        for name, text in {"host.py": textwrap.dedent(script), **(files or {})}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text, encoding="utf-8")
        done = subprocess.run(
            [sys.executable, *arguments],
            cwd=tmp_path,
            env=os.environ | (env or {}),
            capture_output=True,
            text=True,
            timeout=300,
            check=False,
        )
        assert done.returncode == status, done.stderr
        return done.stdout if status == 0 else done.stderr

    return run


def command_line(*words):
    return subprocess.run(["node", ROOT / "bin/ketvm.js", *words], capture_output=True, check=True).stdout


def press_ctrl_c(*_):
    threading.Timer(0.05, signal.pthread_kill, [threading.main_thread().ident, signal.SIGINT]).start()


def child_pid():
    return connection.in_turn(lambda child: child.process.pid)


def has_ended(pid):
    """Waits for it. A process that nobody has collected has ended too."""
    for _ in range(1200):
        state = subprocess.run(
            ["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True, check=False
        ).stdout
        if not state.strip() or state.startswith("Z"):
            return True
        time.sleep(0.05)
    return False
