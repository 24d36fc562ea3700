//! Months of a user's life, in a seeded order. Whenever the update succeeds, a restore must work.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::time::SystemTime;

use nix::sys::signal::Signal;
use rand_mt::Mt;

use crate::calls::traced;
use crate::dry_run::preview_and_run;
use crate::sandbox::*;

const NAMES: [&str; 5] = ["a", "b", "c", "sub/d", "sub/e"];
const SEEDS: [u32; 3] = [1, 2, 3];
const NIGHTS: usize = 40;

const PRUNING: &str = "--update=changed --prune";

const GIT: &str = "git -c user.name=tumbler -c user.email=tumbler@example.invalid";

/// `rekey` would leave a ruined output under the old key, so the mirror is mended first.
const REKEY: &str = "tumbler keygen -o new; tumbler rekey -rk key --new-key-file new b; mv new key";

struct Life {
    dir: Sandbox,
    twister: Mt,
    update: String,
    has_git: bool,
    /// An empty directory may be older than its outputs, and so look like a mount point. Either
    /// the mirror was touched, or an old empty directory was moved into another's place.
    needs_force: bool,
}

impl Life {
    fn new(seed: u32, update: &str) -> Self {
        let dir = Sandbox::new();
        // These files keep what is pruned in one night below half of the mirror.
        dir.sh("mkdir -p s/sub; for i in {1..12}; do echo first > s/kept$i; done").ok();
        let has_git = dir.has_program("git");
        if has_git {
            dir.sh(&format!(
                "git init -q --template= s/g; {GIT} -C s/g commit -qm 0 --allow-empty"
            ))
            .ok();
        } else {
            skip("its git repository, as git is not installed");
        }
        let armor = if seed == 2 { "--armor" } else { "" };
        let update = format!("tumbler encrypt -q -r {update} --preserve {armor} s -o b");
        dir.sh(&format!("{update} -k key")).ok();
        Self { dir, twister: Mt::new(seed), update, has_git, needs_force: false }
    }

    fn below(&mut self, limit: usize) -> usize {
        self.twister.next_u32() as usize % limit
    }

    /// There are few lengths and few dates, so that many a change keeps one of them or both.
    fn live_an_event(&mut self) {
        let one = NAMES[self.below(NAMES.len())];
        let other = NAMES[self.below(NAMES.len())];
        let write = format!(
            "printf %0{}d {} > s/{one}",
            [9, 9, 70_000][self.below(3)],
            self.below(1_000_000)
        );
        let event = self.below(23);
        let is_empty_directory = |name| {
            fs::read_dir(self.dir.path("s").join(name)).is_ok_and(|entries| entries.count() == 0)
        };
        let moves_an_empty_one =
            matches!(event, 6 | 7) && [one, other].into_iter().any(is_empty_directory);
        self.needs_force |= matches!(event, 9 | 10 | 12) || moves_an_empty_one;
        let commit = format!("{GIT} -C s/g commit -qm more --allow-empty");
        let script = match event {
            0..=2 => write,
            3 => return self.write_dated(&write, one, Some(time_at(978_307_200, 500_000_000))),
            4 => return self.write_dated(&write, one, Some(time_at(4_070_908_800, 500_000_000))),
            5 => {
                let old = self.dir.path("s").join(one).metadata().and_then(|old| old.modified());
                return self.write_dated(&write, one, old.ok());
            }
            6 => format!("mv s/{one} s/{other}"),
            7 => format!(
                "test -e s/{other} && mv s/{one} t && mv s/{other} s/{one} && mv t s/{other}"
            ),
            8 => format!("test -f s/{one} && chmod {} s/{one}", [600, 640, 755][self.below(3)]),
            9 => {
                let (output, len) = (format!("b/{one}.tmb"), [0, 50, 110][self.below(3)]);
                if self.dir.path(&output).is_file() {
                    self.dir.set_len(&output, len);
                }
                return;
            }
            10 => format!("cp {} b moved; rm -r b; mv moved b", ["-r", "-a"][self.below(2)]),
            11 => format!("{write}; {} -k <(tumbler keygen)", self.update),
            12 => format!("{} -k key; {REKEY}", self.update),
            13 => format!("rm -r s/{one}"),
            14 => format!("rm -rf s/{one}; mkdir s/{one}; echo in > s/{one}/inner"),
            15 => format!("rm -rf s/{one}; {write}"),
            16 => ["rm -rf s/sub; echo file > s/sub", "rm -rf s/sub; mkdir -p s/sub/empty"]
                [self.below(2)]
            .into(),
            // The pause lets the clock pass the time at which the last update wrote.
            17 => "sleep 0.02; rm -rf s/sub/*".into(),
            18 => format!("sleep 0.02; rm -rf s/{one}/*"),
            19 | 20 => commit,
            // This moves every branch out of `refs/heads`, and leaves that directory empty.
            21 => format!("{commit}; git -C s/g gc -q"),
            _ => return self.kill_an_update(&write),
        };
        // Many of these find no such file, and then change nothing.
        self.dir.sh(&script);
    }

    /// If there is a `time`, runs `write` and gives that time to the original `name`.
    fn write_dated(&self, write: &str, name: &str, time: Option<SystemTime>) {
        if let Some(time) = time
            && self.dir.sh(write).succeeded()
        {
            self.dir.set_modified(format!("s/{name}"), time);
        }
    }

    fn kill_an_update(&mut self, change: &str) {
        let mut steps_left = self.below(12);
        traced(&self.dir, &format!("{change}; {} -k key", self.update), |call| {
            if call.is_step() && steps_left == 0 {
                call.send(Signal::SIGKILL);
            }
            steps_left = steps_left.saturating_sub(call.is_step().into());
            None
        });
    }

    /// No header of these verifies, so `--prune` leaves them to the user, with a warning.
    fn remove_ruined_leftovers(&self) {
        let script = r#"cd b; find . -name '*.tmb' -size -200c | while read -r f; do
            test -f "../s/${f%.tmb}" || tumbler verify -qk ../key "$f" || rm "$f"; done"#;
        self.dir.sh(script).ok();
    }

    /// The contents and time of each file under `directory`.
    fn files(&self, directory: &str) -> BTreeMap<PathBuf, (Vec<u8>, SystemTime)> {
        let root = self.dir.path(directory);
        let paths =
            walkdir::WalkDir::new(&root).into_iter().map(|entry| entry.unwrap().into_path());
        let state = |path: PathBuf| {
            let time = path.metadata().unwrap().modified().unwrap();
            (path.strip_prefix(&root).unwrap().to_owned(), (fs::read(&path).unwrap(), time))
        };
        paths.filter(|path| path.is_file()).map(state).collect()
    }

    fn check_restore(&self) -> Result<(), String> {
        let restore = self.dir.sh("rm -rf r; tumbler decrypt -qrk key --preserve b -o r");
        let names = |tree| self.dir.sh(&format!("cd {tree}; find . | sort")).text();
        // Without pruning, an output whose original is gone may be ruined or in the way.
        if self.update.contains("--prune") && (!restore.succeeded() || names("r") != names("s")) {
            return Err(format!("the restore has {}, and the source {}", names("r"), names("s")));
        }
        let head = |tree| self.dir.sh(&format!("git -C {tree}/g rev-parse HEAD")).text();
        if self.has_git && head("r") != head("s") {
            return Err("the restored repository is at another commit".into());
        }
        let restored = self.files("r");
        for (name, (contents, time)) in self.files("s") {
            match restored.get(&name) {
                Some((copy, _)) if *copy == contents => {}
                Some((copy, copy_time)) if copy.len() == contents.len() && *copy_time == time => {
                    let name = name.display();
                    let against = self.dir.sh(AGAINST);
                    assert!(!against.succeeded());
                    against.says(&format!(
                        "compared with 's/{name}': the original differs from its backup"
                    ));
                    self.dir.sh(&format!("rm b/{name}.tmb")).ok();
                }
                _ => return Err(format!("{name:?} is not restored")),
            }
        }
        Ok(())
    }
}

/// The number of nights on which the update succeeded.
fn play(seed: u32, update: &str) -> Result<usize, String> {
    let mut life = Life::new(seed, update);
    let mut good_nights = 0;
    for night in 0..NIGHTS {
        for _ in 0..1 + life.below(3) {
            life.live_an_event();
        }
        life.remove_ruined_leftovers();
        let mut update = format!("{} -k key", life.update);
        if std::mem::take(&mut life.needs_force) {
            update = update.replace("--prune", "--prune=force");
        }
        if preview_and_run(&life.dir, &update).succeeded() {
            good_nights += 1;
            life.check_restore().map_err(|why| format!("seed {seed}, night {night}: {why}"))?;
        }
    }
    Ok(good_nights)
}

#[test]
fn after_every_pruning_update_a_restore_holds_every_file_and_no_other() {
    for seed in SEEDS {
        assert_eq!(play(seed, PRUNING), Ok(NIGHTS));
    }
}

#[test]
fn going_by_time_alone_does_not_pass() {
    for seed in SEEDS {
        assert!(play(seed, "-u").is_err(), "{seed}");
    }
}
