//! An output appears whole or not at all.

use crate::project::{HELLO, ILL_TYPED, Project, SMELT};
use std::io::Read;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

#[test]
fn an_error_leaves_the_old_output() {
    let unlinkable = "val () = (_import \"no_such_function\": unit -> unit;) ()";
    let project = Project::with(&[("a.sml", ILL_TYPED), ("b.sml", unlinkable), ("out", "old")]);
    project.smelt("build a.sml -o out").fails(1, "a.sml:2:");
    project.smelt("build b.sml -o out --default-ann 'allowFFI true'").fails(1, "no_such_function");
    assert_eq!(project.read("out"), "old");
    assert_eq!(project.listing(), ["a.sml", "b.sml", "out"]);
}

#[test]
fn an_input_is_never_overwritten() {
    let mlb = "$(SML_LIB)/basis/basis.mlb hello.sml";
    let project = Project::with(&[("app.mlb", mlb), ("hello.sml", HELLO), ("glue.c", "int x;")]);
    project.link("alias", "hello.sml");
    for flag in ["-o app.mlb", "-o ./hello.sml", "-o alias", "-o glue.c", "--export-header glue.c"]
    {
        project.smelt(&format!("build app.mlb glue.c {flag}")).fails(1, "it is an input");
    }
    assert_eq!(project.read("hello.sml"), HELLO);
}

#[test]
fn an_impossible_output_is_explained() {
    let project = Project::with(&[("hello.sml", HELLO), ("hello/inside", "")]);
    project.smelt("build hello.sml").fails(1, "it is a folder");
    project.smelt("build hello.sml -o absent/out").fails(1, "its folder does not exist");
}

#[test]
fn links_and_pipes_are_written_through() {
    let project = Project::with(&[("hello.sml", HELLO), ("real", "old")]);
    project.link("alias", "real");
    project.smelt("build hello.sml -o alias").prints("");
    project.run("real", "").prints("hello\n");
    let script = "mkfifo pipe; timeout 60 cat pipe >copy & \"$0\" build hello.sml -o pipe; wait";
    project.shell(script).prints("");
    project.shell("test -p pipe && cmp copy real").succeeds();
}

#[test]
fn a_write_that_runs_out_of_room_leaves_the_old_output() {
    let project = Project::with(&[("hello.sml", HELLO), ("out", "old")]);
    project
        .shell("ulimit -f 1 && \"$0\" build hello.sml --emit asm -o out")
        .fails(1, "cannot write");
    assert_eq!(project.read("out"), "old");
    assert_eq!(project.listing(), ["hello.sml", "out"]);
}

/// A build that has reached its link, which lasts until the compiler is gone.
fn stalled_build(project: &Project) -> Child {
    project.script("stall", "touch linking; while kill -0 $PPID 2>&-; do sleep 0.05; done");
    let mut command = project.command(SMELT, "build hello.sml -o out --cc ./stall");
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    let started = Instant::now();
    while std::fs::remove_file(project.path("linking")).is_err() {
        assert!(child.try_wait().unwrap().is_none() && started.elapsed().as_secs() < 300);
        std::thread::sleep(Duration::from_millis(10));
    }
    child
}

fn signal(child: &Child, signal: i32) {
    // SAFETY: the child has not been reaped, so the id is still its own.
    assert_eq!(unsafe { libc::kill(child.id() as libc::pid_t, signal) }, 0);
}

#[test]
fn an_interrupted_build_leaves_nothing() {
    // A shell starts background jobs with SIGINT ignored, and the compiler would inherit that.
    // SAFETY: restores the default action.
    unsafe { libc::signal(libc::SIGINT, libc::SIG_DFL) };
    let project = Project::with(&[("hello.sml", HELLO), ("out", "old")]);
    for number in [libc::SIGINT, libc::SIGTERM] {
        let mut child = stalled_build(&project);
        assert_ne!(project.temporary.path().read_dir().unwrap().count(), 0);
        signal(&child, number);
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!(project.temporary.path().read_dir().unwrap().count(), 0);
        assert_eq!(project.listing(), ["hello.sml", "out", "stall"]);
        assert_eq!(project.read("out"), "old");
    }
}

#[test]
fn a_crash_gives_status_70_and_the_pass() {
    let project = Project::hello();
    let mut child = stalled_build(&project);
    signal(&child, libc::SIGABRT);
    assert_eq!(child.wait().unwrap().code(), Some(70));
    let mut report = String::new();
    child.stderr.unwrap().read_to_string(&mut report).unwrap();
    assert!(report.contains("internal compiler error in pass `link`: SIGABRT"), "{report}");
    assert!(report.contains("`smelt --version`"), "{report}");
}

#[test]
fn running_out_of_memory_is_not_a_crash() {
    let project = Project::with(&[]);
    project.link("endless.sml", "/dev/zero");
    let ran = project.shell("ulimit -v 1048576 && \"$0\" check endless.sml");
    ran.fails(1, "out of memory");
}
