"""The one-year VaR and the Danish calibration, each timed as a whole job."""
from harness.members import VALUATION_DATE, members_csv
from harness.population import dataset_csv

SCENARIOS = 10000


def run(bench):
    with bench.daemon("--workers", 2) as daemon:
        api = daemon.client
        nation, sector = (
            api.create("/v1/datasets", data=dataset_csv(years=(1969, 2019), size=size))["id"]
            for size in (50000, 15000))
        request = {"portfolio": api.create("/v1/portfolios", data=members_csv(10000))["id"],
                   "basis": {"fit": api.create("/v1/fits", {"dataset": nation})["id"]},
                   "valuation_date": VALUATION_DATE, "discount": 0.025,
                   "method": "one_year_var", "scenarios": SCENARIOS}
        assert api.result("/v1/capital", request)["failed_refits"] == 0
        bench.under("one-year VaR: 10,000 Lee-Carter refits of both sexes, 101 ages × 52 years",
                    bench.job_seconds(api, "/v1/capital", request, 3), 10)
        request = {"dataset": nation, "sector_dataset": sector, "scenarios": SCENARIOS}
        bench.under("Danish calibration: both sexes, 101 ages, 10,000 scenarios",
                    bench.job_seconds(api, "/v1/stress-calibrations", request), 3)
