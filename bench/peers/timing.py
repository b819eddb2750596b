import time


def timed(simulate) -> tuple:
    start = time.perf_counter()
    result = simulate()
    return time.perf_counter() - start, result
