//! The dialogue on a pipe: no prompt, and a line that holds `;` asks for the next answer.

use std::io::{self, BufRead};

use super::console::Console;
use super::input::{Line, Purpose, Reply, User};
use crate::engine::decode_bytes;
use crate::syntax::{Extent, clause_extent};

pub struct Pipe {
    console: Console,
}

impl Pipe {
    pub fn new(console: Console) -> Pipe {
        Pipe { console }
    }

    /// It is empty at the end of the input.
    fn next_line(&self) -> io::Result<String> {
        self.console.flush()?;
        let mut line = Vec::new();
        io::stdin().lock().read_until(b'\n', &mut line)?;
        Ok(decode_bytes(&line))
    }
}

impl User for Pipe {
    fn read_line(&mut self, _: Purpose) -> io::Result<Line> {
        self.next_line().map(|line| if line.is_empty() { Line::End } else { Line::Text(line) })
    }

    fn ask(&mut self, answer: &str, unread: &mut String) -> io::Result<Reply> {
        self.console.print(&format!("{answer} ?"))?;
        if clause_extent(unread) == Extent::Blank {
            *unread = self.next_line()?;
        }
        if unread.trim() != ";" {
            return self.console.print("\n").map(|()| Reply::Stop);
        }
        unread.clear();
        self.console.print(" ;\n").map(|()| Reply::Next)
    }
}
