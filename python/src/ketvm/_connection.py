"""Calls of the TypeScript API in the child process, one at a time.

A KeyboardInterrupt can come between any two lines, and so in the middle of a frame. The call is then given up: a thread
sends SIGINT, asks the child to write a random token, and skips all that comes before the token. The child lives on,
and with it every program and session. Only one that does not answer is ended.
"""

from __future__ import annotations

import atexit
import os
import select
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from . import _process, _wire
from ._failures import exception_for
from .errors import KetvmError, ProcessError, UsageError
from .results import converted

_PARTIAL_RESULT_SECONDS = 0.5
_RECOVERY_SECONDS = 5.0


class Listener(NamedTuple):
    """A function that the child does not wait for. What it raises ends the call."""

    hear: Callable[..., object]


class Handle:
    """An object in one child process. `members` describe it."""

    def __init__(self, child: Child, number: int, members: dict[str, Any]) -> None:
        self.child, self.number, self.members = child, number, members
        self.callbacks: dict[int, Any] = {}
        self._is_held = True

    def release(self) -> None:
        if self._is_held:
            self._is_held = False
            self.child.released.append(self.number)

    __del__ = release


class Remote:
    """Stands for an object in the child, and can make it again in a new one."""

    def _handle_in(self, child: Child) -> Handle:
        raise NotImplementedError


Target = Remote | Handle | _wire.Dump | None


class Child:
    def __init__(self) -> None:
        self.process = _process.start()
        self.released: list[int] = []
        self._cwd = ""
        self._callback_count = 0
        self._is_busy = False
        self._is_writing = False
        self._recovery: threading.Thread | None = None
        self._last_error: dict[str, Any] | None = None

    def call(self, target: Target, member: str, *args: object) -> Any:
        if isinstance(target, Remote):
            target = target._handle_in(self)
        callbacks: dict[int, Any] = {}
        request: dict[str, object] = {"member": member, "args": args}
        if target:
            request["target"] = target
        frame = self._frame(request, callbacks)
        try:
            self._is_busy = True
            self._send_housekeeping()
            self._write(frame)
            reply = self._await_reply(target.callbacks | callbacks if isinstance(target, Handle) else callbacks)
            self._is_busy = False
        except _PipeClosedError:
            death = self.process.explain_death()
            raise ProcessError(f"ketvm's Node.js process {death}. The next call starts a new one.") from None
        except BaseException as error:
            if self._recover(_PARTIAL_RESULT_SECONDS) and self._last_error and isinstance(error, KeyboardInterrupt):
                vars(error)["partial"] = converted(self._last_error.get("partial"))
            raise
        if "error" in reply:
            raise exception_for(reply["error"])
        value = reply.get("value")
        if isinstance(value, Handle):
            # A stream or a session goes on calling the functions that it was made with.
            value.callbacks = callbacks
        return value

    def is_usable(self) -> bool:
        if self._is_busy:
            self._recover(None)
        return not self._is_busy and self.process.is_alive

    def flush(self) -> None:
        if not self._is_busy:
            with suppress(_PipeClosedError, ValueError):
                self._is_busy = True
                self._send_housekeeping()
                self._is_busy = False

    def _frame(self, message: object, callbacks: dict[int, Any]) -> bytes:
        def identify(value: object) -> tuple[str, int] | None:
            if isinstance(value, Remote):
                value = value._handle_in(self)
            if isinstance(value, Handle):
                if value.child is not self:
                    raise ProcessError("This object belonged to an earlier process, or to the parent of this one.")
                return "remote", value.number
            if not isinstance(value, Listener) and not callable(value):
                return None
            self._callback_count += 1
            callbacks[self._callback_count] = value
            return "listener" if isinstance(value, Listener) else "function", self._callback_count

        return _wire.Encoder(identify).frame(message)

    def _send_housekeeping(self) -> None:
        try:
            cwd = os.getcwd()
        except OSError:
            cwd = self._cwd
        if self.released or cwd != self._cwd:
            # The collector may add to the list at any moment.
            release = [self.released.pop() for _ in range(len(self.released))]
            self._write(self._frame({"release": release, "cwd": cwd}, {}))
            self._cwd = cwd

    def _write(self, frame: bytes) -> None:
        # A pipe takes a short frame whole or not at all.
        self._is_writing = len(frame) > select.PIPE_BUF
        rest = memoryview(frame)
        try:
            while rest:
                rest = rest[self.process.requests.write(rest) :]
        except BrokenPipeError:
            raise _PipeClosedError from None
        self._is_writing = False

    def _read(self) -> dict[str, Any]:
        try:
            frame = _wire.read_frame(self.process.replies)
        except EOFError:
            raise _PipeClosedError from None
        return _wire.decode(frame, lambda number, members: Handle(self, number, members))

    def _await_reply(self, callbacks: dict[int, Any]) -> dict[str, Any]:
        while "callback" in (message := self._read()):
            callback = callbacks.get(message["callback"])
            if not message["isListener"]:
                self._write(self._answer(callback, message["args"]))
            elif callback:
                callback.hear(*message["args"])
        return message

    def _answer(self, function: Any, args: Sequence[object]) -> bytes:
        try:
            value = function(*args)
            return self._frame({} if value is None else {"value": value}, {})
        except Exception as error:  # noqa: BLE001 (it fails the shot)
            return self._frame({"error": f"{type(error).__name__}: {error}"}, {})

    def _recover(self, seconds: float | None) -> bool:
        """Waits so long for the child to give up its call, and says whether it has."""
        if not self.process.is_alive:
            return False
        if self._recovery is None or not self._recovery.is_alive():
            self._recovery = threading.Thread(target=self._resync, name="ketvm-recovery", daemon=True)
            self._recovery.start()
        # An interrupted `join` can mark a running thread as finished.
        deadline = time.monotonic() + (seconds or _RECOVERY_SECONDS + 1)
        while self._is_busy and self._recovery.is_alive() and time.monotonic() < deadline:
            time.sleep(0.002)
        return not self._is_busy

    def _resync(self) -> None:
        with suppress(_PipeClosedError, OSError, ValueError):
            if not self._is_writing and self._skip_to_token():
                self._write(self._frame({"recall": True}, {}))
                self._last_error = self._read().get("error")
                self._is_busy = False
                return
        self.process.end()

    def _skip_to_token(self) -> bool:
        token = os.urandom(16).hex().encode()
        self._write(self._frame({"resync": token.decode()}, {}))
        poll = select.poll()
        poll.register(self.process.replies, select.POLLIN)
        deadline, next_signal, tail = time.monotonic() + _RECOVERY_SECONDS, 0.0, b""
        while tail != token:
            if (now := time.monotonic()) > deadline:
                return False
            if now >= next_signal:
                # A signal that comes before the run has begun is lost, so it is sent again and again.
                self.process.interrupt()
                next_signal = now + 0.05
            if poll.poll(50):
                if not (chunk := self.process.replies.read(1 << 20)):
                    return False
                tail = (tail + chunk)[-len(token) :]
        return True


class _PipeClosedError(Exception):
    """Unlike EOFError and BrokenPipeError, it cannot have come from a user's listener."""


class _Connection:
    def __init__(self) -> None:
        self._child: Child | None = None
        self._lock = threading.RLock()
        self._is_calling = False

    def call(self, target: Target, member: str, *args: object) -> Any:
        """Calls a member of an object in the child, or of the API's module."""
        return self.in_turn(lambda child: child.call(target, member, *args))

    def in_turn(self, work: Callable[[Child], Any]) -> Any:
        with self._lock:
            if self._is_calling:
                raise UsageError("An intrinsic or a listener cannot call ketvm, which is waiting for it.")
            try:
                self._is_calling = True
                if self._child is None or not self._child.is_usable():
                    self.close()
                    self._child = Child()
                return work(self._child)
            except KetvmError as error:
                # The frames below this one say nothing about the user's mistake.
                raise error.with_traceback(None) from None
            finally:
                self._is_calling = False

    def items(self, stream: Handle) -> Iterator[Any]:
        """Those of an async iterator in the child."""
        try:
            while not (step := self.call(stream, "next"))["done"]:
                yield step["value"]
        finally:
            stream.release()
            self._flush(stream.child)

    def _flush(self, child: Child) -> None:
        """Lets a sweep close its file now. The collector may be the caller, so this waits for nobody."""
        if self._lock.acquire(blocking=False):
            try:
                if child is self._child and not self._is_calling:
                    self._is_calling = True
                    try:
                        child.flush()
                    finally:
                        self._is_calling = False
            finally:
                self._lock.release()

    def close(self) -> None:
        child, self._child = self._child, None
        if child:
            child.process.end()

    def forget(self) -> None:
        child, self._child, self._lock, self._is_calling = self._child, None, threading.RLock(), False
        if child:
            child.process.disown()


connection = _Connection()
atexit.register(connection.close)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=connection.forget)
