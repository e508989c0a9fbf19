use super::Consistency;
use crate::description::{Call, Result};
use crate::fd::Store;
pub struct Step;
pub fn plan() {}
pub(super) fn post(store: &mut Store, call: &Call, _: Consistency) -> Result<()> { super::direct::post(store, call) }
