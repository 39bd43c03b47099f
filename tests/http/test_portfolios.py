import csv
import io
import json

import openpyxl
import pytest
from openpyxl.utils.escape import unescape

from harness.members import member_columns, members_csv, members_json
from harness.shared import shared
from harness.uploads import warning_codes

FULL = {"id": "a", "sex": "female", "birth_date": "1960-02-29", "pension": 1000,
        "retirement_age": 64.5, "indexation": 0.01, "count": 2.5, "group": 'say "é"',
        "spouse_sex": "female", "spouse_age": 58.25, "spouse_pension": 600,
        "spouse_probability": 0.8}
PLAIN = {"sex": "male", "age": 70, "pension": 500}


def members_of(api, portfolio, query=""):
    return api.get(f"/v1/portfolios/{portfolio['id']}/members?{query}")


def test_every_field_comes_back_and_the_description_has_only_totals(api):
    portfolio = api.create("/v1/portfolios", {"name": "all-fields", "members": [FULL, PLAIN]})
    assert members_of(api, portfolio)["items"] == [FULL, PLAIN | {"count": 1}]
    assert [portfolio[key] for key in ("name", "n_members", "n_with_spouse", "total_count",
                                       "total_pension", "total_spouse_pension", "n_groups")] \
        == ["all-fields", 2, 1, 3.5, 3000, 1500, 1]
    assert "1960" not in json.dumps(portfolio["read_as"])


def test_csv_and_json_hold_the_same_members(api):
    columns = member_columns(3000)
    pages = []
    for body in (members_csv(3000), members_json(3000)):
        portfolio = api.create("/v1/portfolios", data=body)
        assert portfolio["female"]["total_pension"] \
            == columns["pension"][columns["sex"] == "female"].sum()
        assert portfolio["n_with_spouse"] == (columns["spouse_pension"] > 0).sum()
        assert members_of(api, portfolio)["next_offset"] == 100
        pages.append(members_of(api, portfolio, "offset=2990&limit=10"))
    assert pages[0] == pages[1]
    assert (pages[0]["items"][-1]["id"], pages[0]["next_offset"]) == ("3000", None)


def test_a_repeated_id_is_found_in_any_order(api):
    for ids in ([*range(1, 300), 150], [*range(300, 1, -1), 150]):
        problem = api.refused("/v1/portfolios", [PLAIN | {"id": number} for number in ids])
        assert [fault["pointer"] for fault in problem["errors"]] == ["/members/299/id"]
        assert f"item {ids.index(150)}" in problem["detail"]


def test_what_has_no_effect_gets_a_warning(api):
    member = PLAIN | {"birth_date": "1950-01-01", "spouse_age": 60, "indexation": 0.5}
    portfolio = api.create("/v1/portfolios", [member])
    assert warning_codes(portfolio) == {"age_ignored", "spouse_without_pension", "high_indexation"}
    assert "age" not in members_of(api, portfolio)["items"][0]


def valuation_of(portfolio):
    return {"portfolio": portfolio, "discount": 0, "valuation_date": "2026-01-01",
            "basis": {"table": {"male": {"ages": [100, 101], "q": [0.5, 1]}}}}


def test_a_valuation_says_that_rows_were_skipped(api):
    portfolio = {"members": [PLAIN | {"age": 100}, {"sex": "x"}], "skip_bad_rows": True}
    assert "rows_skipped" in warning_codes(api.create("/v1/valuations", valuation_of(portfolio)))


@pytest.mark.parametrize("inline", [False, True])
@pytest.mark.parametrize("body, pointer, words", [
    ({"members": [PLAIN, PLAIN | {"indexaton": 0}]}, "/members/1/indexaton", '"indexation"?'),
    ({"members": [PLAIN | {"pension": -1}]}, "/members/0/pension", "outside"),
    ({"members": [PLAIN | {"sex": "total"}]}, "/members/0/sex", "none of male, female"),
    ({"members": [{"sex": "male", "pension": 1}]}, "/members/0/birth_date", "or an age"),
    ({"members": [PLAIN | {"age": [70]}]}, "/members/0", "expected an object"),
    ({"members": [PLAIN, 5]}, "/members/1", "expected an object"),
    ({"members": []}, "/members", "empty"),
    ({"members": PLAIN}, "/members", "expected a list"),
    ({"member": [PLAIN]}, "/member", '"members"?'),
])
def test_json_faults_point_at_the_field(api, body, pointer, words, inline):
    problem = api.refused("/v1/valuations", valuation_of(body)) if inline \
        else api.refused("/v1/portfolios", body)
    faults = {fault["pointer"]: fault["message"] for fault in problem["errors"]}
    assert words in faults["/portfolio" * inline + pointer]


@pytest.mark.parametrize("text, line, words", [
    ('{"members": [\n{"sex": "m"},\n{"sex" "f"}]}', 3, "expected ':'"),
    ('{"members": [\n{"sex": "m"},\n]}', 3, "expected an item"),
    ('{"members": [\n{"sex": "\\ud800"}]}', 2, "not valid"),
    ('{"members": [\n{"sex": "m"}\n],\n"name": x}', 4, "invalid token"),
    ('{"members": [],\n"members": []}', 2, "duplicate"),
    ('{"members": [{"sex": "m", "sex": "f"}]}', None, "twice"),
    ('{"a":' * 40 + "1" + "}" * 40, None, "nested"),
])
def test_broken_json_names_its_line(api, text, line, words):
    fault = api.refused("/v1/portfolios", data=text)["errors"][0]
    assert (fault.get("line"), words in fault["message"]) == (line, True)


def test_text_stays_text_in_spreadsheets(api):
    groups = ["=1+1", "+a", "-a", "@a", 'a,"b"', "a;=1", "plain"]
    portfolio = api.create("/v1/portfolios", [PLAIN | {"indexation": -0.01, "group": group}
                                              for group in groups])
    path = f"/v1/portfolios/{portfolio['id']}/members?format="
    rows = list(csv.DictReader(io.StringIO(api.request("GET", path + "csv").text)))
    assert [row["group"] for row in rows] \
        == ["'=1+1", "'+a", "'-a", "'@a", 'a,"b"', "a;'=1", "plain"]
    assert rows[0]["indexation"] == "-0.01"
    sheet = openpyxl.load_workbook(io.BytesIO(api.request("GET", path + "xlsx").body)).active
    assert [(cell.value, cell.data_type) for cell in sheet["E"][1:]] \
        == [(group, "s") for group in groups]
    assert sheet["C2"].value == 500


def test_a_workbook_keeps_every_character_and_digit(api):
    members = [PLAIN | {"group": group, "pension": 0.1 + 0.2}
               for group in ("<a> & ]]>", "_x0041_", "ø\uffff€")]
    path = f"/v1/portfolios/{api.create('/v1/portfolios', members)['id']}/members?format=xlsx"
    sheet = openpyxl.load_workbook(io.BytesIO(api.request("GET", path).body)).active
    assert [unescape(cell.value) for cell in sheet["D"][1:]] == [each["group"] for each in members]
    assert sheet["C2"].value == 0.1 + 0.2 and sheet["C1"].font.b and sheet.freeze_panes == "A2"


def test_real_couples(api):
    path = shared("data/portfolios/canadian-couples.csv")
    portfolio = api.create("/v1/portfolios", data=path.read_bytes())
    assert (portfolio["n_with_spouse"], portfolio["warnings"]) == (14880, [])
