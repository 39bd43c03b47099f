#!/usr/bin/env bash
# usage: own-experience.sh [RECORDS DEATHS EXPOSURES MEMBERS TABLE...]
# From a fund's records of entry and exit to nine candidate tables, their comparison, and a
# valuation on the one with the lowest AIC. Four of Tomas and Planchet's five models lean on two
# references: a Lee-Carter fit to the nation's DEATHS and EXPOSURES, which are the Human Mortality
# Database's 1x1 files, and a market TABLE, in one file or in one for each sex. With no arguments it
# uses the synthetic samples.
# AGES, as in 55-95, chooses the graduated ages, STUDY_END is the last day observed, and BASE_YEAR
# that of a TABLE that does not state its own. VALUATION_DATE and DISCOUNT change the assumptions.
# shellcheck source=examples/common.sh
. "$(dirname "$0")/common.sh"

case $# in
0)
    echo "Data: synthetic records, population, market table and fund"
    nation=$(upload datasets "$samples/population.csv")
    set -- "$samples/records.csv" "" "" "$samples/members.csv" "$samples/market-table.csv"
    STUDY_END=2025-12-31 BASE_YEAR=2020
    ;;
5 | 6)
    nation=$(upload_hmd "$2" "$3")
    ;;
*)
    echo "usage: $0 [RECORDS DEATHS EXPOSURES MEMBERS TABLE...]" >&2
    exit 2
    ;;
esac

fund=$(request "/v1/datasets${STUDY_END:+?study_end=$STUDY_END}" --data-binary "@$1")
portfolio=$(upload portfolios "$4")
market=$(request "/v1/tables${BASE_YEAR:+?base_year=$BASE_YEAR}" -F "first=@\"$5\"" \
    ${6:+-F "second=@\"$6\""} | jq -r .id)
jq -r "$formats"'(.warnings[] | "warning: \(.message)"), (.records.portfolios[]
    | ("male", "female") as $sex | .[$sex] // empty
    | "\($sex | left(7))\(.n_records | money) records, \(.deaths | money) deaths, "
      + "\(.exposure | money) years of exposure")' <<<"$fund"

national=$(fit_lee_carter "$nation" | jq -r .id)

# M1 has only its own trend. The others go on along their reference, as a dozen years say little.
models=$(jq -nc --arg national "$national" --arg market "$market" '
    [{"label": "M1", model: "local_likelihood"},
     (({"label": "M2", form: "relational"}, {"label": "M3", form: "offset"},
       {"label": "M4", form: "additive"} | .model = "local_likelihood" | .projection = "reference"),
      {"label": "M5", model: "brass", estimator: "poisson"}
      | (.label += " national" | .reference.fit = $national),
        (.label += " market" | .reference.table = $market))]')

terms="\"portfolio\": \"$portfolio\", \"valuation_date\": \"${VALUATION_DATE:-2026-12-31}\",
    \"discount\": ${DISCOUNT:-0.025}"
comparison=$(job comparisons <<JSON
{"dataset": $(jq .id <<<"$fund"), "models": $models, "ages": "${AGES:-55-95}",
 "scenarios": 0, "backtest": false, "valuation": {$terms, "levels": 0.995}}
JSON
)

jq -r "$formats"'
    def row($name): ($name | left(12)) + (map(right(10)) | add);
    .request.sexes[] as $sex | .result | "",
    (["d.f.", "deviance", "AIC rank", "A/E", "runs p", "e65", "region"] | row($sex)),
    (.models[].label as $name | def own: first(.[] | select(.label == $name and .sex == $sex));
        [(.ranking | own | (.n_parameters, .deviance | or_dash(fixed(1))), (.aic_rank // "-")),
         (.tests | own | .actual_to_expected, .runs_p_value | or_dash(fixed(3))),
         (.life_expectancy | own | .central | or_dash(fixed(2))),
         (.model_risk.places | own | if .outlier then "outlier" elif .central then "50%"
            elif .reason then "-" else "99%" end)] | row($name))' <<<"$comparison"
echo
jq -r "$formats"'.result.valuation[]
    | (.label | left(12)) + (if .best_estimate then .best_estimate | money | right(15)
        else "  \(.reason)" end)' <<<"$comparison"

# A good fit says nothing of the projection, so outliers are passed over.
chosen=$(jq -c '.result | [.model_risk.places[] | select(.outlier).label] as $outliers
    | (.ranking | group_by(.label) | map(select(all(.aic_rank and (.label | IN($outliers[]) | not))))
        | min_by(map(.aic) | add)[0].label) as $name
    | .models[] | select(.label == $name)' <<<"$comparison")

# The bootstrap adds the error of the fund's own level to the reference's scenarios.
job valuations <<JSON |
{$terms, "scenarios": 10000, "levels": 0.995,
 "basis": {"fit": $(jq .fit <<<"$chosen"),
           "parameter_uncertainty": {"method": "bootstrap", "refits": 200}}}
JSON
    jq -r --argjson chosen "$chosen" "$formats"'"\nChosen: \($chosen.label)", (.result
        | "Best estimate" + (.best_estimate | money | right(14)),
          "VaR 99.5%    " + (.risk.measures[0].var | money | right(14)))'
