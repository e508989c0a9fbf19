//! Each file in `examples/` ends with what its `main` writes, on lines that start with `%> `.

use std::path::Path;

use crate::support::run_in;

#[test]
fn every_example_writes_what_it_says() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    let files = std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path());
    for path in files.filter(|path| path.extension().is_some_and(|extension| extension == "pl")) {
        let text = std::fs::read_to_string(&path).unwrap();
        let expected: Vec<_> = text.lines().filter_map(|line| line.strip_prefix("%> ")).collect();
        assert!(!expected.is_empty(), "{} shows no output", path.display());
        let run = run_in(&folder, &[&path.to_string_lossy(), "-g", "main"], "");
        assert_eq!((run.status, run.output.lines().collect(), &*run.errors), (0, expected, ""), "{}", path.display());
    }
}
