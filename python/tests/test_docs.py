"""Runs the `python` blocks of the manual. A `text` block after one is what it prints."""

import re
import shutil

import pytest

from conftest import ROOT

PAGES = [ROOT / "README.md", ROOT / "docs/python.md"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_give_what_the_page_shows(page, python, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    shutil.copytree(ROOT / "bench/workloads", tmp_path / "bench/workloads")
    blocks = re.findall(r'^```(\w*)(?: title="(.+?)")?\n(.*?)^```$', page.read_text("utf-8"), re.MULTILINE | re.DOTALL)
    files = {title: text for _, title, text in blocks if title}
    scripts = [
        (text, after) for (kind, _, text), after in zip(blocks, [*blocks[1:], ("",)], strict=True) if kind == "python"
    ]
    for script, after in scripts:
        said = python(script, files=files, arguments=["-m", "ketvm", "host.py"])
        assert after[0] != "text" or said == after[2]
