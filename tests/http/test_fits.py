"""Fits of the age-period-cohort family, against NumPy and SciPy."""
import numpy as np
import pytest
from scipy import special, stats

from harness.apc import PRESETS, cohort_index, dataset_of, eta_of, floats, observed_cells, rates_of

WINDOW = {"sexes": ["male"], "ages": [60, 79], "years": [1995, 2019]}


@pytest.fixture(scope="module")
def cohorts(api):
    """A population on that window with cohort effects, and deaths that vary more than Poisson's."""
    random = np.random.default_rng(2)
    age, year = np.indices((20, 25))
    kappa = np.cumsum(random.normal(-0.02, 0.04, 25))
    gamma = random.normal(0, 0.08, 44)[cohort_index(20, 25)]
    eta = -4.5 + 0.1 * age + (1.6 - age / 15) * kappa[year] + (1.5 - age / 25) * gamma
    exposure = np.full(age.shape, 50000.0)
    deaths = random.poisson(exposure * np.exp(eta + random.normal(0, 0.02, age.shape)))
    data = dataset_of(WINDOW["ages"], WINDOW["years"], deaths, exposure)
    return api.create("/v1/datasets", data=data)["id"]


def fit_male(api, dataset, **options):
    job = api.create("/v1/fits", {"dataset": dataset} | WINDOW | options)
    return job, job["result"]["male"]


def cell_logliks(request, result, deaths, exposure, eta):
    m = rates_of(eta, request["link"])
    if request["likelihood"] == "poisson":
        return stats.poisson.logpmf(deaths, exposure * m)
    if request["likelihood"] == "negative_binomial":
        size = result["negative_binomial_size"]
        return stats.nbinom.logpmf(deaths, size, size / (size + exposure * m))
    survivors = exposure - deaths / 2
    choices = -np.log(deaths + survivors + 1) - special.betaln(deaths + 1, survivors + 1)
    return choices + deaths * np.log(-np.expm1(-m)) - survivors * m


def jacobian(parameters, free_period, free_cohort):
    """The slopes of eta in every parameter: a column each, and a row per cell."""
    beta, kappa = floats(parameters["beta"]), floats(parameters["kappa"])
    age, year = np.indices((beta.shape[1], kappa.shape[1]))
    cohort = cohort_index(*age.shape)

    def along(index, slope):
        return [np.where(index == i, slope, 0) for i in np.unique(index)]

    columns = along(age, 1) if "alpha" in parameters else []
    for term in range(len(beta)):
        columns += along(year, beta[term][age])
        columns += along(age, kappa[term][year]) if term in free_period else []
    if "gamma" in parameters:
        gamma = floats(parameters["gamma"])[cohort]
        columns += along(cohort, floats(parameters["beta_cohort"])[age])
        columns += {"free": along(age, gamma), "pivot": [gamma]}.get(free_cohort, [])
    return np.column_stack([column.ravel() for column in columns])


CASES = [({"model": model}, [], "pivot" if model == "m8" else None) for model in PRESETS[3:]] + [
    ({"model": "lee_carter"}, [0], None),
    ({"model": "lee_carter", "terms": 3, "exclude_years": [2000, 2019]}, [0, 1, 2], None),
    ({"model": "lee_carter", "likelihood": "binomial", "clip_cohorts": 2}, [0], None),
    ({"model": "lee_carter_cohort", "cohort_trend": "free"}, [0], None),
    ({"model": "renshaw_haberman", "cohort_trend": "free"}, [0], "free"),
    ({"model": "cbd", "likelihood": "poisson"}, [], None),
    ({"model": "cbd", "link": "log", "likelihood": "negative_binomial"}, [], None),
    ({"model": "m8", "x_c": 79, "clip_cohorts": 1}, [], None),
    ({"model": "custom", "terms": ["constant", "free"], "cohort": "constant"}, [1], None),
    ({"model": "custom", "alpha": False, "terms": ["free", "linear"], "link": "logit"}, [0], None),
    ({"model": "custom", "terms": [[x % 3 for x in range(20)], "constant"], "cohort": "free"},
     [], "free"),
]


@pytest.mark.parametrize("options, free_period, free_cohort", CASES)
def test_fit_is_stationary_and_counts_its_parameters(api, cohorts, options, free_period,
                                                     free_cohort):
    job, result = fit_male(api, cohorts, **options)
    request, parameters = job["request"], result["parameters"]
    assert result["converged"]
    deaths, exposure = observed_cells(api, request)
    eta = eta_of(parameters)
    rates = floats(api.get(f"/v1/fits/{job['id']}/rates")["values"])
    used = np.isfinite(floats(api.get(f"/v1/fits/{job['id']}/residuals")["values"]))
    assert np.allclose(rates[used], rates_of(eta, request["link"])[used], rtol=1e-10, atol=0)

    def logliks(shift):
        return cell_logliks(request, result, deaths[used], exposure[used], eta[used] + shift)

    assert result["n_observations"] == used.sum()
    assert result["loglik"] == pytest.approx(logliks(0).sum(), abs=1e-4)
    slopes = jacobian(parameters, free_period, free_cohort)[used.ravel()]
    slopes /= np.maximum(np.linalg.norm(slopes, axis=0), 1e-300)
    assert np.abs((logliks(1e-4) - logliks(-1e-4)) / 2e-4 @ slopes).max() < 1e-3
    count = np.linalg.matrix_rank(slopes, 1e-9) + ("negative_binomial_size" in result)
    assert result["n_parameters"] == count
    assert result["bic"] == pytest.approx(-2 * result["loglik"] + count * np.log(used.sum()))
    assert result["aic"] == pytest.approx(-2 * result["loglik"] + 2 * count)
    again = api.create("/v1/fits", request)
    assert (again["request"], again["result"]) == (request, job["result"])


@pytest.mark.parametrize("model, degree", [
    ("lee_carter_cohort", 1), ("renshaw_haberman", 1), ("apc", 1), ("plat", 2), ("plat_full", 2),
    ("m6", 1), ("m7", 2), ("m8", 0)])
def test_constraints(api, cohorts, model, degree):
    parameters = fit_male(api, cohorts, model=model)[1]["parameters"]
    gamma = floats(parameters["gamma"])
    assert np.isnan(gamma[:3]).all() and np.isnan(gamma[-3:]).all()
    powers = np.vander(np.linspace(-1, 1, len(gamma) - 6), degree + 2, increasing=True)
    moments = np.abs(gamma[3:-3] @ powers) / np.abs(gamma[3:-3]).sum()
    assert moments[:-1].max() < 1e-9 < moments[-1]
    if "alpha" in parameters:
        assert np.abs(np.sum(parameters["kappa"], axis=1)).max() < 1e-9
    if model == "renshaw_haberman":
        assert sum(parameters["beta"][0]) == pytest.approx(1)
        assert sum(parameters["beta_cohort"]) == pytest.approx(1)
    if model == "m8":
        assert parameters["beta_cohort"] == pytest.approx(parameters["x_c"] - np.arange(60, 80))


def test_custom_can_spell_a_preset(api, cohorts):
    spelt = {"model": "custom", "terms": ["free"], "cohort": "constant"}
    assert fit_male(api, cohorts, **spelt)[1] == fit_male(api, cohorts,
                                                          model="lee_carter_cohort")[1]


def test_svd(api, dataset):
    job, result = fit_male(api, dataset, estimator="svd", terms=2)
    deaths, exposure = observed_cells(api, job["request"])
    log_m = np.log(deaths / exposure)
    left, values, right = np.linalg.svd(log_m - log_m.mean(axis=1, keepdims=True))
    parameters = result["parameters"]
    assert parameters["alpha"] == pytest.approx(log_m.mean(axis=1))
    for term in range(2):
        total = left[:, term].sum()
        assert parameters["beta"][term] == pytest.approx(left[:, term] / total)
        assert parameters["kappa"][term] == pytest.approx(values[term] * right[term] * total)
    matched = fit_male(api, dataset, estimator="svd", match_deaths=True)[1]["parameters"]
    assert matched["beta"][0] == pytest.approx(parameters["beta"][0])
    assert (exposure * np.exp(eta_of(matched))).sum(axis=0) == pytest.approx(deaths.sum(axis=0))


def test_negative_binomial_size_is_the_best(api, dataset):
    job, result = fit_male(api, dataset, model="custom", terms=["linear"],
                           likelihood="negative_binomial")
    cells, eta = observed_cells(api, job["request"]), eta_of(result["parameters"])
    for factor in (0.999, 1.001):
        other = {"negative_binomial_size": factor * result["negative_binomial_size"]}
        assert cell_logliks(job["request"], other, *cells, eta).sum() < result["loglik"]


def test_diagnostics_and_residuals(api, dataset):
    job, result = fit_male(api, dataset, ages=[1, 30])
    deaths, exposure = observed_cells(api, job["request"])
    expected = exposure * np.exp(eta_of(result["parameters"]))
    pearson = (deaths - expected) / np.sqrt(expected)
    deviances = 2 * (special.xlogy(deaths, deaths / expected) - deaths + expected)
    freedom, observed = deaths.size - result["n_parameters"], deaths / exposure
    got = result["diagnostics"]
    wanted = {
        "chi_squared": (pearson ** 2).sum(),
        "chi_squared_p_value": stats.chi2.sf((pearson ** 2).sum(), freedom),
        "dispersion": (pearson ** 2).sum() / freedom,
        "deviance_dispersion": deviances.sum() / freedom,
        "r_squared": 1 - np.mean((observed - expected / exposure) ** 2) / observed.var(),
        "mape": np.abs(1 - expected[deaths > 0] / deaths[deaths > 0]).mean(),
        "actual_to_expected": 1,
    }
    assert {name: got[name] for name in wanted} == pytest.approx(wanted)
    assert [item["share"] for item in got["residuals_beyond"]] == pytest.approx(
        [(np.abs(pearson) > limit).mean() for limit in (2, 2.576, 3)])
    assert got["actual_to_expected_interval"]["lower"] == pytest.approx(
        stats.gamma.ppf(0.025, deaths.sum()) / expected.sum())

    signs = (pearson > 0).T.ravel()
    n, positive, runs = signs.size, signs.sum(), 1 + (signs[1:] != signs[:-1]).sum()
    assert got["sign_test"]["p_value"] == pytest.approx(stats.binomtest(positive, n).pvalue,
                                                        abs=1e-3)
    mean = 2 * positive * (n - positive) / n + 1
    assert got["runs_test"]["runs"] == runs
    assert got["runs_test"]["statistic"] == pytest.approx(
        (runs - mean) / np.sqrt((mean - 1) * (mean - 2) / (n - 1)))

    view = f"/v1/fits/{job['id']}/residuals"
    assert np.allclose(api.get(view)["values"], np.sign(pearson) * np.sqrt(deviances))
    age, year = np.indices(deaths.shape) + np.array([1, 1995])[:, None, None]
    for by, keys in {"age": age, "year": year, "cohort": year - age}.items():
        items = api.get(f"{view}?kind=pearson&by={by}")["items"]
        assert {item[by]: item["mean"] for item in items} == pytest.approx(
            {key: pearson[keys == key].mean() for key in np.unique(keys)})
    table = api.request("GET", f"{view}?by=year&years=2000-2001&format=csv").text
    assert [line.split(",")[0] for line in table.splitlines()] == ["year", "2000", "2001"]


@pytest.mark.parametrize("resampling", ["poisson", "residual"])
def test_bootstrap_matches_the_information_matrix(api, dataset, resampling):
    job, result = fit_male(api, dataset, model="cbd",
                           ages=[70, 89], bootstrap={"refits": 400, "resampling": resampling})
    deaths, exposure = observed_cells(api, job["request"])
    q = special.expit(eta_of(result["parameters"]))
    beta, trials = floats(result["parameters"]["beta"]), exposure + deaths / 2
    information = np.einsum("ix,jx,xt->tij", beta, beta, trials * q * (1 - q))
    errors = np.sqrt(np.diagonal(np.linalg.inv(information), axis1=1, axis2=2)).T
    if resampling == "residual":
        errors *= np.sqrt(result["deviance"] / deaths.size)
    bootstrap = result["bootstrap"]
    lower, upper, spread = (floats(bootstrap["parameters"][part]["kappa"])
                            for part in ("lower", "upper", "standard_error"))
    assert (bootstrap["refits"], bootstrap["failed_refits"]) == (400, 0)
    assert (spread / errors).mean() == pytest.approx(1, abs=0.04)
    assert ((upper - lower) / spread).mean() == pytest.approx(2 * 1.96, rel=0.04)
    drift = bootstrap["dynamics"]["period"][0]["drift"]
    assert drift["lower"] < result["dynamics"]["period"][0]["drift"] < drift["upper"]
