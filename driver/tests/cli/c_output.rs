//! `--emit c`: the folder, its Makefile and the form of its code. `test-suite` runs the programs.

use crate::project::{HELLO, Project};

const FFI: &str = "--default-ann 'allowFFI true'";
const MAKE: &str = "MAKEFLAGS= MAKELEVEL= make -s CFLAGS='-O0 -Wall -Wextra -Werror'";

const SHAPES: &str = r#"
    datatype shape = Dot | Ring of real * shape | Pair of shape * shape
    fun grow 0 = Dot | grow n = Pair (Ring (real n, grow (n - 1)), grow (n div 2))
    fun area Dot = 0.0 | area (Ring (r, s)) = r + area s | area (Pair (a, b)) = area a + area b
    val n = 3 + length (CommandLine.arguments ())
    val steps = Array.fromList [fn x => x + n, fn x => x * n, fn x => x - 1]
    val () = Array.update (steps, n - 1, fn x => x - n)
    val () = print (Int.toString (Array.foldl (fn (f, x) => f x) (round (area (grow n))) steps))"#;

#[test]
fn the_folder_builds_anywhere_and_keeps_the_names_and_types_of_the_program() {
    let name = "it's $(a) #1; é";
    let project = Project::with(&[(&format!("{name}.sml"), SHAPES)]);
    project.shell("\"$0\" build *.sml --emit c && mv *-c 'moved here' && rm *.sml").prints("");
    project.shell(&format!("{MAKE} -C 'moved here' CC=gcc")).prints("");
    let executables = project.shell("find 'moved here' -maxdepth 1 -type f -executable");
    executables.prints(&format!("moved here/{name}\n"));
    project.run(&format!("moved here/{name}"), "").prints("30");

    let types = project.read("moved here/src/code/smelt-types.h");
    for text in ["union sml_shape {", "} as_Ring;", "#define sml_shape_Dot", "sml_shape_tag_Pair"] {
        assert!(types.contains(text), "{text}");
    }
    let code = project.read("moved here/src/code/code-1.c");
    assert!(code.contains("static double sml_area(sml_shape *v0) {"));
    let calls = "objdump -d 'moved here/obj/code/code-1.c.o' | grep -E 'call +[*]|blr' | wc -l";
    project.shell(calls).prints("0\n");
}

#[test]
fn tail_calls_need_no_stack_without_the_optimiser_and_large_programs_are_split() {
    let state = |count: usize, name: char| {
        let clause = |at: usize| {
            let [near, far] = [(at + 1) % count, (at * 7 + 3) % count];
            format!(
                "{name}{at} (0, sum, text) = (sum + size text) mod 1000 \
                 | {name}{at} (n, sum, text) = if n mod 3 = 0 then {name}{near} (n - 1, sum + 1, text) \
                 else {name}{far} (n - 1, sum + 1, if n mod 1000 = 1 then Int.toString n else text)"
            )
        };
        format!(
            "fun {}\nval () = List.app (fn f => print (Int.toString (f (3000000, 5, \"\")) ^ \" \")) \
             [{name}0, {name}1, {name}2]\n",
            (0..count).map(clause).collect::<Vec<_>>().join("\nand "),
        )
    };
    let program = [state(3, 'a'), state(60, 'b'), state(700, 'c')].concat();
    let project = Project::with(&[("states.sml", &program)]);
    project.smelt("build states.sml --emit c -o out").prints("");
    project.shell("grep -qr '_cycle(' out && grep -qr '_trampoline(' out").prints("");
    assert!(project.path("out/src/code/code-2.c").exists());
    project.shell(&format!("{MAKE} -C out")).prints("");
    project.run("out/states", "@MLton max-heap 8m --").prints(&"6 ".repeat(9));
}

#[test]
fn c_files_and_their_headers_go_into_the_folder() {
    let project = Project::with(&[
        ("src.sml", r#"val () = print (Int.toString ((_import "sum": unit -> int;) ()))"#),
        (
            "my c/a b.c",
            "#include \"in/one.h\"\nint two(void);\nint sum(void) { return ONE + two(); }",
        ),
        ("my c/in/one.h", "#include \"../zero.h\"\n#define ONE (ZERO + 1)"),
        ("my c/zero.h", "#define ZERO 0"),
        ("other/a b.c", "#include \"far.h\"\nint two(void) { return FAR + sizeof TEXT; }"),
        ("include/far.h", "#define FAR 100"),
    ]);
    let options = r#"--cc-opt -Iinclude --cc-opt '-DTEXT="$x #;"'"#;
    project
        .smelt(&format!("build src.sml 'my c/a b.c' 'other/a b.c' {FFI} {options} --emit c"))
        .prints("");
    project.shell(&format!("rm -r 'my c' other include && {MAKE} -C src-c")).prints("");
    project.run("src-c/src-program", "").prints("107");
}

#[test]
fn two_components_share_a_process_natively_and_on_mips() {
    let project = crate::components::project();
    for (target, cc, run) in
        [("", "gcc", ""), ("--target mips-linux-gnu", "mips-linux-gnu-gcc", "qemu-mips")]
    {
        for name in ["tally", "steps"] {
            let line = format!("build {name}.sml {FFI} {target} --bigint portable --emit c");
            project.smelt(&format!("{line} --library {name} -o {name}")).prints("");
            project.shell(&format!("{MAKE} -C {name} CC={cc}")).prints("");
        }
        let libraries = "-Itally -Isteps tally/libtally.a steps/libsteps.a -lm";
        project.shell(&format!("{cc} -static host.c tour.c {libraries} -o host")).prints("");
        crate::components::play_portable_scenes(&project, &format!("{run} ./host"));
        if target.is_empty() {
            project.shell(&format!("{MAKE} -C tally CC={cc} shared")).prints("");
            project.shell("cp tally/libtally.so . && cp libtally.so libcopy.so").prints("");
            project.shell("cc -Itally loader.c -o loader && ./loader").prints("2\n20\n3\n20\n");
        }
    }
}

#[test]
fn a_second_output_replaces_only_what_the_first_wrote() {
    let project =
        Project::with(&[("a.sml", HELLO), ("part.c", ""), ("bad.sml", "val x : int = ()")]);
    project.smelt("build a.sml part.c --emit c -o out").prints("");
    project.write("out/notes.txt", "mine");
    project.shell("find out -type f -exec touch -d 2001-01-01 {} +").prints("");
    let changed = || project.shell("find out -type f -newermt 2002-01-01 | sort");

    project.smelt("build bad.sml --emit c -o out").fails(1, "type-mismatch");
    changed().prints("");
    project.smelt("build a.sml --emit c -o out").prints("");
    changed().prints("out/.smelt-files\nout/Makefile\n");
    assert!(!project.path("out/src/foreign/part.c").exists());

    project.write("out/src/foreign/part.c", "/* mine */");
    project.smelt("build a.sml part.c --emit c -o out").fails(1, "Smelt did not write it");
    assert_eq!(
        project.read("out/notes.txt") + &project.read("out/src/foreign/part.c"),
        "mine/* mine */"
    );
}

#[test]
fn what_cannot_be_written_is_refused_and_leaves_nothing() {
    let files =
        [("a.sml", HELLO), ("full/x", ""), ("in/up.c", "#include \"../up.h\""), ("up.h", "")];
    let project = Project::with(&files);
    let before = project.listing();
    for (options, status, cause) in [
        ("-o full", 1, "it holds other files"),
        ("-o a.sml", 1, "it is not a folder"),
        ("-o -", 1, "this output is a folder"),
        ("-o absent/out", 1, "absent"),
        ("in/up.c", 1, "`../up.h` leads out of the output folder"),
        ("--target mipsel-none-elf", 2, "needs an operating system"),
        ("--cpu native", 2, "`--cpu` does not apply to C output"),
    ] {
        project.smelt(&format!("build a.sml --emit c {options}")).fails(status, cause);
        assert_eq!(project.listing(), before, "{options}");
    }
}
