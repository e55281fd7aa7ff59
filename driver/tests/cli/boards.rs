//! Images for boards with no operating system, booted under QEMU.

use crate::project::{Project, Ran};
use std::collections::BTreeSet;
use std::fs;
use std::sync::Once;

const TARGETS: [&str; 2] = ["aarch64-none-elf", "mipsel-none-elf"];
const CHECKOUT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

const OWN_BOARD: &str = "--target aarch64-none-elf --board none examples/own-board/start.S \
                         examples/own-board/board.c --linker-script";

/// A project with `main.sml` and the examples.
fn project(program: &str) -> Project {
    // Otherwise each test that starts on an empty cache compiles the runtime for itself.
    static FILL_CACHE: Once = Once::new();
    FILL_CACHE.call_once(|| {
        for target in TARGETS {
            Project::hello().smelt(&format!("build hello.sml --target {target}"));
        }
    });
    let project = Project::with(&[("main.sml", program)]);
    project.link("examples", format!("{CHECKOUT}/examples"));
    project
}

/// Runs `main.sml` on each board, in 256 KB.
fn boot(project: &Project, flags: &str) -> [Ran; 2] {
    let line = |target| format!("run main.sml --target {target} --ram-size 256K {flags}");
    TARGETS.map(|target| project.shell(&format!("timeout 120 \"$0\" {}", line(target))))
}

#[test]
fn the_uart_example_allocates_far_more_than_its_memory() {
    let project = project("");
    for (target, megabytes) in TARGETS.into_iter().zip([96, 64]) {
        let line = format!("run examples/uart/uart.mlb --target {target} --ram-size 256K");
        project.smelt(&line).prints(&format!(
            "1000 trees sum to 1000000000\n2000 trees sum to 3000000000\n\
             3000 trees sum to 6000000000\n4000 trees sum to 10000000000\n\
             the tree that was kept sums to 500500\n{megabytes} MB allocated\n"
        ));
    }
}

#[test]
fn a_stripped_hello_is_small_and_boots_without_semihosting() {
    let project = project(r#"val () = TextIO.output (TextIO.stdErr, "hello\n")"#);
    project.write("hello.sml", crate::project::HELLO);
    let machines = ["aarch64 -M virt -cpu cortex-a53", "mipsel -M malta"];
    for (target, machine) in TARGETS.into_iter().zip(machines) {
        for program in ["hello.sml", "hello.sml -Os", "main.sml"] {
            project.smelt(&format!("build {program} --target {target} --strip -o elf")).prints("");
            let size = fs::metadata(project.path("elf")).unwrap().len();
            assert!(size <= 32 << 10, "{size} bytes for {program} on {target}");
            let flags = "-nodefaults -display none -serial stdio -kernel elf";
            project.shell(&format!("timeout 120 qemu-system-{machine} {flags}")).prints("hello\n");
        }
    }
}

#[test]
fn a_full_heap_is_reported_after_the_output_so_far() {
    let project = project(
        r#"val () = TextIO.output (TextIO.stdOut, "before")
           val cells = ref [] : string list ref
           fun grow n = (cells := Int.toString n :: !cells; if n < 99999 then grow (n + 1) else ())
           val () = (grow 0; app print (!cells))"#,
    );
    for ran in boot(&project, "--heap-size 16K") {
        assert_eq!(ran.fails(1, "out of memory: ").says("fill the heap (1").stdout, "before");
    }
}

#[test]
fn a_full_stack_is_reported_after_the_output_so_far() {
    // One recursion fills the native stack. The other holds many roots in each frame.
    let project = project(
        r#"val () = TextIO.output (TextIO.stdOut, "before")
           fun plain (0, n) = n + 1
             | plain (m, 0) = plain (m - 1, 1)
             | plain (m, n) = plain (m - 1, plain (m, n - 1))
           fun rooted (a, b, c, d, e, f, g, h) =
              if size a = 0 then a
              else concat [rooted (b, c, d, e, f, g, h, a ^ ""), a, b, c, d, e, f, g, h]
           val () =
              case TextIO.input1 TextIO.stdIn of
                 NONE => print (Int.toString (plain (2, ~1)))
               | SOME _ => print (rooted ("a", "b", "c", "d", "e", "f", "g", "h"))"#,
    );
    for flags in ["</dev/null", "<main.sml"].map(|input| format!("--stack-size 8K {input}")) {
        for ran in boot(&project, &flags) {
            let message = "out of stack: the recursion needs more than 8 KB";
            assert_eq!(ran.fails(1, message).stdout, "before");
        }
    }
}

#[test]
fn a_board_has_the_standard_streams_a_clock_and_a_status() {
    let project = project(
        r#"val timer = Timer.startRealTimer ()
           val () = OS.Process.sleep (Time.fromMilliseconds 20)
           val slept = Time.toMilliseconds (Timer.checkRealTimer timer) >= 20
           val () = print (TextIO.inputAll TextIO.stdIn ^ Bool.toString slept)
           val () = TextIO.output (TextIO.stdErr, "error")
           val () = OS.Process.exit OS.Process.failure"#,
    );
    project.write("input", "one\ntwo ");
    for ran in boot(&project, "<input") {
        assert_eq!((ran.status, &*ran.stdout, &*ran.stderr), (Some(1), "one\ntwo true", "error"));
    }
}

#[test]
fn a_processors_exception_is_reported() {
    let project = project(
        r#"val () = (ignore (MMIO.read32 0w2); print "read") handle MMIO.Address => print "refused"
           val () = ignore (MMIO.read8 0wx7F000000)"#,
    );
    for ran in boot(&project, "") {
        assert_eq!(ran.fails(1, "processor exception").says("0x7f000000").stdout, "refused");
    }
}

#[test]
fn every_access_to_a_device_is_made() {
    let project = project(
        "val () = (MMIO.write32 (0wx5000, 0w1); MMIO.write32 (0wx5000, 0w1))
         val _ = (MMIO.read16 0wx5000, MMIO.read16 0wx5000)",
    );
    project.smelt("build main.sml --target aarch64-none-elf --emit llvm-ir").prints("");
    let code = project.read("main.ll");
    for access in ["store volatile i32 1, ptr inttoptr", "load volatile i16, ptr inttoptr"] {
        assert_eq!(code.matches(access).count(), 2, "{access}");
    }
}

#[test]
fn a_function_that_needs_a_system_is_named_where_it_is_used() {
    let project = project(
        "fun unused () = (TextIO.openAppend \"a\"; OS.FileSys.rmDir \"b\")\n\
         fun used name = TextIO.openIn name\n\
         val _ = (used \"c\", OS.Process.getEnv \"d\")\n",
    );
    for flags in ["--target aarch64-none-elf -O0", "--target mipsel-none-elf"] {
        let ran = project.smelt(&format!("build main.sml {flags}"));
        let ran = ran.fails(1, "`TextIO.openIn` needs an operating system").says("main.sml:2:17");
        let ran = ran.says("`OS.Process.getEnv` needs an operating system");
        assert_eq!(ran.stderr.matches("error[needs-system]").count(), 2, "{}", ran.stderr);
    }
    assert!(!project.path("main").exists());
}

#[test]
fn every_import_of_the_library_is_a_system_call_or_links() {
    let files = walkdir::WalkDir::new(format!("{CHECKOUT}/lib/sml")).into_iter().flatten();
    let text: String = files.filter_map(|file| fs::read_to_string(file.path()).ok()).collect();
    let names = text.split("_import \"").skip(1).filter_map(|rest| rest.split('"').next());
    let is_system =
        |name: &&str| ["smelt_sys_", "smelt_mlton_"].iter().any(|start| name.starts_with(start));
    let names: BTreeSet<_> = names.filter(|name| !is_system(name)).collect();
    assert!(names.contains("pow"));
    let words: String = names.iter().map(|name| format!(".long {name}\n")).collect();
    let project = project("");
    project.write("all.s", &format!(".section .rodata.all, \"aR\"\n{words}"));
    for target in TARGETS {
        project.smelt(&format!("build main.sml all.s --target {target}")).prints("");
    }
}

#[test]
fn a_users_own_board_runs_from_flash() {
    let project = project("");
    let line = format!("build examples/own-board/main.sml {OWN_BOARD} examples/own-board/link.ld");
    project.smelt(&format!("{line} -o own.elf")).prints("");
    let script = "llvm-objcopy-22 -O binary own.elf own.bin && timeout 120 qemu-system-aarch64 \
                  -M virt -cpu cortex-a53 -nodefaults -display none -serial stdio -bios own.bin";
    let ran = project.shell(script);
    ran.prints("Fibonacci number 10000 has 2090 digits\nand starts with 33644764876431783266\n");

    project.smelt(&format!("{line} -o own.elf --heap-size 60K")).prints("");
    let said = project.shell(script).stdout;
    assert!(said.starts_with("out of memory: 60 KB of heap and 8 KB of stack do not"), "{said}");
}

#[test]
fn data_at_the_lowest_addresses_is_refused() {
    let project = project(crate::project::HELLO);
    let script = project.read("examples/own-board/link.ld");
    let script = script.replace("0x00000000", "0x100000").replace("0x40000000", "0");
    project.write("low.ld", &script);
    project.smelt(&format!("build main.sml {OWN_BOARD} low.ld")).fails(1, "`.data` at address 0");
    assert!(!project.path("main").exists());
}

#[test]
fn wrong_options_are_refused() {
    let project = project("");
    let on_malta = |line: &str| project.smelt(&format!("{line} main.sml --target mipsel-none-elf"));
    on_malta("build --board qemu-virt").fails(2, "its board is `qemu-malta`");
    on_malta("build --board none").fails(2, "needs `--linker-script FILE`");
    on_malta("run --board none").fails(2, "cannot emulate your own board");
    on_malta("build --linker-script absent.ld").fails(1, "absent.ld");
    on_malta("build --stack-size 1K").fails(2, "`--stack-size` must be at least 8K");
    on_malta("build --ram-size 1G").fails(2, "`--ram-size` can be at most 256M");
    on_malta("build --heap-size lots").fails(2, "a size is such as");
    on_malta("build --ram-size 256K --heap-size 256K").fails(1, "do not fit in the board's RAM");
    project.smelt("build main.sml --heap-size 1M").fails(2, "no operating system");
    project.smelt("run main.sml --target mipsel-none-elf -- word").fails(2, "no arguments");
    assert!(!project.path("main").exists());
}
