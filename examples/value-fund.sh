#!/usr/bin/env bash
# usage: value-fund.sh [DEATHS EXPOSURES MEMBERS]
# From mortality data and a member list to a liability with its longevity VaR. DEATHS and EXPOSURES
# are the Human Mortality Database's 1x1 files. With no arguments it uses the synthetic samples.
# VALUATION_DATE and DISCOUNT change the assumptions.
here=$(dirname "$0")
# shellcheck source=examples/common.sh
. "$here/common.sh"

case $# in
0)
    echo "Data: a synthetic population and a synthetic fund"
    dataset=$(upload datasets "$here/data/population.csv")
    portfolio=$(upload portfolios "$here/data/members.csv")
    ;;
3)
    dataset=$(upload_hmd "$1" "$2")
    portfolio=$(upload portfolios "$3")
    ;;
*)
    echo "usage: $0 [DEATHS EXPOSURES MEMBERS]" >&2
    exit 2
    ;;
esac

# The last fifty years, or as many as the data has.
years=$(request "/v1/datasets/$dataset" | jq -c '.years | [([.[0], .[1] - 49] | max), .[1]]')

fit=$(job fits <<JSON
{"dataset": "$dataset", "model": "lee_carter", "ages": [18, 99], "years": $years}
JSON
)

valuation=$(job valuations <<JSON
{"portfolio": "$portfolio", "basis": {"fit": $(jq .id <<<"$fit")},
 "valuation_date": "${VALUATION_DATE:-2026-12-31}", "discount": ${DISCOUNT:-0.025},
 "payments": {"frequency": 12}, "scenarios": 10000}
JSON
)

jq -r '"Fit: Lee-Carter, ages \(.request.ages | join("-")), \(.request.years | join("-"))"' <<<"$fit"
jq -r "$formats"'
    .result.best_estimate as $liability
    | def line($name): ($name | left(16)) + (money | right(15));
      def loss($name): line($name) + (. / $liability | percent | right(8));
    "Valuation: \(.request.valuation_date), \(.request.scenarios | money) scenarios, \(.timing.run_ms | round) ms\n",
    ($liability | line("Best estimate")),
    ("Duration" | left(16)) + (.result.duration | fixed(1) | right(15)) + " years",
    (.result.risk.measures[] | (.level * 100 | fixed(1)) as $level
        | (.var | loss("VaR  \($level)%")), (.cvar | loss("CVaR \($level)%")))' <<<"$valuation"
