#!/usr/bin/env bash
# Builds tumbler for other systems on x86-64 Linux, and tries what can be tried there:
#
#   aarch64   runs the library's tests and the command under QEMU
#   windows   runs `cargo test` and the command under Wine, with the prompt and the progress bar
#   macos     only type-checks and lints, since linking takes Apple's SDK
#   freebsd   the same
#
# Each is first type-checked with its tests, examples and benchmarks.
#
# Usage: scripts/cross.sh [SYSTEM...]     (default: all four)
# Needs Debian's qemu-user, gcc-aarch64-linux-gnu, gcc-mingw-w64-x86-64, wine, wine64 and tmux.
# A target that rustup has not installed gets its standard library built from source, with
# Debian's rustc-web, cargo-web, rust-web-clippy and rust-web-src.
set -euo pipefail
cd "$(dirname "$0")/.."
export CARGO_TARGET_DIR=$PWD/target/cross CARGO_PROFILE_DEV_OPT_LEVEL=1 CARGO_PROFILE_DEV_DEBUG=0
frozen=$PWD/tests/data

work=$(mktemp -d)
trap 'tmux -S "$work/tmux" kill-server 2> /dev/null || true; rm -rf "$work"' EXIT

# Usage: cross TARGET COMMAND [ARGUMENT...]
cross() {
    if rustup target list --installed 2> /dev/null | grep -qx "$1"; then
        cargo "$2" --quiet --locked --target "$1" "${@:3}"
    else
        PATH=/usr/bin:$PATH RUSTC_BOOTSTRAP=1 cargo "$2" --quiet --locked -Zbuild-std --target "$1" "${@:3}"
    fi
}

# Nothing is linked, so AWS-LC's C need not be compiled: a script stands in for the compiler and
# the archiver, and makes an empty archive where one is named.
type_check() {
    local stand_in=$CARGO_TARGET_DIR/stand-in
    mkdir -p "$CARGO_TARGET_DIR"
    cat > "$stand_in" << 'END'
#!/bin/sh
case ${2:-} in *.a) printf '!<arch>\n' > "$2" ;; esac
END
    chmod +x "$stand_in"
    TARGET_CC=$stand_in TARGET_AR=$stand_in cross "$1" clippy --all-targets -- -D warnings
}

# What must work on every system, given how to run the command.
round_trips() {
    cd "$work"
    rm -rf ./*
    cp "$frozen"/format-1/{256.key,three-chunks.tmb} "$frozen"/format-2/{passphrase.txt,every-option.tmb} .
    mkdir -p plain/sub
    "$@" decrypt -q -k 256.key three-chunks.tmb -o plain/a
    "$@" decrypt -q --passphrase-file passphrase.txt every-option.tmb -o plain/sub/b
    head -c 1000 plain/a | cmp - plain/sub/b
    "$@" decrypt -k 256.key three-chunks.tmb --offset 70000 | cmp - <(tail -c +70001 plain/a)
    "$@" encrypt -k 256.key -a < <(cat plain/a) | "$@" decrypt -k 256.key | cmp - plain/a
    "$@" keygen -q -o new.key
    if "$@" keygen -o new.key 2> /dev/null || "$@" encrypt -fk new.key plain/a -o new.key 2> /dev/null; then
        echo "a key was replaced" && false
    fi
    "$@" encrypt -q -k 256.key -r plain -o sealed
    "$@" rekey -q -k 256.key --new-key-file new.key -r sealed
    "$@" decrypt -q -k new.key -r sealed -o back
    diff -r plain back

    # A mirror inside its source is not walked, and a second update finds nothing to do.
    "$@" encrypt -q -k new.key -r --update=changed --preserve back -o back/mirror
    "$@" encrypt -k new.key -r --update=changed --preserve back -o back/mirror 2>&1 | grep ' 0 done, 2 passed over' > /dev/null
    "$@" verify -q -k new.key -r back/mirror --against back
}

aarch64() {
    local target=aarch64-unknown-linux-gnu qemu=(qemu-aarch64 -L /usr/aarch64-linux-gnu)
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=${qemu[*]}
    cross "$target" clippy --all-targets -- -D warnings
    cross "$target" build
    (round_trips "${qemu[@]}" "$CARGO_TARGET_DIR/$target/debug/tumbler")
    # QEMU does not pass on the filter that forbids threads.
    cross "$target" test --test library -- --skip weaknesses --skip attacks --skip where_no_thread_can_start
}

# Runs a line of Windows's `cmd` on a new $terminal of 80 columns, and then prints "finished" there.
start_on_terminal() {
    printf '@%s\r\n' "$1" > line.bat
    terminal=$(tmux -u -S "$work/tmux" new-session -dP -x 80 -c "$work" "wine cmd /c line.bat; echo finished; cat")
}

rows() {
    tmux -S "$work/tmux" capture-pane -t "$terminal" -p
}

wait_for() {
    for _ in {1..600}; do
        if rows | grep -q "$1"; then return; fi
        sleep 0.1
    done
    echo "never saw '$1' in:" && rows && false
}

type_at() {
    wait_for "$1"
    tmux -S "$work/tmux" send-keys -t "$terminal" "$2" Enter
}

windows() {
    local target=x86_64-pc-windows-gnu
    local exe=$CARGO_TARGET_DIR/$target/debug/tumbler.exe
    export WINEPREFIX=$CARGO_TARGET_DIR/wine WINEDEBUG=-all LC_ALL=C.UTF-8
    export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine
    cross "$target" clippy --all-targets -- -D warnings
    # Wine 8 lacks the library from which Rust draws random bytes. This one hands on to another.
    export WINEPATH=Z:$CARGO_TARGET_DIR
    x86_64-w64-mingw32-gcc -shared -o "$CARGO_TARGET_DIR/bcryptprimitives.dll" -xc - -ladvapi32 <<< '
        unsigned char SystemFunction036(void *, unsigned long);
        __declspec(dllexport) int ProcessPrng(void *to, unsigned long long len) { return SystemFunction036(to, len); }'
    cross "$target" test --no-fail-fast

    cross "$target" build
    round_trips wine "$exe"

    # A file that is named through the device namespace is still a file.
    local through_device="\\\\.\\Z:${work//\//\\}\\plain\\a"
    wine "$exe" encrypt -q -k new.key "$through_device" > /dev/null
    wine "$exe" verify -q -k new.key plain/a.tmb --against plain/a

    # The prompt must put nothing into the pipe, and must read the same passphrase as a file holds.
    # Wine gives a console only to a program that starts with the terminal, so its `cmd` does the piping.
    cp "$exe" .
    start_on_terminal 'tumbler.exe decrypt -ck 256.key three-chunks.tmb | tumbler.exe encrypt --kdf-memory 32K > typed.tmb'
    type_at "New passphrase" "grüße aus köln"
    type_at "Confirm passphrase" "grüße aus köln"
    wait_for finished
    if rows | grep köln; then false; fi
    wine "$exe" decrypt --passphrase-file - typed.tmb -c <<< "grüße aus köln" | cmp - plain/a

    # The progress bar takes 79 of the 80 columns.
    start_on_terminal 'tumbler.exe keystream --seed 1 -n 1000G -o NUL'
    wait_for '^.\{74\} left$'
    tmux -S "$work/tmux" kill-server
}

(($# > 0)) || set -- aarch64 windows macos freebsd
for system in "$@"; do
    case $system in
        aarch64) (aarch64) ;;
        windows) (windows) ;;
        macos) type_check aarch64-apple-darwin ;;
        freebsd) type_check x86_64-unknown-freebsd ;;
        *) echo "$0: no such system: $system" >&2 && exit 2 ;;
    esac
    echo "ok      $system"
done
