"""Notebooks, in a real Jupyter kernel."""

import nbformat
from nbclient import NotebookClient

from conftest import ROOT

EXAMPLES = ROOT / "examples"


def outputs_of(notebook, **options):
    NotebookClient(
        notebook, timeout=300, startup_timeout=300, resources={"metadata": {"path": EXAMPLES}}, **options
    ).execute()
    return [cell.outputs for cell in notebook.cells if cell.cell_type == "code"]


def test_the_example():
    _, _, (state, value), (noisy,), (counted,), (frame,) = outputs_of(nbformat.read(EXAMPLES / "notebook.ipynb", 4))
    assert "|111⟩</td><td>0.5000+0.5000𝑖" in state.data["text/html"]
    assert value.data["text/plain"] in ("[Zero, Zero, Zero]", "[One, One, One]")
    assert "[One, Zero, One]" in noisy.data["text/html"] and "<svg" in noisy.data["text/html"]
    assert "(One, One)" in counted.data["text/html"] and "<svg" in counted.data["text/html"]
    assert "3.141593" in frame.data["text/html"]


def test_errors_and_progress():
    cells = [
        "from ketvm import qsharp",
        '%%qsharp\nlet n = 1;\nfail "wrong";',
        "%%qsharp\nn + 1",
        "import ketvm._progress as p; p._QUIET_SECONDS = 0; p.ProgressBar.clear = lambda _: None",
        "_ = qsharp.run('1', 1000)",
    ]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells])
    _, (error,), (value,), _, (progress,) = outputs_of(notebook, allow_errors=True)
    assert error.traceback[0] == "program failed: wrong" and ":2:1" in error.traceback[1]
    assert value.data["text/plain"] == "2"
    assert "<progress" in progress.data["text/html"]
