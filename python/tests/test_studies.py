import subprocess
import sys
from pathlib import Path

SCRIPT = Path(__file__).parents[2] / "examples" / "surface.py"


def test_the_larger_surface_code_wins_only_below_the_threshold(tmp_path):
    options = ["--distances", "3", "5", "--p", "0.002", "0.015", "--shots", "10000", "--max-errors", "500"]
    done = subprocess.run([sys.executable, SCRIPT, *options], cwd=tmp_path, capture_output=True, text=True, check=True)
    rows = [line.split(",") for line in done.stdout.splitlines()[1:5]]
    rates = {(int(distance), float(p)): int(errors) / int(shots) for distance, p, errors, shots in rows}
    assert rates[5, 0.002] < rates[3, 0.002] < 0.01
    assert rates[5, 0.015] > rates[3, 0.015]
    assert "distance 5" in (tmp_path / "surface.svg").read_text(encoding="utf-8")
