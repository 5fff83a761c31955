//! Ctrl-C, SIGTERM, SIGHUP and SIGKILL, sent to the real binary.

use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, ChildStderr, Command, Stdio};
use std::sync::{Arc, Once};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::flag::register_conditional_default;

use crate::common::{Folder, hard_instance};

const TEN_MINUTES: &str = "--seconds 600";

/// A run of the command, to be signaled.
struct LongRun {
    child: Child,
    stderr: BufReader<ChildStderr>,
}

impl LongRun {
    fn of(command: &mut Command) -> Self {
        // The tests may themselves run under `nohup`. A child inherits that, but not a handler.
        static HANDLED: Once = Once::new();
        HANDLED.call_once(|| {
            for signal in [SIGHUP, SIGINT, SIGTERM] {
                register_conditional_default(signal, Arc::new(true.into())).unwrap();
            }
        });

        let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
        Self { stderr: BufReader::new(child.stderr.take().unwrap()), child }
    }

    fn start(folder: &Folder) -> Self {
        Self::ignoring(&[], TEN_MINUTES, folder)
    }

    /// Returns at the first line of progress, when there is a plan.
    fn ignoring(signals: &[&str], budget: &str, folder: &Folder) -> Self {
        folder.write("net", hard_instance());
        let traps: String = signals.iter().map(|name| format!("trap '' {name}; ")).collect();
        let script = format!("{traps}exec \"$0\" net -o plan --threads 1 {budget}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_fiberplan")]).current_dir(folder.path(""));
        let (mut run, mut line) = (Self::of(&mut shell), String::new());
        run.stderr.read_line(&mut line).unwrap();
        assert!(line.contains("cost "), "{line}");
        run
    }

    fn signal(&self, name: &str) {
        let kill = format!("kill -{name} {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    /// Waits for exit code 0, and returns the rest of stderr.
    fn summary(mut self) -> String {
        let summary = std::io::read_to_string(&mut self.stderr).unwrap();
        assert_eq!(self.child.wait().unwrap().code(), Some(0), "{summary}");
        summary
    }

    fn is_running(&mut self) -> bool {
        self.child.try_wait().unwrap().is_none()
    }
}

impl Drop for LongRun {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn a_signal_writes_the_best_plan() {
    for signal in ["INT", "TERM", "HUP"] {
        let folder = Folder::with(&[]);
        let run = LongRun::start(&folder);
        run.signal(signal);
        let summary = run.summary();
        assert!(summary.contains("interrupted"), "{summary}");
        assert!(summary.contains(&format!("cost {} ", folder.cost("net", "plan"))), "{summary}");
    }
}

#[test]
fn a_signal_gives_a_study_its_result_from_its_first_note_on() {
    let links = "source,target,km,owner\nA,B,5,us\nB,C,5,us\nC,A,5,us\n";
    let folder = Folder::with(&[("links.csv", links), ("demands.csv", "source,target\nA,B\n")]);
    folder.write("study.toml", "[files]\nlinks = 'links.csv'\ndemands = 'demands.csv'");
    let mut run = LongRun::of(&mut folder.command("plan study.toml -o result --seconds 600"));
    run.stderr.read_line(&mut String::new()).unwrap();
    run.signal("INT");
    assert!(run.summary().contains("wrote result"));
    folder.run("check study.toml result").exits(0);
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_that_was_ignored_at_start_stays_ignored() {
    let (signals, folder) = (["HUP", "INT", "TERM"], Folder::with(&[]));
    // The run cannot end before its statistics are read, so every signal finds it alive.
    assert!(Command::new("mkfifo").arg(folder.path("stats")).status().unwrap().success());
    let mut run = LongRun::ignoring(&signals, "--iterations 20000 --stats stats", &folder);
    signals.iter().for_each(|signal| run.signal(signal));
    assert!(run.is_running());
    let stats: serde_json::Value = serde_json::from_str(&folder.read("stats")).unwrap();
    assert_eq!(stats["stop"], "iterations", "{}", run.summary());
}

#[test]
fn ignoring_one_signal_leaves_the_others_working() {
    for (ignored, sent) in [("HUP", "TERM"), ("INT", "HUP"), ("TERM", "INT")] {
        let folder = Folder::with(&[]);
        let run = LongRun::ignoring(&[ignored], TEN_MINUTES, &folder);
        run.signal(sent);
        assert!(run.summary().contains("interrupted"), "{sent}");
    }
}

#[test]
fn a_second_ctrl_c_aborts() {
    // Writing to a pipe that nobody reads never ends.
    let folder = Folder::with(&[]);
    assert!(Command::new("mkfifo").arg(folder.path("plan")).status().unwrap().success());
    let mut run = LongRun::start(&folder);
    // Signals in quick succession count as one, so it takes many.
    for _ in 0..100_000 {
        run.signal("INT");
        if !run.is_running() {
            break;
        }
    }
    assert_eq!(run.child.try_wait().unwrap().and_then(|status| status.code()), Some(130));
}

#[test]
fn a_killed_run_leaves_a_valid_plan() {
    let folder = Folder::with(&[]);
    let mut run = LongRun::start(&folder);
    while !folder.path("plan").exists() {
        assert!(run.is_running());
        std::thread::yield_now();
    }
    assert!(run.is_running());
    drop(run);
    folder.run("check net plan").exits(0);
}

#[test]
fn a_signal_in_the_middle_of_writing_leaves_no_draft() {
    // So large a network takes long to lay out, which is done while the file is open.
    let folder = Folder::with(&[("plan", "0\n")]);
    let edges: String = (1..5_000).map(|node| format!("{} {node} 1 1\n", node / 2)).collect();
    folder.write("net", format!("5000 4999 0 0 1 9 9\n{edges}"));
    let is_writing = || folder.names().iter().any(|name| name.starts_with(".fiberplan-"));
    for (name, number) in [("TERM", SIGTERM), ("INT", SIGINT)] {
        // The draft that was seen may be that of the trial write, or may be finished in time.
        let ended_by_it = (0..100).any(|_| {
            let mut run = LongRun::of(&mut folder.command("report net plan -o page.html"));
            while run.is_running() && !is_writing() {
                std::thread::yield_now();
            }
            if run.is_running() {
                run.signal(name);
            }
            let status = run.child.wait().unwrap();
            assert!(!is_writing(), "{:?}", folder.names());
            status.signal() == Some(number)
        });
        assert!(ended_by_it, "{name}");
    }
}

#[test]
fn a_limit_on_file_size_is_an_ordinary_write_error() {
    let folder = Folder::with(&[("links.csv", "source,target,km\nA,B,5\n")]);
    folder.write("demands.csv", "source,target\nA,B\n");
    folder.write("study.toml", "[files]\nlinks = 'links.csv'\ndemands = 'demands.csv'");
    folder.write("net", hard_instance());
    let before = folder.names();
    for command in ["solve net -o plan", "plan study.toml -o result"] {
        let script = format!("ulimit -f 1; exec \"$0\" {command} --iterations 100");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_fiberplan")]).current_dir(folder.path(""));
        let output = shell.output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code().is_some_and(|code| code != 0), "{message}");
        assert!(message.contains("too large"), "{message}");
        assert_eq!(folder.names(), before);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn many_threads_fit_in_the_address_space_of_a_judge() {
    let folder = Folder::with(&[]);
    folder.write("net", hard_instance());
    let script = "ulimit -v 524288; exec \"$0\" net -o plan --threads 16 --iterations 20000";
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_fiberplan")]).current_dir(folder.path(""));
    assert!(LongRun::of(&mut shell).summary().contains("iterations done"));
    folder.run("check net plan").exits(0);
}
