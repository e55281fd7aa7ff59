//! Source files as editors save them, under names as people give them.

use crate::project::Project;

const BASIS: &str = "(* café *)\n$(SML_LIB)/basis/basis.mlb\n\t\"-é dir/$x; y.SML\"\n";
const SOURCE: &str = "-é dir/$x; y.SML";

/// The text in each encoding, with each kind of line end.
fn forms(text: &str) -> Vec<Vec<u8>> {
    let windows = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    vec![
        text.trim_end().into(),
        text.replace('\n', "\r").into(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        windows.into(),
        text.chars().map(|character| character as u8).collect(),
    ]
}

#[test]
fn every_form_gives_the_same_messages() {
    let text = "(* naïve *)\nval s = \"a\\\n\t\\b\"\n\tval x = (* é *) s + 1\n";
    let project = Project::with(&[("app.mlb", BASIS), (SOURCE, text)]);
    let clean = project.smelt("check app.mlb").fails(1, "--> -é dir/$x; y.SML:4:18");
    for (basis, source) in forms(BASIS).into_iter().zip(forms(text)) {
        std::fs::write(project.path("app.mlb"), basis).unwrap();
        std::fs::write(project.path(SOURCE), source).unwrap();
        assert_eq!(project.smelt("check app.mlb").stderr, clean.stderr);
    }
}

#[test]
fn a_stray_character_is_named_in_both_kinds_of_file() {
    for (stray, cause) in [
        ("\u{2028}", "typographic line break"),
        ("\u{200B}", "invisible"),
        ("\u{FEFF}", "byte-order mark"),
        ("\0", "NUL byte"),
        ("\x1B", "colour code"),
    ] {
        let text = format!("local{stray}in end");
        let project = Project::with(&[("a.sml", &text), ("a.mlb", &text)]);
        project.smelt("check a.sml").fails(1, cause).says("a.sml:1:6");
        project.smelt("check a.mlb").fails(1, cause).says("a.mlb:1:6");
    }
}

#[test]
fn typographic_spaces_separate_words_in_every_kind_of_file() {
    let files = [
        ("a.mlb", "local~$(SML_LIB)/basis/basis.mlb~in~a.smlt~a.sml~end"),
        ("a.smlt", "val~n~:~(r~:~int)~c~`r~=~sizeof~\"~\";`"),
        ("a.sml", "val~()~=~print~(Int.toString~n~^~\"~\")"),
    ];
    let project = Project::with(&[]);
    files.iter().for_each(|(name, text)| project.write(name, &text.replace('~', "\u{A0}")));
    project.smelt("run a.mlb -O0").prints("3\u{A0}");
}

#[test]
fn extensions_may_be_in_capitals() {
    let project = Project::with(&[("A.MLB", "B.Mlb"), ("B.Mlb", "C.SML"), ("C.SML", "val x = y")]);
    project.smelt("check A.MLB").fails(1, "C.SML:1:9");
    project.smelt("check C.SML").fails(1, "C.SML:1:9");
}

#[test]
fn utf8_in_a_string_is_its_bytes_and_an_empty_file_is_a_program() {
    let text = "val () = print (Int.toString (size \"é€\") ^ \"é€\")";
    let basis = format!("{BASIS} empty.sml empty.mlb");
    let files = [("app.mlb", &*basis), (SOURCE, text), ("empty.sml", ""), ("empty.mlb", "")];
    Project::with(&files).smelt("run app.mlb -O0").prints("5é€");
}
