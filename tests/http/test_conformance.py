"""Requests whose answers come from outside references."""
import subprocess
import sys

import pytest

from harness.shared import shared


@pytest.mark.parametrize("group", ["main", "models", "swiss", "experience", "capital"])
def test_conformance(daemon, group):
    cases = sorted(shared("conformance/cases").glob(f"{group}-*.json"))
    assert cases
    run = subprocess.run([sys.executable, shared("conformance/run"), daemon.url, *cases],
                         capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
