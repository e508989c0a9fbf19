//! The constraint database: the prelude, and over it whatever the user has loaded.

use super::error::unknown;
use super::notation::{self, Callee, CatalogFacts};
use super::{Constraint, Description, Error, ErrorKind, Result};
use crate::syntax::{Atom, Clause, Term, read_all};
use include_dir::{Dir, include_dir};
use rustc_hash::FxHashMap;
use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::fmt;
use std::rc::Rc;

static PRELUDE: Dir = include_dir!("$CARGO_MANIFEST_DIR/prelude");

/// How deep descriptions may call one another.
const MOST_NESTED: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Signature {
    pub name: Atom,
    pub arity: usize,
}

impl Signature {
    pub fn of(call: &Term) -> Option<Signature> {
        call.parts().map(|(name, arguments)| Signature { name, arity: arguments.len() })
    }

    /// Reads `Name/Arity`.
    pub fn read(term: &Term) -> Option<Signature> {
        let ("/", &[Term::Atom(name), Term::Int(arity)]) = term.functor()? else { return None };
        Some(Signature { name, arity: arity.try_into().ok()? })
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}/{}", self.name, self.arity)
    }
}

/// Where a name is looked up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    /// The user's definitions, and then the prelude's.
    User,
    Prelude,
}

/// The file that a definition came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SourceId(pub Atom);

/// What stands beside a description.
#[derive(Clone, Default)]
pub struct Notes {
    pub meaning: Option<String>,
    pub examples: Vec<Term>,
    pub counterexamples: Vec<Term>,
    pub counts: Vec<PublishedCount>,
}

/// The number of solutions for `size` variables in `low..high`.
#[derive(Clone)]
pub struct PublishedCount {
    pub size: i64,
    pub low: i64,
    pub high: i64,
    pub solutions: i64,
    /// The least and the greatest value of the argument by which the count is split, if it is.
    pub parameter: Option<(i64, i64)>,
}

#[derive(Default)]
enum Text {
    /// Only notes have been seen so far.
    #[default]
    None,
    Paper(Term, Vec<&'static str>),
    Catalog(CatalogFacts),
}

/// What one file says about one constraint.
struct Entry {
    source: SourceId,
    arity: Option<usize>,
    text: Text,
    notes: Notes,
    /// Read at its first use, so that loading is quick and a faulty description harms no other.
    description: OnceCell<Result<Rc<Description>>>,
}

impl Entry {
    fn describes(&self) -> bool {
        match &self.text {
            Text::None => false,
            Text::Paper(..) => true,
            Text::Catalog(facts) => facts.has_graph(),
        }
    }

    fn description(&self, name: Atom) -> Result<Rc<Description>> {
        let read = || match &self.text {
            Text::Paper(clause, names) => notation::read(clause, names),
            Text::Catalog(facts) => facts.translate(name).and_then(|(clause, names)| notation::read(&clause, &names)),
            Text::None => Err(Error::new(ErrorKind::Unknown, "it has no description")),
        };
        self.description.get_or_init(|| read().map(Rc::new)).clone()
    }
}

/// Entries by name; of two for one constraint the later counts.
#[derive(Default)]
struct Shelf(FxHashMap<Atom, Vec<Entry>>);

impl Shelf {
    fn entries(&self, signature: Signature) -> impl Iterator<Item = &Entry> {
        self.0
            .get(&signature.name)
            .into_iter()
            .flatten()
            .rev()
            .filter(move |entry| entry.arity == Some(signature.arity))
    }

    fn described(&self, signature: Signature) -> Option<&Entry> {
        self.entries(signature).find(|entry| entry.describes())
    }

    /// The entry that a source is filling, moved to where it counts. A catalog's facts give no arity.
    fn entry(&mut self, source: SourceId, name: Atom, arity: Option<usize>) -> &mut Entry {
        let entries = self.0.entry(name).or_default();
        let fits =
            |entry: &Entry| if arity.is_some() { entry.arity == arity } else { matches!(entry.text, Text::Catalog(_)) };
        let mut entry = match entries.iter().position(|entry| entry.source == source && fits(entry)) {
            Some(place) => entries.remove(place),
            None => Entry { source, arity, text: Text::None, notes: Notes::default(), description: OnceCell::new() },
        };
        entry.description.take();
        entries.push(entry);
        let last = entries.len() - 1;
        &mut entries[last]
    }

    fn add(&mut self, source: SourceId, fact: &Term, names: Vec<&'static str>) -> Result<()> {
        let faulty = |message: String| Error::new(ErrorKind::Definition, message).at(fact);
        let shelf = self;
        let notes_on = |signature: Option<Signature>| {
            let shelf = shelf;
            let signature =
                signature.ok_or_else(|| faulty("expected a constraint as the first argument".to_owned()))?;
            Ok::<_, Error>(shelf.entry(source, signature.name, Some(signature.arity)))
        };
        match fact.functor() {
            Some(("global", [head, ..])) => notes_on(Signature::of(head))?.text = Text::Paper(fact.clone(), names),
            Some(("example", [call])) => notes_on(Signature::of(call))?.notes.examples.push(call.clone()),
            Some(("counterexample", [call])) => notes_on(Signature::of(call))?.notes.counterexamples.push(call.clone()),
            Some(("meaning", [signature, text])) => {
                let words = match text {
                    Term::Str(text) => text.as_str(),
                    Term::Atom(text) => text.name(),
                    _ => return Err(faulty("a meaning is a sentence in quotes".to_owned())),
                };
                notes_on(Signature::read(signature))?.notes.meaning =
                    Some(words.split_whitespace().collect::<Vec<_>>().join(" "));
            }
            other => {
                let name = other.map_or(String::new(), |(name, arguments)| format!("{name}/{}", arguments.len()));
                let valid = ["global/7", "global/4", "meaning/2", "example/1", "counterexample/1"];
                return Err(faulty(unknown("kind of graphfd: fact", &name, &valid)));
            }
        }
        Ok(())
    }

    fn prelude() -> Shelf {
        let mut shelf = Shelf::default();
        for file in PRELUDE.files() {
            let source = SourceId(Atom::new(&file.path().to_string_lossy()));
            // The tests read every clause of the prelude, so none is faulty here.
            for clause in read_all(file.contents_utf8().unwrap_or_default()).flatten() {
                own_fact(&clause.term).map(|fact| shelf.add(source, fact, clause.names()));
            }
        }
        shelf
    }
}

/// `Fact`, in `graphfd:Fact`.
fn own_fact(term: &Term) -> Option<&Term> {
    match term.functor()? {
        (":", [Term::Atom(module), fact]) if module.name() == "graphfd" => Some(fact),
        _ => None,
    }
}

/// Refuses what is meant as a description, but would become an ordinary clause.
fn refuse_near_miss(term: &Term) -> Result<()> {
    let message = match term.functor() {
        Some((":-", [head, _])) if own_fact(head).is_some() => "a graphfd: clause is a fact, and has no body",
        Some(("global", [_, _, _, _, _, arc, _])) if matches!(arc.functor(), Some(("=>", _))) => {
            "a description starts with graphfd:global"
        }
        _ => return Ok(()),
    };
    Err(Error::new(ErrorKind::Definition, message))
}

#[derive(Clone)]
struct Linked {
    constraint: Rc<Constraint>,
    /// The descriptions on its longest chain of calls, itself included.
    depth: usize,
}

#[derive(Default)]
pub struct Database {
    prelude: OnceCell<Shelf>,
    user: Shelf,
    linked: FxHashMap<(Namespace, Signature), Linked>,
}

impl Database {
    /// Takes a `graphfd:` fact and returns `true`. It also notes the catalog's facts, which stay clauses too.
    pub fn offer(&mut self, source: SourceId, clause: &Clause) -> Result<bool> {
        self.offer_term(source, &clause.term, || clause.names())
    }

    pub fn offer_term(
        &mut self,
        source: SourceId,
        term: &Term,
        names: impl FnOnce() -> Vec<&'static str>,
    ) -> Result<bool> {
        if let Some(fact) = own_fact(term) {
            let names = names();
            if let Some(("global", _)) = fact.functor() {
                notation::read(fact, &names)?;
            }
            self.linked.clear();
            return self.user.add(source, fact, names).map(|()| true);
        }
        refuse_near_miss(term)?;
        if let Some(name) = CatalogFacts::subject(term) {
            self.linked.clear();
            let entry = self.user.entry(source, name, None);
            let mut facts = if let Text::Catalog(facts) = std::mem::take(&mut entry.text) {
                facts
            } else {
                CatalogFacts::default()
            };
            facts.add(term, &mut entry.notes);
            (entry.arity, entry.text) = (facts.arity(), Text::Catalog(facts));
        }
        Ok(false)
    }

    /// Drops what a file defined, before it is loaded again.
    pub fn forget(&mut self, source: SourceId) {
        self.linked.clear();
        self.user.0.values_mut().for_each(|entries| entries.retain(|entry| entry.source != source));
    }

    fn shelves(&self, namespace: Namespace) -> impl Iterator<Item = (Namespace, &Shelf)> {
        let prelude = std::iter::once_with(|| (Namespace::Prelude, self.prelude.get_or_init(Shelf::prelude)));
        (namespace == Namespace::User).then_some((Namespace::User, &self.user)).into_iter().chain(prelude)
    }

    fn find(&self, namespace: Namespace, signature: Signature) -> Result<(Namespace, &Entry)> {
        let found = self.shelves(namespace).find_map(|(home, shelf)| Some((home, shelf.described(signature)?)));
        found.ok_or_else(|| {
            let known = self.signatures(namespace);
            let namesakes: Vec<String> =
                known.iter().filter(|other| other.name == signature.name).map(Signature::to_string).collect();
            let message = if self.user.entries(signature).any(|entry| matches!(entry.text, Text::Catalog(_))) {
                format!("the catalog does not describe {signature} as a graph")
            } else if namesakes.is_empty() {
                let names: Vec<&str> = known.iter().map(|other| other.name.name()).collect();
                unknown("constraint", signature.name.name(), &names).replacen(
                    signature.name.name(),
                    &signature.to_string(),
                    1,
                )
            } else {
                format!("unknown constraint {signature}; there is {}", namesakes.join(" and "))
            };
            Error::new(ErrorKind::Unknown, message)
        })
    }

    /// Every described constraint, by name and arity.
    pub fn signatures(&self, namespace: Namespace) -> Vec<Signature> {
        let entries = self.shelves(namespace).flat_map(|(_, shelf)| &shelf.0);
        let described = entries.flat_map(|(name, entries)| {
            entries.iter().filter(|entry| entry.describes()).filter_map(|entry| Some((name.name(), entry.arity?)))
        });
        described
            .collect::<BTreeSet<_>>()
            .into_iter()
            .map(|(name, arity)| Signature { name: Atom::new(name), arity })
            .collect()
    }

    /// The file that describes a constraint, and the notes that go with that description.
    pub fn notes(&self, namespace: Namespace, signature: Signature) -> Result<(SourceId, Notes)> {
        let (_, found) = self.find(namespace, signature)?;
        let mut notes = found.notes.clone();
        for entry in self.user.entries(signature).filter(|entry| namespace == Namespace::User && !entry.describes()) {
            notes.examples.extend_from_slice(&entry.notes.examples);
            notes.counterexamples.extend_from_slice(&entry.notes.counterexamples);
            notes.meaning = entry.notes.meaning.clone().or(notes.meaning);
        }
        Ok((found.source, notes))
    }

    /// A description alone, whether or not those that it calls exist.
    pub fn description(&self, namespace: Namespace, signature: Signature) -> Result<Rc<Description>> {
        self.find(namespace, signature)?.1.description(signature.name)
    }

    pub fn constraint(&mut self, namespace: Namespace, signature: Signature) -> Result<Rc<Constraint>> {
        Ok(self.link(namespace, signature, &mut Vec::new())?.constraint)
    }

    fn link(
        &mut self,
        namespace: Namespace,
        signature: Signature,
        callers: &mut Vec<(Namespace, Signature)>,
    ) -> Result<Linked> {
        let known = self.linked.get(&(namespace, signature));
        if callers.len() + known.map_or(1, |linked| linked.depth) > MOST_NESTED {
            return Err(Error::new(ErrorKind::Limit, format!("descriptions are nested more than {MOST_NESTED} deep")));
        }
        if let Some(linked) = known {
            return Ok(linked.clone());
        }
        let (home, entry) = self.find(namespace, signature)?;
        let description = entry.description(signature.name)?;
        if callers.contains(&(home, signature)) {
            let message = format!("{signature} calls itself, which a description cannot");
            return Err(Error::new(ErrorKind::Definition, message));
        }
        // Each of the catalog's files holds one constraint, and does not load those that it calls.
        let is_absent = |callee: &&Callee| {
            !self.user.0.contains_key(&callee.signature.name) && self.find(home, callee.signature).is_err()
        };
        if let (Text::Catalog(_), Some(callee)) = (&entry.text, description.callees.iter().find(is_absent)) {
            let absent = callee.signature;
            let message = format!(
                "{signature} calls {absent}, which is not loaded; consult the catalog's {}.pl too",
                absent.name
            );
            return Err(Error::new(ErrorKind::Unknown, message));
        }
        callers.push((home, signature));
        let link = |callee: &Callee| {
            let linked = self.link(home, callee.signature, callers)?;
            callee.check(&linked.constraint.description).map(|()| linked)
        };
        let callees =
            description.callees.iter().map(link).collect::<Result<Vec<_>>>().map_err(|error| match error.kind {
                ErrorKind::Limit => error,
                _ => error.within(format_args!("in the description of {signature}")),
            })?;
        callers.pop();
        let depth = 1 + callees.iter().map(|callee| callee.depth).max().unwrap_or(0);
        let callees = callees.into_iter().map(|callee| callee.constraint).collect();
        let linked = Linked { constraint: Rc::new(Constraint { callees, description }), depth };
        self.linked.insert((namespace, signature), linked.clone());
        Ok(linked)
    }
}
