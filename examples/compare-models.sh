#!/usr/bin/env bash
# usage: compare-models.sh [DEATHS EXPOSURES MEMBERS]
# Six models on the same cells: their ranking, their backtest, their life expectancies, and a fund's
# liability and VaR under each. DEATHS and EXPOSURES are the Human Mortality Database's 1x1 files.
# With no arguments it uses the synthetic samples. AGES and YEARS, as in 40-98, choose the cells,
# and VALUATION_DATE and DISCOUNT change the assumptions.
# shellcheck source=examples/common.sh
. "$(dirname "$0")/common.sh"

upload_fund "$@"

# One likelihood for all, as those of different distributions are not ranked against each other.
models=$(jq -nc '[{model: ("lee_carter", "renshaw_haberman", "lee_carter_cohort", "cbd",
    "cbd_quadratic", "m7"), likelihood: "poisson"}]')

comparison=$(job comparisons <<JSON
{"dataset": "$dataset", "models": $models, "ages": "${AGES:-40-98}", ${YEARS:+\"years\": \"$YEARS\",}
 "valuation": {"portfolio": "$portfolio", "valuation_date": "${VALUATION_DATE:-2026-12-31}",
               "discount": ${DISCOUNT:-0.025}, "levels": [0.975]}}
JSON
)

jq -r "$formats"'
    def row($name): ($name | left(18)) + (map(right(10)) | add);
    .request as $request | .result
    | "Cells: ages \(.cells.ages | join("-")), \(.cells.years | join("-"))",
      "Backtest: from \($request.backtest.origins // [] | join(", "))",
      "e65: the cohort life expectancy in \($request.life_expectancy.years[0]), and its 90% band",
    ($request.sexes[] as $sex | "",
        (["BIC", "rank", "backtest", "rank", "coverage", "e65", "from", "to"] | row($sex)),
        (.models[].label as $name | def own: first(.[]? | select(.label == $name and .sex == $sex));
            [(.ranking | own | (.bic | or_dash(money)), (.rank // "-")),
             (.backtest.overall | own // {} | (.log_m_rmse | or_dash(fixed(3))), (.rank // "-"),
                (.log_m_coverage | or_dash(percent))),
             (.life_expectancy | own | .central, .lower, .upper | or_dash(fixed(2)))]
            | row($name))),
    "", ("" | left(18)) + (["Best estimate", "VaR 97.5%" | right(15)] | add),
    (.valuation[] | (.label | left(18)) + ([.best_estimate, .var | or_dash(money) | right(15)] | add))
' <<<"$comparison"
