"""What a benchmark is handed: daemons, clocks, its peers' runner, and the table of results."""
import json
import os
import statistics
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from harness.daemon import Daemon


class Bench:
    def __init__(self):
        self.rows = []

    @contextmanager
    def daemon(self, *flags):
        """A fresh daemon with an empty database."""
        with tempfile.TemporaryDirectory() as folder, Daemon(folder, *flags) as daemon:
            yield daemon

    @staticmethod
    def seconds(work, repeats=5):
        """The median wall time of work()."""
        times = []
        for _ in range(repeats):
            start = time.perf_counter()
            work()
            times.append(time.perf_counter() - start)
        return statistics.median(times)

    def job_seconds(self, api, path, request, repeats=5):
        """The median time from sending a job to holding its stored result."""
        def run_job():
            reply = api.post(path, request)
            assert reply.status == 201 and b'"status":"succeeded"' in reply.body, reply.text[:2000]
        return self.seconds(run_job, repeats)

    @staticmethod
    def r(script, *arguments):
        """Runs a peer in tests/bench/peers/, and returns the JSON on its last line of output."""
        command = ["Rscript", Path(__file__).parent / "peers" / script, *map(str, arguments)]
        output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True,
                                env=os.environ).stdout
        return json.loads(output.splitlines()[-1])

    def record(self, work, measured, target, met):
        self.rows.append((work, measured, target, met))
        print(f"| {work} | {measured} | {target} | {'met' if met else 'MISSED'} |", flush=True)

    @staticmethod
    def note(work, measured):
        """A figure without a target."""
        print(f"| {work} | {measured} | | |", flush=True)

    def under(self, work, value, limit, unit="s"):
        self.record(work, f"{value:.3g} {unit}", f"under {limit:g} {unit}", value < limit)

    def times_faster(self, work, ours, peer_name, peer, factor):
        """`ours` and `peer` are seconds."""
        measured = f"{ours:.3g} s against {peer:.3g} s: {peer / ours:,.1f} times"
        self.record(work, measured, f"{factor:g} times {peer_name}", peer / ours >= factor)
