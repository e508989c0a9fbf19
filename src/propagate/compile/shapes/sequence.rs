//! A path, perhaps with loops, and one variable for each item: the graph is really a sequence, and a
//! measure of it is what an automaton accumulates along the way.

use crate::description::{Extreme, Generator, Measure, Result, Side, Sizes};
use crate::fd::{Formula, Store, Var, VarId};
use crate::graph::Vertex;
use crate::propagate::Consistency;
use crate::propagate::compile::plan::Strength;
use crate::propagate::compile::pruners::{Layers, Update};
use crate::propagate::compile::{Compiler, Part};
use rustc_hash::FxHashMap;

/// The most values of one variable, and the most transitions of one automaton.
const MOST_VALUES: u64 = 64;
const MOST_TRANSITIONS: usize = 200_000;

/// One item: its variable, its loop, and the arc to the next.
struct Position {
    var: Var,
    looped: Formula,
    onward: Formula,
}

/// What is known of a vertex once the next value has been read.
#[derive(Clone, Copy)]
struct Passage {
    /// How many vertices before it are in its component.
    run: usize,
    looped: bool,
    onward: bool,
}

type Effect = fn(Passage) -> Update;

/// What a passage does to a measure, and the longest run that matters to that.
fn rule(measure: &Measure, most: usize) -> Option<(Effect, usize)> {
    fn present(at: Passage) -> bool {
        at.run > 0 || at.looped || at.onward
    }
    fn closing(at: Passage, update: fn(usize) -> Update) -> Update {
        if present(at) && !at.onward { update(at.run + 1) } else { Update::Add(0) }
    }
    Some(match measure {
        Measure::Arcs => (|at| Update::Add(usize::from(at.looped) + usize::from(at.onward)), 0),
        Measure::ArcsBesidesLoops => (|at| Update::Add(at.onward.into()), 0),
        Measure::Vertices | Measure::StrongComponents => (|at| Update::Add(present(at).into()), 1),
        Measure::Components => (|at| closing(at, |_| Update::Add(1)), 1),
        Measure::Without(Side::In) => (|at| Update::Add((at.onward && !at.looped && at.run == 0).into()), 1),
        Measure::Without(Side::Out) => (|at| Update::Add((!at.onward && !at.looped && at.run > 0).into()), 1),
        Measure::Extreme(Extreme::Max, Sizes::Components) => (|at| closing(at, Update::Max), most.max(1)),
        Measure::Extreme(Extreme::Min, Sizes::Components) => (|at| closing(at, Update::Min), most.max(1)),
        _ => return None,
    })
}

pub fn sequence(compiler: &mut Compiler, part: &mut Part) -> Result<()> {
    let generators = &part.instance.graph.generators;
    let is_path = generators.contains(&Generator::Path)
        && generators.iter().all(|own| matches!(own, Generator::Path | Generator::Loop));
    // Below domain consistency, a count of arcs is left to the cheaper counter.
    let is_wanted = |measure: &Measure| {
        rule(measure, 0).is_some_and(|(_, run)| run > 0 || compiler.consistency == Consistency::Domain)
    };
    let wanted: Vec<Measure> = part.measures.iter().map(|open| open.measure.clone()).filter(is_wanted).collect();
    if !is_path || !part.has_two_ends() || wanted.is_empty() {
        return Ok(());
    }
    part.obstacle = Some("a sequence needs one variable for each item, with a small domain, and a measure of its runs");
    let Some(positions) = positions(compiler, part)? else { return Ok(()) };
    for measure in wanted {
        let (store, Some(var)) = (&mut *compiler.builder.store, part.measure(&measure).map(|open| open.var)) else {
            continue;
        };
        let most = store.max(var).clamp(0, 2 * positions.len() as i64) as usize;
        let layers = rule(&measure, most).and_then(|(update, longest)| unfold(store, &positions, update, longest));
        if layers.is_some_and(|layers| layers.post(store, var, most)) {
            part.take(&measure);
            compiler.chose(
                part,
                "a sequence",
                "dynamic programming over the value and the running measure",
                Strength::Domain,
                "O(n d²)",
            );
        }
    }
    Ok(())
}

fn positions(compiler: &mut Compiler, part: &mut Part) -> Result<Option<Vec<Position>>> {
    let (length, loops) = (part.instance.order(), part.instance.graph.generators.contains(&Generator::Loop));
    let mut positions = Vec::new();
    for place in 0..length {
        compiler.builder.count_arc()?;
        let mut arc = |exists: bool, head| {
            if exists {
                part.instance.arc(&[place, head].map(Vertex::new), &mut compiler.builder)
            } else {
                Ok(Formula::FALSE)
            }
        };
        positions.push(Position {
            var: Var::constant(0),
            looped: arc(loops, place)?,
            onward: arc(place + 1 < length, place + 1)?,
        });
    }
    for place in 0..length {
        let mut own = Vec::new();
        part.instance.item(Vertex::new(place)).cells().iter().for_each(|cell| cell.collect_vars(&mut own));
        let around = positions[place.saturating_sub(1)..=place].iter().flat_map(|at| [&at.looped, &at.onward]);
        let used: Vec<VarId> = around.flat_map(Formula::vars).collect();
        positions[place].var = own.into_iter().find(|id| used.contains(id)).map_or(Var::constant(0), Var::from);
    }
    let store = &*compiler.builder.store;
    let is_local = |place: usize| {
        let (own, next) = (&positions[place], positions.get(place + 1).map(|next| next.var.id));
        own.looped.vars().iter().all(|&id| id == own.var.id)
            && own.onward.vars().iter().all(|&id| id == own.var.id || Some(id) == next)
    };
    Ok((0..length).all(|place| is_local(place) && store.size(positions[place].var) <= MOST_VALUES).then_some(positions))
}

/// The automaton, unrolled: a state is the last value read and the length of the run before it.
fn unfold(store: &Store, positions: &[Position], update: Effect, longest: usize) -> Option<Layers> {
    let mut layers = Layers::default();
    let mut states = vec![(Layers::START, 0, 0)];
    for place in 0..=positions.len() {
        let (last, var) = (
            place.checked_sub(1).map(|last| &positions[last]),
            positions.get(place).map_or(Var::constant(0), |at| at.var),
        );
        let mut reached = FxHashMap::default();
        layers.begin(var);
        for value in store.values(var) {
            for &(state, previous, run) in &states {
                let holds = |formula: fn(&Position) -> &Formula| {
                    last.map_or(Some(false), |last| {
                        formula(last).evaluate(&|id| if id == last.var.id { previous } else { value })
                    })
                };
                let passage = Passage { run, looped: holds(|at| &at.looped)?, onward: holds(|at| &at.onward)? };
                let run = if passage.onward { longest.min(run + 1) } else { 0 };
                let next = *reached.entry((value, run)).or_insert_with(|| layers.add_state(value));
                layers.add_transition(state, next, update(passage));
            }
        }
        states = reached.into_iter().map(|((value, run), state)| (state, value, run)).collect();
        states.sort_unstable();
        if layers.transitions() > MOST_TRANSITIONS {
            return None;
        }
    }
    Some(layers)
}
