"""Where the tests find their files. What is not part of the project is named by a variable of the environment."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
SAMPLES = ROOT / "samples"
TEMPLATES = ROOT / "rcdraw" / "project" / "templates"

MODELS = Path(os.environ.get("RCDRAW_MODELS", "")).absolute()
needs_models = pytest.mark.skipif(
    not os.environ.get("RCDRAW_MODELS"), reason="RCDRAW_MODELS names no folder of other programs' files"
)

AUDITOR = [sys.executable, Path(script).absolute()] if (script := os.environ.get("RCDRAW_AUDIT")) else []
needs_auditor = pytest.mark.skipif(not AUDITOR, reason="RCDRAW_AUDIT names no script that audits the outputs")


def assert_audited(folder, *options):
    done = subprocess.run([*AUDITOR, folder, *options], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
