//! What an installation holds: the version, help, completions, manual page and packages.

use crate::project::{Project, Ran, SMELT};

#[test]
fn the_version_names_llvms() {
    let version = Project::with(&[]).smelt("--version").succeeds().stdout;
    let opening = concat!("smelt ", env!("CARGO_PKG_VERSION"), " (LLVM 22.");
    assert!(version.starts_with(opening), "{version}");
}

#[test]
fn help_has_examples() {
    for command in ["", "build", "run", "check"] {
        let help = Project::with(&[]).smelt(&format!("{command} --help")).succeeds().stdout;
        let (_, examples) = help.split_once("Examples:").expect(&help);
        assert!(examples.contains(&format!("smelt {command}")), "{help}");
    }
}

#[test]
fn bash_completes_commands_options_and_targets() {
    let project = Project::with(&[]);
    project.write("smelt.bash", &project.smelt("completions bash").succeeds().stdout);
    let script = r#"source smelt.bash; COMP_WORDS=(smelt "$@"); COMP_CWORD=$#
        _smelt smelt "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[*]}""#;
    project.write("complete", script);
    for (typed, offered) in [
        ("tar", "targets\n"),
        ("build --sysr", "--sysroot\n"),
        ("build --target mipsel", "mipsel-linux-gnu mipsel-none-elf\n"),
    ] {
        project.shell(&format!("bash complete {typed}")).prints(offered);
    }
    for shell in ["zsh", "fish"] {
        let script = project.smelt(&format!("completions {shell}")).succeeds().stdout;
        assert!(script.contains("unroll-lists"));
    }
    project.smelt("completions csh").fails(2, "bash");
}

#[test]
fn the_manual_page_covers_each_command() {
    let page = Project::with(&[]).smelt("manual").succeeds().stdout;
    for part in [".TH smelt 1", "SMELT BUILD", "SMELT TARGETS", "\\-\\-sysroot", "EXIT STATUS"] {
        assert!(page.contains(part), "no `{part}` in:\n{page}");
    }
}

#[test]
fn the_archive_and_the_debian_package_hold_a_working_compiler() {
    let project = Project::hello();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../packaging/make-dist");
    Ran::of(project.command(script, "").args([SMELT, "made here"])).succeeds();
    let unpack = "mkdir tar && tar -xzf made*/*.tar.gz -C tar --strip-components 1 \
                  && dpkg-deb -x made*/*.deb deb && dpkg-deb -f made*/*.deb Depends";
    let depends = project.shell(unpack).succeeds().stdout;
    assert!(["libllvm22", "clang-22", "lld-22"].iter().all(|name| depends.contains(name)));
    for prefix in ["tar", "deb/usr"] {
        project.run(&format!("{prefix}/bin/smelt"), "run hello.sml").prints("hello\n");
        assert!(project.path(prefix).join("share/doc/smelt/docs/installation.md").is_file());
    }
    assert!(project.path("deb/usr/share/man/man1/smelt.1.gz").is_file());
}
