//! One step in words: what happened, by which rule, and since what. Helper variables are never mentioned.

use super::{Agent, Event, Journal, Label, StepId};
use crate::explain::names::{self, values};
use crate::explain::text::listed;
use crate::fd::{Domain, SUP, Var, VarId};
use crate::propagate::COUNTLESS;
use crate::syntax::shortened;

/// The most facts that one line cites, and the most names under which it tells of one variable.
const MOST_FACTS: usize = 4;
const MOST_ALIASES: usize = 3;
/// How the propagators introduce a measure as their purpose.
pub const OF_MEASURE: &str = "the rule of ";
/// A longer goal is known by its name alone.
const SHORT_GOAL: usize = 20;

/// Whether a domain reaches up to a bound that only stands for "many", or a view of it.
fn is_countless(domain: &Domain) -> bool {
    domain.max().abs_diff(COUNTLESS) < 1 << 20 && domain.min() < COUNTLESS / 2
}

fn state(name: &str, domain: &Domain) -> String {
    match is_countless(domain) {
        true => names::state(name, &domain.union(&Domain::range(domain.max(), SUP))),
        false => names::state(name, domain),
    }
}

impl Journal {
    /// `None` for a step that concerns helper variables only.
    pub(super) fn sentence(&self, place: StepId) -> Option<String> {
        let step = &self.steps[place];
        let fact = self.fact(place)?;
        let rule = self.rule(place).map_or(String::new(), |rule| format!(", by {rule}"));
        Some(match (&step.event, step.agent) {
            (Event::Named(..), _) => fact,
            (Event::Narrowed { .. }, Agent::Given) => format!("{fact} is given"),
            (Event::Narrowed { .. }, Agent::Labeling) => format!("{fact} is chosen"),
            (Event::Narrowed { .. }, Agent::Probe) => format!("suppose {fact}"),
            _ if !step.rule.is_empty() => fact + &rule,
            _ => match &self.grounds(place)[..] {
                [] => fact + &rule,
                grounds => format!("{fact}{rule}, since {}", listed(grounds, MOST_FACTS)),
            },
        })
    }

    /// The part of the description that acted, or else the propagator, and the reason that it gave.
    pub(super) fn rule(&self, place: StepId) -> Option<String> {
        let step = &self.steps[place];
        let worker = if let Agent::Worker(worker, _) = step.agent { Some(self.workers[worker].name) } else { None };
        let actor = match (step.duty.purpose.as_deref(), worker) {
            // A measure's own rule has no other name. Any other propagator that gives reasons is an algorithm.
            (Some(purpose), Some(worker)) if !step.rule.is_empty() && !purpose.starts_with(OF_MEASURE) => {
                format!("{purpose} ({worker})")
            }
            (None, None) if !step.rule.is_empty() => "linear reasoning".to_owned(),
            (purpose, worker) => purpose.or(worker)?.to_owned(),
        };
        Some(if step.rule.is_empty() { actor } else { format!("{actor}: {}", step.rule) })
    }

    /// The step's goal in brief, to stand before its sentence.
    pub(super) fn prefix(&self, place: StepId) -> String {
        match self.steps[place].duty.goal.as_deref() {
            None => String::new(),
            Some(goal) => match goal.split_once('(') {
                Some((name, _)) if goal.len() > SHORT_GOAL && !name.is_empty() && !name.contains(' ') => {
                    format!("{name}: ")
                }
                _ => format!("{}: ", shortened(goal, 2 * SHORT_GOAL)),
            },
        }
    }

    fn fact(&self, place: StepId) -> Option<String> {
        let step = &self.steps[place];
        match &step.event {
            Event::Named(_, Label::Truth(words), domain) => {
                domain.as_single().map(|value| format!("{} from the start", words[value as usize]))
            }
            Event::Named(_, Label::Number(name, offset), domain) => {
                (!is_countless(domain)).then(|| format!("{} from the start", state(name, &domain.shifted(*offset))))
            }
            Event::Narrowed { id, before, after } => {
                let is_choice = matches!(step.agent, Agent::Given | Agent::Labeling | Agent::Probe);
                let gone = before.without(after);
                let loss = |(name, offset): &(String, i64)| {
                    let [gone, after] = [&gone, after].map(|domain| domain.shifted(*offset));
                    match is_choice || !gone.is_finite() || is_countless(before) {
                        true => state(name, &after),
                        false => format!("{name} loses {}, leaving {}", values(&gone), values(&after)),
                    }
                };
                match self.names.views(*id) {
                    [] => self.standing(*id, after, MOST_ALIASES),
                    views => Some(listed(&views.iter().map(loss).collect::<Vec<_>>(), MOST_ALIASES)),
                }
            }
            Event::Failed(Some((id, domain, wanted))) if self.has_name(*id) => {
                let user = self.names.views(*id).first().map(|(name, offset)| (&**name, *offset));
                let number = self.labels(*id).find_map(|label| match label {
                    Label::Number(name, offset) => Some((&**name, *offset)),
                    Label::Truth(_) => None,
                });
                let needed = match user.or(number) {
                    Some((name, offset)) => Some(state(name, &wanted.shifted(offset))),
                    None => self.standing(*id, &Domain::range(0, 1).without(domain), 1),
                };
                Some(needed.map_or("failure".to_owned(), |needed| format!("failure: it needs {needed}")))
            }
            Event::Failed(_) => Some("failure".to_owned()),
            Event::Posted | Event::Chose(..) | Event::Assumed(..) => None,
        }
    }

    /// The facts that a step's propagator saw. Of many variables, only those that have changed are worth citing.
    fn grounds(&self, place: StepId) -> Vec<String> {
        let mut inputs = self.named_inputs(place);
        if inputs.len() > MOST_FACTS {
            inputs.retain(|&(id, time)| !self.narrowings_before(id, time).is_empty());
        }
        inputs.into_iter().filter_map(|(id, time)| self.standing(id, self.domain_before(id, time), 1)).collect()
    }

    /// What a domain says of a variable, under the user's name for it or else the description's.
    pub(super) fn standing(&self, id: VarId, domain: &Domain, aliases: usize) -> Option<String> {
        if *domain == Domain::all() || Var::from(id).as_constant().is_some() {
            return None;
        }
        if let Some((name, offset)) = self.names.views(id).first() {
            return Some(state(name, &domain.shifted(*offset)));
        }
        let fact = |label: &Label| match label {
            Label::Number(name, offset) => Some(state(name, &domain.shifted(*offset))),
            Label::Truth(words) => domain.as_single().map(|value| words[value as usize].clone()),
        };
        let mut facts: Vec<String> = self.labels(id).filter_map(fact).collect();
        facts.dedup();
        facts.truncate(aliases);
        (!facts.is_empty()).then(|| facts.join(", "))
    }

    fn labels(&self, id: VarId) -> impl Iterator<Item = &Label> {
        self.variables[id.index()].namings.iter().filter_map(|&step| match &self.steps[step].event {
            Event::Named(_, label, _) => Some(label),
            _ => None,
        })
    }
}
