//! The guard that refuses to prune more outputs than the source has originals for.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use rand_mt::Mt;

use crate::dry_run::preview_and_run;
use crate::sandbox::*;

const REFUSAL: &str = "looks like the wrong source";

/// A time after that at which any test writes an output.
fn tomorrow() -> SystemTime {
    SystemTime::now() + Duration::from_secs(24 * 60 * 60)
}

/// The source `s` has one file at its top and 15 directories of 10 files, and `b` is up to date.
fn mirror_of_151_files() -> Sandbox {
    let dir = Sandbox::new();
    dir.sh(&format!("mkdir -p s/d{{1..15}}; touch s/top s/d{{1..15}}/{{1..10}}; {NIGHT}")).ok();
    dir
}

/// Runs `change`, and dates the directories in `s` after their outputs, whatever the clock's grain.
fn change_source(dir: &Sandbox, change: &str) {
    dir.sh(change).ok();
    for entry in fs::read_dir(dir.path("s")).unwrap().map(|entry| entry.unwrap().path()) {
        if entry.is_dir() {
            dir.set_modified(entry, tomorrow());
        }
    }
}

#[test]
fn a_source_of_empty_directories_is_refused_night_after_night() {
    for change in [
        "rm s/*/*",
        // An interrupted restore makes every directory before it fills any.
        "rm -r s; tumbler decrypt -qrk key b -o s; rm s/top s/d{4..15}/*",
        "rm -r s; mkdir -p s/d{1..15} s/own; touch s/own/{1..200}",
    ] {
        let dir = mirror_of_151_files();
        change_source(&dir, change);
        for _night in 0..2 {
            let log = dir.refuses(PRUNE, 1, REFUSAL).stderr();
            assert!(!log.contains("--prune removed"), "{log}");
        }
        preview_and_run(&dir, &format!("{PRUNE}=force")).ok().says("'s/d15' is empty, so");
    }
}

#[test]
fn the_known_worst_cases_pass_both_guards() {
    for (files, change, removed) in [
        ("s/{1..12} s/d/{1..508}", "rm s/d/*", "508 of 520"),
        ("s/d/{1..200}", "rm s/d/*; touch s/own", "200 of 200"),
    ] {
        let dir = Sandbox::new();
        dir.sh(&format!("mkdir -p s/d; touch {files}; {NIGHT}")).ok();
        change_source(&dir, change);
        dir.sh(PRUNE).ok().says(&format!("0 failed, {} removed", &removed[..3]));
    }
}

#[test]
fn a_note_names_each_emptied_directory() {
    let dir = mirror_of_151_files();
    change_source(&dir, "rm s/d1/* s/d2/* s/d3/1");
    dir.sh(&format!("{PRUNE} --dry-run")).ok().says("'s/d1' is empty, so --prune would remove");
    assert_eq!(
        preview_and_run(&dir, PRUNE).ok().stderr(),
        "tumbler: 's/d1' is empty, so --prune removed its 10 outputs\n\
         tumbler: 's/d2' is empty, so --prune removed its 10 outputs\n\
         tumbler: 0 done, 130 passed over, 0 failed, 21 removed\n"
    );
    assert!(!dir.sh(PRUNE).ok().stderr().contains("empty"));
}

#[test]
fn outputs_that_are_kept_do_not_count_as_having_originals() {
    let dir = Sandbox::new();
    dir.sh("mkdir -p s/{large,small}; touch s/large/{1..20} s/small/{1..5}").ok();
    dir.write("s/large/1", plaintext(1 << 20));
    change_source(&dir, &format!("{NIGHT}; rm -r s/small s/large/*; touch s/own"));
    dir.refuses(PRUNE, 1, "remove 5 of the mirror's 25 outputs and finds originals for 0");
}

#[test]
fn a_repository_is_restored_at_the_right_commit_after_git_gc() {
    for tags in [0, 40] {
        let dir = Sandbox::new();
        if !dir.has_program("git") {
            return skip("git is not installed");
        }
        let commit =
            "git -C s -c user.name=t -c user.email=t@example.invalid commit -q --allow-empty -m";
        dir.sh(&format!(
            "git init -q --template= s; touch s/{{1..5}}; {commit} first
            for ((i = 0; i < {tags}; i++)); do git -C s tag v$i; done
            {NIGHT}; {commit} second; git -C s gc -q"
        ))
        .ok();
        for refs in ["s/.git/refs/heads", "s/.git/refs/tags"] {
            dir.set_modified(refs, tomorrow());
        }
        preview_and_run(&dir, PRUNE).ok().says("'s/.git/refs/heads' is empty");
        dir.sh("tumbler decrypt -qrk key b -o r; git -C r log -1 --format=%s").prints("second\n");
    }
}

const DIRECTORIES: [&str; 5] = ["d0", "d1", "d2", "d3", "d4"];

/// A source that changes at random, beside what the manual says of each night.
struct RandomSource {
    dir: Sandbox,
    twister: Mt,
    files_made: usize,
    /// The empty directories that are older than their outputs, as a mount point is.
    mount_points: BTreeSet<&'static str>,
}

impl RandomSource {
    fn below(&mut self, limit: usize) -> usize {
        self.twister.next_u32() as usize % limit
    }

    fn add_files(&mut self, directory: &str) {
        fs::create_dir_all(self.dir.path("s").join(directory)).unwrap();
        for _ in 0..1 + self.below(6) {
            self.files_made += 1;
            self.dir.write(format!("s/{directory}/{}", self.files_made), "");
        }
    }

    fn remove(&mut self, directory: &str) {
        let _ = fs::remove_dir_all(self.dir.path("s").join(directory));
        self.mount_points.remove(directory);
    }

    fn make_anew(&mut self, directory: &'static str) {
        self.remove(directory);
        let path = self.dir.path("s").join(directory);
        fs::create_dir_all(&path).unwrap();
        if self.below(4) == 0 {
            self.mount_points.insert(directory);
            self.dir.set_modified(path, SystemTime::UNIX_EPOCH + Duration::from_secs(1 << 30));
        } else {
            self.dir.set_modified(path, tomorrow());
        }
    }

    fn change(&mut self) {
        let directory = DIRECTORIES[self.below(DIRECTORIES.len())];
        match self.below(12) {
            0..=4 => self.make_anew(directory),
            5 | 6 => self.remove(directory),
            7..=10 => {
                self.mount_points.remove(directory);
                self.add_files(directory);
            }
            // The wrong source has the same directories, empty, and files of its own.
            _ => {
                self.remove("");
                DIRECTORIES.into_iter().for_each(|directory| self.make_anew(directory));
                self.add_files("");
            }
        }
    }

    /// The files below `tree`, without any `.tmb`.
    fn files(&self, tree: &str) -> BTreeSet<PathBuf> {
        let root = self.dir.path(tree);
        let paths =
            walkdir::WalkDir::new(&root).into_iter().map(|entry| entry.unwrap().into_path());
        let name = |path: PathBuf| path.strip_prefix(&root).unwrap().with_extension("");
        paths.filter(|path| path.is_file()).map(name).collect()
    }

    /// Runs the nightly job, checks it against the rule, and returns whether it was refused.
    fn check_a_night(&self) -> bool {
        let (originals, outputs) = (self.files("s"), self.files("b"));
        let (mut kept, mut removed) = (BTreeSet::new(), 0);
        let mut emptied: BTreeMap<&str, usize> = BTreeMap::new();
        for orphan in outputs.difference(&originals) {
            let directory = orphan.parent().unwrap().to_str().unwrap();
            if self.mount_points.contains(directory) {
                kept.insert(orphan.clone());
                continue;
            }
            removed += 1;
            let entries = fs::read_dir(self.dir.path("s").join(directory));
            if entries.is_ok_and(|entries| entries.count() == 0) {
                *emptied.entry(directory).or_default() += 1;
            }
        }
        let exempt = emptied.values().copied().max().unwrap_or(0);
        if removed - exempt > outputs.intersection(&originals).count() {
            self.dir.refuses(PRUNE, 1, REFUSAL);
            return true;
        }
        let log = self.dir.sh(PRUNE).ok().stderr();
        assert_eq!(self.files("b"), &originals | &kept);
        for directory in DIRECTORIES {
            let is_named = log.contains(&format!("'s/{directory}' is empty, so"));
            assert_eq!(is_named, emptied.contains_key(directory), "{directory}: {log}");
        }
        false
    }
}

#[test]
fn on_random_sources_a_night_is_refused_just_when_the_rule_says_so() {
    let (mut nights, mut refusals) = (0, 0);
    for seed in 0..40 {
        let (dir, twister) = (Sandbox::new(), Mt::new(seed));
        let mut source = RandomSource { dir, twister, files_made: 0, mount_points: [].into() };
        for directory in DIRECTORIES.into_iter().chain([""]) {
            source.add_files(directory);
        }
        source.dir.sh(NIGHT).ok();
        for night in 0..5 {
            println!("seed {seed}, night {night}");
            for _ in 0..source.below(4) {
                source.change();
            }
            nights += 1;
            refusals += usize::from(source.check_a_night());
        }
    }
    assert!(refusals > nights / 8 && refusals < nights * 7 / 8, "{refusals} of {nights}");
}
