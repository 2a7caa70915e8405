//! `tcbo minimize` under signals and on a terminal.
#![cfg(unix)]

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process, kill_process_group};

use crate::minimize_program::{THREE_ANSWERS, assert_best_is_kept, script};

fn spawn(command: &mut Command) -> (Child, impl Iterator<Item = String> + use<>) {
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let messages = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    (child, messages)
}

/// Runs `command` through another program.
fn under(launcher: &str, command: &Command) -> Command {
    let mut words = launcher.split(' ');
    let mut launcher = Command::new(words.next().unwrap());
    launcher.args(words).arg(command.get_program()).args(command.get_args());
    launcher
}

/// The tests may themselves run under nohup, or in a shell's background.
#[cfg(target_os = "linux")]
const WITH_DEFAULT_SIGNALS: &str = "env --default-signal";
#[cfg(not(target_os = "linux"))]
const WITH_DEFAULT_SIGNALS: &str = "env";

#[test]
fn a_signal_prints_the_best_point_saves_the_checkpoint_and_leaves_no_child() {
    for signal in [Signal::INT, Signal::TERM, Signal::HUP, Signal::QUIT, Signal::USR1] {
        let folder = tempfile::tempdir().unwrap();
        let command =
            script("--checkpoint saved", &format!("{THREE_ANSWERS}; echo busy >&2; wait"));
        let (child, mut messages) =
            spawn(under(WITH_DEFAULT_SIGNALS, &command).current_dir(&folder));
        assert_eq!(messages.next().unwrap(), "busy");
        kill_process(Pid::from_child(&child), signal).unwrap();

        assert_eq!(messages.collect::<Vec<_>>(), ["error: interrupted"], "{signal:?}");
        assert_best_is_kept(&child.wait_with_output().unwrap().stdout);
        let saved = std::fs::read_to_string(folder.path().join("saved")).unwrap();
        assert!(saved.contains("\"evaluations\":3,"));
    }
}

#[test]
fn under_nohup_a_hang_up_changes_nothing() {
    let command =
        script("--max-evals 5", "while read x; do kill -HUP $PPID; sleep 0.05; echo $x; done");
    crate::succeeds(&mut under("nohup", &command));
}

#[test]
fn what_the_caller_ignores_changes_nothing() {
    for (ignored, text) in [("CHLD", "echo $0"), ("INT", "kill -INT $PPID; sleep 0.05; echo $0")] {
        let command = script("--per-point --max-evals 3 --timeout 20", text);
        let mut shell = Command::new("bash");
        shell.args(["-c", &format!("trap '' {ignored}; exec \"$@\""), "bash"]);
        crate::succeeds(shell.arg(command.get_program()).args(command.get_args()));
    }
}

#[test]
fn time_spent_suspended_is_no_timeout() {
    let text = "read x; echo $$ >&2; sleep 0.2; sleep 0.2; echo $x";
    let (child, mut messages) = spawn(&mut script("--max-evals 1 --timeout 2", text));
    let program = Pid::from_raw(messages.next().unwrap().parse().unwrap()).unwrap();
    for (signal, pause) in [(Signal::STOP, 2500), (Signal::CONT, 0)] {
        kill_process(Pid::from_child(&child), signal).unwrap();
        kill_process_group(program, signal).unwrap();
        std::thread::sleep(Duration::from_millis(pause));
    }
    assert!(child.wait_with_output().unwrap().status.success(), "{:?}", messages.next());
}

#[cfg(target_os = "linux")]
mod on_a_terminal {
    use std::fs::File;
    use std::io::{Read, Write};

    use rustix::fs::{Mode, OFlags};
    use rustix::pty::{self, OpenptFlags};
    use rustix::termios::{LocalModes, tcgetattr};

    use super::*;

    /// Types each reply at a `?`. Gives the exit status and standard error.
    fn converse(command: &Command, replies: &[&str]) -> (Option<i32>, String) {
        let keyboard =
            pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
        pty::unlockpt(&keyboard).unwrap();
        let name = pty::ptsname(&keyboard, Vec::new()).unwrap();
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let terminal = rustix::fs::open(name, flags, Mode::empty()).unwrap();
        let mut keyboard = File::from(keyboard);
        let mut command = under(&format!("{WITH_DEFAULT_SIGNALS} setsid --ctty --wait"), command);
        let (mut child, messages) = spawn(command.stdin(terminal));
        // The terminal must close with the child, or a missing prompt would be awaited for ever.
        drop(command);
        for reply in replies {
            let mut shown = [0];
            while shown != *b"?" && keyboard.read_exact(&mut shown).is_ok() {}
            let _ = keyboard.write_all(reply.as_bytes());
        }
        let (messages, status) = (messages.collect(), child.wait().unwrap());
        assert!(tcgetattr(&keyboard).unwrap().local_modes.contains(LocalModes::ECHO));
        (status.code(), messages)
    }

    /// As ssh asks for a password.
    const PROMPT: &str = "stty -echo </dev/tty; printf '?' >/dev/tty; read word </dev/tty; [ $word = sesame ] || exit";

    #[test]
    fn each_copy_of_a_program_gets_its_turn_to_prompt() {
        let text = format!("{PROMPT}; while read x; do sleep 0.1; echo $x; done");
        let command = script("--threads 2 --max-evals 20 --timeout 20", &text);
        assert_eq!(converse(&command, &["sesame\n"; 2]), (Some(0), String::new()));
        let mut command =
            script("--per-point --max-evals 3 --timeout 20", &format!("{PROMPT}; echo $1"));
        assert_eq!(converse(command.arg("name"), &["sesame\n"; 3]), (Some(0), String::new()));
    }

    #[test]
    fn ctrl_c_at_the_prompt_ends_the_search() {
        let command = script("--on-failure skip --max-evals 2 --timeout 20", PROMPT);
        assert_eq!(converse(&command, &["\x03"]), (Some(1), "error: interrupted".to_owned()));
    }

    #[test]
    fn a_prompt_in_the_background_is_an_error_at_once() {
        let command = script("--timeout 20", PROMPT);
        let mut shell = Command::new("sh");
        shell
            .args(["-mc", "\"$@\" & wait $!", "sh"])
            .arg(command.get_program())
            .args(command.get_args());
        let (status, message) = converse(&shell, &[]);
        assert!(status == Some(1) && message.contains("in the background"), "{message}");
    }
}
