"""Builds generated buildings and counts the outcomes: `python tests/many_buildings.py 0 100 [AUDITOR...]`.

AUDITOR is a command that is given the output folder and `--cover MM` of each building that passes.
"""

import subprocess
import sys
import tempfile
import traceback
from collections import Counter
from pathlib import Path

import rcdraw
from buildings import building


def outcome(seed, auditor):
    """A verdict, and what lies behind it."""
    with tempfile.TemporaryDirectory() as name:
        path, out = Path(name) / "project.toml", Path(name) / "out"
        path.write_text(building(seed), encoding="utf-8")
        try:
            design = rcdraw.design(path)
            rcdraw.write(design, out)
        except Exception:
            return "crashes", traceback.format_exc()
        size = f"{len(design.project.frame.structure.members)} members"
        if not design.passed:
            return "fails", f"{size}: {dict(Counter(check.rule for check in design.failures))}"
        if auditor:
            command = [*auditor, str(out), "--cover", f"{design.project.basis.cover:g}"]
            if (audit := subprocess.run(command, capture_output=True, text=True)).returncode:
                return "passes but is refused by the auditor", audit.stdout + audit.stderr
        return "passes", size


if __name__ == "__main__":
    counts = Counter()
    for seed in range(int(sys.argv[1]), int(sys.argv[2])):
        verdict, detail = outcome(seed, sys.argv[3:])
        counts[verdict] += 1
        print(seed, verdict, detail, flush=True)
    print(dict(counts))
