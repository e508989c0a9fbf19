//! An automaton unrolled over a sequence of variables, which accumulates a measure as it goes.
//!
//! Forwards, each state gets the set of running values with which it can be reached. Backwards, it gets those with
//! which it can end at a value of the measure. A value stays where some state that reads it has one in both.

use crate::fd::{Conflict, Cost, Domain, Event, Outcome, Propagator, Status, Store, Var, Watches, set_bits};
use std::ops::Range;

/// What a transition does to the running value.
#[derive(Clone, Copy)]
pub enum Update {
    /// Less than 64.
    Add(usize),
    Max(usize),
    /// The running value 0 stands for "none yet".
    Min(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct State(u32);

#[derive(Default)]
pub struct Layers {
    /// Each variable with the states that have just read it; those of one value stand together.
    layers: Vec<(Var, Range<usize>)>,
    /// For each state but the start, the value that it has read and the transitions into it.
    states: Vec<(i64, Vec<(State, Update)>)>,
    transitions: usize,
}

impl Layers {
    pub const START: State = State(0);

    pub fn begin(&mut self, var: Var) {
        self.states.resize_with(self.states.len().max(1), Default::default);
        self.layers.push((var, self.states.len()..self.states.len()));
    }

    pub fn add_state(&mut self, value: i64) -> State {
        self.states.push((value, Vec::new()));
        self.layers.last_mut().into_iter().for_each(|layer| layer.1.end += 1);
        State(self.states.len() as u32 - 1)
    }

    pub fn add_transition(&mut self, from: State, to: State, update: Update) {
        self.states[to.0 as usize].1.push((from, update));
        self.transitions += 1;
    }

    pub fn transitions(&self) -> usize {
        self.transitions
    }

    /// Ties a measure of at most `most` to the automaton, unless that needs too wide a set.
    pub fn post(self, store: &mut Store, measure: Var, most: usize) -> bool {
        match most + 2 {
            0..=64 => store.post(Accumulator::<1>::new(self, measure)),
            65..=512 => store.post(Accumulator::<8>::new(self, measure)),
            _ => return false,
        }
        true
    }
}

/// A set of running values.
#[derive(Clone, Copy, PartialEq)]
struct Tally<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Tally<WORDS> {
    const EMPTY: Self = Tally([0; WORDS]);

    #[inline]
    fn of(word: impl Fn(usize) -> u64) -> Self {
        Tally(std::array::from_fn(word))
    }

    #[inline]
    fn between(low: usize, high: usize) -> Self {
        let below = |bound: usize, word: usize| {
            u64::MAX.checked_shl(bound.saturating_sub(64 * word).min(64) as u32).map_or(u64::MAX, |above| !above)
        };
        Self::of(|word| below(high + 1, word) & !below(low, word))
    }

    #[inline]
    fn and(self, other: Self) -> Self {
        Self::of(|word| self.0[word] & other.0[word])
    }

    #[inline]
    fn or(self, other: Self) -> Self {
        Self::of(|word| self.0[word] | other.0[word])
    }

    /// Splits the running values into those that an extreme leaves alone, and those that become its `limit`.
    fn split(update: Update, limit: usize) -> (Self, Self) {
        let (zero, lesser, greater) =
            (Self::between(0, 0), Self::between(1, limit - 1), Self::between(limit, 64 * WORDS));
        if let Update::Max(_) = update { (greater, zero.or(lesser)) } else { (lesser, zero.or(greater)) }
    }

    #[inline]
    fn after(self, update: Update) -> Self {
        match update {
            Update::Add(amount) => Self::of(|word| {
                self.0[word] << amount | if word > 0 { self.0[word - 1] >> 1 >> (63 - amount) } else { 0 }
            }),
            Update::Max(limit) | Update::Min(limit) => {
                let (kept, changed) = Self::split(update, limit);
                self.and(kept).or(if self.and(changed) == Self::EMPTY {
                    Self::EMPTY
                } else {
                    Self::between(limit, limit)
                })
            }
        }
    }

    #[inline]
    fn before(self, update: Update) -> Self {
        match update {
            Update::Add(amount) => Self::of(|word| {
                self.0[word] >> amount | self.0.get(word + 1).map_or(0, |next| next << 1 << (63 - amount))
            }),
            Update::Max(limit) | Update::Min(limit) => {
                let (kept, changed) = Self::split(update, limit);
                self.and(kept).or(if self.and(Self::between(limit, limit)) == Self::EMPTY {
                    Self::EMPTY
                } else {
                    changed
                })
            }
        }
    }
}

struct Accumulator<const WORDS: usize> {
    automaton: Layers,
    measure: Var,
    reached: Vec<Tally<WORDS>>,
    wanted: Vec<Tally<WORDS>>,
}

impl<const WORDS: usize> Accumulator<WORDS> {
    fn new(automaton: Layers, measure: Var) -> Self {
        let mut reached = vec![Tally::EMPTY; automaton.states.len()];
        reached[0] = Tally::between(0, 0);
        Accumulator { wanted: reached.clone(), reached, automaton, measure }
    }
}

impl<const WORDS: usize> Propagator for Accumulator<WORDS> {
    fn name(&self) -> &'static str {
        "dynamic programming"
    }

    fn cost(&self) -> Cost {
        Cost::Quadratic
    }

    fn watch(&self, watches: &mut Watches) {
        self.automaton.layers.iter().for_each(|layer| watches.on(layer.0, Event::Any));
        watches.on(self.measure, Event::Any);
    }

    fn propagate(&mut self, store: &mut Store) -> Outcome {
        let Accumulator { automaton: Layers { layers, states, .. }, measure, reached, wanted } = self;
        let mut decided = true;
        for (var, range) in layers.iter() {
            decided &= store.is_fixed(*var);
            for state in range.clone() {
                let (value, ways) = &states[state];
                let ways = if store.contains(*var, *value) { &ways[..] } else { &[] };
                reached[state] = ways
                    .iter()
                    .fold(Tally::EMPTY, |all, &(from, update)| all.or(reached[from.0 as usize].after(update)));
            }
        }
        let finals = layers[layers.len() - 1].1.clone();
        let possible = reached[finals.clone()].iter().fold(Tally::EMPTY, |all, &next| all.or(next));
        let allowed = possible.and(Tally::of(|word| store.bits_from(*measure, 64 * word as i64)));
        store.because("no sequence with that value gives the measure a value that it may have");
        if allowed == Tally::EMPTY {
            return Err(Conflict);
        }
        if !store.is_fixed(*measure) {
            let values = (0..WORDS).flat_map(|word| set_bits(allowed.0[word]).map(move |bit| (64 * word + bit) as i64));
            store.intersect(*measure, &values.collect::<Domain>())?;
        }
        wanted.fill(Tally::EMPTY);
        wanted[finals].fill(allowed);
        for (var, range) in layers.iter().rev() {
            let mut supported = false;
            for state in range.clone() {
                let ((value, ways), useful) = (&states[state], wanted[state].and(reached[state]));
                if useful != Tally::EMPTY {
                    supported = true;
                    ways.iter().for_each(|&(from, update)| {
                        wanted[from.0 as usize] = wanted[from.0 as usize].or(useful.before(update))
                    });
                }
                if (state + 1 == range.end || states[state + 1].0 != *value) && !std::mem::take(&mut supported) {
                    store.remove(*var, *value)?;
                }
            }
        }
        Ok(Status::fixpoint_unless_entailed(decided))
    }
}
