"""Valuations, against an independent one that goes payment by payment."""
import csv
import io
import itertools

import numpy as np
import pytest
from pytest import approx

from harness.valuation import (MAX_AGE, Valuation, force, makeham_table, random_members,
                               request_of)

PENSIONER = {"sex": "male", "age": 65, "pension": 1000}


@pytest.fixture(scope="module")
def table(api):
    return api.create("/v1/tables", makeham_table())["id"]


def check_cash_flows(result, reference, members):
    payments = [payment for member in members for payment in reference.payments(member)]
    late = reference.request["payments"]["timing"] == "arrears"
    expected = np.zeros((3, 130))
    moment = 0
    for payment in payments:
        years, worth = (payment.months - late) // 12, reference.present_values(payment)
        np.add.at(expected[int(payment.to_spouse)], years, payment.amount)
        np.add.at(expected[2], years, worth)
        moment += worth @ payment.months / 12
    flows = result["cash_flows"]
    assert flows[0]["year"] == reference.month // 12 and not expected[:, len(flows):].any()
    for row, key in zip(expected, ("member_pensions", "spouse_pensions", "present_value")):
        assert [flow[key] for flow in flows] == approx(row[:len(flows)], rel=1e-10)
    assert result["duration"] == approx(moment / expected[2].sum(), rel=1e-12)


def check_breakdowns(breakdowns, reference, members):
    def check(part, belongs):
        own = [member for member in members if belongs(member)]
        assert part["best_estimate"] == approx(reference.value(own), rel=1e-12)
        assert part["total_count"] == sum(member.get("count", 1) for member in own)

    def birth_year(member):
        year, month = map(int, reference.request["valuation_date"].split("-")[:2])
        born = (12 * year + month - 1 - reference.age_months(member)) // 12
        return int(member["birth_date"][:4]) if "birth_date" in member else born

    check(breakdowns["sex"]["female"], lambda member: member["sex"] == "female")
    check(breakdowns["status"]["deferred"], lambda member: reference.deferment(member) > 0)
    assert {part["group"] for part in breakdowns["group"]} == {"office", "works", "board", None}
    for part in breakdowns["group"]:
        check(part, lambda member: member.get("group") == part["group"])
    assert [part["birth_year"] for part in breakdowns["birth_year"]] == sorted(
        set(map(birth_year, members)))
    for part in breakdowns["birth_year"]:
        check(part, lambda member: birth_year(member) == part["birth_year"])


@pytest.mark.parametrize("frequency, timing",
                         itertools.product([1, 2, 4, 12], ["advance", "arrears"]))
def test_random_portfolios_match_the_reference(api, table, frequency, timing):
    seed = frequency + 13 * (timing == "arrears")
    date = ["2026-12-31", "2027-03-15", "2028-02-29", "2026-06-16", "2030-12-01"][seed % 5]
    members = random_members(seed, date)
    request = request_of(
        members, {"table": table}, valuation_date=date, assets=5e7,
        payments={"frequency": frequency, "timing": timing}, indexation=0.005 * (seed % 3),
        discount={"spot_rates": [-0.004, 0.01, 0.018, 0.021]} if seed % 2 else 0.03,
        spouse_age_gap=[3, -1.5][frequency == 4], group_factors={"board": 0.7, "works": 1.2})
    result = api.result("/v1/valuations", request)
    reference = Valuation(force, MAX_AGE, request)
    assert result["best_estimate"] == approx(reference.value(members), rel=1e-12)
    assert result["funding_ratio"] == approx(5e7 / result["best_estimate"])
    check_cash_flows(result, reference, members)
    check_breakdowns(result["breakdowns"], reference, members)


def test_a_joint_annuity_at_100_and_102_keeps_its_last_payment(api):
    """With q = 1/2 up to 102 and 1 at 103, the widow's three payments are 1/4, 1/4 and 1/8."""
    part = {"ages": [90, 103], "q": [0.5] * 13 + [1]}
    couple = {"sex": "male", "age": 102, "pension": 1, "spouse_age": 100, "spouse_pension": 1}
    flows = api.result("/v1/valuations", request_of(
        [couple], {"table": {"male": part, "female": part}}, discount=0))["cash_flows"]
    assert [flow["member_pensions"] for flow in flows] == approx([1, 0.5, 0, 0])
    assert [flow["spouse_pensions"] for flow in flows] == approx([0, 0.25, 0.25, 0.125])


@pytest.mark.parametrize("retirement_age", [100, 109.5, 111.5, 115])
def test_a_long_deferred_monthly_annuity_is_never_below_zero(api, table, retirement_age):
    members = [{"sex": "male", "age": 20, "pension": 1, "retirement_age": retirement_age}]
    request = request_of(members, {"table": table}, discount=0.08, assets=1,
                         payments={"frequency": 12, "timing": "arrears"})
    result = api.result("/v1/valuations", request)
    expected = Valuation(force, MAX_AGE, request).value(members)
    assert result["best_estimate"] == approx(expected, rel=1e-11, abs=0)
    assert (expected > 0) == (retirement_age < 112) == (result["funding_ratio"] is not None)


def test_stand_alone_risk_is_that_of_the_part_valued_alone(api, fit):
    members = random_members(1)
    options = {"scenarios": 2000, "seed": 4, "assets": 4e7}
    result = api.result("/v1/valuations", request_of(members, {"fit": fit}, **options))
    board = [member for member in members if member.get("group") == "board"]
    alone = api.result("/v1/valuations", request_of(board, {"fit": fit}, **options))["risk"]
    groups = {part["group"]: part["measures"] for part in result["breakdowns"]["group"]}
    risk = result["risk"]
    for i, measure in enumerate(risk["measures"]):
        assert groups["board"][i]["var"] == approx(alone["measures"][i]["var"], rel=1e-9)
        assert sum(part[i]["cvar_contribution"] for part in groups.values()) == approx(
            measure["cvar"], rel=1e-9)
        assert measure["cvar"] > measure["var"] > 10 * measure["var_standard_error"] > 0
        assert measure["funding_ratio"] == approx(4e7 / (risk["median"] + measure["var"]))
    assert risk["quantiles"][-1]["value"] == approx(risk["median"] + risk["measures"][1]["var"])
    assert sum(bar["count"] for bar in risk["histogram"]) == 2000


def test_a_run_off_on_a_table_has_the_variance_of_the_textbook(api, table):
    """The annuity-due of one life is the annuity-certain for its whole years and one."""
    request = request_of([PENSIONER | {"count": 50}], {"table": table}, scenarios=4000,
                         individual_risk=True)
    result = api.result("/v1/valuations", request)
    alive = Valuation(force, MAX_AGE, request).whole_age_survival("male", 65, 1)
    chances, worth = -np.diff(alive), 1000 * np.cumsum(1.02 ** -np.arange(len(alive) - 1))
    std = np.sqrt(50 * (chances @ worth ** 2 - (chances @ worth) ** 2))
    risk = result["risk"]
    assert risk["std"] == approx(std, abs=4 * risk["std_standard_error"])
    assert risk["mean"] == approx(result["best_estimate"], abs=4 * std / np.sqrt(4000))
    assert risk["chance"]["variance_share"] == 1 and risk["trend"]["std"] == 0


def test_the_stored_request_gives_the_same_result(api, fit):
    job = api.create("/v1/valuations", request_of(
        random_members(2), {"fit": fit}, payments=12, scenarios=50, individual_risk=True))
    assert job["request"]["payments"] == {"frequency": 12, "timing": "advance"}
    assert "few_scenarios" in [warning["code"] for warning in job["warnings"]]
    assert api.result("/v1/valuations", job["request"]) == job["result"]


def test_results_come_as_tables(api, fit):
    job = api.create("/v1/valuations", request_of(random_members(3), {"fit": fit}, scenarios=40))

    def rows(view):
        reply = api.request("GET", f"/v1/valuations/{job['id']}{view}?format=csv")
        return list(csv.DictReader(io.StringIO(reply.text)))

    total, men = rows("")[:2]
    result = job["result"]
    assert float(total["cvar_contribution_0.995"]) == result["risk"]["measures"][1]["cvar"]
    assert (men["breakdown"], men["part"]) == ("sex", "male")
    assert float(men["var_0.975"]) == result["breakdowns"]["sex"]["male"]["measures"][0]["var"]
    assert float(rows("/cash-flows")[3]["amount"]) == result["cash_flows"][3]["amount"]
    assert sum(int(row["count"]) for row in rows("/histogram")) == 40


def test_impossible_members_are_named_by_line(api, table):
    lines = ["sex,birth_date,pension,spouse_birth_date,spouse_pension", "male,1950-01-01,1,,",
             "male,2027-01-02,1,,", "female,1910-05-05,1,,", "male,1950-01-01,1,1900-01-01,1"]
    portfolio = api.create("/v1/portfolios", data="\n".join(lines))["id"]
    reply = api.post("/v1/valuations", request_of([], {"table": table}, portfolio=portfolio))
    faults = reply.json["errors"]
    assert reply.status == 422 and [fault["line"] for fault in faults] == [3, 4, 5]
    for fault, words in zip(faults, ["born after", "aged 116", "spouse"]):
        assert words in fault["message"]


@pytest.mark.parametrize("options, pointer, words", [
    ({"scenarios": 100}, "/scenarios", "only a central scenario"),
    ({"scenarios": 10 ** 8}, "/scenarios", "limit"),
    ({"individual_risk": True}, "/individual_risk", "needs"),
    ({"individual_risk": True, "scenarios": 9,
      "portfolio": {"members": [PENSIONER | {"count": 1e8}]}}, "/individual_risk", "lives"),
    ({"levels": [99.5]}, "/levels", "0.995"),
    ({"indexation": 2}, "/indexation", "write 0.02"),
    ({"payments": {"frequency": 3}}, "/payments/frequency", "1, 2, 4 or 12"),
    ({"group_factors": {"bord": 0.9}}, "/group_factors/bord", '"board"'),
    ({"group_factors": {"board": 90}}, "/group_factors/board", "outside"),
    ({"valuation_date": "2400-01-01"}, "/valuation_date", "limit"),
    ({"portfolio": {"members": [PENSIONER, PENSIONER | {"age": 112}]}},
     "/portfolio/members/1/age", "max_age of 111"),
])
def test_bad_requests_are_refused_at_once(api, table, options, pointer, words):
    request = request_of([PENSIONER | {"group": "board"}], {"table": table}, **options)
    reply = api.post("/v1/valuations", request)
    assert reply.status == 422, reply.text
    fault = reply.json["errors"][0]
    assert fault["pointer"] == pointer and words in fault["message"]
