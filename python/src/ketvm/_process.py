"""Starts and ends the Node.js process."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
from contextlib import suppress
from io import FileIO

from . import _node, _wire
from .errors import ProcessError

_HERE = os.path.dirname(os.path.abspath(__file__))
_PACKAGED = os.path.join(_HERE, "_engine")
IS_PACKAGED = os.path.isdir(_PACKAGED)
_ROOT = _PACKAGED if IS_PACKAGED else os.path.normpath(os.path.join(_HERE, "..", "..", ".."))
_SERVER = os.path.join(_ROOT, "bin", "python-server.js")


class Process:
    """The child with its pipes. It has a session of its own, so a terminal's Ctrl-C reaches only Python."""

    def __init__(self, node: str) -> None:
        their_input, requests = os.pipe()
        replies, their_output = os.pipe()
        errors, their_errors = os.pipe()
        self.requests, self.replies, self._errors = FileIO(requests, "w"), FileIO(replies), FileIO(errors)
        # Errors are read only after a death, so a full pipe must hold up neither side.
        os.set_blocking(errors, False)
        os.set_blocking(their_errors, False)
        _widen(replies)
        try:
            self._popen = subprocess.Popen(
                [node, _SERVER, str(their_input), str(their_output), str(os.getpid())],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=their_errors,
                pass_fds=(their_input, their_output),
                start_new_session=True,
            )
        except BaseException:
            self._close_pipes()
            raise
        finally:
            for descriptor in (their_input, their_output, their_errors):
                os.close(descriptor)
        self.pid = self._popen.pid

    @property
    def is_alive(self) -> bool:
        return self._popen.poll() is None

    def interrupt(self) -> None:
        if self.is_alive:
            with suppress(ProcessLookupError):
                os.kill(self.pid, signal.SIGINT)

    def end(self) -> None:
        if self.is_alive:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._popen.pid, signal.SIGKILL)
            self._popen.wait()
        self._close_pipes()

    def disown(self) -> None:
        """After a fork, the process is still the parent's."""
        self._popen.returncode = 0
        self._close_pipes()

    def explain_death(self) -> str:
        with suppress(subprocess.TimeoutExpired):
            self._popen.wait(2)
        said = b"" if self._errors.closed else self._errors.readall() or b""
        self.end()
        code = self._popen.returncode
        how = f"was ended by signal {-code} ({signal.strsignal(-code)})" if code < 0 else f"exited with code {code}"
        lines = said.decode(errors="replace").splitlines()
        if cause := next((line.strip() for line in lines if "error" in line.lower()), None):
            return f"{how}: {cause[:300]}"
        return f"{how}, perhaps for lack of memory" if code == -signal.SIGKILL else how

    def _close_pipes(self) -> None:
        for pipe in (self.requests, self.replies, self._errors):
            pipe.close()


def start() -> Process:
    """Tries each Node.js in turn. Asking for its version first would cost a second process."""
    if os.name != "posix":
        raise ProcessError("ketvm's Python package needs Linux or macOS. On Windows, use it inside WSL.")
    if not os.path.exists(os.path.join(_ROOT, "dist", "server.js")):
        raise ProcessError(f"This copy of ketvm is not built yet. Run 'npm install' in {_ROOT}.")
    for node in _node.candidates():
        try:
            process = Process(node)
        except (FileNotFoundError, PermissionError):
            continue
        try:
            greeting = _wire.decode(_wire.read_frame(process.replies), lambda *_: None)
        except EOFError:
            death = process.explain_death()
            if _node.is_new_enough(_node.version_of(node)):
                raise ProcessError(f"ketvm could not start: {node} {death}.") from None
            continue
        except BaseException:
            process.end()
            raise
        if _node.is_new_enough(greeting["node"]):
            process.pid = greeting["pid"]
            return process
        process.end()
    raise ProcessError(_node.advice())


def _widen(pipe: int) -> None:
    """Large arrays then cross with fewer switches between the processes."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 1 << 20)
