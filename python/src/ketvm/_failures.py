"""The child's errors, and failed shots, as exceptions."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from . import errors
from ._names import snake_case
from .results import converted

_OWN_OPTIONS = re.compile(r", (signal|stopOnSigint|stopOnSigterm)\b")


def exception_for(description: dict[str, Any]) -> errors.KetvmError:
    kind, message = description.pop("kind", None), description.pop("message")
    if kind is None:
        return errors.KetvmError(f"Something went wrong inside ketvm: {description.get('stack', message)}")
    fields = converted({key: value for key, value in description.items() if key != "name"})
    if kind == "EvaluationError":
        return failed(fields["failure"], fields)
    error: errors.KetvmError = getattr(errors, kind)(_in_python_terms(message) if kind == "UsageError" else message)
    vars(error).update(fields)
    if first := next((it for it in fields.get("diagnostics", ()) if it["severity"] == "error"), None):
        error.path, error.line, error.column = first["path"], first["line"], first["column"]
    return error


def failed(failure: Mapping[str, Any], result: object) -> errors.EvaluationError:
    lines = [failure["message"]]
    for frame in failure["stack"]:
        place = " ({path}:{line}:{column})".format(**frame["place"]) if "place" in frame else ""
        lines.append(f"    {'' if frame['callable'].startswith('...') else 'at '}{frame['callable']}{place}")
    error = errors.EvaluationError("\n".join(lines))
    error.failure, error.result = failure, result
    if first := next((frame["place"] for frame in failure["stack"] if "place" in frame), None):
        error.path, error.line, error.column = first["path"], first["line"], first["column"]
    return error


def _in_python_terms(message: str) -> str:
    if message.startswith("The option '"):
        return re.sub(r"\b[a-z]+[A-Z]\w*", lambda name: snake_case(name[0]), _OWN_OPTIONS.sub("", message))
    message = re.sub(r"^[a-z]+[A-Z]\w*(?= must be )", lambda name: snake_case(name[0]), message)
    return re.sub(r"as in --arg (\S+)=VALUE\.$", r'as in args={"\1": ...}.', message)
