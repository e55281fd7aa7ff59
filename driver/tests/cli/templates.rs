//! Templates and the files around them. `test-suite/tests/templates` tests their meaning.

use crate::private_cache::Private;
use crate::project::{Project, Ran, SMELT};

const BASIS: &str = "$(SML_LIB)/basis/basis.mlb";
const MAIN: &str = "val () = print (Int.toString answer)";
const TEMPLATE: &str = "prelude c `#include \"answer.h\"` ada `with Answers;`
    val answer : (n : int) c `n = ANSWER;`";

fn files() -> [(&'static str, &'static str); 5] {
    [
        ("app.mlb", "$(SML_LIB)/basis/basis.mlb \"-a \\\"é\\\" $b/t.smlt\" main.sml"),
        ("main.sml", MAIN),
        ("-a \"é\" $b/t.smlt", TEMPLATE),
        ("-a \"é\" $b/answer.h", "#include \"deep/part.h\"\n#define ANSWER (PART + MORE)\n"),
        ("-a \"é\" $b/deep/part.h", "#define PART 40\n"),
    ]
}

#[test]
fn a_rebuild_follows_the_template_its_headers_and_the_flags() {
    let project = Private::with(&files());
    let [.., (template, _), _, (part, _)] = files();
    assert!(project.compiles("app.mlb -O0 --cc-opt -DMORE=2", "42"));
    assert!(!project.compiles("app.mlb -O0 --cc-opt -DMORE=2", "42"));
    assert!(project.compiles("app.mlb -O0 --cc-opt -DMORE=3", "43"));
    project.write(part, "#define PART 50\n");
    assert!(project.compiles("app.mlb -O0 --cc-opt -DMORE=3", "53"));
    project.write(template, &TEMPLATE.replace("= ANSWER", "= -ANSWER"));
    assert!(project.compiles("app.mlb -O0 --cc-opt -DMORE=3", "~53"));
}

#[test]
fn a_mistake_in_c_text_is_reported_at_its_line_and_nothing_is_written() {
    let project = Project::with(&files());
    for command in ["check", "build"] {
        let ran = project.smelt(&format!("{command} app.mlb")).fails(1, "[bad-expansion]");
        ran.says("undeclared identifier 'MORE'").says("$b/t.smlt:2:5");
    }
    assert!(!project.path("app").exists());
    project.smelt("check app.mlb --cc-opt -DMORE=0").prints("");
}

#[test]
fn gnat_reports_a_mistake_in_ada_text_at_its_line() {
    let template = "prelude ada `with Ada.Numerics.Long_Complex_Types;`
        type z size 16 ada `Ada.Numerics.Long_Complex_Types.Complex`
        val one : (z : z) ada `Z := (1.0, 0.0);`
        fun show (z : z) ada ```
           null;
           if Z.Re > 1.0 then raise Program_Error; end if; ```";
    let project =
        Project::with(&[("app.mlb", "t.smlt main.sml"), ("main.sml", "val _ = show one")]);
    let compile = |template: &str| {
        project.write("t.smlt", template);
        project.shell("\"$0\" build app.mlb --emit ada && gcc -c app-ada/src/code/*template_1.adb")
    };
    compile(template).prints("");
    compile(&template.replace("Z.Re", "Z.Ro")).fails(1, "t.smlt:6:");
    compile(&template.replace("size 16", "size 15")).fails(1, "t.smlt:2:").says("too small");
}

#[test]
fn a_rule_for_make_lists_the_headers_and_the_ada_units() {
    let project = Project::with(&[
        ("app.mlb", "in/t.smlt"),
        ("in/t.smlt", TEMPLATE),
        ("in/answer.h", "#include <stdio.h>\n#include \"generated.h\"\n"),
        ("in/answers.ads", "with Parts.Deep; package Answers is end;"),
        ("in/parts.ads", ""),
        ("in/parts-deep.ads", ""),
        ("in/driver.adb", "with Answers;"),
    ]);
    let rule = project.smelt("build app.mlb --emit deps").succeeds().stdout.replace("\\\n", "");
    let words: Vec<_> = rule.lines().next().unwrap().split_whitespace().collect();
    let wanted = "app: app.mlb in/t.smlt in/answer.h in/generated.h \
                  in/answers.ads in/parts-deep.ads in/parts.ads";
    assert_eq!(words.join(" "), wanted);
}

#[test]
fn what_cannot_run_a_template_says_so() {
    let basis = format!("{BASIS} t.smlt main.sml");
    let project = Project::with(&[("app.mlb", &basis), ("main.sml", MAIN)]);
    project.write("t.smlt", "\nval answer : (n : int) ada `N := 42;`");
    project.smelt("build app.mlb").fails(1, "`answer` has no C text").says("t.smlt:2:5");
    project.smelt("build app.mlb --emit bytecode").fails(1, "`answer` is a template's operator");
    project.smelt("check t.smlt").fails(2, "list it in an .mlb file");
    let session = project.shell("echo 'use \"app.mlb\";' | \"$0\" repl");
    let said = session.stdout + &session.stderr;
    assert!(said.contains("the top level cannot load the template `t.smlt`"), "{said}");
}

#[test]
fn a_pure_operator_is_inlined_unless_it_names_a_symbol() {
    let template = "prelude c `static const int squares[] = {0, 1, 4, 9};`
        type pair size 16 c `struct { double x, y; }`
        pure fun pair (x : real) : (p : pair) c `p.x = x; p.y = 2 * x;`
        pure fun second (p : pair) : (n : int) c `n = (int)p.y;`
        pure fun square (n : int) : (m : int) c `m = squares[n];`";
    let main = "val n = length (CommandLine.arguments ())
        val () = print (Int.toString (square (second (pair (real n + 1.5)))))";
    let basis = format!("{BASIS} t.smlt main.sml");
    let project = Project::with(&[("app.mlb", &basis), ("t.smlt", template), ("main.sml", main)]);
    let ir = project.smelt("build app.mlb --emit llvm-ir -o -").succeeds().stdout;
    let calls = ir.lines().filter(|line| line.contains("call ") && line.contains("@smelt_flat_"));
    assert!(matches!(calls.collect::<Vec<_>>()[..], [only] if only.contains("_square")), "{ir}");

    // Nor does the folder in which the C text was compiled show in the result.
    project.smelt("build app.mlb -g --check-ir -o first").prints("");
    project.smelt("build app.mlb -g --check-ir -o second").prints("");
    assert!(project.read("first") == project.read("second"));
    project.run("first", "").prints("9");
}

#[test]
fn an_export_that_raises_gives_a_value_of_zeros_in_each_kind_of_library() {
    let template = "prelude c `typedef struct { struct { int low, high; } ends[2]; } span;`
        type span size 24 c `span`
        type mark size 1 c `char`
        pure fun span (n : int) : (s : span) c `s.ends[1].high = n;`
        pure fun markOf (s : span) : (m : mark) c `m = (char)s.ends[1].high;`";
    let component = r#"
        val () = _export "share": (int -> span) -> unit; (fn n => span (130 div n))
        val () = _export "mark_of": (span * int -> mark) -> unit; (fn (s, 1) => markOf s)"#;
    let host = r#"#include "part.h"
        #include <stdio.h>
        int main(void) {
            part_open(0, NULL);
            printf("%c %d", mark_of(share(2), 1), share(0).ends[1].high);
            printf(" %d", mark_of(share(2), 2));
            printf(" %s", part_exception());
            return part_close();
        }"#;
    let basis = format!(
        "{BASIS} t.smlt ann \"allowFFI true\" \"nonexhaustiveMatch ignore\" in part.sml end"
    );
    let project = Project::with(&[
        ("part.mlb", &basis),
        ("t.smlt", template),
        ("part.sml", component),
        ("host.c", host),
    ]);
    let make = "MAKEFLAGS= make -s -C c CFLAGS='-O0 -Wall -Wextra -Werror'";
    for (build, link) in [
        ("staticlib", "libpart.a"),
        ("sharedlib", "libpart.so -Wl,-rpath,."),
        (&format!("c --library part -o c && rm part.h && {make}"), "-Ic c/libpart.a"),
    ] {
        project
            .shell(&format!("\"$0\" build part.mlb --bigint portable --emit {build}"))
            .prints("");
        let run = format!("gcc -Wall -Wextra host.c {link} -lm -o host && ./host");
        project.shell(&run).prints("A 0 0 Match");
    }
}

/// The example's Makefile compares what the driver prints with `expected.txt`.
fn geometry(way: &str) {
    let project = Project::with(&[]);
    let mut make = project.command("make", way);
    make.args(["-C", concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/geometry")]);
    make.env("SMELT", SMELT).env("OUT", project.path("out"));
    make.env("CFLAGS", "-O0 -Wall -Wextra").env_remove("MAKEFLAGS");
    let ran = Ran::of(&mut make).succeeds();
    assert!(
        ran.stdout.contains("| diff expected.txt") && !ran.stderr.contains("warning:"),
        "{ran:?}"
    );
}

#[test]
fn the_geometry_example_runs_as_a_library() {
    geometry("native");
    geometry("native-mips");
}

#[test]
fn the_geometry_example_runs_as_c_source() {
    geometry("c");
    geometry("c-mips");
}

#[test]
fn the_geometry_example_runs_as_ada_source() {
    geometry("ada");
}
