"""The coherent model from data to scenarios, at the size of the Swiss paper."""
from harness.population import dataset_csv


def run(bench):
    window = {"ages": (50, 89), "years": (1971, 2009)}
    with bench.daemon() as daemon:
        api = daemon.client
        own, reference = (api.create("/v1/datasets", data=dataset_csv(size=size, **window))["id"]
                          for size in (50_000, 5_000_000))
        fit = {"dataset": own, "reference_dataset": reference, "model": "coherent"}
        request = {"basis": {"fit": fit, "parameter_uncertainty": "dynamics"},
                   "scenarios": 5000, "to_year": 2039}
        bench.under("coherent model, both sexes: the fit and 5,000 scenarios over 30 years",
                    bench.job_seconds(api, "/v1/simulations", request), 0.5)
