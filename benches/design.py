"""Times `prove` and `solve` on their cases, checks the answers, and prints Markdown. TRICKC may name a binary."""

import argparse
import json
import os
import subprocess
import sys

from measure import ROOT, BenchmarkError, trickc
from tables import Results


def proofs(results: Results) -> None:
    for case in json.loads((ROOT / "tests/proofs/expected.json").read_text()):
        run = trickc("prove", f"tests/proofs/cases/{case['file']}", "--json", statuses=[case["status"]])
        found = run.json()
        for ours, wanted in zip([found["fault"], *found["formulas"]], [case["fault"], *case["formulas"]], strict=True):
            if ours | wanted != ours:
                raise BenchmarkError(f"{case['file']} gives {ours}, but should give {wanted}")
        results.within(f"`prove` {case['file']}", run, 1)


def finding(results: Results) -> None:
    for case in json.loads((ROOT / "tests/finding/expected.json").read_text()):
        flags = [f"--{case['command']}", *["--all"] * ("solutions" in case)]
        run = trickc("solve", f"tests/finding/cases/{case['file']}", *flags, "--json", statuses=[case["status"]])
        if any(found.get("length") != case.get("length") for found in run.json()["solutions"]):
            raise BenchmarkError(f"{case['file']} gives a filling of the wrong length")
        seconds = 3 if case["command"] == "stack" else 0.05 if case["file"] == "baby_hummer.trick" else 0.5
        results.within(f"`solve {' '.join(flags)}` {case['file']}", run, seconds)


WORKLOADS = {"proofs": proofs, "finding": finding}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workload", nargs="?", choices=WORKLOADS, help="default: all")
    wanted = parser.parse_args().workload
    if "TRICKC" not in os.environ:
        subprocess.run(["cargo", "build", "--release", "--locked", "--bin", "trickc"], cwd=ROOT, check=True)
    results = Results(with_peers=False)
    for name in [wanted] if wanted else WORKLOADS:
        WORKLOADS[name](results)
    print(results.markdown())
    return 0


if __name__ == "__main__":
    sys.exit(main())
