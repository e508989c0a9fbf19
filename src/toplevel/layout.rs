//! Lays an answer out in lines.

use crate::syntax::split_at_commas;

/// Leaves room for ` ? ;` at the end of a line.
const MARGIN: usize = 5;
const CONTINUATION: &str = "    ";

/// Joins the goals with commas. A line ends between two goals where it can, and else at a comma within one.
pub fn wrap(goals: &[String], width: usize) -> String {
    let room = width.saturating_sub(MARGIN);
    let (mut text, mut used) = (String::new(), 0);
    for goal in goals {
        if !text.is_empty() {
            let fits = used + ", ".len() + goal.chars().count() <= room;
            text.push_str(if fits { ", " } else { ",\n" });
            used = if fits { used + ", ".len() } else { 0 };
        }
        for piece in split_at_commas(goal) {
            let length = piece.chars().count();
            if used > CONTINUATION.len() && used + length > room {
                text.extend(["\n", CONTINUATION]);
                used = CONTINUATION.len();
            }
            text.push_str(piece);
            used += length;
        }
    }
    text
}
