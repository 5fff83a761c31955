//! Ctrl-C, SIGTERM and SIGKILL, sent to the real binary.
#![cfg(unix)]

mod common;

use std::io::{BufRead, BufReader};
use std::process::{Child, ChildStderr, Command};
use std::thread::sleep;
use std::time::Duration;

use common::{Folder, hard_instance};

/// A run that would take ten minutes.
struct LongRun {
    child: Child,
    stderr: BufReader<ChildStderr>,
}

impl LongRun {
    /// Returns at the first line of progress, when there is a plan.
    fn start(folder: &Folder) -> Self {
        folder.write("net", hard_instance());
        let mut child = folder.command("net -o plan --seconds 600 --threads 1").spawn().unwrap();
        let stderr = BufReader::new(child.stderr.take().unwrap());
        let (mut run, mut line) = (Self { child, stderr }, String::new());
        run.stderr.read_line(&mut line).unwrap();
        assert!(line.contains("cost "), "{line}");
        run
    }

    fn signal(&self, name: &str) {
        let kill = format!("kill -{name} {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    fn is_running(&mut self) -> bool {
        sleep(Duration::from_millis(50));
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
fn ctrl_c_and_sigterm_write_the_best_plan() {
    for signal in ["INT", "TERM"] {
        let folder = Folder::with(&[]);
        let mut run = LongRun::start(&folder);
        run.signal(signal);
        let summary = std::io::read_to_string(&mut run.stderr).unwrap();
        assert_eq!(run.child.wait().unwrap().code(), Some(0), "{summary}");
        assert!(summary.contains("interrupted"), "{summary}");
        assert!(summary.contains(&format!("cost {} ", folder.cost("net", "plan"))), "{summary}");
    }
}

#[test]
fn a_second_ctrl_c_aborts() {
    // Writing to a pipe that nobody reads never ends.
    let folder = Folder::with(&[]);
    assert!(Command::new("mkfifo").arg(folder.path("plan")).status().unwrap().success());
    let mut run = LongRun::start(&folder);
    run.signal("INT");
    assert!(run.is_running());
    for _ in 0..600 {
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
    }
    assert!(run.is_running());
    drop(run);
    folder.run("check net plan").exits(0);
}
