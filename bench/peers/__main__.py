"""The Python peers. See `runPeer` in ../peers.ts for the request and the answer.

A peer's module has `SETTINGS`, by name, and `run(instance, setting, threads)`.
"""

import importlib
import json
import multiprocessing
import os
import signal
import sys
from functools import partial

import timing


def best_run(simulate) -> dict:
    """A short run is repeated, since the first also pays for starting threads and loading code."""
    first = simulate()
    return first if first["seconds"] > 0.3 else min(first, simulate(), key=lambda run: run["seconds"])


def run_apart(simulate) -> dict:
    """Runs in a child process, so that a simulator that aborts or takes too long costs only this run."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)

    def child() -> None:
        os.dup2(2, 1)  # Standard output carries the answer.
        try:
            sender.send(best_run(simulate))
        except Exception as error:  # noqa: BLE001 - whatever a peer raises is its answer
            sender.send({"error": f"{type(error).__name__}: {error}"[:300]})

    process = context.Process(target=child)
    process.start()
    sender.close()
    try:
        return receiver.recv()
    except EOFError:
        process.join()
        if process.exitcode == -signal.SIGALRM:
            return {"error": f"over {timing.limit:.3g} s", "timedOut": True}
        return {"error": "it crashed"}
    finally:
        process.kill()
        process.join()


def main() -> None:
    request = json.load(sys.stdin)
    peer = importlib.import_module(f"peer_{request['peer']}")
    timing.limit = request["limit"]
    for name in request.get("settings") or peer.SETTINGS:
        runs, failure = [], {}
        for instance in request["instances"]:
            run = run_apart(partial(peer.run, instance, peer.SETTINGS[name], request["threads"]))
            if "error" in run:
                failure = run
                break
            runs.append(run)
            if run["seconds"] > request["enough"]:
                break
        if request["race"] and not failure:
            timing.limit = min(timing.limit, runs[-1]["seconds"] + 0.3)
        print(json.dumps({"setting": name, "runs": runs, **failure}), flush=True)


main()
