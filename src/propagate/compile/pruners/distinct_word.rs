//! Régin's filtering for at most 64 values, on which every set is one word.

use crate::fd::set_bits;

/// Removes from each domain the values that no matching gives it; `false` where there is no matching.
/// `matched` holds each domain's value from last time, or anything else, and gets the new ones.
pub fn filter(domains: &mut [u64], matched: &mut [u8]) -> bool {
    let (mut owners, mut used, mut unmatched) = ([0u8; 64], 0u64, 0u64);
    for (var, (&domain, &value)) in domains.iter().zip(matched.iter()).enumerate() {
        let value = value & 63;
        if (domain & !used) >> value & 1 == 1 {
            (owners[usize::from(value)], used) = (var as u8, used | 1 << value);
        } else {
            unmatched |= 1 << var;
        }
    }
    for var in set_bits(unmatched) {
        let Some(value) = augment(var, domains, &mut owners, used, &mut 0) else { return false };
        used |= 1 << value;
    }
    // From here on a value stands for its owner too, and leads to the owner's other values.
    let mut leads = [0u64; 64];
    for value in set_bits(used) {
        leads[value] = domains[usize::from(owners[value])];
        matched[usize::from(owners[value])] = value as u8;
    }
    // An owner that leads to an unused value can give its own up. The others' values are spoken for.
    let mut rest = used & !leading_to(!used, used, &leads);
    set_bits(used & !rest).for_each(|value| domains[usize::from(owners[value])] &= !rest);
    while rest != 0 {
        let start = rest & rest.wrapping_neg();
        let (mut reached, mut pending) = (start, start);
        while pending != 0 && reached != rest {
            pending = set_bits(pending).fold(0, |next, value| next | leads[value]) & rest & !reached;
            reached |= pending;
        }
        let component = leading_to(start, reached, &leads);
        set_bits(component).for_each(|value| domains[usize::from(owners[value])] &= component);
        rest &= !component;
    }
    true
}

/// The goals, and the values among `within` from which one can be reached.
#[inline]
fn leading_to(goals: u64, within: u64, leads: &[u64; 64]) -> u64 {
    let (mut found, mut before) = (goals, 0);
    while found != before {
        before = found;
        set_bits(within & !found).for_each(|value| found |= u64::from(leads[value] & found != 0) << value);
    }
    found
}

/// Gives a variable a value, moving other owners on; returns the unused value that this ends at.
fn augment(var: usize, domains: &[u64], owners: &mut [u8; 64], used: u64, seen: &mut u64) -> Option<usize> {
    if let Some(free) = set_bits(domains[var] & !used).next() {
        owners[free] = var as u8;
        return Some(free);
    }
    let unseen = domains[var] & !*seen;
    *seen |= unseen;
    set_bits(unseen).find_map(|value| {
        augment(owners[value].into(), domains, owners, used, seen).inspect(|_| owners[value] = var as u8)
    })
}
