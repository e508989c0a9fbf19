//! The dialogue on a pipe: no prompt, and a line that holds `;` asks for the next answer.

use std::io;

use super::console::Console;
use super::dialogue::{Input, Reply, User};
use crate::engine::Host;
use crate::syntax::{Extent, clause_extent};

pub struct Pipe {
    console: Console,
}

impl Pipe {
    pub fn new(console: Console) -> Pipe {
        Pipe { console }
    }
}

impl User for Pipe {
    fn read_line(&mut self, _continued: bool) -> io::Result<Input> {
        Ok(self.console.read_line()?.map_or(Input::End, Input::Line))
    }

    fn ask(&mut self, answer: &str, unread: &mut String) -> io::Result<Reply> {
        self.console.print(&format!("{answer} ?"))?;
        if clause_extent(unread) == Extent::Blank {
            *unread = self.console.read_line()?.unwrap_or_default();
        }
        if unread.trim() != ";" {
            return self.console.print("\n").map(|()| Reply::Stop);
        }
        unread.clear();
        self.console.print(" ;\n").map(|()| Reply::Next)
    }
}
