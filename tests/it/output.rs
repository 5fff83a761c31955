//! Where the plan goes: files, links, devices, closed pipes and full disks.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use crate::common::{Folder, INSTANCE, PLAN, Run};

const SOLVE: &str = "net --iterations 5 --threads 1";

fn folder() -> Folder {
    Folder::with(&[("net", INSTANCE), ("plan", PLAN)])
}

fn closed_pipe() -> std::io::PipeWriter {
    std::io::pipe().unwrap().1
}

#[test]
fn a_bad_path_is_reported_before_the_instance_is_read() {
    for flags in ["-o absent/plan", "-o .", "-o new/", "-o plan/below", "--stats absent/run.json"] {
        folder().run(&format!("absent-net {flags}")).is_refused("cannot write");
    }
}

#[test]
fn no_output_replaces_another_file_of_the_run() {
    let folder = folder();
    symlink("net", folder.path("link")).unwrap();
    for flags in ["-o net", "-o ./net", "-o link", "--stats net"] {
        folder.run(&format!("{SOLVE} {flags}")).is_refused("it is also the instance");
    }
    folder.run("net -o new --stats new").is_refused("it is also the plan");
    folder.run("net --from plan --stats plan").is_refused("it is also the start plan");
    folder.run("net --stats net.sites.json").is_refused("it is also the sites file");
    folder.write("mine", "iterations = 5");
    folder.run("net --config mine -o mine").is_refused("it is also the config");
    folder.run("net --stats -").is_refused("cannot both be standard output");
    assert_eq!([folder.read("net"), folder.read("plan")], [INSTANCE, PLAN]);
}

#[cfg(target_os = "linux")]
#[test]
fn the_instance_is_protected_on_stdin_too() {
    let folder = folder();
    let instance = File::open(folder.path("net")).unwrap();
    Run::of(folder.command("-o net").stdin(instance)).is_refused("it is also the instance");
}

#[test]
fn a_file_is_replaced_whole_and_keeps_its_permissions() {
    let folder = folder();
    let mode = |name| fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o777;
    fs::set_permissions(folder.path("plan"), Permissions::from_mode(0o640)).unwrap();
    folder.write("plan", "old");
    let reader = File::open(folder.path("plan")).unwrap();

    folder.run(&format!("{SOLVE} -o plan --stats new")).exits(0);
    folder.run("check net plan").exits(0);
    assert_eq!(std::io::read_to_string(reader).unwrap(), "old");
    assert_eq!([mode("plan"), mode("new")], [0o640, mode("net")]);
    assert_eq!(folder.names(), ["net", "new", "plan"]);
}

#[test]
fn a_symbolic_link_is_written_through() {
    let folder = folder();
    for (link, target) in [("to-old", "plan"), ("to-new", "new")] {
        symlink(target, folder.path(link)).unwrap();
        folder.run(&format!("{SOLVE} -o {link}")).exits(0);
        assert!(folder.path(link).is_symlink());
        assert_eq!(folder.read(target), folder.run(SOLVE).stdout);
    }
    symlink("loop", folder.path("loop")).unwrap();
    folder.run("net -o loop").is_refused("symbolic links");
}

#[test]
fn stdout_under_any_name_is_written_in_place() {
    let folder = folder();
    let plan = folder.run(SOLVE).exits(0).stdout;
    for name in ["-", "/dev/stdout", "/dev/fd/1"] {
        let arguments = format!("{SOLVE} -o {name}");
        assert_eq!(folder.run(&arguments).exits(0).stdout, plan);
        folder.write("log", "before\n");
        let log = File::options().append(true).open(folder.path("log")).unwrap();
        Run::of(folder.command(&arguments).stdout(log)).exits(0);
        assert_eq!(folder.read("log"), format!("before\n{plan}"));
    }
}

#[test]
fn a_closed_pipe_is_an_error_message() {
    let folder = folder();
    for arguments in [SOLVE, "check net plan", "completions zsh"] {
        let mut command = folder.command(arguments);
        Run::of(command.stdout(closed_pipe())).is_refused("cannot write to standard output");
        Run::of(command.stderr(closed_pipe())).exits(2);
    }
}

#[test]
fn a_closed_stderr_does_not_cost_the_plan() {
    let folder = folder();
    let run = Run::of(folder.command(SOLVE).stderr(closed_pipe())).exits(0);
    assert_eq!(run.stdout, folder.run(SOLVE).stdout);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_message() {
    let full = File::options().write(true).open("/dev/full").unwrap();
    let folder = folder();
    Run::of(folder.command(SOLVE).stdout(full)).is_refused("os error 28");
}
