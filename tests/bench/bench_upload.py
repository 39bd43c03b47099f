"""Uploads of large portfolios: the time to the stored reply, and the daemon's peak memory."""
from harness.members import members_csv, members_json


def upload(bench, body, size, repeats):
    """The median seconds, and the peak memory as a multiple of the body."""
    with bench.daemon() as daemon:
        def send():
            assert daemon.client.create("/v1/portfolios", data=body)["n_members"] == size
        return bench.seconds(send, repeats), daemon.memory_mb() * 2**20 / len(body)


def run(bench):
    for form, write, limit in (("CSV", members_csv, 1.5), ("JSON", members_json, 4)):
        body = write(1_000_000)
        seconds, memory = upload(bench, body, 1_000_000, repeats=3)
        work = f"upload of 1,000,000 members as {form} ({len(body) / 1e6:.0f} MB)"
        bench.under(work, seconds, limit)
        bench.under("peak memory for it", memory, 4, "times the body")
    body = members_csv(10_000_000)
    seconds, memory = upload(bench, body, 10_000_000, repeats=1)
    bench.under(f"upload of 10,000,000 members as CSV ({len(body) / 1e6:.0f} MB)", seconds, 15)
    bench.under("peak memory for it", memory, 4, "times the body")
