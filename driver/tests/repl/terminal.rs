//! The top level as a person meets it.

use crate::project::{Project, SMELT};
use crate::project_with;
use pty_process::blocking::{Command, Pty};
use std::io::{Read, Write};
use std::os::fd::AsRawFd;
use std::process::Child;

const PATIENCE_MS: i32 = 120_000;

/// The editor erases the line before it draws the prompt.
const PROMPT: &str = "\x1b[K- ";
const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";
const CTRL_C: &str = "\x03";

struct Terminal {
    pty: Pty,
    child: Child,
    /// What has been shown and not yet awaited.
    shown: String,
}

impl Terminal {
    fn start(project: &Project, kind: &str) -> Terminal {
        let (pty, device) = pty_process::blocking::open().unwrap();
        pty.resize(pty_process::Size::new(24, 80)).unwrap();
        let command = Command::from(project.command(SMELT, "repl")).env("TERM", kind);
        let command = command.env("SMELT_HISTORY", project.path("state/history"));
        let mut terminal =
            Terminal { pty, child: command.spawn(device).unwrap(), shown: "".into() };
        terminal.awaits(":help");
        terminal.awaits("- ");
        terminal
    }

    fn types(&mut self, keys: &str) {
        self.pty.write_all(keys.as_bytes()).unwrap();
    }

    /// Gives what was shown before the text.
    #[track_caller]
    fn awaits(&mut self, text: &str) -> String {
        while !self.shown.contains(text) {
            let mut ready =
                libc::pollfd { fd: self.pty.as_raw_fd(), events: libc::POLLIN, revents: 0 };
            // SAFETY: `ready` is one valid entry.
            let is_ready = unsafe { libc::poll(&mut ready, 1, PATIENCE_MS) } > 0;
            let mut bytes = [0; 4096];
            let count = if is_ready { self.pty.read(&mut bytes).unwrap_or(0) } else { 0 };
            assert!(count > 0, "no {text:?} in {:?}", self.shown);
            self.shown += &String::from_utf8_lossy(&bytes[..count]);
        }
        let (before, after) = self.shown.split_once(text).unwrap();
        let before = before.to_owned();
        self.shown = after.to_owned();
        before
    }

    #[track_caller]
    fn answers(&mut self, keys: &str, answer: &str) {
        self.types(keys);
        self.awaits(answer);
        self.awaits(PROMPT);
    }

    fn leaves(mut self) {
        self.types("\x04");
        assert!(self.child.wait().unwrap().success());
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}

#[test]
fn entries_are_edited_and_recalled_whole() {
    let project = project_with(&[]);
    let mut terminal = Terminal::start(&project, "xterm");
    terminal.answers(&format!("1 + 3;{LEFT}{LEFT}2\r"), "val it = 24 : int");
    terminal.types("fun next n =\r");
    terminal.awaits("end with ;");
    terminal.answers("n + 1;\r", "val next = fn : int -> int");
    terminal.answers(&format!("{UP}{LEFT}.0\r"), "val next = fn : real -> real");
    terminal.answers(&format!("val dropped = (\r1,{CTRL_C}"), "\n");
    terminal.answers("oops;\r", "`oops`");
    terminal.answers("\x1b[200~val a = 1;\nval b =\n a + 1;\x1b[201~\r", "val b = 2 : int");
    terminal.answers("val c = 3;\rval d = c + 1;\r", "val d = 4 : int");
    terminal.leaves();

    let mut terminal = Terminal::start(&project, "xterm");
    terminal.answers("\x12next\r", "val next = fn : real -> real");
    terminal.leaves();
}

#[test]
fn names_commands_and_files_are_completed() {
    let project = project_with(&[("library.sml", "val loadedValue = 7")]);
    let mut terminal = Terminal::start(&project, "xterm");
    terminal.answers("OS.Pa\tjoinDirF\t {dir = \"a\", file = \"b\"};\r", "\"a/b\" : string");
    terminal.answers("use \"libr\t\";\r", "val it = ()");
    terminal.answers("loadedV\t + 1;\r", "val it = 8 : int");
    terminal.types(":inf\t List.fol\t\t");
    terminal.awaits("foldr");
    terminal.answers("l\r", "val foldl :");
    terminal.leaves();
}

#[test]
fn ctrl_c_stops_an_evaluation_and_keeps_the_bindings() {
    let project = project_with(&[("spin.sml", "val early = 2; val x = (go (); spin ()) : int")]);
    let mut terminal = Terminal::start(&project, "xterm");
    terminal.answers("val x = 1 fun go () = print \"GO\\n\" fun spin () = spin ();\r", "val spin");
    for input in [
        "val x = (go (); spin ()) handle _ => 0;",
        "val x = (go (); while true do ());",
        "val x = (go (); OS.Process.sleep (Time.fromSeconds 1000));",
        "val x = (go (); TextIO.inputLine TextIO.stdIn);",
        "use \"spin.sml\" handle _ => spin ();",
    ] {
        terminal.types(&format!("{input}\r"));
        terminal.awaits("GO\r\n");
        terminal.answers(CTRL_C, "interrupted");
        terminal.answers("x;\r", "val it = 1 : int");
    }
    terminal.types("(go (); (early, TextIO.inputLine TextIO.stdIn));\r");
    terminal.awaits("GO\r\n");
    terminal.answers("typed\r", "(2, SOME \"typed\\n\")");
    terminal.leaves();
}

#[test]
fn values_are_wrapped_to_the_terminal() {
    let project = project_with(&[]);
    let mut terminal = Terminal::start(&project, "xterm");
    terminal.answers("val l = [100, 200, 300, 400, 500];\r", "400, 500] : int list");
    terminal.pty.resize(pty_process::Size::new(24, 20)).unwrap();
    terminal.answers("l;\r", "val it =\r\n  [100, 200, 300,\r\n   400, 500]\r\n  : int list\r\n");
    terminal.leaves();
}

#[test]
fn the_prompt_leaves_an_unfinished_line_alone() {
    let project = project_with(&[]);
    let mut terminal = Terminal::start(&project, "xterm");
    terminal.answers("val () = print \"half\";\r", &format!("half{:80}\r", ""));
    terminal.leaves();
}

#[test]
fn a_terminal_that_cannot_edit_has_a_second_prompt() {
    let project = project_with(&[]);
    let mut terminal = Terminal::start(&project, "dumb");
    terminal.types("1 +\r");
    terminal.awaits("\n= ");
    terminal.types("2;\r");
    assert_eq!(terminal.awaits("- "), "2;\r\nval it = 3 : int\r\n");
    terminal.leaves();
}
