"""Tables in all their shapes, from JSON, and how they combine."""
import numpy as np
import pytest

from harness.uploads import codes

PATH = "/v1/tables"
LEVEL = np.array([0.01, 0.1, 1])


def view(api, table, query, name="rates"):
    return np.array(api.get(f"{PATH}/{table['id']}/{name}?{query}")["values"], float)


@pytest.mark.parametrize("measure", ["m", "q"])
def test_improvements_act_on_the_given_measure_in_both_directions(api, measure):
    table = api.create(PATH, {"base_year": 2010, "male": {
        "ages": [98, 100], measure: list(LEVEL), "improvement": [0.02, -0.01, 0.005]}})
    expected = LEVEL[:, None] * np.array([[0.98], [1.01], [0.995]]) ** np.arange(-10, 21)
    if measure == "q":
        expected[2] = 1
    assert table["male"]["shape"] == "with_improvement"
    assert view(api, table, f"years=2000-2030&measure={measure}") == pytest.approx(expected, 1e-13)
    assert view(api, table, "years=2040", "improvements")[:, 0].tolist() == [0.02, -0.01, 0.005]


def test_q_never_passes_1(api):
    table = api.create(PATH, {"base_year": 2010,
                              "male": {"ages": 100, "q": [0.9], "improvement": 0.1}})
    assert view(api, table, "years=2007-2010&measure=q")[0] == pytest.approx([1, 1, 1, 0.9])


def test_a_scale_by_age_and_year(api):
    scale = {"ages": [98, 98], "years": [2009, 2012], "values": [[0.01, 0.02, 0.03, 0.04]]}
    table = api.create(PATH, {"base_year": 2010,
                              "male": {"ages": [98, 100], "q": list(LEVEL), "improvement": scale}})
    factors = [1 / 0.98 / 0.99, 1 / 0.98, 1, 0.97, 0.97 * 0.96, 0.97 * 0.96 ** 2]
    assert view(api, table, "years=2008-2013&ages=98-99&measure=q") == pytest.approx(
        np.outer(LEVEL[:2], factors), 1e-13)
    assert codes(table) == ["improvement_extended"]
    assert api.request("GET", f"{PATH}/{table['id']}/rates?years=2007").status == 422


def test_a_table_by_year_keeps_its_last_year(api):
    table = api.create(PATH, {"male": {"ages": [99, 100], "years": [2020, 2021],
                                       "q": [[0.5, 0.4], [1, 1]]}})
    assert view(api, table, "years=2020-2022&measure=q")[0] == pytest.approx([0.5, 0.4, 0.4])
    assert view(api, table, "years=2021-2022", "improvements")[0] == pytest.approx([0.2, 0])
    job = api.create("/v1/life-tables", {"basis": {"table": table["id"]}, "ages": 99,
                                         "years": 2030})
    assert job["result"]["male"]["life_expectancy"][0][0] == pytest.approx(0.5 + 0.6)
    assert "rates_held" in codes(job)


def test_a_table_by_generation_is_read_along_the_diagonal(api):
    survivors = [[1000, 1000], [800, 900], [400, 540], [0, 54], [None, 0]]
    table = api.create(PATH, {"female": {"ages": [99, 103], "generations": [1930, 1931],
                                         "survivors": survivors}})
    assert view(api, table, "years=2031&measure=q")[:, 0] == pytest.approx([0.1, 0.4, 1, 1])
    result = api.result("/v1/life-tables", {"basis": {"table": table["id"]}, "ages": 99,
                                            "years": [2029, 2030]})
    assert result["female"]["life_expectancy"][0] == pytest.approx([1.7, 1.994])


def test_short_forms_and_units_give_the_same(api):
    for body in [{"male": {"ages": [98, 99, 100], "q": ["0.01", "0.1", "1"]}},
                 {"male": {"ages": "97-100", "q": [None, 0.01, 0.1, 1]}},
                 {"male": {"q": {"ages": [98, 100], "values": list(LEVEL)}}},
                 {"male": {"ages": [98, 100], "q": [10, 100, 1000]}, "unit": "per_thousand"}]:
        assert view(api, api.create(PATH, body), "measure=q")[:, 0] == pytest.approx(LEVEL)


def test_empty_cells_are_reported(api):
    table = api.create(PATH, {"male": {"ages": [98, 100], "years": [2020, 2021],
                                       "q": [[0.3, None], [0.4, 0.4], [None, None]]}})
    assert (table["male"]["ages"], table["male"]["n_missing_cells"]) == ([98, 99], 1)
    assert codes(table) == ["empty_ages_dropped", "missing_cells"]


def test_stored_and_inline_tables_combine(api):
    api.create(PATH, {"name": "men", "base_year": 2015, "male": {"ages": 100, "q": [0.4]}})
    scale = api.create(PATH, {sex: {"ages": 100, "improvement": 0.1} for sex in ("male", "female")})
    fault = api.refused("/v1/life-tables", {"basis": {"table": scale["id"]}, "ages": 100,
                                            "years": 2020})["errors"][0]
    assert "improvement scale without rates" in fault["message"]
    table = api.create(PATH, {"combine": ["men", {"female": {"ages": 100, "q": [0.3]}},
                                          scale["id"]]})
    assert view(api, table, "sex=male&years=2016&measure=q")[0, 0] == pytest.approx(0.36)
    assert view(api, table, "sex=female&years=2017&measure=q")[0, 0] == pytest.approx(0.243)
    assert "twice" in api.refused(PATH, {"combine": ["men", "men"]})["errors"][0]["message"]


def male(**fields):
    return {"male": {"ages": [60, 62]} | fields}


@pytest.mark.parametrize("body, pointer, words", [
    ({}, "", "needs figures"),
    (male(), "/male", "give q, m"),
    (male(q=[0.1, 0.2]), "/male/q", "3 values, not 2"),
    (male(q=[0.1, 12, 0.3]), "/male/q/1", "set unit"),
    (male(m=[8, 9, 10]), "/male/m", "set unit"),
    (male(m=[0.1, -0.1, 0.3]), "/male/m/1", "negative"),
    (male(q=[0.1, None, 0.3]), "/male/q", "age 61"),
    (male(q=[0.1] * 3, m=[0.1] * 3), "/male/q", "twice"),
    (male(qx=[0.1] * 3), "/male/qx", 'did you mean "q"'),
    (male(q=[0.1] * 3, ages=[60, 65, 70]), "/male/ages/1", "single years"),
    (male(q=[0.1] * 3, years=[2000, 2002]), "/male/years", "base_year"),
    (male(q=[[0.1]] * 3), "/male/years", "years or generations"),
    (male(survivors=[100, 101, 90]), "/male/survivors", "rise"),
    (male(q=[0.1] * 3, improvement=0.01), "/base_year", "give base_year"),
    (male(improvement=[1.5, 1, 1]), "/male/improvement/0", "improvement_unit"),
    (male(improvement=0.8), "/male/improvement", "percent"),
    (male(q=[1, 2, 3], improvement=0.01) | {"unit": "percent"}, "/improvement_unit", "too"),
    (male(q=[0.1] * 3, years=[2020, 2020], improvement=[[0.01]] * 3) | {"base_year": 2012},
     "/base_year", "gap"),
])
def test_bad_tables_are_refused(api, body, pointer, words):
    fault = api.refused(PATH, body)["errors"][0]
    assert fault.get("pointer", "") == pointer and words in fault["message"]
