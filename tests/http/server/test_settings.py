"""The command line, the environment and the INI file."""
import re

import pytest

from harness.service import FIT, command, metric, stock
from harness.shared import ROOT


def test_flags_beat_variables_which_beat_the_file(launch, tmp_path):
    file = tmp_path / "fund.ini"
    file.write_text("# A comment\nworkers = 3\nisa = portable\nlog_level = error\n")
    variables = {"LONGEVITYD_CONFIG": str(file), "LONGEVITYD_URL": "a client's"}
    for flags, env, expected in [([], {}, 3), ([], {"LONGEVITYD_WORKERS": "4"}, 4),
                                 (["--workers=5"], {"LONGEVITYD_WORKERS": "4"}, 5)]:
        daemon = launch(*flags, env=variables | env)
        assert metric(daemon.client, "longevityd_workers") == expected
        if expected == 3:
            assert stock(daemon.client).create("/v1/fits", FIT)["engine"]["kernels"] == "portable"
        assert daemon.stop() == 0 and daemon.log.read_text() == ""


@pytest.mark.parametrize("line, words", [
    ("wokers = 2", 'did you mean "workers"'), ("workers = 0", "at least 1"),
    ("max_body_size = 2 tons", "a size"), ("max_wait = -1", "a time"), ("isa = sse", "avx2"),
    ("max_body_size = 99999999999999999999GB", "a size"), ("listen = fund.example:80", "address"),
    ("listen = 127.0.0.1:65536", "address"), ("cors_origins = *", "origins"),
    ("cors_origins = https://a.example/", "without a path"), ("just words", "NAME = VALUE"),
    ("log_level = info", "twice"), ("database =", "file")])
def test_the_check_names_the_bad_line(tmp_path, line, words):
    file = tmp_path / "fund.ini"
    file.write_text(f"; A comment\nlog_level = info\n\n{line}\n")
    checked = command("check", "--config", file)
    assert checked.returncode == 2 and f"{file}:4: " in checked.stderr and words in checked.stderr


def test_a_long_line_is_read_whole(tmp_path):
    file = tmp_path / "fund.ini"
    origins = ", ".join(f"https://fund{n}.example" for n in range(100))
    file.write_text(f"cors_origins = {origins}\n  workers = x\n")
    assert command("check", "--config", file).stderr.startswith(f"longevityd: {file}:2: workers")


@pytest.mark.parametrize("words, env, named", [
    (["--wokers", "2"], {}, "--wokers"), (["--workers"], {}, "--workers"), (["frob"], {}, "frob"),
    (["backup"], {}, "backup"), (["check", "--config", "/missing.ini"], {}, "/missing.ini"),
    (["check", "--tls-key", "x"], {}, "tls_certificate"), (["check", "--fund", "a"], {}, "--fund"),
    (["check"], {"LONGEVITYD_WORKERS": "many"}, "LONGEVITYD_WORKERS")])
def test_bad_arguments_are_named(words, env, named):
    refused = command(*words, env=env)
    assert refused.returncode == 2 and named in refused.stderr


def test_the_help_the_sample_file_and_the_manual_agree(tmp_path):
    lines = re.findall(r"^  --([a-z-]+) [A-Z].*?(?:\[(.*)\])?$", command("--help").stdout, re.M)
    defaults = {name.replace("-", "_"): value for name, value in lines if name != "config"}
    sample = (ROOT / "config/longevityd.ini").read_text()
    assert dict(re.findall(r"^;(\w+) = ?(.*)$", sample, re.M)) == defaults
    manual = (ROOT / "docs/configuration.md").read_text()
    for name, value in defaults.items():
        assert (f"| `{name}` | `{value}`" if value else f"`{name}`") in manual
    (tmp_path / "all.ini").write_text(sample.replace("\n;", "\n"))
    assert command("check", "--config", tmp_path / "all.ini").returncode == 0
    assert re.fullmatch(r"longevityd \d+\.\d+\.\d+\n", command("--version").stdout)


def test_the_health_probe(launch, tmp_path):
    daemon = launch()
    probe = ("health", "--listen", daemon.client.address)
    assert command(*probe).returncode == 0
    taken = command("--listen", daemon.client.address, "--database", tmp_path / "other.db")
    assert taken.returncode == 1 and "cannot listen" in taken.stderr
    assert command(*probe, "--tls-certificate", "x", "--tls-key", "x").returncode == 1
