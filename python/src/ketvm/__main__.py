"""`python -m ketvm ARGUMENTS` is `python ARGUMENTS`, with `qsharp` and `qdk` bound to ketvm."""

import os
import sys

from ._binding import FOLDER

_USAGE = """\
Runs Python with Microsoft's packages 'qsharp' and 'qdk' bound to ketvm.

  python -m ketvm SCRIPT [ARGUMENTS]
  python -m ketvm -m MODULE [ARGUMENTS]
  python -m ketvm -c CODE [ARGUMENTS]"""


def main() -> None:
    arguments = sys.argv[1:]
    if not arguments or arguments[0] in ("-h", "--help"):
        print(_USAGE, file=sys.stdout if arguments else sys.stderr)
        sys.exit(0 if arguments else 2)
    if sys.flags.ignore_environment:
        sys.exit("ketvm binds the packages through PYTHONPATH, which Python's options -E and -I turn off.")
    flags = sys.orig_argv[1 : len(sys.orig_argv) - len(arguments)]
    # What is left of `-m ketvm`, `-mketvm` or `-um ketvm` is the user's.
    last = flags.pop()
    joined = flags.pop()[:-1] if last == "ketvm" else last.removesuffix("mketvm")
    flags += [joined] if joined != "-" else []
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [FOLDER, os.environ.get("PYTHONPATH")]))
    os.execv(sys.executable, [sys.executable, *flags, *arguments])


if __name__ == "__main__":
    main()
