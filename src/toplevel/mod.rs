//! The command line and the prompt. This is the only layer that touches the terminal.

mod console;
mod diagnostic;
mod dialogue;
mod keyboard;
mod layout;
mod pipe;

use std::io::IsTerminal;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use clap::Parser;

use crate::engine::{Engine, Exception, Host};
use console::Console;
use dialogue::Dialogue;

const FAILED: i32 = 1;
const FAULT: i32 = 2;

/// A finite-domain constraint solver whose global constraints are graph descriptions.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    /// Programs and constraint descriptions to load first
    #[arg(value_name = "FILE")]
    files: Vec<String>,
    /// Run GOAL once and leave: with status 0 if it held, 1 if it failed, 2 on an error
    #[arg(short, long, allow_hyphen_values = true)]
    goal: Option<String>,
}

/// Does what the program's arguments ask, and gives its exit status.
pub fn run_command_line() -> ExitCode {
    let arguments = Arguments::parse();
    let mut console = Console::default();
    let interrupt = Arc::new(AtomicBool::new(false));
    let mut engine = Engine::new(Box::new(console.clone()), Arc::clone(&interrupt));
    let status = match &arguments.goal {
        Some(goal) => run_goal(&mut engine, &mut console, &arguments.files, goal),
        None => converse(&mut engine, &mut console, &arguments.files, interrupt),
    };
    let status = status.unwrap_or_else(|exception| match exception {
        Exception::Exit(status) => status,
        _ => {
            console.report(exception.diagnostic());
            FAULT
        }
    });
    _ = console.flush();
    ExitCode::from(status as u8)
}

fn load(engine: &mut Engine, console: &mut Console, files: &[String]) -> Result<(), Exception> {
    files.iter().try_for_each(|file| console.survive(engine.consult(file)))
}

fn run_goal(engine: &mut Engine, console: &mut Console, files: &[String], goal: &str) -> Result<i32, Exception> {
    load(engine, console, files)?;
    let held = match engine.query(goal) {
        Ok(mut query) => query.next_solution()?,
        Err(diagnostic) => {
            console.report(diagnostic);
            false
        }
    };
    Ok(match (console.has_reported_error(), held) {
        (true, _) => FAULT,
        (_, true) => 0,
        (_, false) => FAILED,
    })
}

fn converse(
    engine: &mut Engine,
    console: &mut Console,
    files: &[String],
    interrupt: Arc<AtomicBool>,
) -> Result<i32, Exception> {
    let on_terminal = std::io::stdin().is_terminal() && std::io::stdout().is_terminal();
    let user: Box<dyn dialogue::User> = match on_terminal {
        true => Box::new(keyboard::Keyboard::new(console.clone())?),
        false => Box::new(pipe::Pipe::new(console.clone())),
    };
    let flag = Arc::clone(&interrupt);
    // Without a handler Ctrl-C ends the program, which is no reason to refuse to start.
    _ = ctrlc::set_handler(move || flag.store(true, Ordering::Relaxed));
    load(engine, console, files)?;
    Dialogue::new(console.clone(), user, interrupt).run(engine).map(|()| 0)
}
