#!/usr/bin/env bash
# Runs `cargo test` twice, in surroundings that differ from a build server's in all the ways that
# users' machines do: locale, time zone, umask, variables, git's settings, paths and tools.
#
# Usage, as a user who is not root: scripts/surroundings.sh
# Needs Debian's busybox and locales. It tests the files that git tracks, as they are now.
set -euo pipefail
cd "$(dirname "$0")/.."

fail() { echo "$0: $1" >&2; exit 1; }
((EUID != 0)) || fail "run this as a user who is not root"
command -v busybox > /dev/null || fail "busybox is not installed"

work=$(mktemp -d)
trap 'chmod -R u+rwX "$work"; rm -rf "$work"' EXIT
mkdir "$work"/{"my checkout","my temp",busybox,locales}
ln -s "my temp" "$work/linked temp"
git ls-files -z | tar cf - --null -T - | tar xf - -C "$work/my checkout"

for locale in en_US tr_TR; do
    localedef -i $locale -f UTF-8 "$work/locales/$locale.UTF-8"
done
export LOCPATH=$work/locales

# BusyBox stands in for the BSDs' tools. Its `ar` cannot build a library.
for tool in $(busybox --list); do
    [[ $tool == ar ]] || ln -s "$(command -v busybox)" "$work/busybox/$tool"
done

# Signing with `false` makes every commit fail that goes by these settings.
printf '[commit]\ngpgSign = true\n[tag]\ngpgSign = true\n[gpg]\nprogram = false\n' > "$work/gitconfig"

cd "$work/my checkout"
unset CARGO_TARGET_DIR
cargo test --locked --no-run

# Usage: run_suite UMASK VARIABLE=VALUE...
run_suite() {
    echo "== umask $*"
    (umask "$1" && env "${@:2}" cargo test --locked --quiet --no-fail-fast)
}
failed=0
run_suite 077 LC_ALL=en_US.UTF-8 TZ=IST-5:30 TMPDIR="$work/my temp" \
    TUMBLER_KERNEL=portable NO_COLOR=1 COLUMNS=40 POSIXLY_CORRECT=1 GIT_CONFIG_GLOBAL="$work/gitconfig" || failed=1
run_suite 002 LC_ALL=tr_TR.UTF-8 TZ=NST3:30 TMPDIR="$work/linked temp" \
    TUMBLER_KERNEL=unknown CLICOLOR_FORCE=1 COLUMNS=200 PATH="$work/busybox:$PATH" \
    GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0=include.path GIT_CONFIG_VALUE_0="$work/gitconfig" || failed=1
((!failed)) || fail "a test failed"
echo "both runs passed"
