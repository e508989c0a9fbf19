//! The propagators side by side.

use super::names::values;
use super::text::padded;
use crate::fd::Domain;
use crate::propagate::MOST_TUPLES;
use crate::syntax::shortened;
use std::time::Duration;
use unicode_width::UnicodeWidthStr;

/// More variables than this are counted, but get no row.
const MOST_ROWS: usize = 30;

/// What one propagator made of a call.
pub struct Trial {
    pub propagator: &'static str,
    /// The domains that it leaves; `Ok(None)` where it fails, and an error where it cannot be posted.
    pub domains: Result<Option<Vec<Domain>>, String>,
    /// It has too many tuples, and has not started.
    pub waits: bool,
    pub time: Duration,
}

/// A table with a row for each variable and a column for each trial.
pub fn comparison(variables: &[(String, Domain)], trials: &[Trial]) -> String {
    let shown = variables.len().min(MOST_ROWS);
    let column = |heading: &str, domains: &[Domain], last: [String; 2]| {
        let cell = |place| domains.get(place).map_or("-".to_owned(), |domain| shortened(&values(domain), 40));
        [heading.to_owned()].into_iter().chain((0..shown).map(cell)).chain(last).collect::<Vec<_>>()
    };
    let names = variables[..shown].iter().map(|variable| variable.0.as_str());
    let before: Vec<Domain> = variables.iter().map(|variable| variable.1.clone()).collect();
    let mut columns = vec![
        [""].into_iter().chain(names).chain(["values", "time"]).map(str::to_owned).collect(),
        column("before", &before, [total(&before), String::new()]),
    ];
    let mut notes = String::new();
    if variables.len() > shown {
        notes += &format!("The values of {} more variables are counted too.\n", variables.len() - shown);
    }
    for Trial { propagator, domains, waits, time } in trials {
        let time = padded(&format!("{:.3} ms", time.as_secs_f64() * 1000.0), "1000.000 ms".len());
        columns.push(match domains {
            Ok(Some(domains)) if domains.is_empty() => column(propagator, &[], ["holds".to_owned(), time]),
            Ok(Some(domains)) => column(propagator, domains, [total(domains), time]),
            Ok(None) => column(propagator, &[], ["fails".to_owned(), time]),
            Err(reason) => {
                notes += &format!("{propagator} gives up: {reason}.\n");
                column(propagator, &[], ["gives up".to_owned(), time])
            }
        });
        if *waits {
            notes += &format!("{propagator} waits while there are more than {MOST_TUPLES} tuples.\n");
        }
    }
    let width = |column: &Vec<String>| column.iter().map(|cell| cell.width() + 3).max().unwrap_or(0);
    let row = |row: usize| columns.iter().map(|column| padded(&column[row], width(column))).collect::<String>();
    (0..shown + 3).map(|place| row(place).trim_end().to_owned() + "\n").collect::<String>() + &notes
}

fn total(domains: &[Domain]) -> String {
    match domains.iter().all(Domain::is_finite) {
        true => domains.iter().map(|domain| u128::from(domain.size())).sum::<u128>().to_string(),
        false => "unbounded".to_owned(),
    }
}
