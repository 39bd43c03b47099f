"""The man page, and the program as `make install` leaves it."""
import os
import re
import subprocess

import pytest

from harness.daemon import clean_environment
from harness.service import command
from harness.shared import ROOT


def test_the_man_page_has_every_command_and_setting_with_its_default():
    page = re.sub(r'\\f.|["\\]', "", (ROOT / "docs/longevityd.1").read_text())
    entries = [re.sub(r"^\.BI? +", "", line) for line in re.findall(r"^\.TP\n(.*)", page, re.M)]
    entries = [" ".join(entry.split()) for entry in entries]
    commands, settings = command("--help").stdout.split("Commands:")[1].split("\nSettings")
    usages = re.findall(r"^  (\S+(?: \S+)*)  ", commands, re.M)
    flags = re.findall(r"^  (--\S+(?: [A-Z:]+)?) .*?( \[.*\])?$", settings, re.M)
    assert len(usages) >= 8 and len(flags) >= 27
    assert all(any(entry.startswith(usage) for entry in entries) for usage in usages)
    assert {entry for entry in entries if entry.startswith("--")} == set(map("".join, flags))


@pytest.mark.slow
def test_the_installed_example_runs_outside_the_checkout(tmp_path):
    def make(target):
        subprocess.run(["make", "-s", "-C", ROOT, target, f"DESTDIR={tmp_path}", "PREFIX=/opt/a b"],
                       check=True, env=clean_environment({"MAKEFLAGS": ""}))
    make("install")
    prefix = tmp_path / "opt/a b"
    demo = subprocess.run([prefix / "share/doc/longevityd/examples/demo.sh"], cwd=tmp_path,
                          env={"PATH": f"{prefix}/bin:{os.environ['PATH']}"}, text=True,
                          capture_output=True)
    assert demo.returncode == 0 and "CVaR 99.5%" in demo.stdout, demo.stderr
    assert "Argonne" in (prefix / "share/doc/longevityd/copyright").read_text()
    make("uninstall")
    assert not any(path.is_file() for path in tmp_path.rglob("*"))
