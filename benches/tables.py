"""The figures of a run, as Markdown."""

import os
import platform
import re
import statistics
from dataclasses import dataclass, field
from pathlib import Path

from measure import BenchmarkError, Run

MEBIBYTE = 1 << 20


def duration(seconds: float) -> str:
    if seconds < 1:
        return f"{seconds * 1000:.{1 if seconds < 0.1 else 0}f} ms"
    return f"{seconds:.{2 if seconds < 10 else 1}f} s"


def memory(count: int) -> str:
    return f"{count / MEBIBYTE:,.0f} MiB"


def table(heading: list[str], rows: list[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in [heading, ["---"] * len(heading), *rows])


def hardware() -> str:
    def read(path: str, pattern: str) -> str:
        match = re.search(pattern, Path(path).read_text()) if Path(path).exists() else None
        return match[1] if match else "unknown"

    processor = read("/proc/cpuinfo", r"model name\s*: (.*)")
    huge_pages = read("/sys/kernel/mm/transparent_hugepage/enabled", r"\[(\w+)\]")
    gibibytes = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / (1 << 30)
    return (
        f"{processor}, {len(os.sched_getaffinity(0))} cores, {gibibytes:.0f} GiB, "
        f"{platform.system()} on {platform.machine()}, transparent huge pages: {huge_pages}."
    )


@dataclass
class Results:
    with_peers: bool
    comparisons: list[list[str]] = field(default_factory=list)
    targets: list[list[str]] = field(default_factory=list)
    # On one thread, by the peer's name.
    speeds: dict[str, list[float]] = field(default_factory=dict)

    def compare(self, workload: str, one: Run, two: Run, peer: Run | None) -> None:
        """Adds a row for a search on one thread and on two."""
        if one.output != two.output:
            raise BenchmarkError("the output depends on the threads")
        if peer and peer.answer != one.answer:
            raise BenchmarkError(f"the answers differ: {peer.program} {peer.answer}, trickc {one.answer}")
        theirs = ["", "", ""]
        if peer:
            speed = peer.seconds / one.seconds
            self.speeds.setdefault(peer.program, []).append(speed)
            theirs = [f"{peer.program} {duration(peer.seconds)}", memory(peer.peak_bytes), f"{speed:.1f}x"]
        ours = [duration(one.seconds), memory(max(one.peak_bytes, two.peak_bytes))]
        gain = f"{one.seconds / two.seconds:.2f}x"
        self.comparisons.append([workload, f"{one.states:,}", *ours, *theirs, gain])

    def at_least(self, what: str, ratio: float, goal: float) -> None:
        self.target(what, f"{ratio:.2f}x", f"{goal:g}x or more", met=ratio >= goal)

    def at_most(self, what: str, ratio: float, goal: float, unit: str = "x") -> None:
        self.target(what, f"{ratio:.2f}{unit}", f"{goal:g}{unit} or less", met=ratio <= goal)

    def target(self, what: str, measured: str, goal: str, *, met: bool | None) -> None:
        self.targets.append([what, measured, goal, "" if met is None else "met" if met else "**missed**"])

    def within(self, what: str, run: Run, seconds: float, mebibytes: int | None = None) -> None:
        goal = f"under {seconds * 1000:g} ms" if seconds < 1 else f"under {seconds:g} s"
        goal += f" and {mebibytes} MiB" if mebibytes else ""
        met = run.seconds < seconds and (mebibytes is None or run.peak_bytes < mebibytes * MEBIBYTE)
        self.target(what, f"{duration(run.seconds)}, {memory(run.peak_bytes)}", goal, met=met)

    def summary(self) -> list[str]:
        everything = [speed for speeds in self.speeds.values() for speed in speeds]
        return [
            f"Against {peer} ({len(speeds)} workloads), one thread: from {min(speeds):.1f}x to {max(speeds):.1f}x, "
            f"with a geometric mean of {statistics.geometric_mean(speeds):.1f}x."
            for peer, speeds in [*self.speeds.items(), ("either peer", everything)]
            if speeds
        ]

    def markdown(self) -> str:
        columns = ["Workload", "States", "Time", "Memory", "Peer", "Its memory", "Speed", "Second thread"]
        parts = [f"Hardware: {hardware()}"]
        if self.comparisons:
            parts += [table(columns, self.comparisons), *self.summary()]
        if self.targets:
            parts.append(table(["Measure", "Found", "Target", ""], self.targets))
        return "\n\n".join(parts)
