"""The classic package's workspace: the .qs files below the working directory, and what `compile` has added."""

from __future__ import annotations

import os
import re
from contextlib import suppress

from .._connection import connection
from ..errors import CompileError
from ..session import Session
from ._classic_callables import IQSharpError, QSharpCallable
from ._types import NotProvidedError, raising
from ._unsupported import NO_QIR

# A virtual environment holds ketvm's own libraries.
_SKIPPED = ("bin", "obj", "node_modules", "site-packages")
_DECLARATIONS = re.compile(r"(\s|//.*\n)*(@|(open|namespace|operation|function|newtype|internal)\b)")


class Workspace:
    """It is compiled on first use, so a modern script never pays for it."""

    def __init__(self) -> None:
        self.root = os.getcwd()
        self.projects: list[str] = []
        self.snippets: list[str] = []
        self.from_files: list[str] = []
        self._callables: dict[str, QSharpCallable] = {}
        self._session: Session | None = None
        self._broken: dict[str, CompileError] = {}

    def files(self) -> list[str]:
        found = []
        for folder, folders, names in os.walk(self.root):
            folders[:] = sorted(it for it in folders if it not in _SKIPPED and it[0] != ".")
            found += [os.path.join(folder, name) for name in sorted(names) if name.endswith(".qs")]
        return found

    @property
    def is_loaded(self) -> bool:
        return self._session is not None

    @property
    def callables(self) -> dict[str, QSharpCallable]:
        self.load_once()
        return self._callables

    def load_once(self) -> Session:
        return self._session or self.load()

    def load(self) -> Session:
        with raising(IQSharpError):
            session = self._open()
            from_files = [it.name for it in session.callables()]
            for snippet in self.snippets:
                # One that relied on a declaration which has left the files goes with it.
                with suppress(CompileError):
                    session.eval(snippet)
        self._session, self.from_files = session, from_files
        newest = {it.name: it for it in session.callables()}
        self._callables = {name: self._callables.get(name) or QSharpCallable(it) for name, it in newest.items()}
        for name, callable in self._callables.items():
            callable._point_at(newest[name])
        return session

    def compile(self, code: str) -> list[QSharpCallable]:
        session, declared = self.load_once(), []
        with raising(IQSharpError):
            session._evaluate("eval", code, {}, lambda callables, _: declared.extend(callables))
        self.snippets.append(code)
        for callee in declared:
            self._callables.setdefault(callee.name, QSharpCallable(callee))._point_at(callee)
        return [self._callables[callee.name] for callee in declared]

    def _open(self) -> Session:
        self._broken = {}
        if any(name.endswith(".csproj") or name == "qsharp.json" for name in os.listdir(self.root)):
            return Session([self.root, *self.projects])
        paths = self.files() + self.projects
        while True:
            try:
                return Session(paths or None, dialect="classic")
            except CompileError as error:
                with suppress(CompileError):
                    return Session(paths)
                # A folder often holds unrelated programs. Those that compile stay usable.
                broken = {it.path for it in error.diagnostics if it.severity == "error"}
                if broken.isdisjoint(paths):
                    raise
                self._broken |= {path: error for path in paths if path in broken}
                paths = [path for path in paths if path not in broken]

    def check(self, namespace: str | None = None) -> None:
        """Raises the errors of a file that was left out: of any, or of one that has this namespace."""
        for path, error in self._broken.items():
            if namespace is None or mentions_namespace(path, namespace):
                with raising(IQSharpError):
                    raise error


def mentions_namespace(path: str, name: str) -> bool:
    try:
        with open(path, "rb") as file:
            # With its zero bytes gone, UTF-16 reads as well.
            text = file.read().replace(b"\0", b"").decode(errors="ignore")
    except OSError:
        return False
    return bool(re.search(rf"\bnamespace\s+{re.escape(name)}\b", text))


workspace = Workspace()


class _Packages(list[str]):
    def add(self, package_name: str) -> None:
        """Microsoft's libraries are built in, as far as ketvm has them."""
        if not package_name.lower().startswith("microsoft.quantum."):
            raise NotProvidedError(f"ketvm does not load NuGet packages, such as {package_name}.")
        self.append(package_name)


class _Projects(list[str]):
    def add(self, project_path: str) -> None:
        workspace.projects.append(os.path.abspath(project_path))
        try:
            workspace.load()
        except IQSharpError:
            workspace.projects.pop()
            raise
        self.append(project_path)


packages, projects = _Packages(), _Projects()


def compile(
    entry_expr: object = None, *args: object, code: str | None = None
) -> QSharpCallable | list[QSharpCallable] | None:
    """Declares classic Q#, and gives its callable, or a list of them. The modern call of this name, for QIR, fails."""
    text = code or entry_expr
    if args or not isinstance(text, str) or not _DECLARATIONS.match(text):
        raise NotProvidedError(NO_QIR)
    callables = workspace.compile(text)
    return callables[0] if len(callables) == 1 else callables or None


def reload() -> None:
    """Compiles the folder's files again. Callables that have been imported take their new meaning."""
    workspace.load()
    workspace.check()


def find(name: str) -> QSharpCallable:
    return workspace.callables[name]


def get_available_operations() -> list[str]:
    return sorted(workspace.callables)


def get_workspace_operations() -> list[str]:
    workspace.load_once()
    return sorted(workspace.from_files)


def get_available_operations_by_namespace() -> dict[str, list[str]]:
    by_namespace: dict[str, list[str]] = {}
    for namespace, _, name in (it.rpartition(".") for it in get_available_operations()):
        by_namespace.setdefault(namespace, []).append(name)
    return by_namespace


def component_versions() -> dict[str, str]:
    return {"ketvm": connection.call(None, "version")}
