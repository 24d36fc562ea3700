#!/usr/bin/env bash
# Runs the experiment of the paper's section 10, with 2 to 10 tumblers in both counts, and draws it.
# The seeds are fixed, so every run draws the same picture. It takes a few minutes.
#
# Usage: scripts/cycles.sh > docs/cycles.svg
# TUMBLER names the binary to use; otherwise a release build is made.
set -euo pipefail
export LC_ALL=C

trials=21
limit_bits=18
root=$(cd "$(dirname "$0")/.." && pwd)
if [[ -z ${TUMBLER:-} ]]; then
    cargo build --release --quiet --manifest-path "$root/Cargo.toml"
    TUMBLER=$root/target/release/tumbler
fi

# Given L, M and T, prints the median run's bin in the histogram and the commonest fate.
measure() {
    "$TUMBLER" cycles -q --table-size "$1" --initial-tumblers "$2" --tumblers "$3" \
        --trials $trials --max-blocks $((1 << limit_bits)) |
        awk -v trials=$trials '
            $2 == "to" { cycled += $4; exhausted += $5; if (from == "" && 2 * (cycled + exhausted) > trials) from = $1 }
            END { print (from == "" ? "limit" : from), (cycled > exhausted ? "cycled" : "exhausted") }'
}

# A line for each cell: its panel, its row and the row's label, T, and what was measured.
cells() {
    local count row size
    for count in {2..10}; do
        for row in {0..6}; do
            size=$((64 << row))
            # A table has room for only so many words in half its ring.
            ((2 * (6 + row) * count > size)) || echo "0 $row $size $count $(measure $size "$count" "$count")"
        done
        for row in {0..8}; do
            echo "1 $row $((row + 2)) $count $(measure 256 $((row + 2)) "$count")"
        done
    done
}

cells | awk -v bits=$limit_bits -v trials=$trials '
    function text(x, y, words, more) { printf "<text x=\"%d\" y=\"%d\"%s>%s</text>\n", x, y, more, words }
    function left(panel) { return 60 + 460 * panel }
    BEGIN {
        print "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"920\" height=\"400\" font-family=\"sans-serif\" font-size=\"12\" text-anchor=\"middle\">"
        print "<rect width=\"920\" height=\"400\" fill=\"white\"/>"
        text(460, 22, "Blocks before the generator repeats or stops: the median of " trials " runs, rounded down to a power of two", " font-size=\"14\"")
        text(left(0) + 189, 50, "Table size L, with M = T", " font-weight=\"bold\"")
        text(left(1) + 189, 50, "Initial count M, with L = 256", " font-weight=\"bold\"")
        for (panel = 0; panel < 2; panel++) {
            text(left(panel) - 22, 74, panel ? "M" : "L", " font-style=\"italic\"")
            for (count = 2; count <= 10; count++) text(left(panel) + 42 * count - 63, 74, "T=" count, "")
        }
        text(460, 382, "Blue: most runs that ended fell into a cycle.  Orange: most exhausted the ring.  Grey: most saw no end within " 2 ^ (bits - 10) "K blocks.", "")
    }
    {
        x = left($1) + 42 * ($4 - 2); y = 82 + 30 * $2
        if (!seen[$1, $2]++) text(left($1) - 22, y + 19, $3, "")
        if ($5 == "limit") { fill = "#e4e4e4"; opacity = 1; label = "" }
        else {
            fill = $6 == "cycled" ? "#4a90d9" : "#f0962e"; opacity = 0.2 + 0.8 * log($5 + 1) / log(2) / bits
            label = $5 >= 1024 ? $5 / 1024 "K" : $5
        }
        printf "<rect x=\"%d\" y=\"%d\" width=\"40\" height=\"28\" fill=\"%s\" fill-opacity=\"%.2f\"/>\n", x + 1, y + 1, fill, opacity
        if (label != "") text(x + 21, y + 19, label, "")
    }
    END { print "</svg>" }'
