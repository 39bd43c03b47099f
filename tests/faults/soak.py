"""A paced, mixed load for the given number of seconds. It fails unless memory stays flat."""
import random
import statistics
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness.catalogue import FUND, catalogue, readings, store_catalogue
from harness.daemon import Daemon
from harness.members import members_csv
from harness.service import head, raw, submit

N_CLIENTS, N_PERIODS = 4, 10
PAUSE = 0.1
# Connections to the database fill their caches in the first periods.
WARM_PERIODS = 3
MOST_GROWTH_MB = 5


class Load:
    def __init__(self, daemon):
        self.daemon, self.api = daemon, daemon.client
        store_catalogue(self.api)
        self.paths = [path for entry in catalogue() for path in readings(self.api, entry)]
        self.members = members_csv(50000)

    def expect(self, status, method, path, **options):
        reply = self.api.request(method, path, **options)
        assert reply.status == status, (path, reply.text[:500])

    def store(self, draw):
        reply = draw.choice(catalogue()).post(self.api)
        assert reply.status == 201 and not reply.json.get("error"), reply.text[:500]
        if not reply.json.get("status"):  # jobs are left to expire
            self.expect(204, "DELETE", reply.headers["Location"])

    def read(self, draw):
        path = draw.choice([*self.paths, "/v1/jobs", "/v1/models"])
        form = draw.choice(["json", "json", "csv", "xlsx"])
        self.expect(200, "GET", f"{path}{'&' if '?' in path else '?'}format={form}",
                    headers={"Accept-Encoding": draw.choice(["gzip", "identity"])})

    def upload(self, _):
        stored = self.api.create("/v1/portfolios", data=self.members)
        self.expect(204, "DELETE", f"/v1/portfolios/{stored['id']}")

    def watch_and_cancel(self, _):
        job = submit(self.api, "/v1/valuations", FUND | {"scenarios": 1000000})
        with raw(self.daemon, head("GET", f"/v1/jobs/{job}/events")) as watcher:
            assert watcher.recv(4096)
        self.expect(200, "POST", f"/v1/jobs/{job}/cancel")

    def go_wrong(self, _):
        self.expect(422, "POST", "/v1/valuations", json=FUND | {"discont": 0})
        self.expect(404, "GET", "/v1/fits/none")
        self.expect(200, "GET", "/metrics")
        raw(self.daemon, head("POST", "/v1/portfolios", Content_Length=1 << 20) + "id,").close()

    def run(self, seed, until):
        """Returns the number of steps taken."""
        draw, count = random.Random(seed), 0
        steps = {self.read: 60, self.store: 30, self.go_wrong: 7, self.watch_and_cancel: 2,
                 self.upload: 1}
        while time.monotonic() < until:
            draw.choices(list(steps), list(steps.values()))[0](draw)
            count += 1
            time.sleep(PAUSE)
        return count


def watch(daemon, seconds):
    """The medians of resident MB and of open files."""
    samples, until = [], time.monotonic() + seconds
    while time.monotonic() < until:
        files = list(Path(f"/proc/{daemon.process.pid}/fd").iterdir())
        samples.append((daemon.memory_mb("VmRSS"), len(files)))
        time.sleep(0.2)
    return [statistics.median(column) for column in zip(*samples)]


def main(seconds):
    with tempfile.TemporaryDirectory() as folder, \
            Daemon(folder, "--expire-after", "30s") as daemon, ThreadPoolExecutor() as pool:
        load, until = Load(daemon), time.monotonic() + seconds
        clients = [pool.submit(load.run, seed, until) for seed in range(N_CLIENTS)]
        print("| after | resident | open files | database |\n|---|---|---|---|")
        memory = []
        for period in range(1, N_PERIODS + 1):
            resident, n_files = watch(daemon, seconds / N_PERIODS)
            memory.append(resident)
            print(f"| {period * seconds / N_PERIODS:.0f} s | {resident:.1f} MB | {n_files:.0f} "
                  f"| {daemon.database.stat().st_size / 2**20:.1f} MB |", flush=True)
        n_steps = sum(client.result() for client in clients)
    growth = max(memory[-2:]) - max(memory[WARM_PERIODS:WARM_PERIODS + 2])
    print(f"\n{n_steps} steps; memory grew by {growth:.1f} MB once warm")
    return growth > MOST_GROWTH_MB


if __name__ == "__main__":
    sys.exit(main(float(sys.argv[1])))
