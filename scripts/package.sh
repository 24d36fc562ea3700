#!/usr/bin/env bash
# Builds the Debian package and installs it. Tries `man` and Tab in a fresh bash, zsh and fish, then
# removes the package and checks that none of its files is left. The package stays in target/debian/.
#
# Usage, as root: scripts/package.sh [OPTIONS FOR CARGO DEB]
# Needs cargo-deb, and Debian's bash-completion, zsh, fish, man-db and tmux.
set -euo pipefail
cd "$(dirname "$0")/.."

fail() { echo "$0: $1" >&2; exit 1; }
((EUID == 0)) || fail "installing a package takes root"
if dpkg -s tumbler-cipher &> /dev/null; then fail "tumbler-cipher is installed already; remove it first"; fi

package=$(cargo deb "$@")
home=$(mktemp -d)
terminal() { tmux -S "$home/socket" -f /dev/null "$@"; }
trap 'terminal kill-server 2> /dev/null || true; dpkg --purge tumbler-cipher &> /dev/null; rm -rf "$home"' EXIT
# Container images often tell dpkg to leave out man pages.
dpkg --path-include='/usr/share/*' --install "$package"

# Zsh completes nothing until its user turns that on.
echo 'autoload -U compinit; compinit' > "$home/.zshrc"
# Without this directory, fish would make completions of its own from every man page.
mkdir -p "$home/.local/share/fish/generated_completions"

# Waits up to ten seconds for the terminal of shell $1 to show the text $2.
expect() {
    for _ in {1..50}; do
        [[ $(terminal capture-pane -p -t "$1") != *"$2"* ]] || return 0
        sleep 0.2
    done
    terminal capture-pane -p -t "$1" >&2
    fail "$1 did not show '$2'"
}
for shell in bash zsh fish; do
    terminal new-session -d -s $shell -c "$home" env -i HOME="$home" PATH=/usr/bin:/bin TERM=screen $shell -l
    # At its usual width, man would keep a copy of the page in its cache.
    terminal send-keys -t $shell 'MANWIDTH=70 man tumbler-encrypt | head -n 1' Enter
    expect $shell 'tumbler-encrypt(1)'
    terminal send-keys -t $shell 'tumbler enc' Tab '--passphrase-f' Tab
    expect $shell 'tumbler encrypt --passphrase-file'
    echo "$shell: man and Tab work"
done

mapfile -t paths < <(dpkg --listfiles tumbler-cipher | grep tumbler)
dpkg --remove tumbler-cipher
for path in "${paths[@]}"; do
    [[ ! -e $path ]] || fail "$path was left behind"
done
echo "$package is sound"
