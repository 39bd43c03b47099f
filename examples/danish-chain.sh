#!/usr/bin/env bash
# usage: danish-chain.sh [DEATHS EXPOSURES SECTOR COMPANY MEMBERS]
# The Danish model from end to end: a benchmark from national and sector data, the stress that is
# calibrated on it, the company's own mortality, and its capital beside the standard formula's.
# DEATHS and EXPOSURES are the nation's HMD files. SECTOR and COMPANY hold deaths and exposures, or
# individual records. With no arguments it uses the synthetic samples.
# VALUATION_DATE and DISCOUNT change the assumptions.
# shellcheck source=examples/common.sh
. "$(dirname "$0")/common.sh"

# share WEIGHT: prints the id of a dataset with that share of the nation's lives.
share() {
    request /v1/datasets --json "{\"pool\": [{\"dataset\": \"$nation\", \"weight\": $1}]}" | jq -r .id
}

case $# in
0)
    echo "Data: a synthetic nation, with 30% of it as the sector and 1% as the company"
    nation=$(upload datasets "$samples/population.csv")
    sector=$(share 0.3)
    experience=$(share 0.01)
    portfolio=$(upload portfolios "$samples/members.csv")
    ;;
5)
    nation=$(upload_hmd "$1" "$2")
    sector=$(upload datasets "$3")
    experience=$(upload datasets "$4")
    portfolio=$(upload portfolios "$5")
    ;;
*)
    echo "usage: $0 [DEATHS EXPOSURES SECTOR COMPANY MEMBERS]" >&2
    exit 2
    ;;
esac

benchmark=$(job fits <<JSON | jq -r .id
{"model": "danish_benchmark", "dataset": "$nation", "sector_dataset": "$sector"}
JSON
)

calibration=$(job stress-calibrations <<<"{\"fit\": \"$benchmark\"}")
printf '\nCalibration %15s%9s%14s%12s\n' level trend "e(60)" "its rise"
jq -r "$formats"'
    def stress($name): "  " + ($name | left(16)) + ([.level, .trend | percent | right(9)] | add);
    .result | (("male", "female") as $sex | .[$sex] | stress($sex)
        + (.by_age[] | select(.age == 60)
            | (.life_expectancy | fixed(2) | right(14)) + (.rise | fixed(2) | right(12)))),
    (.unisex | stress("unisex"))' <<<"$calibration"

company=$(job fits <<JSON
{"model": "danish_company", "dataset": "$experience", "reference": {"fit": "$benchmark"}}
JSON
)
printf '\nCompany %19s%10s%9s%9s%9s%9s\n' deaths expected "p-value" "beta 1" "beta 2" "beta 3"
jq -r "$formats"'
    ("male", "female") as $sex | .result[$sex] | "  " + ($sex | left(16))
    + (.actual_deaths | money | right(9)) + (.expected_deaths | money | right(10))
    + ([.tests[0].p_value, .parameters.beta[] | fixed(3) | right(9)] | add)' <<<"$company"

capital=$(job capital <<JSON
{"portfolio": "$portfolio", "basis": {"fit": $(jq .id <<<"$company")},
 "valuation_date": "${VALUATION_DATE:-2026-12-31}", "discount": ${DISCOUNT:-0.025},
 "payments": {"frequency": 12}, "method": ["danish", "solvency2"],
 "level": $(jq .result.unisex.level <<<"$calibration"),
 "trend": $(jq .result.unisex.trend <<<"$calibration")}
JSON
)
jq -r "$formats"'
    .result | .best_estimate as $liability | .methods as [$danish, $standard]
    | def line($name): ($name | left(24)) + (money | right(15));
      def part($name; $key):
        ($danish.losses[$key] | line("  " + $name)) + "   under \($danish[$key] | percent)";
      def total($name): (.capital | line($name)) + (.capital_share | percent | right(8));
    "", ($liability | line("Best estimate")),
    part("Level"; "level"), part("Trend"; "trend"), part("Non-systematic"; "non_systematic"),
    ($danish | total("Danish capital")), ($standard | total("Standard formula"))' <<<"$capital"
