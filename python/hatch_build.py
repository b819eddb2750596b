"""Builds the TypeScript and the addon, and puts them in the wheel. A source archive gets their sources."""

from __future__ import annotations

import json
import os
import runpy
import subprocess
import sysconfig
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

SOURCES = ["bin", "frontend", "host", "library", "native", "scripts", "vm"]
SETTINGS = [".npmrc", "CMakeLists.txt", "LICENSE", "binding.gyp", "package-lock.json", "package.json", "tsconfig.json"]
ONLY_FOR_BUILDING = {"cmake-js", "node-addon-api"}
NEVER_RUN = (".map", ".ts", ".mts", ".cts", ".tsbuildinfo")
ADDON = "build/Release/ketvm.node"


class EngineHook(BuildHookInterface):  # type: ignore[type-arg, unused-ignore]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        here = Path(self.root)
        root = here / "engine" if (here / "engine").is_dir() else here.parent
        if not (root / "scripts" / "setup.mjs").exists():
            raise SystemExit("ketvm's python folder can be built only inside its repository.")
        if self.target_name == "sdist":
            build_data["force_include"].update({str(root / name): f"engine/{name}" for name in SOURCES + SETTINGS})
            return
        build_engine(here, root)
        if version == "editable":
            return
        files = engine_files(root)
        build_data["force_include"].update({str(it): f"ketvm/_engine/{it.relative_to(root)}" for it in files})
        if (root / ADDON).exists():
            # The addon is Node's, so it suits every Python.
            platform = sysconfig.get_platform().replace("universal2", os.uname().machine)
            build_data.update(pure_python=False, tag="py3-none-" + platform.replace("-", "_").replace(".", "_"))


def build_engine(here: Path, root: Path) -> None:
    finder = runpy.run_path(str(here / "src" / "ketvm" / "_node.py"))
    node = next((it for it in finder["candidates"]() if finder["is_new_enough"](finder["version_of"](it))), None)
    if node is None:
        raise SystemExit(finder["advice"]())
    path = os.pathsep.join([os.path.dirname(node), *os.get_exec_path()])
    if (
        subprocess.run([node, "scripts/setup.mjs"], cwd=root, env=os.environ | {"PATH": path}, check=False).returncode
        != 0
    ):
        raise SystemExit("ketvm's engine could not be built, as shown above.")


def engine_files(root: Path) -> Iterator[Path]:
    yield from (root / name for name in ["LICENSE", "package.json", ADDON] if (root / name).exists())
    yield from files_below(root / "bin")
    # The command's bundle never runs here, but a sweep file knows a build by it.
    yield from (it for it in files_below(root / "dist") if it.name != "cli.cache")
    for package in needed_packages(root):
        yield from files_below(package)


def files_below(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.iterdir()):
        if path.is_dir() and path.name != "node_modules":
            yield from files_below(path)
        elif path.is_file() and not path.name.endswith(NEVER_RUN):
            yield path


def needed_packages(root: Path) -> list[Path]:
    """The npm packages that ketvm may load as it runs, found as Node finds them."""
    found = [root]
    for package in found:
        manifest = json.loads((package / "package.json").read_text(encoding="utf-8"))
        for name in sorted(manifest.get("dependencies", {}).keys() - ONLY_FOR_BUILDING):
            places = (folder / "node_modules" / name for folder in [package, *package.parents])
            place = next(it for it in places if it.is_dir())
            if place not in found:
                found.append(place)
    return found[1:]
