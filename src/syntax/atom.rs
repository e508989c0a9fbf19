//! Interned names.

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{LazyLock, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

/// A name, stored once for the life of the process. Comparing and hashing it costs no more than an integer.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Atom(usize);

macro_rules! known_atoms {
    ($($constant:ident = $name:literal,)*) => {
        const KNOWN: &[&str] = &[$($name),*];
        known_atoms!(@number 0; $($constant)*);
    };
    (@number $index:expr; $first:ident $($rest:ident)*) => {
        impl Atom {
            pub const $first: Atom = Atom($index);
        }
        known_atoms!(@number $index + 1; $($rest)*);
    };
    (@number $index:expr;) => {};
}

known_atoms! {
    NIL = "[]",
    CONS = ".",
    CURLY = "{}",
    COMMA = ",",
    SEMICOLON = ";",
    PLUS = "+",
    MINUS = "-",
    TIMES = "*",
    SELECTOR = "$dot",
    NUMBERED_VAR = "$VAR",
    NECK = ":-",
    COLON = ":",
    EQUALS = "=",
    TRUE = "true",
    CALL = "call",
    LIBRARY = "library",
}

/// Names by index, in blocks that double in size, so that reading one takes no lock.
static NAMES: [OnceLock<Box<[OnceLock<&'static str>]>>; 32] = [const { OnceLock::new() }; 32];

static INDICES: LazyLock<Mutex<FxHashMap<&'static str, Atom>>> =
    LazyLock::new(|| Mutex::new(KNOWN.iter().zip(0..).map(|(&name, index)| (name, Atom(index))).collect()));

static BYTES: AtomicUsize = AtomicUsize::new(0);

impl Atom {
    pub fn new(name: &str) -> Atom {
        let mut indices = INDICES.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&atom) = indices.get(name) {
            return atom;
        }
        let atom = Atom(indices.len());
        let name = *atom.slot().get_or_init(|| Box::leak(name.into()));
        indices.insert(name, atom);
        BYTES.fetch_add(name.len() + size_of::<(&str, Atom, OnceLock<&str>)>(), Ordering::Relaxed);
        atom
    }

    /// The bytes that all atoms take together.
    pub fn memory() -> usize {
        BYTES.load(Ordering::Relaxed)
    }

    pub fn name(self) -> &'static str {
        KNOWN.get(self.0).or_else(|| self.slot().get()).expect("an atom is named when it is made")
    }

    /// A small number that identifies the atom.
    pub const fn index(self) -> usize {
        self.0
    }

    /// The inverse of [`Atom::index`].
    pub const fn from_index(index: usize) -> Atom {
        Atom(index)
    }

    fn slot(self) -> &'static OnceLock<&'static str> {
        let position = self.0 + 1;
        let size = 1 << position.ilog2();
        let block = NAMES[position.ilog2() as usize].get_or_init(|| (0..size).map(|_| OnceLock::new()).collect());
        &block[position - size]
    }
}

impl fmt::Display for Atom {
    /// The bare name, without quotes.
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Atom {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}
