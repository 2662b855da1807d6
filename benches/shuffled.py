"""The workloads on a shuffled deck."""

import json
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from measure import PEERS, ROOT, BenchmarkError, Run, measure, verify
from tables import Results, duration, memory

GAVE_UP = 3
HANDS = ("bridge_game_points", "cribbage_zero", "stud_straight_flush", "stud_two_pair")


def known_cases(folder: str, *options: str) -> Iterator[tuple[str, Run | None]]:
    """Runs the conformance cases of a folder and checks their answers. A case on which trickc gives up has no run."""
    cases = json.loads((ROOT / "tests/conformance/expected.json").read_text(encoding="utf-8"))
    for case in (case for case in cases if case["file"].startswith(f"{folder}/")):
        flags = [flag for name, value in case.get("set", {}).items() for flag in ("--set", f"{name}={value}")]
        run = verify(f"tests/conformance/{case['file']}", *flags, *options, statuses=[case["status"], GAVE_UP])
        name, document = " ".join([case["file"].removesuffix(".trick"), *flags]), run.json()
        if "gave_up" in document:
            yield name, None
        elif [{key: one[key] for key in ("holds", "probability")} for one in document["formulas"]] == case["formulas"]:
            yield name, run
        else:
            raise BenchmarkError(f"the answer to {name} is wrong")


def each_within(folder: str, seconds: dict[str, float], results: Results) -> None:
    for name, run in known_cases(folder, "--timeout", "60"):
        if not run:
            raise BenchmarkError(f"trickc gave up on {name}")
        results.within(f"`{name}`", run, seconds.get(Path(name).name, 1), 200)


def full_deck(results: Results) -> None:
    each_within("full_deck", {"twenty_one": 0.05, "hummer": 5}, results)


def reach(results: Results) -> None:
    each_within("reach", {}, results)


def frontier(results: Results) -> None:
    runs = list(known_cases("frontier", "--timeout", "60"))
    for name, run in runs:
        results.target(
            f"`{name}`", f"{duration(run.seconds)}, {memory(run.peak_bytes)}" if run else "gave up", "", met=None
        )
    answered = sum(run is not None for _, run in runs)
    results.target("`frontier`, answered in 60 s each", f"{answered} of {len(runs)}", "6 or more", met=answered >= 6)


def icepool(question: str) -> Run:
    """Only the evaluation, without starting Python. Its memory includes Python's."""
    run = measure("Icepool", [sys.executable, PEERS / "hands.py", question])
    return replace(run, seconds=run.json()["seconds"], answer=run.json()["chance"])


def hands(results: Results) -> None:
    for name in HANDS:
        ours = verify(f"tests/conformance/reach/{name}.trick", threads=1)
        if not results.with_peers:
            continue
        theirs = icepool(name)
        if theirs.answer != ours.answer:
            raise BenchmarkError(f"the answers to {name} differ: Icepool {theirs.answer}, trickc {ours.answer}")
        times = f"{duration(ours.seconds)} against Icepool's {duration(theirs.seconds)}"
        results.at_least(f"`{name}`: {times}", theirs.seconds / ours.seconds, 1)
