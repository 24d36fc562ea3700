//! The prompt, in a pipeline whose other program asks a question too.

use std::fs::File;
use std::io::Write;

use nix::sys::signal::{Signal, killpg};
use nix::sys::termios::LocalFlags;
use nix::unistd::Pid;

use crate::pty::Pty;
use crate::sandbox::*;

const OUR_QUESTION: &str = "Passphrase for 'locked': ";
const THEIR_QUESTION: &str = "host's password: ";
const YIELDING: &str = "another program is asking";
const THROUGH_CAT: &str = "tumbler encrypt -k locked < data | cat > stored";

/// A stand-in for `ssh host 'cat > stored'`. Each time that the FIFO `go` is written, it asks as
/// ssh does: it clears `ECHO` and `ECHONL`, reads a line, and puts back the modes that it found.
const SSH: &str = r#"
    for try in $(seq "$1"); do
        cat go
        found=$(stty -g < /dev/tty)
        trap 'stty "$found" < /dev/tty; exit 130' INT
        stty -echo -echonl < /dev/tty
        printf "host's password: " > /dev/tty
        head -n 1 < /dev/tty >> passwords
        stty "$found" < /dev/tty
    done
    cat > stored"#;

/// Starts `script`, whose `tumbler` reads its protected key from the FIFO `locked`. That `tumbler`
/// has started when this returns, and comes to its question only after [`let_tumbler_ask`].
fn start(script: &str) -> (Sandbox, Pty, File) {
    let dir = Sandbox::new();
    dir.write("ssh", SSH);
    dir.sh("mkfifo go locked").ok();
    dir.sh("tumbler encrypt -a key --passphrase-file pass --kdf-memory 32K -o protected").ok();
    let pty = Pty::start(&dir, script);
    let key_file = File::create(dir.path("locked")).unwrap();
    (dir, pty, key_file)
}

/// Starts `tumbler encrypt | ssh`. The stand-in asks `tries` times.
fn start_pipeline(tries: usize) -> (Sandbox, Pty, File) {
    // The trap keeps the shell, and so the terminal, until the whole pipeline has ended.
    start(&format!("trap : INT; tumbler encrypt -k locked < data | bash ssh {tries}"))
}

fn let_tumbler_ask(dir: &Sandbox, mut key_file: File) {
    key_file.write_all(&dir.read("protected")).unwrap();
}

fn let_ssh_ask(dir: &Sandbox, pty: &mut Pty) {
    dir.write("go", "");
    wait_until("the stand-in's modes", || {
        !pty.modes().local_flags.intersects(LocalFlags::ECHO | LocalFlags::ECHONL)
    });
}

/// Types ssh's password, once `tumbler` has yielded for the `nth` time.
fn answer_ssh(pty: &mut Pty, nth: usize) {
    pty.expect(YIELDING);
    wait_until(THEIR_QUESTION, || pty.screen().matches(THEIR_QUESTION).count() == nth);
    pty.press("hunter2\r");
}

#[track_caller]
fn check_each_got_its_own_answer(dir: &Sandbox, pty: &mut Pty, tries: usize) {
    pty.answer(OUR_QUESTION, "open sesame");
    let screen = pty.ends(0, "--passphrase-file");
    assert_eq!(screen.matches(YIELDING).count(), tries, "{screen}");
    assert!(!screen.contains("hunter2") && !screen.contains("sesame"), "{screen}");
    assert_eq!(dir.read("passwords"), "hunter2\n".repeat(tries).as_bytes());
    assert_eq!(dir.opened("stored"), Some(dir.read("data")));
}

#[test]
fn a_question_that_came_first_is_answered_first() {
    let (dir, mut pty, key_file) = start_pipeline(1);
    let_ssh_ask(&dir, &mut pty);
    pty.expect(THEIR_QUESTION);
    let_tumbler_ask(&dir, key_file);
    assert!(pty.row_with(YIELDING).starts_with("tumbler: "));
    assert!(!pty.screen().contains(OUR_QUESTION));
    answer_ssh(&mut pty, 1);
    check_each_got_its_own_answer(&dir, &mut pty, 1);
    assert!(pty.echoes());
}

#[test]
fn after_each_question_that_comes_later_ours_is_asked_again() {
    let (dir, mut pty, key_file) = start_pipeline(2);
    let_tumbler_ask(&dir, key_file);
    for nth in 1..=2 {
        pty.expect(OUR_QUESTION);
        let_ssh_ask(&dir, &mut pty);
        answer_ssh(&mut pty, nth);
    }
    check_each_got_its_own_answer(&dir, &mut pty, 2);
    assert!(pty.echoes() && !pty.modes().local_flags.contains(LocalFlags::ECHONL));
}

#[test]
fn ctrl_c_ends_the_wait() {
    let (dir, mut pty, key_file) = start_pipeline(1);
    let_ssh_ask(&dir, &mut pty);
    pty.expect(THEIR_QUESTION);
    let_tumbler_ask(&dir, key_file);
    pty.expect(YIELDING);
    pty.press("\x03");
    assert!(!pty.ends(130, "").contains(OUR_QUESTION) && pty.echoes());
}

/// Clears the terminal's `flags` once the `tumbler` of `script` has started, and then lets it ask.
/// The question must come with no wait.
fn check_no_wait(script: &str, flags: LocalFlags) {
    let (dir, mut pty, key_file) = start(script);
    let mut modes = pty.modes();
    modes.local_flags -= flags;
    pty.set_modes(&modes);
    let_tumbler_ask(&dir, key_file);
    pty.answer(OUR_QUESTION, "open sesame");
    assert!(!pty.ends(0, "").contains(YIELDING), "{script}");
    assert_eq!(pty.modes().local_flags - LocalFlags::PENDIN, modes.local_flags, "{script}");
    assert_eq!(dir.opened("stored"), Some(dir.read("data")));
}

#[test]
fn an_echo_that_was_always_off_a_pager_and_a_driver_are_no_question() {
    check_no_wait(&format!("stty -echo; {THROUGH_CAT}"), LocalFlags::empty());
    check_no_wait(THROUGH_CAT, LocalFlags::ECHO | LocalFlags::ICANON);
    check_no_wait("tumbler encrypt -k locked data -o stored", LocalFlags::ECHO);
}

#[test]
fn where_the_echo_is_always_off_modes_that_are_put_back_are_no_question() {
    // These are the flags that no program, a pager and bash's `read -s` clear.
    for cleared in [LocalFlags::empty(), LocalFlags::ICANON, LocalFlags::ECHOK] {
        let (dir, mut pty, key_file) = start(&format!("stty -echo; {THROUGH_CAT}"));
        let at_start = pty.modes();
        let mut found = at_start.clone();
        found.local_flags -= cleared;
        pty.set_modes(&found);
        let_tumbler_ask(&dir, key_file);
        pty.expect(OUR_QUESTION);
        pty.set_modes(&at_start);
        wait_until("our modes", || pty.modes().local_flags.contains(LocalFlags::ECHONL));
        pty.press("open sesame\r");
        assert!(!pty.ends(0, "").contains(YIELDING));
    }
}

#[test]
fn a_job_that_is_continued_while_it_yields_still_knows_its_own_modes() {
    let (dir, mut pty, key_file) = start_pipeline(1);
    let_tumbler_ask(&dir, key_file);
    pty.expect(OUR_QUESTION);
    let_ssh_ask(&dir, &mut pty);
    pty.row_with(YIELDING);
    killpg(Pid::from_raw(pty.child.id() as i32), Signal::SIGCONT).unwrap();
    answer_ssh(&mut pty, 1);
    check_each_got_its_own_answer(&dir, &mut pty, 1);
    assert!(pty.echoes());
}

/// The script stops at once, so the shell has the terminal before `tumbler` can put its modes back.
/// Unlike bash and zsh, dash then leaves them in force.
#[test]
fn after_ctrl_z_in_a_script_our_own_modes_are_no_question() {
    let dir = Sandbox::new();
    if !dir.has_program("dash") || !dir.sh("ps -o stat= -p $$").succeeded() {
        return skip("there is no dash, or no ps that shows the state of one process");
    }
    let encrypt = "sh -c 'echo $$ > pid; exec tumbler encrypt --kdf-memory 32K -o out'";
    dir.write("job", format!("cat data | {encrypt}; echo finished"));
    let mut pty = Pty::start(&dir, "PS1='ready> ' exec dash -i");
    pty.answer("ready> ", "bash job");
    pty.expect("New passphrase: ");
    pty.press("\x1a");
    wait_until("the stop", || dir.sh("ps -o stat= -p $(cat pid)").text().contains('T'));
    pty.answer("ready> ", "fg");
    pty.answer("New passphrase: ", "p");
    pty.answer("Confirm passphrase: ", "p");
    pty.expect("finished");
    assert!(pty.echoes() && !pty.screen().contains(YIELDING));
}
