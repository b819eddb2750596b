"""Finds Node.js. The build reads this file too, so it imports nothing of the package."""

from __future__ import annotations

import os
import subprocess
import sys

OLDEST = 20


def candidates() -> list[str]:
    """KETVM_NODE alone if it is set. Otherwise that of Python's conda environment, active or not, then the PATH's."""
    if chosen := os.environ.get("KETVM_NODE"):
        return [chosen]
    prefixes = [sys.prefix, sys.base_prefix, os.environ.get("CONDA_PREFIX", "")]
    conda = [os.path.join(it, "bin") for it in prefixes if it and os.path.isdir(os.path.join(it, "conda-meta"))]
    paths = (os.path.abspath(os.path.join(folder, "node")) for folder in [*conda, *os.get_exec_path()] if folder)
    return list(dict.fromkeys(path for path in paths if os.path.isfile(path) and os.access(path, os.X_OK)))


def version_of(node: str) -> str | None:
    try:
        done = subprocess.run([node, "--version"], capture_output=True, text=True, timeout=20, check=True)
    except (OSError, subprocess.SubprocessError):
        return None
    return done.stdout.strip().removeprefix("v")


def is_new_enough(version: str | None) -> bool:
    major = (version or "").partition(".")[0]
    return major.isdecimal() and int(major) >= OLDEST


def advice() -> str:
    """One line, for when no candidate will do."""
    first = next(iter(candidates()), None)
    version = first and version_of(first)
    found = f"{first} is {version}" if version else f"{first} does not run" if first else "there is none on the PATH"
    return (
        f"ketvm needs Node.js {OLDEST} or later, but {found}: "
        "install it from https://nodejs.org, or with 'conda install -c conda-forge nodejs'."
    )
