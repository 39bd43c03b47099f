"""Time, peak memory and disk from 10,000 to 10 million members, each step in a fresh daemon."""
from harness.members import VALUATION_DATE, members_csv
from harness.population import dataset_csv

VALUATION = {"portfolio": "fund", "basis": {"fit": "fit"}, "valuation_date": VALUATION_DATE,
             "discount": 0.02, "payments": 12}


def delete(api):
    for job in api.get("/v1/valuations")["items"]:
        assert api.request("DELETE", f"/v1/jobs/{job['id']}").status == 204
    assert api.request("DELETE", "/v1/portfolios/fund").status == 204


def measure(bench, size):
    body = members_csv(size)
    steps = {
        f"upload as CSV ({len(body) / 2**20:.0f} MB)":
            lambda api: api.create("/v1/portfolios?name=fund", data=body),
        "best estimate": lambda api: api.create("/v1/valuations", VALUATION),
        "10,000 scenarios": lambda api: api.create("/v1/valuations",
                                                   VALUATION | {"scenarios": 10000}),
        "delete": delete,
    }
    with bench.daemon() as daemon:
        daemon.client.create("/v1/fits", {"name": "fit", "dataset": daemon.client.create(
            "/v1/datasets", data=dataset_csv())["id"]})
        for work, step in steps.items():
            seconds = bench.seconds(lambda: step(daemon.client), repeats=1)
            memory = daemon.memory_mb()
            assert daemon.stop() == 0
            bench.note(f"{size:,} members: {work}", f"{seconds:.2f} s, {memory:.0f} MB of memory, "
                       f"{daemon.database.stat().st_size / 2**20:.0f} MB of database")
            daemon.start()


def run(bench):
    for size in (10_000, 1_000_000, 10_000_000):
        measure(bench, size)
