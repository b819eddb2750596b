"""States, matrices and histograms as HTML. There is no script and no style sheet, so they survive any viewer."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice

_MOST_ROWS = 64
_BAR_WIDTH = 200
_COLOUR = "#4269d0"


def complex_text(number: complex) -> str:
    """As the QDK prints it."""
    real, imaginary = round(number.real, 4), round(number.imag, 4)
    return f"{'−' if real < 0 else ''}{abs(real):.4f}{'−' if imaginary < 0 else '+'}{abs(imaginary):.4f}𝑖"


def state_table(amplitudes: Iterable[tuple[str, complex]], count: int) -> str:
    rows = [
        [f"|{label}⟩", complex_text(it), f"{abs(it) ** 2:.4%}", _bar(abs(it) ** 2), _dial(cmath.phase(it))]
        for label, it in islice(amplitudes, _MOST_ROWS)
    ]
    return _table(["Basis state", "Amplitude", "Probability", "", "Phase"], rows, count)


def matrix_table(matrix: Sequence[Sequence[complex]]) -> str:
    return _table([], [[complex_text(it) for it in row[:_MOST_ROWS]] for row in matrix[:_MOST_ROWS]], len(matrix))


def histogram(weights: Sequence[tuple[str, float]]) -> str:
    """Of many values, it shows the most frequent."""
    total = sum(weight for _, weight in weights) or 1
    shown = weights if len(weights) <= _MOST_ROWS else sorted(weights, key=lambda it: -it[1])[:_MOST_ROWS]
    tallest = max((weight for _, weight in shown), default=1) or 1
    is_counted = all(isinstance(weight, int) for _, weight in weights) and total > 1
    rows = [
        [
            f"<code>{escape(value)}</code>",
            *[f"{weight:,}"] * is_counted,
            f"{weight / total:.2%}",
            _bar(weight / tallest),
        ]
        for value, weight in shown
    ]
    return _table(["Value", *["Shots"] * is_counted, "Share", ""], rows, len(weights))


def _bar(fraction: float) -> str:
    bar = f'<rect width="{_BAR_WIDTH * fraction:.1f}" height="12" fill="{_COLOUR}"/>'
    return f'<svg width="{_BAR_WIDTH}" height="12">{bar}</svg>'


def _dial(angle: float) -> str:
    hand = f'<line x1="8" y1="8" x2="{8 + 7 * math.cos(angle):.1f}" y2="{8 - 7 * math.sin(angle):.1f}"/>'
    dial = f'<svg width="16" height="16" fill="none" stroke="{_COLOUR}"><circle cx="8" cy="8" r="7"/>{hand}</svg>'
    return f"{angle:.4f} {dial}"


def _table(headings: Sequence[str], rows: Sequence[Sequence[str]], count: int) -> str:
    head = "".join(f"<th>{heading}</th>" for heading in headings)
    body = "".join("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in rows)
    rest = f"<p>{count - len(rows):,} more rows are not shown.</p>" if count > len(rows) else ""
    # Without the classes, a notebook takes the text between two dollar signs for a formula.
    return f'<table class="tex2jax_ignore mathjax_ignore"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>{rest}'
