"""Timing and reporting for the benchmarks."""

import statistics
import time
import tracemalloc


def seconds(work, repeats=1):
    """The median time of `work`."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def side_by_side(*works, rounds=5):
    """Time each pair of a work and its repeats. They take turns, as a machine's speed drifts."""
    times = [[seconds(work, repeats) for work, repeats in works] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def peak_megabytes(work):
    """The most that `work` allocates at once, NumPy's arrays included."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def resident_megabytes():
    """This process's present and peak memory, as Linux reports them; elsewhere not a number."""
    try:
        with open("/proc/self/status") as status:  # noqa: PTH123
            sizes = dict(line.split()[:2] for line in status if line.startswith("Vm"))
    except OSError:
        return float("nan"), float("nan")
    return int(sizes["VmRSS:"]) * 1024 / 1e6, int(sizes["VmHWM:"]) * 1024 / 1e6


def report(work, ours, theirs, megabytes, *, faster=None, at_most=None):
    """Print one ratio beside its target."""
    if faster:
        ratio, met = f"{theirs / ours:.0f}x faster (target {faster})", theirs / ours >= faster
    else:
        ratio, met = f"{ours / theirs:.2f}x (at most {at_most})", ours / theirs <= at_most
    print(
        f"{work:<52}{1000 * ours:8.2f} ms beside{1000 * theirs:8.1f} ms  {ratio:<27}"
        f"{'met' if met else 'MISSED':<7}{megabytes:5.0f} MB",
        flush=True,
    )
