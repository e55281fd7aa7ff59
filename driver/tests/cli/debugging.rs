//! `-g`: what gdb, profilers and the report of an uncaught exception say of the source.

use crate::project::{Project, Ran};

const DESCEND: &str = r#"exception Bad of int * string

fun check n =
  if n = 0
  then raise Bad (n, "empty")
  else n

fun descend n =
  if n > 0
  then (descend (n - 1) handle Overflow => 0)
  else check n

fun start () =
  print (Int.toString (descend (3 + length (CommandLine.arguments ()))))

val () = start ()
"#;

const PAYLOAD: &str = "unhandled exception: Bad\n  payload: (0, \"empty\")\n";

fn history(file: &str) -> String {
    format!(
        "  raised in check at {file}:5:14
  called from descend at {file}:11:8
  called from descend at {file}:10:9 (3 times)
  called from start at {file}:14:24
  called from the top level at {file}:16:10
"
    )
}

fn gdb(project: &Project, commands: &[&str]) -> String {
    let mut gdb = project.command("gdb", "-nx -batch -iex 'set debuginfod enabled off'");
    gdb.args(commands.iter().flat_map(|command| ["-ex", command])).arg("./program");
    let ran = Ran::of(gdb.env_remove("DEBUGINFOD_URLS")).succeeds();
    assert!(!ran.stderr.contains(".debug_"), "{}", ran.stderr);
    ran.stdout
}

/// The frames of the backtraces that are in SML files, as `NAME FILE:LINE`.
fn frames(output: &str) -> Vec<String> {
    let frame = |line: &str| {
        let (call, place) = line.strip_prefix('#')?.split_once(" () at ")?;
        let (name, place) = (call.rsplit(' ').next()?, place.rsplit('/').next()?);
        place.contains(".sml:").then(|| format!("{name} {place}"))
    };
    output.lines().filter_map(frame).collect()
}

#[test]
fn gdb_stops_on_a_line_and_names_the_callers() {
    let project = Project::with(&[("two wörds/a.sml", DESCEND)]);
    for level in ["-O0", "-O2"] {
        let build = format!("build -g {level} --check-ir 'two wörds/a.sml' -o program");
        project.smelt(&build).prints("");
        let output = gdb(&project, &["break a.sml:5", "run", "backtrace"]);
        assert!(output.contains("then raise Bad"), "{output}");
        let expected = [
            "check a.sml:5",
            "descend a.sml:11",
            "descend a.sml:10",
            "descend a.sml:10",
            "descend a.sml:10",
            "start a.sml:14",
            "top a.sml:16",
        ];
        assert_eq!(frames(&output), expected, "{output}");
        assert_eq!(
            project.run("program", "").stderr,
            PAYLOAD.to_owned() + &history("two wörds/a.sml")
        );
    }
}

#[test]
fn gdb_stops_on_a_name_and_on_a_line_with_no_work() {
    let project = Project::with(&[
        ("size.sml", "fun size [] =\n      0\n  | size (_ :: rest) =\n      1 + size rest\n"),
        ("use.sml", "val () = app (fn xs =>\n  print (Int.toString (size xs))) [[1], []]\n"),
        ("program.mlb", "$(SML_LIB)/basis/basis.mlb size.sml use.sml"),
    ]);
    project.smelt("build -g -O0 --check-ir program.mlb").prints("");
    let output = gdb(&project, &["tbreak size", "break size.sml:2", "run", "bt", "continue", "bt"]);
    let callers = ["top.fn use.sml:2", "top use.sml:1"];
    let stops =
        [&["size size.sml:1"][..], &callers, &["size size.sml:2", "size size.sml:4"], &callers];
    assert_eq!(frames(&output), stops.concat(), "{output}");
}

#[test]
fn a_backtrace_leads_out_of_the_collector() {
    let source = "fun grow 0 = []\n  | grow n = Array.array (9999, n) :: grow (n - 1)\n\
                  val () = print (Int.toString (length (grow 9)))\n";
    let project = Project::with(&[("program.sml", source)]);
    project.smelt("build -g -O0 program.sml").prints("");
    let commands = ["tbreak grow", "run", "break smelt_array_new", "continue", "stepi 9", "bt"];
    let output = gdb(&project, &commands);
    assert_eq!(frames(&output), ["grow program.sml:2", "top program.sml:3"], "{output}");
}

#[test]
fn line_directives_and_edits_move_the_lines() {
    let source =
        "fun act n =\n(*#line 70.1 \"rules.sml\"*)raise Fail (Int.toString n)\nval () = act 1";
    let project = Project::with(&[("program.sml", source)]);
    for (text, line) in [(source, 70), (&source.replace("70", "80"), 80)] {
        project.write("program.sml", text);
        project.smelt("build -g -O0 program.sml").prints("");
        project.run("program", "").fails(1, &format!("raised in act at rules.sml:{line}:7\n"));
        let output = gdb(&project, &[&format!("break rules.sml:{line}"), "run", "backtrace"]);
        assert_eq!(frames(&output)[0], format!("act rules.sml:{line}"), "{output}");
    }
}

#[test]
fn each_switch_gives_only_its_own_half() {
    let project = Project::with(&[("a.sml", DESCEND)]);
    for (command, has_lines, has_history) in [
        ("build -o", false, false),
        ("build --line-tables -o", true, false),
        ("build --exn-history -o", false, true),
        ("mlton -debug true -output", true, false),
        ("mlton -const 'Exn.keepHistory true' -output", false, true),
        ("mlton -debug false -const 'Exn.keepHistory false' -output", false, false),
    ] {
        project.smelt(&format!("{command} program a.sml")).prints("");
        assert_eq!(project.read("program").contains(".debug_line"), has_lines, "{command}");
        let expected = PAYLOAD.to_owned() + &if has_history { history("a.sml") } else { "".into() };
        assert_eq!(project.run("program", "").fails(1, "").stderr, expected, "{command}");
    }
    project.smelt("build -g --emit bytecode a.sml").fails(2, "no debugging information");
}

#[test]
fn line_tables_change_nothing_that_the_passes_do() {
    let project = Project::with(&[("a.sml", DESCEND)]);
    let dump = |flag| project.smelt(&format!("build {flag} --dump split-huge a.sml")).succeeds();
    let (plain, with_lines) = (dump(""), dump("--line-tables"));
    assert!(plain.stdout.contains("fun descend"));
    assert_eq!(plain.stdout, with_lines.stdout);
    assert!(project.read("a").contains("sml.descend"));
}

#[test]
fn the_code_for_a_payload_is_bounded() {
    let cons: Vec<_> = (0..50).map(|n| format!("C{n} of t * t * int")).collect();
    let uses: Vec<_> = (0..50).map(|n| format!("C{n}")).collect();
    let source = format!(
        "datatype t = Z | {}\nexception E of t\nval () = raise E (hd [{}] (Z, Z, 7))",
        cons.join(" | "),
        uses.join(", ")
    );
    let project = Project::with(&[("a.sml", &source)]);
    let ran = project.smelt("run -O0 --dump monomorphize a.sml");
    assert!(ran.stdout.matches("import smelt_show_").count() <= 200);
    ran.fails(1, "  payload: C0 (..., ..., 7)\n");
}

#[test]
fn a_long_history_keeps_both_ends() {
    let source = "fun even 0 = raise Domain
  | even n = (odd (n - 1) handle Overflow => ())
and odd n = (even (n - 1) handle Overflow => ())
val () = even 100000";
    let project = Project::with(&[("a.sml", source)]);
    let ran =
        project.smelt("run -g -O0 a.sml").fails(1, "Domain\n  raised in even at a.sml:1:20\n");
    assert!(ran.stderr.ends_with("called from the top level at a.sml:4:10\n"), "{}", ran.stderr);
    let gap = ran.stderr.lines().find_map(|line| line.strip_prefix("  ... at least ")).unwrap();
    let left_out: usize = gap.split(' ').next().unwrap().parse().unwrap();
    let shown = ran.stderr.matches("called from").count();
    assert!(shown <= 128);
    assert_eq!(shown + left_out, 100_001);
}
