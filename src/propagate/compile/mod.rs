use super::Consistency;
use crate::description::{Call, Result};
use crate::fd::Store;
pub fn plan(_: &mut Store, _: &Call, _: Consistency) -> Result<String> {
    Ok(String::new())
}
pub(super) fn post(store: &mut Store, call: &Call, _: Consistency) -> Result<()> {
    super::direct::post(store, call)
}
