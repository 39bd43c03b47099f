"""Comparisons: the ranking, tests, projections and liability, beside NumPy and SciPy."""
import csv
import io

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, optimize, special, stats

from harness import basis_steps as steps
from harness.apc import cohort_index, floats, observed_cells
from harness.comparisons import column, compare, row_of
from harness.model_risk import picture
from harness.population import dataset_csv
from harness.service import cancel, eventually, job, submit
from harness.uploads import codes
from harness.valuation import MAX_AGE, Valuation, force, makeham_table

WINDOW = {"ages": [60, 84], "years": [1995, 2019], "sexes": ["male"]}
MEMBERS = [{"sex": "male", "age": 66.5, "pension": 1000},
           {"sex": "male", "age": 80, "pension": 700}]
TERMS = {"portfolio": {"members": MEMBERS}, "valuation_date": "2021-06-30", "discount": 0.02}
TABLE = {"label": "=table", "table": makeham_table()}


@pytest.fixture(scope="module")
def side_by_side(api, dataset):
    models = ["lee_carter", "apc", "cbd", "m6", {"model": "lee_carter", "terms": 2},
              {"fit": {"model": "lee_carter"}, "factor": 0.5, "label": "halved"}, TABLE]
    return compare(api, dataset, models, **WINDOW, scenarios=4000, seed=3,
                   valuation=TERMS | {"assets": 30000, "levels": [0.975]},
                   life_expectancy={"years": [2020, 2024], "kind": "period"},
                   cohort_indices={"ages": [60, 70, 80], "horizon": 25})


def fit_of(api, comparison, label):
    return api.get(f"/v1/fits/{row_of(comparison['result']['models'], label)['fit']}")


def unclipped(shape):
    index = cohort_index(*shape)
    return (index >= 3) & (index <= index.max() - 3)


def test_a_model_is_refitted_to_the_cells_that_all_share(api, side_by_side):
    deaths, exposure = observed_cells(api, side_by_side["request"])
    kept, ages, loglik = unclipped(deaths.shape), np.arange(25) - 12, 0
    for d, e, counts in zip(deaths.T, exposure.T, kept.T):
        def loss(kappa, d=d[counts], n=(e + d / 2)[counts], u=ages[counts]):
            return -(d * (kappa[0] + kappa[1] * u)
                     - n * np.logaddexp(0, kappa[0] + kappa[1] * u)).sum()
        trials = (e + d / 2)[counts]
        constant = -np.log(trials + 1) - special.betaln(d[counts] + 1, trials - d[counts] + 1)
        loglik += constant.sum() - optimize.minimize(loss, [-4, 0.1], method="Nelder-Mead",
                                                     options={"fatol": 1e-7, "xatol": 1e-7}).fun
    row = row_of(side_by_side["result"]["ranking"], "cbd")
    assert (row["refitted"], row["n_observations"], row["n_parameters"]) == (True, kept.sum(), 50)
    assert row["loglik"] == approx(loglik, abs=1e-4)
    assert row["bic"] == approx(-2 * loglik + 50 * np.log(kept.sum()))
    assert row["aic"] == approx(-2 * loglik + 100)


def test_ranks_count_only_within_one_distribution(side_by_side):
    rows = side_by_side["result"]["ranking"]
    assert column(rows, "label") == ["lee_carter", "apc", "cbd", "m6", "lee_carter (2)", "halved",
                                     "=table"]
    for likelihood, count in (("poisson", 3), ("binomial", 2)):
        rivals = [row for row in rows if row["likelihood"] == likelihood]
        bic = floats(column(rivals, "bic"))
        assert column(rivals, "n_ranked") == [count] * count
        assert column(rivals, "rank") == list(stats.rankdata(bic))
        assert column(rivals, "aic_rank") == list(stats.rankdata(column(rivals, "aic")))
        assert column(rivals, "bic_difference") == approx(bic - bic.min())
    # The data comes from a Lee-Carter model.
    assert rows[0]["rank"] == 1 and "several_likelihoods" in codes(side_by_side)
    assert [(row["rank"], row["reason_code"]) for row in rows[5:]] == [(None, "not_fitted")] * 2


def test_other_cells_are_never_ranked(api, dataset):
    def lee_carter(label, data, **window):
        return {"label": label, "model": "lee_carter", "dataset": data, **WINDOW, **window}

    copy = api.create("/v1/datasets", data=dataset_csv())["id"]
    other = api.create("/v1/datasets", data=dataset_csv((60, 84), (1995, 2019), seed=2))["id"]
    result = compare(api, None, [
        lee_carter("first", dataset, exclude_years=[2010]),
        lee_carter("wider", copy, ages=[50, 89], years=[1990, 2019]),
        lee_carter("younger", dataset, ages=[30, 50]), lee_carter("other", other),
        lee_carter("unfinished", dataset, max_iterations=1),
        {"model": "custom", "dataset": dataset, **WINDOW, "ages": [60, 85], "terms": [[1] * 26]},
    ])["result"]
    assert result["cells"] == {"dataset": dataset, "ages": [60, 84], "years": [1995, 2019]}
    first, wider, *unranked = result["ranking"]
    assert first["n_observations"] == wider["n_observations"] == 25 * 24
    assert wider["bic"] == approx(first["bic"]) and first["n_ranked"] == 2
    assert column(unranked, "rank") == [None] * 4
    assert column(unranked, "reason_code") == ["other_cells", "other_cells", "not_converged",
                                               "invalid_value"]
    for part in ("models", "tests", "life_expectancy", "cohort_indices"):
        assert row_of(result[part], "unfinished")["reason_code"] == "not_converged"


@pytest.mark.parametrize("written", [[2010, 2010], [2010, 2030], 2010, "2010"])
def test_excluded_years_count_however_they_are_written(api, dataset, written):
    models = [{"label": "one", "model": "lee_carter", "exclude_years": written},
              {"label": "other", "model": "lee_carter", "exclude_years": [2011]}]
    one, other = compare(api, dataset, models, **WINDOW)["result"]["ranking"]
    assert one["n_observations"] == other["n_observations"] == 25 * 23
    assert one["n_parameters"] == other["n_parameters"] == 2 * 25 + 23 - 2
    assert one["loglik"] == approx(other["loglik"], rel=1e-10)


def test_a_fit_that_cannot_leave_cells_out_is_ranked_with_a_warning(api, dataset):
    comparison = compare(api, dataset, [{"model": "lee_carter", "estimator": "svd"}, "apc"],
                         **WINDOW)
    deaths, exposure = observed_cells(api, comparison["request"])
    m = floats(api.get(f"/v1/fits/{fit_of(api, comparison, 'lee_carter')['id']}/rates")["values"])
    row = comparison["result"]["ranking"][0]
    assert row["loglik"] == approx(stats.poisson.logpmf(deaths, m * exposure)[
        unclipped(m.shape)].sum())
    assert not row["refitted"] and "ranked_on_fewer_cells" in codes(comparison)


@pytest.mark.parametrize("label", ["apc", "=table"])
def test_tests_of_a_graduation(api, side_by_side, label):
    deaths, exposure = observed_cells(api, side_by_side["request"])
    if label == "apc":
        fit = fit_of(api, side_by_side, label)
        m = floats(api.get(f"/v1/fits/{fit['id']}/rates")["values"])
        n_parameters = 25 + 25 + 43 - 3
    else:
        m, n_parameters = force("male", *np.mgrid[60:85, 1995:2020]), 0
    kept = unclipped(m.shape).T
    d, e, rate = deaths.T[kept], exposure.T[kept], m.T[kept]
    expected, freedom = e * rate, kept.sum() - n_parameters
    pearson = (d - expected) / np.sqrt(expected)
    deviance = 2 * (stats.poisson.logpmf(d, d) - stats.poisson.logpmf(d, expected)).sum()
    figures = {
        "n_parameters": n_parameters, "deviance": deviance,
        "deviance_p_value": stats.chi2.sf(deviance, freedom), "chi_squared": pearson @ pearson,
        "chi_squared_p_value": stats.chi2.sf(pearson @ pearson, freedom),
        "r_squared": 1 - ((d / e - rate) ** 2).mean() / (d / e).var(),
        "mape": np.abs(1 - expected / d).mean(), "n_residuals_beyond_2": (abs(pearson) > 2).sum(),
        "n_residuals_beyond_3": (abs(pearson) > 3).sum(), "n_positive": (pearson > 0).sum(),
        "n_runs": 1 + (np.diff(np.sign(pearson)) != 0).sum(),
        "actual_to_expected": d.sum() / expected.sum(),
        "actual_to_expected_lower": stats.gamma.ppf(0.025, d.sum()) / expected.sum(),
        "wilcoxon_p_value": stats.wilcoxon(d / e - rate, correction=True).pvalue}
    row = row_of(side_by_side["result"]["tests"], label)
    assert {key: row[key] for key in figures} == approx(figures, rel=1e-6)


def test_life_expectancy_bands_are_those_of_the_random_walk(api, side_by_side):
    fit = fit_of(api, side_by_side, "lee_carter")["result"]["male"]
    parameters, walk = fit["parameters"], fit["dynamics"]["period"][0]

    def expectancy(level):
        kappa = parameters["kappa"][0][-1] + 5 * walk["drift"] \
            - stats.norm.ppf(level) * walk["sigma"] * 5 ** 0.5
        m = np.exp(floats(parameters["alpha"]) + floats(parameters["beta"][0]) * kappa)
        closed = steps.kannisto(steps.from_age_0(m[:, None], 60), (75, 84))
        return steps.life_expectancy(closed, 65, 0, "period")

    row = row_of(side_by_side["result"]["life_expectancy"], "lee_carter", year=2024)
    assert row["central"] == approx(expectancy(0.5))
    # Three standard errors of these quantiles in 4,000 scenarios.
    for key, level, error in (("lower", 0.05, 0.011), ("median", 0.5, 0.024),
                              ("upper", 0.95, 0.011)):
        assert expectancy(level - error) < row[key] < expectancy(level + error)
    table = row_of(side_by_side["result"]["life_expectancy"], "=table", year=2024)
    assert table["central"] == approx(
        0.5 + np.exp(-force("male", np.arange(65, MAX_AGE), 2024).cumsum()).sum())
    assert (table["upper"], table["reason_code"]) == (None, "no_scenarios")


@pytest.mark.parametrize("age, horizon", [(60, 15), (80, 25), (100, 60)])
def test_cohort_indices(api, age, horizon):
    comparison = compare(api, None, [TABLE], sexes=["male"],
                         cohort_indices={"ages": age, "year": 2030, "horizon": horizon})
    k = np.arange(horizon)
    m = np.where(age + k < MAX_AGE, force("male", age + k, 2030 + k), np.inf)
    alive = np.append(1, np.exp(-m.cumsum()))
    time = np.linspace(0, horizon, 2 * horizon + 1)
    between = np.interp(time, np.arange(horizon + 1), alive)
    mean, square = (integrate.simpson(weight * between, x=time) for weight in (1, 2 * time))
    median = age + np.interp(-0.5, -alive, np.arange(horizon + 1)) if alive[-1] < 0.5 else None
    row, = comparison["result"]["cohort_indices"]
    assert row["survival"] == approx(alive) and row["median_age_at_death"] == approx(median)
    assert row["partial_life_expectancy"] == approx(mean)
    assert row["standard_deviation"] == approx(np.sqrt(square - mean ** 2))
    assert row["entropy"] == approx(np.trapz(-alive * np.log(np.maximum(alive, 1e-300))) / mean)
    assert comparison["result"]["cells"] is None and comparison["result"]["backtest"] is None
    assert comparison["result"]["model_risk"]["places"][0]["reason_code"] == "too_few_models"


def test_the_picture_of_model_risk(side_by_side):
    result = side_by_side["result"]
    expected = picture(np.reshape(column(result["cohort_indices"], "partial_life_expectancy"),
                                  (7, 3)))
    places, drawn = result["model_risk"]["places"], result["model_risk"]["male"]
    scores = floats([column(places, "first_score"), column(places, "second_score")]).T
    assert scores == approx(expected.scores, abs=1e-5)
    assert floats(column(places, "distance")) == approx(expected.distances, abs=1e-4)
    assert drawn["mode"] == approx(expected.mode, abs=1e-5)
    assert drawn["modal_model"] == places[expected.densities.argmax()]["label"]
    assert column(drawn["regions"], "threshold") == approx(
        [expected.inner, expected.outer], rel=0.02)
    assert column(places, "central") == list(expected.densities >= expected.inner)
    assert column(places, "outlier") == list(expected.densities < expected.outer)
    assert row_of(places, "halved")["outlier"] and not row_of(places, "lee_carter")["outlier"]


def test_the_liability_under_each_model(api, side_by_side):
    rows = side_by_side["result"]["valuation"]
    table = row_of(rows, "=table")
    value = Valuation(force, MAX_AGE, TERMS).value(MEMBERS)
    assert (table["best_estimate"], table["funding_ratio"]) == approx((value, 30000 / value))
    assert table["relative_to_first"] == approx(value / rows[0]["best_estimate"] - 1)
    assert (table["var"], table["reason_code"]) == (None, "no_scenarios")
    for row, basis in zip(rows[:6], side_by_side["request"]["models"]):
        basis = {key: basis[key] for key in basis.keys() - {"label"}}
        alone = api.result("/v1/valuations", TERMS | {"basis": basis, "scenarios": 4000, "seed": 3})
        measure = alone["risk"]["measures"][0]
        assert (row["best_estimate"], row["var"], row["cvar"]) == approx(
            (alone["best_estimate"], measure["var"], measure["cvar"]), rel=1e-9)


def test_a_models_warnings_reach_the_job(api, dataset):
    comparison = compare(api, dataset, ["lee_carter", "cbd"], **WINDOW, cohort_indices={"ages": 50})
    assert codes(comparison["result"]["models"][1]) == ["ages_extrapolated"]
    assert codes(comparison).count("ages_extrapolated") == 1
    assert comparison["warnings"][-1]["message"].startswith('2 of the models, such as "lee_carter"')


def test_the_stored_request_gives_the_same_result(api, side_by_side):
    assert api.result("/v1/comparisons", side_by_side["request"]) == side_by_side["result"]
    fit = side_by_side["request"]["models"][0]["fit"]
    assert api.request("DELETE", f"/v1/fits/{fit}").status == 409


def test_views_and_csv(api, side_by_side):
    path, result = f"/v1/comparisons/{side_by_side['id']}", side_by_side["result"]

    def table(view):
        text = api.request("GET", f"{path}{view}?format=csv").text
        return list(csv.DictReader(io.StringIO(text)))

    for view, rows in {"ranking": result["ranking"], "tests": result["tests"],
                       "life-expectancy": result["life_expectancy"],
                       "valuation": result["valuation"],
                       "model-risk": result["model_risk"]["places"]}.items():
        assert api.get(f"{path}/{view}")["items"] == rows
        assert len(table(f"/{view}")) == len(rows)
    assert float(table("/cohort-indices")[1]["entropy"]) == result["cohort_indices"][1]["entropy"]
    assert column(api.get(f"{path}/survival")["items"][:26], "survival") == \
        result["cohort_indices"][0]["survival"]
    summary = table("")
    assert len(summary) == 7 and not summary[6]["label"].startswith("=")
    assert [float(summary[1][key]) for key in ("bic", "portfolio_var")] == [
        result["ranking"][1]["bic"], result["valuation"][1]["var"]]
    assert api.request("GET", f"{path}/backtest").status == 404
    assert api.request("GET", f"{path}/ranking?sx=male").status == 422


@pytest.mark.parametrize("change, pointer, words", [
    ({"models": []}, "/models", "1 to 50"),
    ({"models": [3]}, "/models/0", "a model spec"),
    ({"models": ["nothing"]}, "/models/0", "no fit, table or dataset"),
    ({"models": ["apc"]}, "/models/0/dataset", "required"),
    ({"models": [TABLE, TABLE]}, "/models/1/label", "another model"),
    ({"models": [TABLE | {"facter": 1}]}, "/models/0/facter", "factor"),
    ({"models": [TABLE], "ages": [60, 70]}, "/ages", "no effect"),
    ({"models": [TABLE], "backtest": True}, "/backtest", "needs a fit"),
    ({"sexes": ["total"]}, "/models/0", "lacks one of"),
    ({"years": [1900, 2000]}, "/years", "1970-2019"),
    ({"parameter_uncertainty": "dynamic"}, "/models/0/parameter_uncertainty", "dynamics"),
    ({"backtest": {"origins": [2019]}}, "/backtest/origins", "before the dataset's last"),
    ({"backtest": {"origins": [2005, 2000]}}, "/backtest/origins", "rise"),
    ({"backtest": {"horizon": 60}}, "/backtest", "1970 or later"),
    ({"backtest": {"age": 10}}, "/backtest/age", "20-99"),
    ({"cohort_indices": {"ages": [60.5]}}, "/cohort_indices/ages", "whole"),
    ({"cohort_indices": {"year": 2500}}, "/cohort_indices/year", "limit"),
    ({"life_expectancy": {"years": 2500}}, "/life_expectancy/years", "limit"),
    ({"valuation": TERMS | {"levels": [99.5]}}, "/valuation/levels", "share"),
    ({"valuation": TERMS | {"portfolio": {"members": [MEMBERS[0] | {"age": 125}]}}},
     "/valuation/portfolio", "120"),
])
def test_refused_at_the_post(api, fit, change, pointer, words):
    reply = api.post("/v1/comparisons", {"models": [fit]} | change)
    assert reply.status == 422, reply.text
    fault = reply.json["errors"][0]
    assert fault["pointer"].startswith(pointer) and words in fault["message"], fault


def test_a_portfolio_that_suits_no_model_is_refused(api):
    men = {"table": {key: value for key, value in makeham_table().items() if key != "female"}}
    fault, = api.refused("/v1/comparisons", {"models": [men], "valuation": TERMS | {
        "portfolio": {"members": [MEMBERS[0] | {"sex": "female"}]}}})["errors"]
    assert fault["pointer"] == "/valuation" and "female" in fault["message"]


def test_progress_shows_and_a_cancel_is_no_models_failure(api, fit):
    running = submit(api, "/v1/comparisons", {"models": [fit], "backtest": {
        "origins": list(range(1990, 2010)), "scenarios": 1000000}})
    assert eventually(lambda: job(api, running)["progress"]) < 0.5
    cancel(api, running)
    eventually(lambda: job(api, running)["status"] != "running")
    assert (job(api, running)["status"], job(api, running)["result"]) == ("cancelled", None)
