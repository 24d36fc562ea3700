//! `encrypt -u` and `encrypt --rm`. Failures on the way are in `every_step` and `file_systems`.

#[cfg(target_os = "linux")]
use crate::calls::{Kind, traced};
use crate::sandbox::*;

#[test]
fn update_redoes_exactly_what_is_newer() {
    let dir = Sandbox::new();
    let update = "tumbler encrypt -ruk key d -o m";
    dir.sh("mkdir d; echo 1 > d/a; echo 2 > d/b").ok();
    dir.set_modified("d/a", time_at(1_000_000_000, 500_000_000));
    dir.sh(update).ok().says("2 done");
    let time = |name| dir.modified(name);
    assert_eq!([time("m/a.tmb"), time("m/b.tmb")], [time("d/a"), time("d/b")]);
    let before = dir.snapshot();
    // With nothing to do, nothing is asked.
    dir.sh("tumbler encrypt -ru d -o m").ok().says("0 done, 2 passed over");
    assert!(dir.snapshot() == before);

    // This is long before the output was written, and after the time that it was stamped with.
    dir.write("d/a", "3\n");
    dir.set_modified("d/a", time_at(1_000_000_000, 600_000_000));
    dir.sh(&format!("{update} -f")).ok().says("1 done, 1 passed over");
    assert_eq!(dir.opened("m/a.tmb"), Some(b"3\n".into()));
    for round in 0..5 {
        dir.sh(&format!("echo old > d/b; {update}; echo {round} > d/b; {update}")).ok();
        assert_eq!(dir.opened("m/b.tmb"), Some(format!("{round}\n").into()));
    }
    dir.sh(&format!("touch -t 209901010000 d/a; {update}")).ok().says("dated in the future");
}

#[test]
fn update_replaces_only_outputs() {
    let dir = Sandbox::new();
    dir.write("data.tmb", "precious");
    dir.sh("tumbler encrypt -uk key data").ok().says("is not a tumbler file");
    dir.sh("touch -t 200101010000 data.tmb").ok();
    dir.refuses("tumbler encrypt -uk key data", 1, "add -f");
    dir.sh("tumbler encrypt -fuk key data; tumbler verify -k key data.tmb").ok();
}

#[test]
#[cfg(target_os = "linux")]
fn update_judges_what_has_the_name_when_the_output_is_complete() {
    let sealed = Sandbox::with_sealed_data().read("data.tmb");
    for kind in Kind::ALL {
        for had_output in [false, true] {
            for (newcomer, is_foreign) in [(&b"precious"[..], true), (&sealed, false)] {
                let dir = Sandbox::new();
                if had_output {
                    dir.sh(
                        "echo old | tumbler encrypt -k key -o data.tmb; touch -t 200101010000 *.tmb",
                    )
                    .ok();
                }
                let mut newcomer = Some(newcomer);
                let run = traced(&dir, "tumbler encrypt -uk key data", |call| {
                    if let Some(bytes) = newcomer.take_if(|_| call.name == "write") {
                        dir.write("data.tmb", bytes);
                    }
                    kind.answer(call)
                });
                if is_foreign {
                    run.fails(1, "add -f");
                    assert_eq!(dir.read("data.tmb"), b"precious");
                } else {
                    run.ok().says("something else wrote 'data.tmb' meanwhile");
                    assert!(dir.read("data.tmb") == sealed);
                }
            }
        }
    }
}

#[test]
fn remove_leaves_only_the_output() {
    let dir = Sandbox::new();
    let data = dir.read("data");
    dir.sh("ln data twin; ln data third; tumbler encrypt -k key --rm data twin")
        .ok()
        .says("wrote 'data.tmb' and removed 'data'")
        .says("other hard links");
    assert!(
        !dir.path("data").exists()
            && !dir.path("twin").exists()
            && dir.opened("twin.tmb") == Some(data)
    );
}

#[test]
fn hard_links_get_a_warning_only_if_one_is_left() {
    let remove_both = "ln data twin; tumbler encrypt -k key --rm data twin";
    assert!(!Sandbox::new().sh(remove_both).ok().stderr().contains("hard links"));
    // That `in/twin` cannot be removed shows only during the run.
    let dir = Sandbox::new();
    dir.sh("mkdir in out; ln data in/twin; chmod a-w in").ok();
    let run = dir.sh_unprivileged("tumbler encrypt -k key --rm data in/twin -o out/");
    run.fails(1, "kept the original").says("'data' has other hard links");
    dir.sh("chmod u+w in").ok();
}

#[test]
fn a_stale_output_does_not_stand_for_this_runs() {
    let dir = Sandbox::with_sealed_data();
    dir.write("data", "newer");
    dir.refuses("tumbler encrypt -k key --rm data", 1, "already exists");
}

#[test]
fn the_secret_in_use_is_never_removed() {
    let dir = Sandbox::new();
    let script =
        "ln key twin; tumbler encrypt -k key --rm key twin; tumbler encrypt -fk - --rm key < key
        tumbler encrypt -fk <(cat key) --rm key
        tumbler encrypt --passphrase-file pass --kdf-memory 32K --rm pass
        tumbler keygen --protect --passphrase-file pass --kdf-memory 32K -o locked
        tumbler encrypt -fk locked --passphrase-file pass --rm locked pass data; ls | grep -v tmb";
    dir.sh(script).prints("key\nlocked\npass\ntwin\n").says("wrote 'key.tmb' and kept 'key'");
}

#[test]
fn a_secret_is_known_by_its_contents_too() {
    let dir = Sandbox::new();
    dir.write("annotated", ["# note\n".repeat(1000).as_bytes(), &dir.read("key")].concat());
    dir.sh("tumbler keygen --protect --passphrase-file pass --kdf-memory 32K -o locked").ok();
    for (name, secret) in [
        ("key", "-k key"),
        ("key", "-k <(cat key)"),
        ("annotated", "-k key"),
        ("locked", "-k <(cat locked) --passphrase-file pass"),
        ("pass", "--passphrase-env P --kdf-memory 32K"),
    ] {
        let encrypt = format!("P=$(cat pass) tumbler encrypt {secret} {name}");
        dir.sh(&format!("rm -f *.tmb; {encrypt} --rm && touch -t 200101010000 {name}.tmb"))
            .ok()
            .says("is not removed");
        let before = dir.snapshot();
        for flags in ["-f", "-u", "-f --rm"] {
            dir.sh(&format!("{encrypt} {flags}")).ok().says("in use, and kept");
            assert!(dir.path(name).exists() && dir.snapshot() == before);
        }
    }
    // With nothing else to do, the key's passphrase is not asked for.
    dir.sh("touch locked.tmb; tumbler encrypt -fk locked locked").ok().says("in use, and kept");
}

#[test]
#[cfg(target_os = "linux")]
fn a_small_file_that_grows_once_it_is_open_is_still_encrypted() {
    let dir = Sandbox::new();
    dir.sh("echo short > log; tumbler encrypt -k key log").ok();
    let run = traced(&dir, "tumbler encrypt -fk key log", |call| {
        if call.name == "unnamed" {
            dir.write("log", dir.read("data"));
        }
        None
    });
    run.ok().says("changed while it was read");
    assert!(dir.opened("log.tmb") == Some(dir.read("data")));
}

#[test]
#[cfg(target_os = "linux")]
fn an_original_that_has_gone_is_not_said_to_be_kept() {
    let dir = Sandbox::new();
    let run = traced(&dir, "tumbler encrypt -k key --rm data", |call| {
        if call.name == "link" {
            std::fs::remove_file(dir.path("data")).unwrap();
        }
        None
    });
    run.fails(1, "wrote 'data.tmb', but the original is gone already");
}

#[test]
fn both_need_files_on_both_sides() {
    let dir = Sandbox::new();
    dir.sh("ln -s data link; mkfifo fifo pass.tmb").ok();
    for flag in ["--rm", "-u"] {
        for (arguments, message) in [
            ("data -c", "needs an output file"),
            ("data -o /dev/null", "needs an output file"),
            ("data -o /dev/stdout", "needs an output file"),
            ("pass", "needs an output file"),
            ("-o out < data", "regular file"),
            ("/dev/stdin -o out < data", "regular file"),
            ("fifo", "regular file"),
        ] {
            dir.refuses(&format!("tumbler encrypt -k key {flag} {arguments}"), 2, message);
        }
    }
    dir.refuses("tumbler encrypt -k key --rm link", 2, "not links");
    dir.refuses("tumbler encrypt -k key --rm -u data", 2, "cannot be used with");
    dir.refuses("tumbler encrypt -k key --rm data -fo link", 2, "the same file");
}

#[test]
fn the_passphrase_of_a_protected_key_is_never_removed() {
    let dir = Sandbox::new();
    dir.sh("tumbler keygen --protect --passphrase-file pass --kdf-memory 32K -o locked; mkdir s; cp pass data s").ok();
    dir.sh("P=$(cat pass) tumbler encrypt -r --rm -k locked --passphrase-env P s; ls s")
        .prints("data.tmb\npass\npass.tmb\n");
    let mut pty = crate::pty::Pty::start(&dir, "tumbler encrypt -r --rm -k locked s -o b");
    pty.answer("Passphrase for 'locked': ", "open sesame");
    pty.ends(0, "'s/pass' holds the secret in use, and is not removed");
    assert!(dir.path("s/pass").exists());
}

#[test]
fn a_protected_key_in_a_mirror_is_not_replaced_by_the_key_under_itself() {
    let dir = Sandbox::new();
    dir.sh("mkdir s b; cp key data s; tumbler encrypt -a key --passphrase-file pass --kdf-memory 32K -o b/key.tmb; touch -t 200101010000 b/*").ok();
    let protected = dir.read("b/key.tmb");
    for flags in ["-f", "-u", "-f --rm"] {
        dir.sh(&format!("tumbler encrypt {flags} -rk key s -o b"))
            .ok()
            .says("in use, and kept 'b/key.tmb'");
        assert!(dir.read("b/key.tmb") == protected && dir.path("s/key").exists());
    }
}

#[test]
fn where_inputs_collide_none_is_removed() {
    for inputs in ["s/a t/a -o m/", "-r s t -o m"] {
        let dir = Sandbox::new();
        dir.sh("mkdir s t; echo 1 > s/a; echo 2 > t/a").ok();
        for _ in 0..2 {
            dir.sh(&format!("tumbler encrypt -k key --update=changed --rm {inputs}"))
                .fails(2, "'s/a' has the same output as another input, and is not removed");
        }
        dir.sh("cat s/a t/a").prints("1\n2\n");
    }
}
