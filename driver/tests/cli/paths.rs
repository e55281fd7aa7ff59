//! File names that a careless tool would take for something else.

use crate::project::{HELLO, Project};

#[test]
fn any_name_is_only_a_name() {
    let stems =
        ["two words", "naïve-日本", "-oops", "--static", "-", "@list", "$(x);`y`'\"", "a,b"];
    for stem in stems {
        let (source, glue) = (format!("{stem}.sml"), format!("{stem}.c"));
        let project = Project::with(&[(&source, HELLO), (&glue, "int unused;")]);
        let files = shlex::try_join([&*source, &*glue]).unwrap();
        project.smelt(&format!("build {files}")).prints("");
        project.run(stem, "").prints("hello\n");
        assert_eq!(project.listing(), [stem, &glue, &source]);
    }
}

#[test]
fn a_leading_dash_suits_every_command() {
    let project = Project::with(&[("-O0.sml", "val () = app print (CommandLine.arguments ())")]);
    project.smelt("check -O0.sml").prints("");
    project.smelt("check -- -O0.sml").prints("");
    project.smelt("run -O0.sml -- -O0.sml").prints("-O0.sml");
    project.smelt("mlton -output -out -O0.sml").prints("");
    project.run("-out", "x").prints("x");
}

#[test]
fn the_cache_and_the_temporary_folder_may_have_any_name() {
    let project = Project::hello();
    project.write("-t é,1/file", "");
    let variables = [("TMPDIR", "-t é,1"), ("SMELT_CACHE_DIR", "-c é,2")];
    project.smelt_with("run hello.sml", &variables).prints("hello\n");
}

#[test]
fn extensions_may_be_in_capitals() {
    let project = Project::with(&[("HELLO.SML", HELLO)]);
    project.smelt("run HELLO.SML").prints("hello\n");
}
