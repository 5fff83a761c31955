//! What the tests share.

pub mod cuts;
pub mod tiny;

use std::fmt::Write;
use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

/// Five nodes, and services with K = 2, 1 and 3.
pub const INSTANCE: &str = include_str!("../../fixtures/check/instance.txt");
/// A valid plan for [`INSTANCE`]. Its paths are on lines 3 to 8.
pub const PLAN: &str = include_str!("../../fixtures/check/plan.txt");
pub const PLAN_COST: u64 = 1_000_211;
pub const SAMPLE: &str = include_str!("../../../instances/sample.txt");

/// `text` with its line `number`, counted from 1, replaced.
pub fn with_line(text: &str, number: usize, line: &str) -> String {
    let mut lines: Vec<_> = text.lines().collect();
    lines[number - 1] = line;
    lines.join("\n") + "\n"
}

/// A crowded torus, on which the search goes on until it is stopped.
pub fn hard_instance() -> String {
    const SIDE: usize = 9;
    let (nodes, services) = (SIDE * SIDE, 400);
    let mut text = format!("{nodes} {} {services} {} 8 100 6\n", 2 * nodes, 2 * services);
    for node in 0..nodes {
        for next in [node - node % SIDE + (node + 1) % SIDE, (node + SIDE) % nodes] {
            writeln!(text, "{node} {next} {} 1", 10 + (7 * node + 13 * next) % 50).unwrap();
        }
    }
    for service in 0..services {
        let source = 31 * service % nodes;
        let target = (source + 1 + service * service % 79) % nodes;
        writeln!(text, "{source} {target} {}", [1, 2, 3, 2][service % 4]).unwrap();
    }
    text
}

/// A temporary folder in which the real binary runs.
pub struct Folder(TempDir);

/// How a run of the binary ended.
#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    /// A folder with these files, as names and contents.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        for (name, content) in files {
            folder.write(name, content);
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The names of its files, sorted.
    pub fn names(&self) -> Vec<String> {
        let name = |entry: fs::DirEntry| entry.file_name().into_string().unwrap();
        let mut names: Vec<_> = fs::read_dir(&self.0).unwrap().flatten().map(name).collect();
        names.sort();
        names
    }

    /// `fiberplan` with `arguments`, which are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fiberplan"));
        command.current_dir(&self.0).args(arguments.split_whitespace());
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }

    /// The cost of the plan in the file `plan`, which must be valid for the file `instance`.
    #[track_caller]
    pub fn cost(&self, instance: &str, plan: &str) -> u64 {
        let run = self.run(&format!("check {instance} {plan} --json")).exits(0);
        run.json()["cost"].as_u64().unwrap()
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            code: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        command.output().unwrap().into()
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}", self.stderr);
        self
    }

    /// Asserts that stderr holds `words`.
    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.stderr.contains(words), "no {words:?} in {:?}", self.stderr);
        self
    }

    /// Asserts exit code 2, `words` on stderr, and nothing on stdout.
    #[track_caller]
    #[expect(clippy::wrong_self_convention, reason = "it chains, like the other assertions")]
    pub fn is_refused(self, words: &str) -> Self {
        assert_eq!(self.stdout, "");
        self.exits(2).says(words)
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}
