#!/usr/bin/env bash
# Tries tumbler on real file systems. On those in an image it also cuts the power: it copies the
# image as the command ends, which leaves behind all that was only in memory, and mounts the copy.
#
# Usage: scripts/mounts.sh [KIND...]     as root; the default is every kind in the list below
# TUMBLER names the binary to try; otherwise a debug build is made.
# Needs Debian's e2fsprogs, xfsprogs, btrfs-progs, exfatprogs, exfat-fuse, ntfs-3g, rclone, fuse3,
# mergerfs and strace.
set -euo pipefail
export LC_ALL=C

kinds=(ext4 ext4-no-journal xfs btrfs exfat ntfs rclone ntfs-permissions ntfs-umask pool)
(($# == 0)) || kinds=("$@")
((EUID == 0)) || { echo "skipped every file system: mounting takes root"; exit 0; }
root=$(cd "$(dirname "$0")/.." && pwd)
if [[ -z ${TUMBLER:-} ]]; then
    cargo build --quiet --locked --manifest-path "$root/Cargo.toml"
    TUMBLER=${CARGO_TARGET_DIR:-$root/target}/debug/tumbler
fi
TUMBLER=$(realpath "$TUMBLER")
tumbler() { "$TUMBLER" -q "$@"; }

work=$(mktemp -d)
trap 'cd "$work"; detach copy; detach m; detach fine; detach coarse; cd /; rm -rf --one-file-system "$work"' EXIT
cd "$work"
mkdir m copy fine coarse originals originals/sub
tumbler keygen -o key
tumbler keygen -o other
head -c 300000 /dev/urandom > old
head -c 300001 /dev/urandom > new
# Enough files to share their syncs.
for i in {1..40}; do
    head -c 20000 /dev/urandom > "originals/$i"
    head -c 20000 /dev/urandom > "originals/sub/$i"
done

# Mounts PLACE.img, or for rclone a directory, on PLACE.
attach() {
    case $kind in
        rclone)
            mkdir -p remote && rclone mount --config /dev/null --cache-dir cache --daemon "$PWD/remote" "$1" &&
                mountpoint -q "$1"
            ;;
        exfat) device=$(losetup --find --show "$1.img") && mount.exfat-fuse "$device" "$1" ;;
        ntfs) device=$(losetup --find --show "$1.img") && ntfs-3g -o windows_names "$device" "$1" ;;
        ntfs-permissions) device=$(losetup --find --show "$1.img") && ntfs-3g -o permissions "$device" "$1" ;;
        ntfs-umask) ntfs-3g -o umask=022 "$1.img" "$1" ;;
        pool)
            kind=ext4 attach fine && kind=ntfs attach coarse &&
                mergerfs -o category.create=rand,minfreespace=1M "$PWD/fine:$PWD/coarse" "$1"
            ;;
        xfs) mount -o loop,nouuid "$1.img" "$1" ;;
        *) mount -o loop "$1.img" "$1" ;;
    esac
}

detach() {
    if mountpoint -q "$1"; then umount "$1" || umount --lazy "$1"; fi
    if [[ -e $1.img ]]; then
        losetup --noheadings --output NAME --associated "$1.img" | xargs -r losetup --detach || true
    fi
}

format() {
    rm -f m.img
    truncate -s 320M m.img
    case $kind in
        ext4) mkfs.ext4 -q m.img ;;
        ext4-no-journal) mkfs.ext4 -q -O ^has_journal m.img ;;
        xfs) mkfs.xfs -q m.img ;;
        btrfs) mkfs.btrfs -q m.img ;;
        exfat) mkfs.exfat m.img ;;
        ntfs*) mkfs.ntfs --quiet --force --quick m.img ;;
        pool) kind=ext4 format && mv m.img fine.img && kind=ntfs format && mv m.img coarse.img ;;
        rclone) ;;
        *) echo "no such kind" && false ;;
    esac
}

# Runs a check on what a power cut would leave, given that directory, and then on the live one.
after_power_cut() {
    if [[ $kind != rclone ]]; then
        cp --sparse=always m.img copy.img
        # Btrfs will not mount two images with one id, so the live one waits.
        [[ $kind != btrfs ]] || detach m
        [[ $kind != ext4* ]] || e2fsck -fy copy.img > /dev/null 2>&1 || (($? < 4))
        attach copy > /dev/null 2>&1
        "$@" copy
        detach copy
        [[ $kind != btrfs ]] || attach m
    fi
    "$@" m
}

holds() { tumbler decrypt -k "$1" "$4/$2" -o - | cmp - "$3"; }
is_a_key() { [[ $(wc -c < "$1/my.key") == 65 ]] && tumbler encrypt -k "$1/my.key" < /dev/null > /dev/null; }
fails_with() {
    local code=0
    tumbler "${@:2}" 2> /dev/null || code=$?
    ((code == $1))
}

# Every output is whole, and every file is there as itself or as its output.
all_survive() {
    rm -rf restored
    mkdir restored
    [[ ! -d $1/sealed ]] || tumbler decrypt -k key -r "$1/sealed" -o restored
    cp -r "$1/plain/." restored
    diff -r originals restored
}

fresh_directory() {
    rm -rf m/plain m/sealed
    cp -r originals m/plain
    if [[ $kind == exfat || $kind == ntfs ]]; then find m/plain m -maxdepth 2 -exec sync {} +; else sync -f m; fi
}

a_new_file() {
    tumbler encrypt -k key old -o m/file
    after_power_cut holds key file old
    fails_with 1 encrypt -k key new -o m/file
}

a_replacement() {
    tumbler encrypt -k key new -fo m/file
    after_power_cut holds key file new
}

a_rekey() {
    tumbler rekey -k key --new-key-file other m/file
    after_power_cut holds other file new
}

an_empty_stream() {
    true | tumbler encrypt -k key -fo m/file
    after_power_cut holds other file.kept-1 new
}

a_key() {
    tumbler keygen -o m/my.key
    after_power_cut is_a_key
}

a_redirection() {
    tumbler encrypt -k key < new > m/redirected
    holds key redirected new m
}

names_that_differ_in_case() {
    mkdir -p cases
    cp old cases/A.jpg
    cp new cases/a.jpg
    if [[ -e m/MY.KEY ]]; then
        fails_with 2 encrypt -f -k m/my.key old -o m/MY.KEY
        fails_with 2 encrypt -f -k - old -o m/MY.KEY < m/my.key
        is_a_key m
        for flag in -f -f -u; do fails_with 2 encrypt -k key "$flag" -r cases -o m/cases; done
        fails_with 2 encrypt -k key --rm -r cases -o m/contested
        [[ -e cases/A.jpg && -e cases/a.jpg ]]
        tumbler encrypt -k key -fr cases -o both
        for _ in 1 2; do fails_with 2 decrypt -k key --skip-existing -r both -o m/restored; done
    else
        tumbler encrypt -k key -r cases -o m/cases
        holds key cases/a.jpg.tmb new m
    fi
    holds key cases/A.jpg.tmb old m
}

rewrites() { "$TUMBLER" encrypt -k key "${@:2}" 2>&1 | grep -q "^tumbler: $1 done, .* 0 failed"; }

a_nightly_update() {
    touch -d '2020-02-02 02:02:03.456' originals/* originals/sub/*
    tumbler encrypt -k key -ru originals -o m/nightly
    detach m
    attach m > /dev/null
    rewrites 0 -ru originals -o m/nightly
    # The time is rounded up, where it must be.
    [[ $(date -r m/nightly/1.tmb '+%F %T') == '2020-02-02 02:02:0'[34] ]]
}

# The mount is the mirror, and then the source.
a_changed_update() {
    local armor source mirror update
    for source in fresh m/fresh; do
        for armor in '' --armor; do
            if [[ $source == fresh ]]; then mirror=m/mirror; else mirror=mirror; fi
            update=(-r --update=changed --preserve ${armor:+"$armor"} "$source" -o "$mirror")
            rm -rf "$source" "$mirror"
            mkdir "$source"
            for name in now old future; do echo "$name" > "$source/$name"; done
            touch -cd '2001-02-03 04:05:06.789' "$source/old"
            touch -cd '2099-02-03 04:05:06.789' "$source/future"
            rewrites 3 "${update[@]}"
            rewrites 0 "${update[@]}"
            echo NOW > "$source/now"
            rewrites 1 "${update[@]}"
            detach m
            attach m > /dev/null
            rewrites 0 "${update[@]}"
            tumbler verify -k key -r "$mirror" --against "$source"
        done
    done
}

# The times are left as a disk stores them that rounds only those that programs set, as under WSL.
coarse_times_beside_fine_change_times() {
    rm -rf fresh m/mirror
    mkdir fresh
    echo a > fresh/a
    touch -d @1600000001.123456789 fresh/a
    rewrites 1 -r --update=changed fresh -o m/mirror
    touch -cd @1600000002 m/mirror/a.tmb
    rewrites 0 -r --update=changed fresh -o m/mirror
}

# Each output lands at random on ext4, which keeps nanoseconds, or on NTFS, which does not.
a_second_update_rewrites_nothing() {
    rm -rf fresh m/mirror
    mkdir fresh
    touch -d @1600000001.123456789 fresh/{1..40}
    rewrites 40 -r --update=changed fresh -o m/mirror
    [[ -n $(find fine -name '*.tmb') && -n $(find coarse -name '*.tmb') ]]
    rewrites 0 -r --update=changed fresh -o m/mirror
}

warnings() { "$TUMBLER" "$@" 2>&1 | { grep -c 'keeps no modes' || true; }; }

modes_there_and_back() {
    local backup restore expected='0 0 600 755'
    [[ $kind != exfat && $kind != ntfs && $kind != rclone ]] || expected='1 1 600 600'
    rm -rf fresh m/mirror restored
    mkdir fresh
    install -m 600 old fresh/private
    install -m 755 new fresh/program
    backup=$(warnings encrypt -k key -r --update=changed --preserve fresh -o m/mirror)
    [[ -z $(tumbler encrypt -k key -r --update=changed --preserve fresh -o m/mirror --dry-run) ]]
    restore=$(warnings decrypt -k key -r --preserve m/mirror -o restored)
    [[ "$backup $restore $(stat -c %a restored/private) $(stat -c %a restored/program)" == "$expected" ]]
    [[ -z $(find restored -perm -o+w) ]]
}

one_file_with_its_mode() {
    modes_there_and_back
    rm -rf restored
    [[ $(warnings decrypt -k key --preserve m/mirror/program.tmb -o restored) == 0 ]]
    [[ $(stat -c %a restored) == 755 ]]
}

# The disk shows 0755 for every file, though other disks of its kind keep modes.
modes_in_doubt() {
    local log
    rm -rf fresh m/mirror restored
    mkdir fresh
    install -m 600 old fresh/private
    tumbler encrypt -k key -r --preserve fresh -o m/mirror
    log=$("$TUMBLER" decrypt -k key -r --preserve m/mirror -o restored 2>&1)
    [[ $log == *'may be made up'*'without --preserve'* && $(stat -c %a restored/private) == 755 ]]
}

a_refused_name() {
    rm -rf fresh m/mirror
    mkdir fresh
    touch fresh/a:b
    if touch m/a:b 2> /dev/null; then return; fi
    { tumbler encrypt -k key -r fresh -o m/mirror 2>&1 || true; } | grep -q 'refuses the name.*--exclude'
}

# The mount is the mirror, and then the source. Two of the renames change only case.
a_prune() {
    local source mirror
    for source in fresh m/fresh; do
        if [[ $source == fresh ]]; then mirror=m/mirror; else mirror=mirror; fi
        rm -rf "$source" "$mirror" restored
        cp -r originals "$source"
        mkdir -p "$source"/{dir/empty,gone}
        for name in name dir/x dir/y gone/z; do echo "$name" > "$source/$name"; done
        tumbler encrypt -k key -r --update=changed "$source" -o "$mirror"
        rm -r "$source"/{gone,dir/y}
        for name in name dir; do
            mv "$source/$name" "$source/between"
            mv "$source/between" "$source/${name^^}"
        done
        tumbler encrypt -k key -r --update=changed --prune "$source" -o "$mirror"
        tumbler decrypt -k key -r "$mirror" -o restored
        diff -r --ignore-file-name-case "$source" restored
        [[ $(find restored | wc -l) == $(find "$source" | wc -l) ]]
    done
}

# Backs up a source with the mount inside it, unmounts that, and then prunes after each command given.
unmounting_costs_no_output() {
    local change prune=(encrypt -k key -r --update=changed --prune fresh -o mirror)
    rm -rf fresh mirror
    mkdir -p fresh/media/disk
    touch fresh/{1..3}
    mount --bind m/inner fresh/media/disk
    tumbler "${prune[@]}" || { umount fresh/media/disk && false; }
    umount fresh/media/disk
    for change in "$@"; do
        eval "$change"
        tumbler "${prune[@]}"
        tumbler decrypt -k key -c mirror/media/disk/file.tmb | cmp - m/inner/file
    done
}

a_disk_inside_the_source() {
    mkdir m/inner
    cp old m/inner/file
    unmounting_costs_no_output true
    # Over 1 MiB of outputs stay even if the mount point looks newly emptied.
    cat old old old old > m/inner/file
    unmounting_costs_no_output true 'touch fresh/media/disk' 'rmdir fresh/media/disk; mkdir fresh/media/disk' \
        'rmdir fresh/media/disk'
}

# So few that each has a sync of its own.
a_few_files_removed() {
    fresh_directory
    tumbler encrypt -k key m/plain/{1..9} -o m/sealed/ --rm
    sync m/plain
    after_power_cut all_survive
}

a_directory_removed() {
    fresh_directory
    # With much unwritten data on the machine, each file would get a sync of its own.
    sync
    tumbler encrypt -k key -r m/plain -o m/sealed --rm
    [[ -z $(find m/plain -type f) ]]
    sync m/plain m/plain/sub
    after_power_cut all_survive
}

# The signal comes at the Nth such call of a thread. Then the removals so far are forced onto the
# disk, which is the worst that could happen before a cut.
a_directory_interrupted() {
    local stop signal call nth
    for stop in KILL:fsync:2 KILL:writev,write:12 KILL:/link:1 KILL:/link:15 KILL:/^unlink:10 INT:fsync:3 INT:/^unlink:20; do
        IFS=: read -r signal call nth <<< "$stop"
        fresh_directory
        # A background job inherits an ignored SIGINT, which tumbler would leave ignored.
        if (env --default-signal=INT strace -f -o /dev/null -e "inject=$call:signal=$signal:when=$nth" \
            "$TUMBLER" -q encrypt -k key -r m/plain -o m/sealed --rm; exit) 2> /dev/null; then
            echo "$stop did not stop it"
            return 1
        fi
        [[ $signal == KILL || $kind == rclone || -z $(find m -name '.tumbler-*') ]]
        sync m/plain m/plain/sub
        after_power_cut all_survive
    done
}

usual_checks=(a_new_file a_replacement a_rekey an_empty_stream a_key a_redirection names_that_differ_in_case
    a_nightly_update a_changed_update coarse_times_beside_fine_change_times modes_there_and_back
    a_refused_name a_prune a_disk_inside_the_source a_few_files_removed a_directory_removed
    a_directory_interrupted)
failures=0
for kind in "${kinds[@]}"; do
    if ! { format && attach m; } > log 2>&1; then
        echo "skipped $kind: $(tail -n 1 log)"
        detach m
        continue
    fi
    case $kind in
        ntfs-permissions) checks=(one_file_with_its_mode) ;;
        ntfs-umask) checks=(modes_in_doubt) ;;
        pool) checks=(a_second_update_rewrites_nothing) ;;
        *) checks=("${usual_checks[@]}") ;;
    esac
    for check in "${checks[@]}"; do
        if [[ $check == a_directory_interrupted ]] && ! strace -o /dev/null true 2> /dev/null; then
            echo "skipped $kind, ${check//_/ }: strace does not run"
            continue
        fi
        # Inside an `if`, the shell would ignore a check's failing commands.
        set +e
        (set -e; "$check")
        status=$?
        set -e
        if ((status == 0)); then
            echo "ok      $kind, ${check//_/ }"
        else
            echo "FAILED  $kind, ${check//_/ }"
            failures=$((failures + 1))
            detach copy
            mountpoint -q m || attach m
        fi
    done
    [[ $kind != rclone ]] || echo "skipped $kind, power cuts: it has no image to copy"
    [[ $kind != rclone ]] || echo "skipped $kind, temporary files after Ctrl-C: it may bring back an empty one"
    detach m
done
((failures == 0))
