"""Data simulated from a model, beyond the presets of tests/core/models/test_apc.c: the parameters
come back, and 90% bands cover 90% of the futures."""
import numpy as np
import pytest
from pytest import approx

from harness.apc import dataset_of, floats
from harness.comparisons import column, compare, rows_of

AGES = np.arange(70, 80)
ALPHA = -3.9 + 0.1 * (AGES - 70)
BETA = np.linspace(0.13, 0.07, 10)


def upload(api, first_year, deaths, exposure):
    data = dataset_of((70,), (first_year,), deaths, np.broadcast_to(exposure, deaths.shape))
    return api.create("/v1/datasets", data=data)["id"]


def fitted(api, deaths, exposure, **options):
    dataset = upload(api, 1980, deaths, exposure)
    return api.result("/v1/fits", {"dataset": dataset} | options)["male"]


def centred_walks(n_walks, n_years=40):
    walks = np.random.default_rng(1).normal(-0.1, 0.3, (n_walks, n_years)).cumsum(1)
    return walks - walks.mean(1, keepdims=True)


@pytest.mark.parametrize("estimator", ["likelihood", "svd"])
def test_two_terms_come_back(api, estimator):
    """Only orthogonal terms are determined, so the truth is two singular triples."""
    change = np.array([BETA, np.linspace(0.12, -0.03, 10) ** 2 * 20]).T @ centred_walks(2)
    left, values, right = np.linalg.svd(change, full_matrices=False)
    found = fitted(api, 1e5 * np.exp(ALPHA[:, None] + change), 1e5, terms=2,
                   estimator=estimator)["parameters"]
    sums = left[:, :2].sum(0)
    assert found["alpha"] == approx(ALPHA)
    assert floats(found["beta"]) == approx((left[:, :2] / sums).T, abs=1e-5)
    assert floats(found["kappa"]) == approx((values[:2] * sums)[:, None] * right[:2], abs=1e-5)


def test_a_custom_model_comes_back(api):
    bump, kappa = np.exp(-(AGES - 73.0) ** 2 / 8), centred_walks(2) / 10
    deaths = 1e5 * np.exp(ALPHA[:, None] + kappa[0] + np.outer(bump, kappa[1]))
    found = fitted(api, deaths, 1e5, model="custom", terms=["constant", list(bump)])["parameters"]
    assert found["alpha"] == approx(ALPHA) and floats(found["kappa"]) == approx(kappa, abs=1e-7)


def test_the_negative_binomial_size_comes_back(api):
    mean = 1e5 * np.exp(ALPHA[:, None] + np.outer(BETA, centred_walks(1, 200)[0] / 3))
    deaths = np.random.default_rng(2).negative_binomial(200, 200 / (200 + mean))
    found = fitted(api, deaths, 1e5, likelihood="negative_binomial")
    # Maximum likelihood takes no account of the degrees of freedom. The standard error is 3.5%.
    unbiased = found["negative_binomial_size"] * (1 - found["n_parameters"] / deaths.size)
    assert unbiased == approx(200, rel=0.1)


@pytest.mark.slow
def test_bands_cover_ninety_percent_of_futures(api):
    """A population walks for 1,000 years, and a small one is 10% below it. Each window forecasts
    two years that no other does."""
    inside = {}
    for seed in range(6):
        random = np.random.default_rng(seed)
        m = np.exp(ALPHA[:, None] + np.outer(BETA, random.normal(-0.002, 0.15, 1000).cumsum()))
        large = upload(api, 1600, random.poisson(1e8 * m), 1e8)
        small = upload(api, 1600, random.poisson(0.9e5 * m), 1e5)
        reference = {"fit": {"dataset": large, "years": [1600, 2599]}}
        own = [{"estimator": "svd"}, {"likelihood": "negative_binomial"},
               {"likelihood": "binomial"}, {"model": "custom", "terms": [list(BETA)]},
               {"dynamics": {"period": {"order": [1, 1, 0]}}}]
        leaning = [{"model": "li_lee", "reference_dataset": large},
                   *({"model": model, "reference": reference}
                     for model in ("smr", "brass", "danish_company")),
                   {"model": "local_likelihood", "form": "offset", "degree": 0, "bandwidth": 20,
                    "projection": "reference", "reference": reference}]
        for dataset, specs in ((large, own), (small, leaning)):
            job = compare(api, dataset, [{"model": "lee_carter"} | spec for spec in specs],
                          years=[1600, 1639], life_expectancy={"years": 1640},
                          cohort_indices={"year": 1640}, backtest={
                              "origins": list(range(1650, 2597, 19)), "window": 40, "horizon": 2,
                              "scenarios": 200, "age": 70})
            for label in column(job["result"]["models"], "label"):
                rows = rows_of(job["result"]["backtest"]["by_horizon"], label, horizon=2)
                assert rows[0]["n_windows"] == 50, rows[0]["reason"]
                inside.setdefault(label, []).append(rows[0]["life_expectancy_coverage"])
    # 300 futures give a standard error of 1.7 points.
    assert {label: np.mean(shares) for label, shares in inside.items()} == approx(
        dict.fromkeys(inside, 0.9), abs=0.05)
