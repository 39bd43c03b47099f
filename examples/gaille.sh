#!/usr/bin/env bash
# The study of Gaille (2012) on Swiss women: Heligman-Pollard and Lee-Carter forecasts are tested
# against 1980-2005, carried on to 2075, and turned into conversion rates.
# Usage: examples/gaille.sh DEATHS EXPOSURES, with Switzerland's 1x1 files from mortality.org.
# shellcheck source=examples/common.sh
source "$(dirname "$0")/common.sh"

# She takes deaths / exposure as q, which is what initial exposure means.
dataset=$(request '/v1/datasets?exposure_type=initial' -F "deaths=@\"${1:?give the deaths}\"" \
    -F "exposures=@\"${2:?give the exposures}\"" | jq -r .id)

# fit FIELDS: prints the id of the fit.
fit() {
    job fits <<<"{\"dataset\": \"$dataset\", \"sexes\": [\"male\", \"female\"], $1}" | jq -r .id
}

# heligman_pollard LAST_YEAR TRENDS: her choices for a, d, f, g and k hold in both periods. She
# projects h at its median; it is held there in the fit too, so that g and k go with it.
heligman_pollard() {
    fit '"model": "heligman_pollard", "form": "nine", "ages": [0, 100], "extend_to_age": 110,
        "years": [1876, '"$1"'], "bounds": {"h": 1.11}, "trends": {
            "a": {"form": "exponential", "years": [1910, '"$1"']},
            "d": {"form": "exponential", "years": [1910, '"$1"']},
            "g": {"form": "exponential", "years": [1935, '"$1"']},
            "f": "linear", "k": "linear", '"$2"'}'
}

# basis KIND ID [MAX_AGE]: everyone dies at MAX_AGE, which is 101 unless given.
basis() {
    echo "{\"$1\": \"$2\", \"closure\": {\"method\": \"none\", \"max_age\": ${3:-101}}}"
}

# period_table BASIS AGES YEARS: prints the women's life table at 4%.
period_table() {
    job life-tables <<<"{\"basis\": $1, \"sexes\": [\"female\"], \"kind\": \"period\",
        \"ages\": $2, \"years\": $3, \"discount\": 0.04}" | jq .result.female
}

# conversion BASIS KIND: prints the women's rates for 2010-2075. The family's figures are made up.
conversion() {
    job conversion-rates <<<"{\"basis\": $1, \"kind\": \"$2\", \"sexes\": [\"female\"],
        \"years\": [2010, 2075], \"retirement_age\": 64, \"discount\": 0.035,
        \"spouse_probability\": 0.5, \"spouse_age_gap\": 2, \"target_rate\": 0.068,
        \"capital\": 500000, \"payments\": 12}" | jq .result.female.rates
}

hp=$(heligman_pollard 1979 '"b": "median", "c": "exponential", "e": "median"')
lc=$(fit '"model": "lee_carter", "ages": [0, 100], "years": [1950, 1979]')
echo "Annuity at 65, forecast from 1979"
echo "year  observed  Heligman-Pollard  Lee-Carter"
for source in "dataset $dataset" "fit $hp" "fit $lc"; do
    period_table "$(basis "${source% *}" "${source#* }")" 65 '[1980, 2005]'
done | jq -rs "$formats"'map(.annuity[0]) as [$observed, $hp, $lc] | (0, 10, 20, 25)
    | "\(1980 + .)\($observed[.] | fixed(2) | right(10))\($hp[.] | fixed(2) | right(18))"
      + ($lc[.] | fixed(2) | right(12))'

hp=$(heligman_pollard 2005 '"b": "exponential", "c": "quadratic", "e": "exponential"')
lc=$(fit '"model": "lee_carter", "ages": [0, 100], "years": [1950, 2005],
    "dynamics": {"period": {"process": "arima", "order": [2, 1, 1]}}')
for model in "Heligman-Pollard to age 100:$(basis fit "$hp")" \
    "Heligman-Pollard to age 110:$(basis fit "$hp" 111)" "Lee-Carter:$(basis fit "$lc")"; do
    printf '\n%s, forecast from 2005\n' "${model%%:*}"
    period_table "${model#*:}" '[0, 90]' 2075 | jq -r "$formats"'.life_expectancy as $e
        | "life expectancy in 2075 at 0, 60, 90: " + ([$e[0, 60, 90][0] | fixed(2)] | join(", "))'
    for kind in period cohort; do
        conversion "${model#*:}" $kind | jq -r --arg kind $kind "$formats"'.[0, 19, 65]
            | "\($kind) \(.year): rate \(.conversion_rate | percent), pension \(.pension | money),"
              + " 6.8% is fair at \(.fair_retirement_age | fixed(1))"'
    done
done
