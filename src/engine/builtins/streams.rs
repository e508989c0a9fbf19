//! The open streams: the host's three, files, and text gathered in memory.

use std::fs::{File, OpenOptions};
use std::io::Write;
use std::path::Path;

use super::Builtin;
use crate::engine::cell::Cell;
use crate::engine::exception::{Exception, Result};
use crate::engine::host::Channel;
use crate::engine::machine::Machine;
use crate::engine::source_file;
use crate::syntax::{Atom, Strings};

const STANDARD: [&str; 3] = ["user_input", "user_output", "user_error"];

pub const BUILTINS: &[Builtin] = &[
    Builtin::once("open(File, Mode, Stream)", "Opens File. Mode is read, write or append.", open),
    Builtin::once("close(Stream)", "Closes a stream that open/3 gave.", |m, a| done!(m.close_stream(m.stream(a[0])?)?)),
    Builtin::once("current_input(Stream)", "Stream is where read/1 reads.", |m, a| {
        give_stream(m, a[0], m.state.streams.input)
    }),
    Builtin::once("current_output(Stream)", "Stream is where write/1 writes.", |m, a| {
        give_stream(m, a[0], m.state.streams.output)
    }),
    Builtin::once("set_input(Stream)", "Makes Stream the current input.", |m, a| {
        done!(m.state.streams.input = m.stream(a[0])?)
    }),
    Builtin::once("set_output(Stream)", "Makes Stream the current output.", |m, a| {
        done!(m.state.streams.output = m.stream(a[0])?)
    }),
    Builtin::once("flush_output(Stream)", "Sends on what has been written to Stream.", |m, a| {
        done!(m.flush(m.stream(a[0])?)?)
    }),
    Builtin::once(
        "with_output_to(Sink, Goal)",
        "Calls Goal once, with its output going to atom(A), string(S), codes(Cs) or chars(Cs).",
        with_output_to,
    ),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct StreamId(usize);

enum Stream {
    Output { sink: Sink, column: usize },
    Input(Input),
    Closed,
}

enum Sink {
    Host(Channel),
    /// Unbuffered, so that a failed write raises its error in the goal that wrote, closed or not.
    File(File),
    Memory(String),
}

/// A file is read whole when it is opened. The host's input comes a line at a time.
#[derive(Default)]
pub struct Input {
    text: String,
    position: usize,
    from_host: bool,
}

impl Input {
    pub fn rest(&self) -> &str {
        &self.text[self.position..]
    }

    pub fn take(&mut self, length: usize) -> String {
        self.position += length;
        self.text[self.position - length..self.position].to_string()
    }
}

pub struct Streams {
    open: Vec<Stream>,
    pub input: StreamId,
    pub output: StreamId,
}

impl Default for Streams {
    fn default() -> Streams {
        let output = |channel| Stream::Output { sink: Sink::Host(channel), column: 0 };
        let input = Stream::Input(Input { from_host: true, ..Input::default() });
        let open = vec![input, output(Channel::Output), output(Channel::Error)];
        Streams { open, input: StreamId(0), output: StreamId(1) }
    }
}

impl Streams {
    /// The bytes that the current output holds.
    pub fn memory(&self) -> usize {
        if let Stream::Output { sink: Sink::Memory(text), .. } = &self.open[self.output.0] { text.len() } else { 0 }
    }

    /// The number of characters on the stream's last line.
    pub fn column(&self, stream: StreamId) -> usize {
        if let Stream::Output { column, .. } = self.open[stream.0] { column } else { 0 }
    }

    /// The toplevel has started a new line.
    pub fn start_line(&mut self) {
        for stream in &mut self.open {
            if let Stream::Output { sink: Sink::Host(_), column } = stream {
                *column = 0;
            }
        }
    }

    fn add(&mut self, stream: Stream) -> StreamId {
        self.open.push(stream);
        StreamId(self.open.len() - 1)
    }
}

fn give_stream(machine: &mut Machine, target: Cell, StreamId(index): StreamId) -> Result<bool> {
    machine.give(target, |machine| {
        Ok(STANDARD
            .get(index)
            .map_or_else(|| machine.new_term("$stream", &[Cell::count(index)]), |name| Cell::atom(name)))
    })
}

fn open(machine: &mut Machine, args: &[Cell]) -> Result<bool> {
    let name = machine.text(args[0])?;
    let path = Path::new(&*name);
    let stream = match machine.atom(args[1])?.name() {
        "read" => Stream::Input(Input { text: source_file::read(path)?, ..Input::default() }),
        mode @ ("write" | "append") => {
            let file = OpenOptions::new()
                .create(true)
                .write(true)
                .truncate(mode == "write")
                .append(mode == "append")
                .open(path);
            let file = file.map_err(|error| source_file::unopenable(path, &error))?;
            Stream::Output { sink: Sink::File(file), column: 0 }
        }
        _ => return Err(machine.outside("io_mode", args[1])),
    };
    let stream = machine.state.streams.add(stream);
    give_stream(machine, args[2], stream)
}

fn with_output_to(machine: &mut Machine, args: &[Cell]) -> Result<bool> {
    let sink = match machine.view(args[0]) {
        Some((name, &[target])) => Strings::named(name).map(|kind| (kind, target, None)),
        Some((name @ ("codes" | "chars"), &[target, tail])) => {
            Strings::named(name).map(|kind| (kind, target, Some(tail)))
        }
        _ => None,
    };
    let (kind, target, tail) = sink.ok_or_else(|| machine.outside("output_sink", args[0]))?;
    let streams = &mut machine.state.streams;
    let memory = streams.add(Stream::Output { sink: Sink::Memory(String::new()), column: 0 });
    let outer = std::mem::replace(&mut streams.output, memory);
    let outcome = machine.once(args[1]);
    machine.state.streams.output = outer;
    let text = machine.close_stream(memory)?;
    if !outcome? {
        return Ok(false);
    }
    machine.give(target, |machine| {
        let text = machine.new_text(kind, &text)?;
        tail.map_or(Ok(text), |tail| Ok(machine.new_partial_list(&machine.list(text)?, tail)))
    })
}

impl Machine {
    pub(super) fn stream(&self, cell: Cell) -> Result<StreamId> {
        let index = match self.view(cell) {
            Some(("user", [])) => Some(1),
            Some((alias, [])) => STANDARD.iter().position(|name| *name == alias),
            Some(("$stream", &[index])) => Some(self.natural(index)?),
            _ => return Err(self.outside("stream", cell)),
        };
        let is_open = |&index: &usize| !matches!(self.state.streams.open.get(index), None | Some(Stream::Closed));
        index.filter(is_open).map(StreamId).ok_or_else(|| Exception::existence("stream", self.culprit(cell)))
    }

    /// Writes to the current output.
    pub fn print(&mut self, text: &str) -> Result<()> {
        self.put(self.state.streams.output, text)
    }

    pub(super) fn put(&mut self, stream: StreamId, text: &str) -> Result<()> {
        let Stream::Output { sink, column } = &mut self.state.streams.open[stream.0] else {
            return Err(wrong_direction("output"));
        };
        *column = column_after(*column, text);
        match sink {
            Sink::Host(channel) => self.host.write(*channel, text)?,
            Sink::File(file) => file.write_all(text.as_bytes())?,
            Sink::Memory(memory) => memory.push_str(text),
        }
        Ok(())
    }

    fn flush(&mut self, stream: StreamId) -> Result<()> {
        if let Stream::Output { sink: Sink::Host(_), .. } = self.state.streams.open[stream.0] {
            self.host.flush()?;
        }
        Ok(())
    }

    /// Returns the text of a stream in memory. The standard streams stay open.
    fn close_stream(&mut self, stream: StreamId) -> Result<String> {
        let flushed = self.flush(stream);
        let streams = &mut self.state.streams;
        if stream.0 < STANDARD.len() {
            return flushed.map(|()| String::new());
        }
        let closed = std::mem::replace(&mut streams.open[stream.0], Stream::Closed);
        if streams.input == stream {
            streams.input = StreamId(0);
        }
        if streams.output == stream {
            streams.output = StreamId(1);
        }
        while streams.open.pop_if(|last| matches!(last, Stream::Closed)).is_some() {}
        flushed
            .map(|()| if let Stream::Output { sink: Sink::Memory(text), .. } = closed { text } else { String::new() })
    }

    /// An input stream, once what is left of it is `enough` or it has ended.
    pub(super) fn input(&mut self, stream: StreamId, enough: impl Fn(&str) -> bool) -> Result<&mut Input> {
        let Stream::Input(input) = &mut self.state.streams.open[stream.0] else { return Err(wrong_direction("input")) };
        while input.from_host && !enough(input.rest()) {
            let line = self.host.read_line()?;
            self.store.check_interrupt()?;
            let Some(line) = line else { break };
            input.text.push_str(&line);
        }
        Ok(input)
    }
}

fn wrong_direction(wanted: &str) -> Exception {
    let error = Exception::permission(wanted, "stream", crate::syntax::Term::Atom(Atom::NIL));
    error.saying(format!("this stream is not open for {wanted}"))
}

pub fn column_after(column: usize, text: &str) -> usize {
    match text.rsplit_once('\n') {
        Some((_, line)) => line.chars().count(),
        None => column + text.chars().count(),
    }
}
