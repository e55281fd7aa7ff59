//! Compiling for other Linux machines. The test suite's programs run on each of them too.

use crate::project::Project;
use std::fs;

/// Each with its ELF class, byte order and machine, and what `ABOUT` prints there.
const TARGETS: [(&str, [u8; 3], &str); 3] = [
    ("aarch64-linux-gnu", [2, 1, 183], "arm64 8 false"),
    ("mips-linux-gnu", [1, 2, 8], "mips 4 true"),
    ("mipsel-linux-gnu", [1, 1, 8], "mips 4 false"),
];

const ABOUT: &str = r#"
    val arch = String.map Char.toLower (MLton.Platform.Arch.toString MLton.Platform.Arch.host)
    val isBig = (_import "is_big_endian": unit -> bool;) ()
    val size = Word.toString MLton.Pointer.sizeofPointer
    val () = print (String.concatWith " " [arch, size, Bool.toString isBig])"#;

const ABOUT_C: &str = "#include <stdio.h>\n\
    int is_big_endian(void) { int one = 1; fflush(stdout); return *(char *)&one == 0; }";

const POWER: &str =
    "val () = print (IntInf.toString (IntInf.pow (7, 30 + length (CommandLine.arguments ()))))";

const MIPS: &str = "--target mips-linux-gnu";

fn elf_kind(project: &Project, name: &str) -> [u8; 3] {
    let bytes = fs::read(project.path(name)).unwrap();
    [bytes[4], bytes[5], bytes[18] | bytes[19]]
}

/// The variables under which clang finds no library for any target.
fn without_libraries(project: &Project) -> [(&'static str, &'static str); 1] {
    project.script("bare-clang", "exec clang-22 \"$@\" --sysroot=/nonexistent");
    [("SMELT_CLANG", "./bare-clang")]
}

#[test]
fn sml_and_c_are_compiled_for_the_target() {
    let project = Project::with(&[("about.sml", ABOUT), ("about.c", ABOUT_C)]);
    for (target, kind, about) in TARGETS {
        let line = format!("about.sml about.c --default-ann 'allowFFI true' --target {target}");
        project.smelt(&format!("run {line}")).prints(about);
        project.smelt(&format!("build {line}")).prints("");
        assert_eq!(elf_kind(&project, "about"), kind);
    }
}

#[test]
fn one_program_built_in_several_ways_is_not_confused_in_the_cache() {
    let project = Project::hello();
    for _ in 0..2 {
        for (target, kind, _) in TARGETS {
            for (flag, is_dynamic) in [("", true), ("--static", false)] {
                project.smelt(&format!("build hello.sml --target {target} {flag}")).prints("");
                assert_eq!(elf_kind(&project, "hello"), kind);
                let needs = project.shell("readelf -d hello").succeeds().stdout;
                assert_eq!(needs.contains("libc.so.6"), is_dynamic);
            }
        }
    }
    project.shell("qemu-mipsel ./hello").prints("hello\n");
}

#[test]
fn run_passes_arguments_input_and_status_through_the_emulator() {
    let program = "val () = app print (CommandLine.arguments () @ [TextIO.inputAll TextIO.stdIn])
                   val () = (TextIO.flushOut TextIO.stdOut; Posix.Process.exit 0w7)";
    let project = Project::with(&[("-echo.sml", program)]);
    let ran = project.shell(&format!("echo in | \"$0\" run -echo.sml {MIPS} -- -L 'a b'"));
    assert_eq!((ran.status, &*ran.stdout), (Some(7), "-La bin\n"), "{}", ran.stderr);
}

#[test]
fn objects_assembly_and_ir_are_for_the_target_and_need_no_libraries() {
    let project = Project::hello();
    for kind in ["obj", "asm", "llvm-ir"] {
        let line = format!("build hello.sml {MIPS} --emit {kind}");
        project.smelt_with(&line, &without_libraries(&project)).prints("");
    }
    assert_eq!(elf_kind(&project, "hello.o"), TARGETS[1].1);
    assert!(project.read("hello.s").contains("addiu"));
    assert!(project.read("hello.ll").contains("target triple = \"mips-unknown-linux-gnu\""));
    project.smelt("mlton -target mips-linux -output linked hello.o").prints("");
    project.shell("qemu-mips -L /usr/mips-linux-gnu ./linked").prints("hello\n");
}

#[test]
fn mltons_target_chooses_the_tools_options_wherever_it_stands() {
    let project = Project::hello();
    let line = "mlton -target-link-opt mips -static -target-link-opt amd64 -broken \
                -target mipsel-linux-gnu hello.sml";
    project.smelt(line).prints("");
    project.shell("qemu-mipsel ./hello").prints("hello\n");
}

#[test]
fn path_variables_describe_the_target() {
    let files = [("app.mlb", "$(TARGET_ARCH)-$(OBJPTR_REP).sml"), ("mips-rep32.sml", "")];
    let project = Project::with(&files);
    project.smelt(&format!("check app.mlb {MIPS}")).prints("");
    project.smelt("check app.mlb --target arm64-linux").fails(1, "arm64-rep64.sml");
}

#[test]
fn big_integers_work_without_gmp() {
    let project = Project::with(&[("power.sml", POWER)]);
    project.smelt(&format!("run power.sml {MIPS}")).prints("22539340290692258087863249");
    project.smelt("build power.sml --bigint portable").prints("");
    project.run("power", "").prints("22539340290692258087863249");
    assert!(!project.read("power").contains("libgmp"));
}

#[test]
fn a_sysroot_gives_the_headers_and_libraries() {
    let project = Project::with(&[("power.sml", POWER), ("use.c", "#include <board.h>\n")]);
    project.write("the root/usr/include/board.h", "");
    let copy = "cd 'the root' && ln -s /usr/mips-linux-gnu/include/* usr/include \
                && mkdir usr/lib && ln -s /usr/mips-linux-gnu/lib/*.[ao] usr/lib";
    project.shell(copy).succeeds();
    let line = format!("run power.sml {MIPS} --static --sysroot 'the root'");
    project.smelt(&format!("{line} use.c")).prints("22539340290692258087863249");
    let read = project.smelt(&format!("{line} --link-opt -Wl,--trace")).succeeds().stderr;
    assert!(read.contains("the root/usr/lib/libc.a") && !read.contains("gnu/lib/"), "{read}");
    project.smelt(&format!("{line} --bigint gmp")).fails(1, "cannot find GMP for mips-linux-gnu");
}

#[test]
fn a_sysroots_absolute_links_lead_to_its_own_files() {
    let sine =
        "val () = print (Real.toString (Math.sin (real (length (CommandLine.arguments ())))))";
    let project = Project::with(&[("sine.sml", sine)]);
    // As Debian's packages unpack, with no list of libraries for the loader.
    let copy = "mkdir root && cd root && cross=/usr/mips-linux-gnu own=lib/mips-linux-gnu \
                && mkdir -p $own usr/$own && ln -s $cross/include usr \
                && cp $cross/lib/ld.so.1 lib && cp $cross/lib/lib[cm].so.6 $own \
                && cp $cross/lib/*.o $cross/lib/libm.a $cross/lib/libc_nonshared.a usr/$own \
                && echo \"GROUP ( /$own/libc.so.6 /usr/$own/libc_nonshared.a /lib/ld.so.1 )\" \
                   > usr/$own/libc.so \
                && ln -s /$own/libm.so.6 usr/$own/libm.so && ln -s /$own/cycle $own/cycle";
    project.shell(copy).succeeds();
    project.smelt(&format!("build sine.sml {MIPS} --sysroot root")).prints("");
    assert!(project.shell("readelf -d sine").succeeds().stdout.contains("libm.so.6"));
    project.smelt(&format!("run sine.sml {MIPS} --sysroot root -- one")).prints("0.841470984808");
}

#[test]
fn debians_cross_folder_serves_as_a_sysroot() {
    let line = format!("run hello.sml {MIPS} --sysroot /usr/mips-linux-gnu");
    Project::hello().smelt(&line).prints("hello\n");
}

#[test]
fn a_processor_must_be_one_of_the_targets() {
    let project = Project::hello();
    let build = |flags: &str| project.smelt(&format!("build hello.sml --emit asm {flags}"));
    build(&format!("{MIPS} --cpu mips32r5")).prints("");
    build("--target aarch64-linux-gnu --cpu cortex-a53").prints("");
    build(&format!("{MIPS} --cpu cortex-a53")).fails(2, "no processor `cortex-a53` for mips");
    build(&format!("{MIPS} --cpu native")).fails(2, "this machine's processor");
    for cpu in ["cortex-a53+crc", "Cortex-A53"] {
        build(&format!("--target aarch64-linux-gnu --cpu {cpu}")).fails(2, "lower case");
    }
    project.smelt(&format!("build hello.sml {MIPS} --cpu mips32r6")).fails(1, "`--sysroot`");
    for cpu in ["mips1", "mips64r2", "octeon"] {
        build(&format!("{MIPS} --cpu {cpu}")).fails(2, "mips32r2");
    }
}

#[test]
fn wrong_targets_sysroots_and_objects_are_refused() {
    let project = Project::with(&[("hello.sml", ""), ("empty/file", ""), ("x.c", "int x;")]);
    project.shell("cc -c x.c").succeeds();
    let build = |flags: &str| project.smelt(&format!("build hello.sml {flags}"));
    build("--target riscv64-linux-gnu").fails(2, "`riscv64-linux-gnu`").says("mipsel-none-elf");
    build("--target ''").fails(2, "there is no target");
    build("--sysroot absent").fails(1, "sysroot `absent`: No such file");
    build("--sysroot x.c").fails(1, "sysroot `x.c`: Not a directory");
    build(&format!("{MIPS} --sysroot empty")).fails(1, "has no C library for mips-linux-gnu");
    build(&format!("{MIPS} x.o")).fails(1, "x.o is incompatible");
    build("--unroll-lists=twice").fails(2, "always");
    assert!(!project.path("hello").exists());
}

#[test]
fn the_list_and_a_build_name_the_same_packages() {
    let project = Project::hello();
    let row = |listing: &str| {
        let row = listing.lines().find(|row| row.starts_with("mips-linux-gnu")).unwrap();
        row.split_whitespace().skip(1).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(row(&project.smelt("targets").succeeds().stdout), "ready qemu-mips");

    let (variables, packages) =
        (without_libraries(&project), "libc6-dev-mips-cross libgcc-12-dev-mips-cross");
    let listing = project.smelt_with("targets", &variables).succeeds().stdout;
    assert_eq!(row(&listing), format!("not ready qemu-mips {packages}"));
    let built = project.smelt_with(&format!("build hello.sml {MIPS}"), &variables);
    built.fails(1, "mips-linux-gnu is not ready").says(&format!("apt-get install {packages}"));
    project.smelt_with("build hello.sml", &variables).fails(1, "apt-get install libc6-dev");

    let listing = project.smelt_with("targets", &[("PATH", "nowhere")]).succeeds().stdout;
    assert!(row(&listing).contains("clang-22 lld-22") && row(&listing).ends_with("qemu-user"));
}

#[test]
fn a_missing_emulator_is_named_before_the_build() {
    let ran = Project::hello().smelt_with(&format!("run hello.sml {MIPS}"), &[("PATH", "nowhere")]);
    ran.fails(1, "`qemu-mips`").says("apt-get install qemu-user");
}

#[test]
fn a_stripped_hello_is_small() {
    let project = Project::hello();
    for level in ["-O2", "-Os"] {
        project.smelt(&format!("build hello.sml --strip {level}")).prints("");
        project.run("hello", "").prints("hello\n");
        let size = fs::metadata(project.path("hello")).unwrap().len();
        assert!(size <= 40 << 10, "{size} bytes at {level}");
    }
}
