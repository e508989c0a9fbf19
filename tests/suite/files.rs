//! Files as people save them.

use crate::support::{Run, run, run_in};

const CLEAN: &str = "% Größe
graphfd:global(rises(N, Xs), [N-dvar, Xs-collection(var-dvar)], [],   % à la carte
    [Xs], path, {A;B} => A.var #< B.var, narc = N).
main :- graph_global(rises(N, [1,2,0,5])), writeq([N, café, 'Zoë']).
";

fn load(bytes: &[u8]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("my model.pl"), bytes).unwrap();
    run_in(folder.path(), &["my model", "-g", "main"], "")
}

#[test]
fn every_encoding_and_layout_loads_as_the_clean_file_does() {
    let marked = format!("\u{feff}{CLEAN}");
    let variants: [Vec<u8>; 13] = [
        CLEAN.into(),
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        CLEAN.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
        CLEAN.chars().map(|character| character as u8).collect(),
        [b"% \xe9\n", CLEAN.as_bytes()].concat(),
        CLEAN.replace('\n', "\r\n").into(),
        CLEAN.replace('\n', "\r").into(),
        CLEAN.replace(' ', "\t").into(),
        CLEAN.replace(' ', "\u{a0}").into(),
        CLEAN.trim_end().into(),
    ];
    for (number, bytes) in variants.iter().enumerate() {
        let run = load(bytes);
        assert_eq!((&*run.output, &*run.errors), ("[2,café,'Zoë']", ""), "variant {number}");
    }
}

#[test]
fn a_file_that_is_not_plain_text_is_refused_in_one_line() {
    for bytes in [&b"\x7fELF\x02\x01\x00\x00"[..], b"PK\x03\x04\x14\x00", b"%PDF-1.7\n", b"{\\rtf1 p(1).}"] {
        let errors = load(bytes).errors;
        assert!(errors.starts_with("! my model.pl is not a text file; save it as plain text in UTF-8\n"), "{errors}");
    }
}

#[test]
fn a_path_is_seen_from_the_file_that_loads_it() {
    let files =
        [("a b/main.pl", ":- consult(sub/part)."), ("a b/sub/part.pl", ":- ['../last']."), ("a b/last.pl", "p(1).")];
    assert_eq!(run(&files, &["a b/main", "-g", "p(X), write(X)"], "").output, "1");
}

#[test]
fn a_missing_file_suggests_the_one_that_was_meant() {
    let errors = run(&[("queens.pl", ""), ("model.pl.txt", "")], &["quens", "model.pl"], "").errors;
    let expected =
        "! there is no file quens; did you mean queens.pl?\n! there is no file model.pl; did you mean model.pl.txt?\n";
    assert_eq!(errors, expected);
}

#[test]
fn make_loads_only_the_files_that_have_changed() {
    let goal = "make, tell('a.pl'), write('a(2).'), told, make, make, findall(X, a(X), Xs), write(Xs)";
    let run = run(&[("a.pl", "a(1)."), ("b.pl", ":- writeln(b).")], &["a", "b", "-g", goal], "");
    assert_eq!((&*run.output, &*run.errors), ("b\n% loading a.pl again\n[2]", ""));
}
