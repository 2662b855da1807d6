"""Runs one program and measures it."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
PEERS = ROOT / "benches/peers"
BUILT = ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release/trickc"
TRICKC = Path(os.environ.get("TRICKC", BUILT)).resolve()

TUNED = ["-O3", "-march=native", "-DSAFETY", "-DNOREDUCE", "-DNOBOUNDCHECK", "-DNOFAIR", "-DNOCLAIM", "-DMEMLIM=11500"]
# A run is repeated as often as fits in this time, and the median is reported.
REPEAT_SECONDS = 3.0
MOST_REPEATS = 10


class BenchmarkError(Exception):
    """A program is missing, has failed, or has given a wrong answer."""


@dataclass(frozen=True)
class Run:
    program: str
    seconds: float
    peak_bytes: int
    output: str
    threads: int = 1
    states: int | None = None
    # `true`, `false` or a fraction.
    answer: str = ""

    def json(self) -> dict[str, Any]:
        document: dict[str, Any] = json.loads(self.output.splitlines()[-1])
        return document


def execute(command: Sequence[str | Path], folder: Path, statuses: Sequence[int] = (0,)) -> tuple[float, str]:
    if not shutil.which(command[0]):
        raise BenchmarkError(f"{command[0]} is not installed")
    # This gives the peers the huge pages that trickc asks for by itself.
    is_ours = TRICKC in command
    environment = os.environ | ({} if is_ours else {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1"})
    started = time.perf_counter()
    result = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, check=False)
    seconds = time.perf_counter() - started
    if result.returncode not in statuses:
        line = " ".join(map(str, command))
        raise BenchmarkError(f"`{line}` gave status {result.returncode}: {(result.stdout + result.stderr)[-300:]}")
    return seconds, result.stdout


def measure(program: str, command: Sequence[str | Path], folder: Path = ROOT, statuses: Sequence[int] = (0,)) -> Run:
    """The time of the whole process, and its peak resident memory."""
    # Asked from here, the kernel would count this interpreter's memory as the child's.
    with tempfile.NamedTemporaryFile("r") as peak:
        seconds, output = execute(["time", "-f", "%M", "-o", peak.name, *command], folder, statuses)
        kibibytes = int(peak.read().split()[-1])
    repeats = min(MOST_REPEATS, int(REPEAT_SECONDS / seconds))
    runs = [execute(command, folder, statuses) for _ in range(repeats)]
    seconds, output = sorted([*runs, (seconds, output)])[repeats // 2]
    return Run(program, seconds, kibibytes * 1024, output)


def trickc(*arguments: str, statuses: Sequence[int] = (0,)) -> Run:
    return measure("trickc", [TRICKC, *arguments], statuses=statuses)


def verify(file: str, *arguments: str, threads: int = 2, statuses: Sequence[int] = (0,)) -> Run:
    """Its answer is the first formula's chance, or else whether all formulas are as expected."""
    run = trickc("verify", file, "--json", "--threads", str(threads), *arguments, statuses=statuses)
    found = run.json()
    chance = found["formulas"][0]["probability"] if found.get("formulas") else None
    return replace(run, threads=threads, states=found.get("states"), answer=chance or str(found["ok"]).lower())


def figure(pattern: str, output: str) -> float:
    if not (match := re.search(pattern, output)):
        raise BenchmarkError(f"no `{pattern}` in the peer's output: {output[-300:]}")
    return float(match[1])


def read_pan(run: Run) -> Run:
    if re.search("too small|not completed|out of memory", run.output):
        raise BenchmarkError("SPIN did not finish its search")
    holds = figure(r"errors: (\d+)", run.output) == 0
    return replace(run, states=int(figure(r"([\d.e+]+) states, stored", run.output)), answer=str(holds).lower())


def spin_search(model: str, *options: str) -> Run:
    """Only the search, by SPIN's own clock: translating and compiling the model are left out."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        execute(["spin", "-a", PEERS / model], folder)
        execute(["cc", "-w", *TUNED, "pan.c", "-o", "pan"], folder)
        run = read_pan(measure("SPIN", [folder / "pan", "-n", *options], folder))
    return replace(run, seconds=figure(r"elapsed time ([\d.e+]+) seconds", run.output))


def storm(model: str, *options: str) -> Run:
    """From the model's text to the answer, without starting Python. Its memory includes Python's."""
    run = measure("Storm", [sys.executable, ROOT / "tests/peers/storm.py", *options, PEERS / model])
    found = run.json()
    (answer,) = found["answers"].values()
    return replace(run, seconds=found["seconds"], states=found["states"], answer=answer.lower())
