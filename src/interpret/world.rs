//! The primitives that touch the outside world. A macro never gets here.

use super::budget::Budget;
use super::code::Code;
use super::fault::Fault;
use super::show::show;
use super::value::Value;
use crate::core::Primitive;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, IsTerminal, Read, Stdin, Stdout, Write};
use std::time::Instant;

/// The bytes after which `read-text` looks for a place to stop.
const PIECE: usize = 4096;

pub struct World {
    input: BufReader<Stdin>,
    output: BufWriter<Stdout>,
    /// On a terminal, each line shows at once.
    by_line: bool,
    /// Whether the output so far ends in the middle of a line.
    pub line_open: bool,
    arguments: Vec<String>,
    start: Instant,
}

impl World {
    pub fn new(arguments: Vec<String>) -> World {
        // A closed pipe is then a failed write, and ends the program as it does a compiled one.
        #[cfg(unix)]
        // SAFETY: this disposition runs no code.
        unsafe {
            libc::signal(libc::SIGPIPE, libc::SIG_IGN)
        };
        World {
            input: BufReader::new(io::stdin()),
            output: BufWriter::new(io::stdout()),
            by_line: io::stdout().is_terminal(),
            line_open: false,
            arguments,
            start: Instant::now(),
        }
    }

    pub fn perform(
        &mut self,
        primitive: Primitive,
        operands: &[Value],
        code: &Code,
        budget: &mut Budget,
    ) -> Result<Value, Fault> {
        use Primitive::*;
        let text = |index: usize| operands[index].as_text();
        match primitive {
            Print | PrintText | PrintInteger => self.write(&plain(code, &operands[0], budget)?)?,
            PrintNewline => self.write("\n")?,
            PrintErrorLine => self.write_error_line(&plain(code, &operands[0], budget)?)?,
            ReadLine => return Ok(self.read_line(budget)?.map_or(Value::FALSE, Value::text)),
            ReadText => return Ok(self.read_text(budget)?.map_or(Value::FALSE, Value::text)),
            Exit => {
                let status = &*operands[0].as_integer() & BigInt::from(u8::MAX);
                return Err(Fault::Exit(status.to_u8().unwrap_or_default()));
            }
            Arguments => return Ok(Value::list(self.arguments.iter().map(|a| Value::text(&**a)))),
            ReadFile => return Ok(outcome(text(0), read_file(text(0), budget)?)),
            WriteFile => {
                // The path may lead to standard output.
                self.flush()?;
                return Ok(outcome(text(0), fs::write(text(0), text(1)).map(|()| Value::UNIT)));
            }
            ListDir => return Ok(outcome(text(0), list_dir(text(0)))),
            Clock => return Ok(Value::Real(self.start.elapsed().as_secs_f64())),
            _ => unreachable!("{primitive:?} does not touch the world"),
        }
        Ok(Value::UNIT)
    }

    pub fn write(&mut self, text: &str) -> Result<(), Fault> {
        self.line_open = text.bytes().last().map_or(self.line_open, |last| last != b'\n');
        self.output.write_all(text.as_bytes()).map_err(failed_write)?;
        if self.by_line && text.contains('\n') { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Result<(), Fault> {
        self.output.flush().map_err(failed_write)
    }

    fn write_error_line(&mut self, text: &str) -> Result<(), Fault> {
        self.flush()?;
        io::stderr().write_all(format!("{text}\n").as_bytes()).map_err(failed_write)
    }

    pub fn read_line(&mut self, budget: &mut Budget) -> Result<Option<String>, Fault> {
        let mut line = Vec::new();
        self.read_into(&mut line, usize::MAX, budget)?;
        if line.is_empty() {
            return Ok(None);
        }
        if line.pop_if(|last| *last == b'\n').is_some() {
            line.pop_if(|last| *last == b'\r');
        }
        Ok(Some(decode(line)))
    }

    fn read_text(&mut self, budget: &Budget) -> Result<Option<String>, Fault> {
        let mut piece = Vec::new();
        for most in PIECE.. {
            self.read_into(&mut piece, most, budget)?;
            if piece.len() < most || !ends_inside_code_point(&piece) {
                break;
            }
        }
        Ok((!piece.is_empty()).then(|| decode(piece)))
    }

    /// Reads until there is a newline or `most` bytes, or the input ends.
    fn read_into(&mut self, line: &mut Vec<u8>, most: usize, budget: &Budget) -> Result<(), Fault> {
        while line.last() != Some(&b'\n') && line.len() < most {
            let bytes = self.waiting_input(budget)?;
            let bytes = &bytes[..bytes.len().min(most - line.len())];
            let end = bytes.iter().position(|&byte| byte == b'\n').map_or(bytes.len(), |at| at + 1);
            if end == 0 {
                break;
            }
            budget.check_room(4 * (line.len() + end))?;
            line.extend_from_slice(&bytes[..end]);
            self.input.consume(end);
        }
        Ok(())
    }

    /// Empty at the end of the input.
    fn waiting_input(&mut self, budget: &Budget) -> Result<&[u8], Fault> {
        while self.input.buffer().is_empty() {
            // Whoever is to answer must have seen the question.
            self.flush()?;
            budget.check_interruption()?;
            match self.input.fill_buf() {
                Ok(_) => break,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => {
                    return Err(Fault::error(format!("cannot read input: {}", reason(&error))));
                }
            }
        }
        Ok(self.input.buffer())
    }
}

/// A text as it is, and anything else as `show` has it.
fn plain<'a>(code: &Code, value: &'a Value, budget: &mut Budget) -> Result<Cow<'a, str>, Fault> {
    match value {
        Value::Text(..) => Ok(value.as_text().into()),
        _ => show(code, value, budget).map(Cow::Owned),
    }
}

fn ends_inside_code_point(bytes: &[u8]) -> bool {
    let mut last = bytes.iter().rev().take(3).zip(1..);
    let start = last.find(|(byte, _)| byte.leading_ones() != 1);
    start.is_some_and(|(byte, read)| byte.leading_ones().min(4) > read)
}

fn decode(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap_or_else(|bad| String::from_utf8_lossy(bad.as_bytes()).into())
}

/// A file may be endless, so its size is checked as it is read.
fn read_file(path: &str, budget: &mut Budget) -> Result<io::Result<Value>, Fault> {
    let (mut bytes, mut file) = match File::open(path) {
        Ok(file) => (Vec::new(), file),
        Err(error) => return Ok(Err(error)),
    };
    loop {
        budget.check_room(3 * bytes.len())?;
        match (&mut file).take(1 << 20).read_to_end(&mut bytes) {
            Ok(0) => return Ok(Ok(Value::text(decode(bytes)))),
            Ok(_) => budget.check_interruption()?,
            Err(error) => return Ok(Err(error)),
        }
    }
}

fn list_dir(path: &str) -> io::Result<Value> {
    let name = |entry: io::Result<fs::DirEntry>| Ok(entry?.file_name().to_string_lossy().into());
    let mut names = fs::read_dir(path)?.map(name).collect::<io::Result<Vec<String>>>()?;
    names.sort();
    Ok(Value::list(names.into_iter().map(Value::text)))
}

fn outcome(path: &str, result: io::Result<Value>) -> Value {
    match result {
        Ok(value) => Value::right(value),
        Err(error) => Value::left(Value::text(format!("{path}: {}", reason(&error)))),
    }
}

/// What C's `strerror` says.
fn reason(error: &io::Error) -> String {
    if error.kind() == io::ErrorKind::InvalidInput {
        return "Invalid argument".to_owned();
    }
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}

fn failed_write(error: io::Error) -> Fault {
    match error.kind() {
        io::ErrorKind::BrokenPipe => Fault::ClosedPipe,
        _ => Fault::error(format!("cannot write to standard output: {}", reason(&error))),
    }
}
