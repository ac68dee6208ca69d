"""Times small matrices through Python and through the program alone.

Usage: PYTHONPATH=python python3 python/benchmarks/overhead.py [SIZE...]
"""

import json
import resource
import statistics
import subprocess
import sys
import time
from typing import Callable

import cospec

COUNT, ROUNDS = 10_000, 5


def processor_seconds() -> float:
    whose = (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    return sum(u.ru_utime + u.ru_stime for u in map(resource.getrusage, whose))


def timed(work: Callable[[], int]) -> tuple[float, float]:
    """Return the elapsed time and the processor time of all processes."""
    start, used = time.perf_counter(), processor_seconds()
    answered = work()
    if answered != COUNT:
        sys.exit(f"{answered} of {COUNT} matrices were answered")
    return time.perf_counter() - start, processor_seconds() - used


def run(*arguments: str, lines: bytes = b"") -> bytes:
    return subprocess.run(
        [cospec.program(), *arguments], input=lines, stdout=subprocess.PIPE
    ).stdout


def measure(size: str) -> None:
    lines = run("sample", "--size", size, "--count", str(COUNT))
    matrices = [json.loads(line) for line in lines.splitlines()]

    def alone() -> int:
        return run("mates", "-q", "--format=json", lines=lines).count(b"\n")

    def through_python() -> int:
        return len([
            (answer.status, [mate.y for mate in answer.mates])
            for answer in cospec.mates(matrices)
        ])

    # Taken in turns, so that both meet the same load.
    rounds = [timed(alone) + timed(through_python) for _ in range(ROUNDS)]
    medians = [statistics.median(column) for column in zip(*rounds)]
    for name, own, whole in zip(
        ("elapsed", "processor"), medians[:2], medians[2:]
    ):
        print(
            f"size {size}, {name:9}: program {own:.3f} s, "
            f"through Python {whole:.3f} s, ratio {whole / own:.2f}"
        )


if __name__ == "__main__":
    for size in sys.argv[1:] or ["2", "3", "5"]:
        measure(size)
