#!/usr/bin/env bash
# usage: demo.sh [DEATHS EXPOSURES MEMBERS]
# Runs value-fund.sh against a daemon of its own, and leaves nothing behind. LONGEVITYD names the
# program; by default it is the checkout's, or else the installed one.
set -euo pipefail
here=$(dirname "$0")
program=${LONGEVITYD:-$here/../build/longevityd}
[ -x "$program" ] || program=longevityd

folder=$(mktemp -d)
mkfifo "$folder/output"
env -u LONGEVITYD_URL -u LONGEVITYD_KEY \
    "$program" --listen 127.0.0.1:0 --database "$folder/demo.db" >"$folder/output" 2>"$folder/log" &
daemon=$!
trap 'kill "$daemon" 2>/dev/null && wait "$daemon"; rm -rf "$folder"' EXIT

exec 3<"$folder/output"
if ! read -r -u 3 _ _ url; then
    cat "$folder/log" >&2
    exit 1
fi
LONGEVITYD_URL=$url LONGEVITYD_KEY='' "$here/value-fund.sh" "$@"
