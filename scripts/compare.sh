#!/usr/bin/env bash
# Times the release binary beside age, openssl, gpg and dd, and prints the tables in
# docs/performance.md. Each round runs every command once, so that noise disturbs all alike,
# and the figures are medians over the rounds.
#
# Usage: scripts/compare.sh [ROUNDS] [DIRECTORY]     (defaults: 7 and /dev/shm, with 8 GiB free)
# Needs Debian's age, openssl, gnupg and time.
set -euo pipefail
export LC_ALL=C

rounds=${1:-7}
root=$(cd "$(dirname "$0")/.." && pwd)
for tool in age age-keygen openssl gpg /usr/bin/time; do
    command -v "$tool" > /dev/null || { echo "$0: $tool is not installed" >&2; exit 1; }
done
cargo build --release --quiet --manifest-path "$root/Cargo.toml"
PATH=$root/target/release:$PATH

work=$(mktemp -d -p "${2:-/dev/shm}")
disk=$(mktemp -d -p "$root/target")
export GNUPGHOME=$work
trap 'gpgconf --kill all; rm -rf "$work" "$disk"' EXIT
cd "$work"
ln -s "$disk" disk

head -c 1G /dev/urandom > plain
head -c 1K plain > small
tumbler keygen -q -o key
age-keygen -o age.key 2> /dev/null
age="age -r $(age-keygen -y age.key)"
openssl="openssl enc -chacha20 -K $(cat key) -iv $(tumbler keygen --bits 128)"
gpg="gpg --batch --quiet --pinentry-mode loopback --passphrase-file key"
keystream="tumbler keystream -k key --iv $(tumbler keygen --bits 384)"
tumbler encrypt -k key plain -o plain.tmb
$age -o plain.age plain
$openssl -in plain -out plain.ssl
$gpg -c -z0 -o plain.gpg plain
tumbler decrypt -k key < plain.tmb | cmp - plain

declare -A commands samples
names=()
add() {
    names+=("$1")
    commands[$1]=$2
}
add tumbler-encrypt "tumbler encrypt -k key plain -o out"
add age-encrypt "$age -o out plain"
add openssl-encrypt "$openssl -in plain -out out"
add gpg-encrypt "$gpg -c -z0 -o out plain"
add dd-encrypt "dd if=plain of=out bs=64K status=none"
add tumbler-decrypt "tumbler decrypt -k key plain.tmb -o out"
add age-decrypt "age -d -i age.key -o out plain.age"
add openssl-decrypt "$openssl -d -in plain.ssl -out out"
add gpg-decrypt "$gpg -d -o out plain.gpg"
add tumbler-disk "tumbler encrypt -k key plain -o disk/out"
add age-disk "$age -o disk/out plain"
add dd-disk "dd if=plain of=disk/out bs=64K conv=fsync status=none"
add tumbler-pipe-encrypt "cat plain | tumbler encrypt -k key | cat > /dev/null"
add age-pipe-encrypt "cat plain | $age | cat > /dev/null"
add tumbler-pipe-decrypt "cat plain.tmb | tumbler decrypt -k key | cat > /dev/null"
add age-pipe-decrypt "cat plain.age | age -d -i age.key | cat > /dev/null"
add tumbler-small "for _ in {1..1000}; do tumbler encrypt -k key small -o - > out; done"
add age-small "for _ in {1..1000}; do $age small > out; done"
add one-thread "tumbler encrypt -k key --threads 1 plain -o /dev/null"
add two-threads "tumbler encrypt -k key --threads 2 plain -o /dev/null"
add generator "$keystream -n 1G -o /dev/null"
add xor-null "$keystream --xor plain -o /dev/null"
add xor-file "$keystream --xor plain -o out"
for size in 1 10; do
    add "stream-$size" "for _ in {1..$size}; do cat plain; done |
        /usr/bin/time -f %M -a -o memory-$size tumbler encrypt -k key | cat > /dev/null"
done

for ((round = 1; round <= rounds; round++)); do
    echo "round $round of $rounds" >&2
    for name in "${names[@]}"; do
        # A virtual machine may hand free memory back to its host, and then the first command to
        # touch it pays seconds. So each command that writes a file gets pages that were just used.
        if [[ ${commands[$name]} =~ (-o|-out|of=)\ ?(disk/)?out ]]; then
            cat plain plain > out
        fi
        rm -f out disk/out
        start=$EPOCHREALTIME
        eval "${commands[$name]}"
        samples[$name]+="$(awk "BEGIN { print $EPOCHREALTIME - $start }")"$'\n'
    done
done

middle() { sort -g | awk 'NF { values[n++] = $1 } END { print values[int(n / 2)] }'; }
median() { middle <<< "${samples[$1]}"; }
seconds() {
    if [[ -v samples[$1] ]]; then printf '%.2f s' "$(median "$1")"; fi
}
# How many times as long the first took as the second.
ratio() { awk "BEGIN { printf \"%.2fx\", $(median "$1") / $(median "$2") }"; }
mebibytes() { awk "BEGIN { printf \"%.1f MiB\", $(middle < "$1") / 1024 }"; }
peers() {
    echo "| $1 | $(seconds "tumbler-$2") | $(seconds "age-$2") | $(seconds "openssl-$2") |" \
        "$(seconds "gpg-$2") | $(seconds "dd-$2") | $(ratio "age-$2" "tumbler-$2") |"
}
pair() { echo "| $1 | $(seconds "$2") | $(seconds "$3") | $(ratio "$2" "$3") |"; }

echo "| job | tumbler | age | openssl | gpg | dd | speed against age |"
echo "|---|---|---|---|---|---|---|"
peers "encrypt 1 GiB, tmpfs to tmpfs" encrypt
peers "decrypt 1 GiB, tmpfs to tmpfs" decrypt
peers "encrypt 1 GiB, tmpfs to disk" disk
peers "encrypt 1 GiB, pipe to pipe" pipe-encrypt
peers "decrypt 1 GiB, pipe to pipe" pipe-decrypt
peers "encrypt 1 KiB, 1000 processes" small
echo
echo "| A against B | A | B | A / B |"
echo "|---|---|---|---|"
pair "encrypt 1 GiB to /dev/null: 1 thread against 2" one-thread two-threads
pair "1 GiB of keystream against --xor, tmpfs to /dev/null" generator xor-null
pair "1 GiB of keystream against --xor, tmpfs to tmpfs" generator xor-file
pair "encrypt through pipes: 10 GiB against 1 GiB" stream-10 stream-1
echo "| the peak memory of those two | $(mebibytes memory-10) | $(mebibytes memory-1) | |"
