#!/usr/bin/env bash
# Times the release binary beside age, openssl, gpg, argon2, dd, cp and rsync, and prints the tables in
# docs/performance.md. Each round runs every command once, so that noise disturbs all alike,
# and the figures are medians over the rounds.
#
# Usage: scripts/compare.sh [ROUNDS] [DIRECTORY] [PATTERN]
# The defaults are 7, /dev/shm with 10 GiB free, and every command. PATTERN picks some by name.
# BASELINE may name another build. Each of tumbler's commands then also runs with that, straight
# afterwards, and a last table compares the two. TUMBLER_KERNEL applies to both.
# Needs Debian's age, openssl, gnupg, argon2, rsync and time.
set -euo pipefail
export LC_ALL=C

rounds=${1:-7}
pattern=${3:-.}
root=$(cd "$(dirname "$0")/.." && pwd)
for tool in age age-keygen openssl gpg argon2 rsync /usr/bin/time; do
    command -v "$tool" > /dev/null || { echo "$0: $tool is not installed" >&2; exit 1; }
done
cargo build --release --quiet --manifest-path "$root/Cargo.toml"
PATH=$root/target/release:$PATH

work=$(mktemp -d -p "${2:-/dev/shm}")
disk=$(mktemp -d -p "$root/target")
export GNUPGHOME=$work
hog=
trap '[[ -z $hog ]] || kill "$hog"; gpgconf --kill all; rm -rf "$work" "$disk"' EXIT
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
tumbler encrypt -k key plain -ao plain.asc
tumbler keygen -q --words -o words
$age -o plain.age plain
$openssl -in plain -out plain.ssl
$gpg -c -z0 -o plain.gpg plain
tumbler decrypt -k key < plain.tmb | cmp - plain

# Directories of 20 KB files, a hundred to a subdirectory, on the disk.
make_directory() {
    local i
    for ((i = 0; i < $1 / 100; i++)); do
        mkdir -p "disk/$1/$i"
        head -c 2000000 plain | split -b 20000 - "disk/$1/$i/"
    done
}
for count in 3000 30000 100000; do
    [[ $count != 3000 && ! once-$count =~ $pattern && ! night-$count =~ $pattern ]] || make_directory $count
done
tumbler encrypt -qk key -r disk/3000 -o disk/keyed
tumbler encrypt -q --passphrase-file words -r disk/3000 -o disk/worded
update="tumbler encrypt -q -r --update=changed --preserve"
if [[ night-30000 =~ $pattern ]]; then
    $update -k key disk/30000 -o disk/mirror
    rsync -a disk/30000/ disk/synced
fi
if [[ nights- =~ $pattern ]]; then
    cp -r disk/3000 disk/edited
    for night in {1..30}; do
        echo "$night" >> "disk/edited/$((night - 1))/aa"
        $update --passphrase-file words disk/edited -o disk/nights-30
        ((night > 1)) || cp -a disk/nights-30 disk/nights-1
    done
fi
sync -f disk/.

declare -A commands samples
names=()
add() {
    [[ $1 =~ $pattern ]] || return 0
    names+=("$1")
    commands[$1]=$2
    # The baseline must not add to the memory figures, and may be too old to store an IV.
    if [[ -n ${BASELINE:-} && $2 == *"tumbler "* && $1 != once-* && $1 != iv-* ]]; then
        names+=("$1-baseline")
        commands[$1-baseline]=${2//tumbler /$BASELINE }
    fi
}
add tumbler-encrypt "tumbler encrypt -k key plain -o out"
add age-encrypt "$age -o out plain"
add openssl-encrypt "$openssl -in plain -out out"
add gpg-encrypt "$gpg -c -z0 -o out plain"
add dd-encrypt "dd if=plain of=out bs=1M status=none"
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
add tumbler-pipe-xor "cat plain | $keystream --xor | cat > /dev/null"
add openssl-pipe-xor "cat plain | $openssl | cat > /dev/null"
add tumbler-small "for _ in {1..1000}; do tumbler encrypt -k key small -o - > out; done"
add age-small "for _ in {1..1000}; do $age small > out; done"
add one-encrypt "tumbler encrypt -k key plain -o out --threads 1"
add one-thread "tumbler encrypt -k key --threads 1 plain -o /dev/null"
add two-threads "tumbler encrypt -k key --threads 2 plain -o /dev/null"
add generator "$keystream -n 1G -o /dev/null"
add generator-one "$keystream -n 1G -o /dev/null --threads 1"
add generator-file "$keystream -n 1G -o out"
add generator-file-one "$keystream -n 1G -o out --threads 1"
add generator-pipe "$keystream -n 1G | openssl sha256 > /dev/null"
add generator-pipe-one "$keystream -n 1G --threads 1 | openssl sha256 > /dev/null"
add xor-null "$keystream --xor plain -o /dev/null"
add xor-file "$keystream --xor plain -o out"
add iv-write "$keystream --xor plain --write-iv -o out"
add iv-read "tumbler keystream -k key --xor plain --read-iv -o out"
add xor-stdout "$keystream --xor plain > out"
add attack-xor "tumbler attack xor plain plain.ssl > out"
add attack-xor-null "tumbler attack xor plain plain.ssl > /dev/null"
add armor-encrypt "tumbler encrypt -k key plain -ao out"
add armor-decrypt "tumbler decrypt -k key plain.asc -o out"
add passphrase "tumbler encrypt --passphrase-file words small -o - > out"
add argon2 "argon2 somesalt -id -t 3 -m 18 -p 4 -r < words > out"
# A command whose name starts so runs beside a process that keeps one core busy.
add busy-tumbler-encrypt "tumbler encrypt -k key plain -o out"
add busy-age-encrypt "$age -o out plain"
add busy-one-encrypt "tumbler encrypt -k key plain -o out --threads 1"
add busy-tumbler-decrypt "tumbler decrypt -k key plain.tmb -o out"
add busy-age-decrypt "age -d -i age.key -o out plain.age"
add busy-one-decrypt "tumbler decrypt -k key plain.tmb -o out --threads 1"
add busy-generator "$keystream -n 1G -o /dev/null"
add busy-generator-one "$keystream -n 1G -o /dev/null --threads 1"
add busy-generator-file "$keystream -n 1G -o out"
add busy-generator-file-one "$keystream -n 1G -o out --threads 1"
# The same, where that process is in a session of its own, as it is in another terminal.
add apart-tumbler-encrypt "tumbler encrypt -k key plain -o out"
add apart-age-encrypt "$age -o out plain"
add apart-one-encrypt "tumbler encrypt -k key plain -o out --threads 1"
add apart-tumbler-decrypt "tumbler decrypt -k key plain.tmb -o out"
add apart-age-decrypt "age -d -i age.key -o out plain.age"
add night-30000 "$update -k key disk/30000 -o disk/mirror"
add night-30000-prune "$update -k key --prune disk/30000 -o disk/mirror"
add night-30000-rsync "rsync -a disk/30000/ disk/synced"
add nights-1 "tumbler verify -qr --passphrase-file words disk/nights-1"
add nights-30 "tumbler verify -qr --passphrase-file words disk/nights-30"
add directory-copy "cp -r disk/3000 disk/new && sync -f disk/new"
add directory-encrypt "tumbler encrypt -qk key -r disk/3000 -o disk/new"
add directory-decrypt "tumbler decrypt -qk key -r disk/keyed -o disk/new"
add directory-worded-encrypt "tumbler encrypt -q --passphrase-file words -r disk/3000 -o disk/new"
add directory-worded-decrypt "tumbler decrypt -q --passphrase-file words -r disk/worded -o disk/new"
# These are slow, so they run in the first round only.
peak="/usr/bin/time -f %M -a -o"
add once-30000 "tumbler encrypt -qk key -r disk/30000 -o disk/new"
add once-100000 "$peak memory-directory tumbler encrypt -qk key -r disk/100000 -o disk/new"
add once-stream-1 "cat plain | $peak memory-1 tumbler encrypt -k key | cat > /dev/null"
add once-stream-10 "for _ in {1..10}; do cat plain; done | $peak memory-10 tumbler encrypt -k key | cat > /dev/null"
add once-attack-xor "$peak memory-xor tumbler attack xor plain plain.ssl > /dev/null"
for threads in 2 1024; do
    add "once-stalled-$threads" "$peak memory-stalled-$threads tumbler encrypt -k key --threads $threads -ac plain |
        (sleep 0.3; cat > /dev/null)"
done

for ((round = 1; round <= rounds; round++)); do
    echo "round $round of $rounds" >&2
    for name in "${names[@]}"; do
        [[ $name != once-* ]] || ((round == 1)) || continue
        # A virtual machine may hand free memory back to its host, and then the first command to
        # touch it pays seconds. So each command that writes a file gets pages that were just used.
        if [[ ${commands[$name]} =~ (-a?o|-out|of=|\>)\ ?(disk/)?out ]]; then
            cat plain plain > out
        fi
        rm -f out disk/out
        if [[ ${commands[$name]} == *disk/new* ]]; then
            # Ext4 is slow to make files just after many were deleted, so all stay until the end.
            [[ ! -e disk/new ]] || mv disk/new "disk/old-$round-$name"
            sync -f disk/.
        fi
        # The large files push the small ones out of the cache, and these rows are for a warm one.
        case $name in
            night-* | nights-*) eval "${commands[$name]}" ;;
            directory-*) find disk/{3000,keyed,worded} -type f -exec cat {} + > /dev/null ;;
        esac
        if [[ $name == busy-* ]]; then
            taskset -c 1 sha1sum /dev/zero &
            hog=$!
        elif [[ $name == apart-* ]]; then
            setsid taskset -c 1 sha1sum /dev/zero &
            hog=$!
        fi
        start=$EPOCHREALTIME
        eval "${commands[$name]}"
        samples[$name]+="$(awk "BEGIN { print $EPOCHREALTIME - $start }")"$'\n'
        [[ -z $hog ]] || { kill "$hog" && wait "$hog" 2> /dev/null; } || hog=
    done
done

middle() { sort -g | awk 'NF { values[n++] = $1 } END { print values[int(n / 2)] }'; }
median() { middle <<< "${samples[$1]}"; }
seconds() {
    if [[ -v samples[$1] ]]; then printf '%.2f s' "$(median "$1")"; fi
}
# How many times as long the first took as the second.
ratio() {
    if [[ -v samples[$1] && -v samples[$2] ]]; then
        awk "BEGIN { printf \"%.2fx\", $(median "$1") / $(median "$2") }"
    fi
}
memory() {
    if [[ -e $2 ]]; then awk "BEGIN { printf \"| $1 | %.1f MiB |\n\", $(middle < "$2") / 1024 }"; fi
}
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
echo "| beside a busy process | tumbler | age | one thread | speed against age | against one thread |"
echo "|---|---|---|---|---|---|"
busy() {
    echo "| $1 | $(seconds "$2-tumbler-$3") | $(seconds "$2-age-$3") | $(seconds "$2-one-$3") |" \
        "$(ratio "$2-age-$3" "$2-tumbler-$3") | $(ratio "$2-one-$3" "$2-tumbler-$3") |"
}
busy "encrypt 1 GiB, busy in the same terminal" busy encrypt
busy "decrypt 1 GiB, busy in the same terminal" busy decrypt
busy "encrypt 1 GiB, busy in another terminal" apart encrypt
busy "decrypt 1 GiB, busy in another terminal" apart decrypt
echo
echo "| A against B | A | B | A / B |"
echo "|---|---|---|---|"
pair "1 GiB, pipe to pipe: openssl enc -chacha20 against keystream --xor" openssl-pipe-xor tumbler-pipe-xor
pair "encrypt 1 GiB, tmpfs to tmpfs: age against 1 thread" age-encrypt one-encrypt
pair "encrypt 1 GiB to /dev/null: 1 thread against 2" one-thread two-threads
pair "encrypt 1 GiB: armor against binary" armor-encrypt tumbler-encrypt
pair "decrypt 1 GiB: armor against binary" armor-decrypt tumbler-decrypt
pair "Debian's argon2 against 1 KiB under a passphrase" argon2 passphrase
pair "1 GiB of keystream to /dev/null: 1 thread against 2" generator-one generator
pair "the same beside a busy process" busy-generator-one busy-generator
pair "the same to tmpfs, quiet" generator-file-one generator-file
pair "the same to tmpfs, beside a busy process" busy-generator-file-one busy-generator-file
pair "the same piped into openssl sha256" generator-pipe-one generator-pipe
pair "1 GiB of keystream against --xor, tmpfs to /dev/null" generator xor-null
pair "1 GiB of keystream against --xor, tmpfs to tmpfs" generator-file xor-file
pair "1 GiB, tmpfs to tmpfs: --xor against --write-iv" xor-file iv-write
pair "the same against --read-iv" xor-file iv-read
pair "1 GiB, tmpfs to tmpfs: keystream --xor against attack xor" xor-stdout attack-xor
pair "the same to /dev/null" xor-null attack-xor-null
pair "encrypt through pipes: 10 GiB against 1 GiB (one run)" once-stream-10 once-stream-1
echo
echo "| 20 KB files on the disk: A against B | A | B | A / B |"
echo "|---|---|---|---|"
pair "3,000 under a key: encrypt -r against cp -r and sync -f" directory-encrypt directory-copy
pair "the same for decrypt -r" directory-decrypt directory-copy
pair "3,000 under a passphrase against a key: encrypt -r" directory-worded-encrypt directory-encrypt
pair "the same for decrypt -r" directory-worded-decrypt directory-decrypt
pair "30,000 with nothing to do: --update=changed against rsync -a" night-30000 night-30000-rsync
pair "the same with --prune against without" night-30000-prune night-30000
pair "3,000 under a passphrase: verify -r after 30 nights against one" nights-30 nights-1
pair "30,000 files against 3,000 (one run)" once-30000 directory-encrypt
pair "100,000 files against 3,000 (one run)" once-100000 directory-encrypt
echo
echo "| job, under a key | peak memory |"
echo "|---|---|"
memory "1 GiB through pipes" memory-1
memory "10 GiB through pipes" memory-10
memory "armor into a pipe that stalls, 2 threads" memory-stalled-2
memory "the same with --threads 1024" memory-stalled-1024
memory "100,000 files" memory-directory
memory "attack xor of two files of 1 GiB" memory-xor
if [[ -n ${BASELINE:-} ]]; then
    echo
    echo "| command | baseline | this build | speed against the baseline |"
    echo "|---|---|---|---|"
    for name in "${names[@]}"; do
        [[ $name != *-baseline ]] || pair "${name%-baseline}" "$name" "${name%-baseline}"
    done
fi
