"""Has z3 decide each obligation that `trickc prove --smt` writes, and compares its answer with trickc's.

The subjects are the repertoire, the cases of tests/proofs, and seeded random problems of arithmetic on unbounded
integers. Further arguments are folders of obligations that are already written.
"""

import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROBLEMS = 60
SECONDS = 60


def number(dice: random.Random, depth: int) -> str:
    if depth == 0:
        return dice.choice("xyz")
    one, other, divisor = number(dice, depth - 1), number(dice, depth - 1), dice.randint(2, 7)
    total = f"({dice.randint(-9, 9)} * {one} + {dice.randint(-9, 9)} * {other} + {dice.randint(-20, 20)})"
    return dice.choice([total, total, total, f"({total} / {divisor})", f"({one} % {divisor})", f"min({one}, {other})"])


def problem(dice: random.Random) -> str:
    """A trick with no moves, whose formulas deny that some comparisons hold together."""

    def comparison() -> str:
        return f"{number(dice, 2)} {dice.choice(['==', '==', '!=', '<'])} {number(dice, 1)}"

    claims = (f"at_end not ({' and '.join(comparison() for _ in range(dice.randint(2, 4)))})\n" for _ in range(5))
    return "".join(f"param {name} = 0 in -9..\n" for name in "xyz") + f"deck a\nformulas\n{''.join(claims)}end\n"


def subjects() -> Iterator[tuple[str, str]]:
    for path in sorted([*ROOT.glob("tricks/*.trick"), *ROOT.glob("tests/proofs/cases/*.trick")]):
        text = path.read_text(encoding="utf-8")
        if re.search(r"(?m)^param .* in ", text):
            yield f"{path.parent.name}-{path.stem}", text
    for seed in range(PROBLEMS):
        yield f"arithmetic-{seed}", problem(random.Random(seed))


def compare(script: Path) -> str:
    head, ours, rest = re.split(r"\(set-info :status (\w+)\)", script.read_text(encoding="utf-8"))
    asked = subprocess.run(
        ["z3", "-in", f"-T:{SECONDS}"], input=rest, capture_output=True, encoding="utf-8", check=False
    )
    theirs = asked.stdout.strip().replace("timeout", "unknown")
    if ours == theirs != "unknown":
        return f"both {ours}"
    print(f"{script.parent.name}/{script.name}: trickc says {ours} and z3 {theirs} {head}", end="")
    is_left_open = "unknown" in (ours, theirs) and not script.parent.name.startswith("tricks-")
    return "undecided" if is_left_open else "different"


def main(trickc: str, *folders: str) -> int:
    with tempfile.TemporaryDirectory() as written:
        for name, text in subjects():
            command = [trickc, "prove", "-", "--smt", f"{written}/{name}"]
            done = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=False)
            if not Path(written, name).is_dir():
                sys.exit(f"{name} gave no obligations: {done.stderr}")
        scripts = [script for folder in [written, *folders] for script in sorted(Path(folder).rglob("*.smt2"))]
        tally = Counter(map(compare, scripts))
    print(", ".join(f"{count} {outcome}" for outcome, count in sorted(tally.items())))
    return 1 if tally["different"] or not tally["both sat"] or not tally["both unsat"] else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
