#!/usr/bin/env bash
# Runs a selection of Debian's dieharder on `tumbler keystream`, for XOR and ADC side by side,
# and prints every result as the table in docs/statistics.md.
#
# Usage: scripts/dieharder.sh [NUMBER[:N]...]     (numbers from `dieharder -l`)
set -euo pipefail

command -v dieharder > /dev/null || { echo "$0: dieharder is not installed" >&2; exit 1; }
root=$(cd "$(dirname "$0")/.." && pwd)
cargo build --release --quiet --manifest-path "$root/Cargo.toml"

# Every test that dieharder rates as good. NUMBER:N also sets the tuple size or the lag.
tests=(0 1 2 3 4 8 9 10 11 12 13 15 16 17 100 101 102 200:{1..12} 201:{2..5} 202:{2..5}
    203:{0..8} 204 205 206 207 208 209)
(($# == 0)) || tests=("$@")

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The raw cipher on the paper's example seed, with no IV. Each test reads it from its start.
results() {
    for test in "${tests[@]}"; do
        options=(-d "${test%:*}")
        [[ $test != *:* ]] || options+=(-n "${test#*:}")
        "$root/target/release/tumbler" keystream -q --threads 1 --op "$1" \
            --seed fedcba9876543210fedcba9876543210 |
            dieharder -g 200 "${options[@]}" | grep -E 'PASSED|WEAK|FAILED' | tr -d ' '
    done > "$work/$1"
}
results xor &
xor=$!
results adc
wait "$xor"

echo "| test | ntup | XOR p | XOR | ADC p | ADC |"
echo "|---|---|---|---|---|---|"
paste -d '|' "$work/xor" "$work/adc" |
    awk -F '|' '{ printf "| %s | %s | %s | %s | %s | %s |\n", $1, $2, $5, $6, $11, $12 }'
