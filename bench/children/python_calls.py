"""Times one of the Python package's measures, and prints the seconds as JSON. bench/rows/python.ts runs it."""

import json
import sys
import time


def small_calls(path):
    import ketvm

    program = ketvm.compile(path)
    program.run()
    start = time.perf_counter()
    for _ in range(1000):
        program.run()
    return {"seconds": (time.perf_counter() - start) / 1000}


def first_result(path, module):
    start = time.perf_counter()
    if module == "ketvm":
        import ketvm

        ketvm.compile(path).run()
    else:
        qsharp = __import__(module, fromlist=["run"])
        with open(path, encoding="utf-8") as file:
            qsharp.eval(file.read())
        qsharp.run("Main()", 1)
    return {"seconds": time.perf_counter() - start}


def samples(path, entry, shots, threads, form):
    """NumPy is loaded beforehand, as it is in a script that has a use for the array."""
    import numpy

    start = time.perf_counter()
    import ketvm

    options = {"shots": int(shots), "seed": 1, "threads": int(threads), "bit_packed": form == "b8"}
    bits = ketvm.compile(path).sample(entry, detectors=True, **options)
    seconds = time.perf_counter() - start
    return {"seconds": seconds, "ones": int(numpy.count_nonzero(numpy.unpackbits(bits) if form == "b8" else bits))}


measures = {measure.__name__: measure for measure in (small_calls, first_result, samples)}
print(json.dumps(measures[sys.argv[1]](*sys.argv[2:])))
