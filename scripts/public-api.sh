#!/usr/bin/env bash
# Fails if a line of interface/library.txt has gone from the library or changed, or if the library
# has a public item that is not listed there.
#
# Usage: scripts/public-api.sh [--add]     --add lists the new items, and never removes a line
# Needs cargo-public-api, in the version that .ci/run names.
set -euo pipefail
cd "$(dirname "$0")/.."
export LC_ALL=C
listing=interface/library.txt

# The tool reads rustdoc's JSON, which a stable toolchain writes only with this variable.
RUSTC_BOOTSTRAP=1 RUSTDOCFLAGS="-Z unstable-options --output-format json" \
    cargo doc --quiet --locked --lib --no-deps --no-default-features --target-dir target/api
# The two traits are unstable, so no program relies on them.
current=$(cargo public-api --rustdoc-json target/api/doc/tumbler_cipher.json --omit blanket-impls |
    grep -vE 'core::marker::(Freeze|UnsafeUnpin)' | sort -u)

gone=$(comm -23 <(sort -u "$listing") - <<< "$current")
new=$(comm -13 <(sort -u "$listing") - <<< "$current")
if [[ -n $gone ]]; then
    printf 'Programs may rely on these, so they must stay:\n%s\n' "$gone" >&2
    exit 1
elif [[ ${1:-} == --add ]]; then
    echo "$current" > "$listing"
elif [[ -n $new ]]; then
    printf 'Run %s --add to promise these for good:\n%s\n' "$0" "$new" >&2
    exit 1
fi
