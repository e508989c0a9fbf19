//! Finds and decodes the files that are loaded.

use std::path::{Path, PathBuf};

use super::exception::{Exception, Result};
use crate::syntax::Term;

/// The file that a name means, with or without `.pl`, seen from the folder of the file that is loading.
pub fn locate(name: &str, loading: Option<&Path>) -> Result<PathBuf> {
    let folder = loading.and_then(Path::parent).unwrap_or(Path::new(""));
    let candidates = [folder.join(name), folder.join(format!("{name}.pl"))];
    let missing = || Exception::existence("source_sink", Term::atom(name)).saying(format!("there is no file {name}"));
    candidates.into_iter().find(|path| path.exists() && !path.is_dir()).ok_or_else(missing)
}

/// The text of a file in UTF-8, or failing that in Latin-1.
pub fn read(path: &Path) -> Result<String> {
    let bytes = std::fs::read(path).map_err(|error| unopenable(path, &error))?;
    Ok(String::from_utf8(bytes).unwrap_or_else(|error| encoding_rs::WINDOWS_1252.decode(error.as_bytes()).0.into()))
}

pub fn unopenable(path: &Path, error: &std::io::Error) -> Exception {
    let name = Term::atom(&path.to_string_lossy());
    let formal = match error.kind() {
        std::io::ErrorKind::NotFound => Exception::existence("source_sink", name),
        _ => Exception::permission("open", "source_sink", name),
    };
    formal.saying(format!("cannot open {}: {error}", path.display()))
}
