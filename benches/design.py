"""Times `prove` on its cases, checks the answers, and prints Markdown. Set TRICKC to measure a binary that is built."""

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


WORKLOADS = {"proofs": proofs}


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
