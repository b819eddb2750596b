import signal
import time

# Seconds after which a simulation's process is ended. Set-up does not count.
limit = 0.0


def timed(simulate) -> tuple:
    signal.setitimer(signal.ITIMER_REAL, limit)
    start = time.perf_counter()
    result = simulate()
    seconds = time.perf_counter() - start
    signal.setitimer(signal.ITIMER_REAL, 0)
    return seconds, result
