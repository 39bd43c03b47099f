"""Runs each bench_*.py, or those named in the arguments, and prints a Markdown table."""
import importlib
import sys
from pathlib import Path

import pytest

from bench.measure import Bench


def main(names):
    found = sorted(path.stem[len("bench_"):] for path in Path(__file__).parent.glob("bench_*.py"))
    bench = Bench()
    print("| work | measured | target | |\n|---|---|---|---|")
    for name in names or found:
        try:
            importlib.import_module(f"bench.bench_{name}").run(bench)
        except pytest.skip.Exception as reason:
            print(f"| {name} | {reason} | | |")
    met = sum(row[-1] for row in bench.rows)
    print(f"\n{met} of {len(bench.rows)} targets met")


if __name__ == "__main__":
    main(sys.argv[1:])
