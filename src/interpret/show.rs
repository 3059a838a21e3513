//! The text of a value.

use super::budget::Budget;
use super::code::Code;
use super::fault::Fault;
use super::integer;
use super::shapes::Tag;
use super::value::{Value, View};
use crate::core::Shape;

pub fn show(code: &Code, value: &Value, budget: &mut Budget) -> Result<String, Fault> {
    show_start(code, value, usize::MAX, budget)
}

/// Stops once it has written more than `limit` bytes.
pub fn show_start(
    code: &Code,
    value: &Value,
    limit: usize,
    budget: &mut Budget,
) -> Result<String, Fault> {
    let mut printer = Printer { code, budget, out: String::new(), tasks: vec![Task::Value(value)] };
    while let Some(task) = printer.tasks.pop().filter(|_| printer.out.len() <= limit) {
        printer.budget.charge(8)?;
        // Growing a string doubles it.
        printer.budget.check_room(2 * printer.out.len())?;
        printer.perform(task)?;
    }
    Ok(printer.out)
}

enum Task<'a> {
    Value(&'a Value),
    /// The remaining fields, and the closing bracket.
    Fields(&'a [Value]),
    /// What follows an item of a list.
    Items(&'a Value),
    /// `Cons` cells that are known not to end as a list does.
    Chain(&'a Value),
    Write(&'static str),
}

struct Printer<'a> {
    code: &'a Code,
    budget: &'a mut Budget,
    out: String,
    tasks: Vec<Task<'a>>,
}

impl<'a> Printer<'a> {
    fn perform(&mut self, task: Task<'a>) -> Result<(), Fault> {
        match task {
            Task::Value(value) => return self.value(value),
            Task::Write(text) => self.out += text,
            Task::Fields([]) => self.out += ")",
            Task::Fields([first, rest @ ..]) => self.open(" ", first, Task::Fields(rest)),
            Task::Items(rest) => match rest.view() {
                View::Cons(head, tail) => self.open(" ", head, Task::Items(tail)),
                View::Text(text) => {
                    self.budget.charge(8 * text.len() as u64)?;
                    self.out.extend(text.chars().map(|c| format!(" {}", u32::from(c))));
                    self.out += "]";
                }
                _ => self.out += "]",
            },
            Task::Chain(rest) => match rest.view() {
                View::Cons(head, tail) => {
                    self.tasks.extend([Task::Write("))"), Task::Chain(tail)]);
                    self.open("(right (pair ", head, Task::Write(" "));
                }
                _ => return self.value(rest),
            },
        }
        Ok(())
    }

    fn open(&mut self, text: &str, first: &'a Value, then: Task<'a>) {
        self.out += text;
        self.tasks.extend([then, Task::Value(first)]);
    }

    fn value(&mut self, value: &'a Value) -> Result<(), Fault> {
        match value {
            Value::Integer(small) => self.out += &small.to_string(),
            Value::Big(big) => {
                integer::pay_for_product(big.0.bits(), big.0.bits(), self.budget)?;
                self.out += &big.0.to_string();
            }
            Value::Real(real) => self.out += &show_real(*real),
            Value::Text(..) => {
                self.budget.charge(value.as_text().len() as u64)?;
                quote(value.as_text(), &mut self.out);
            }
            Value::Built(Tag::CONS, fields) => {
                let mut end = &fields[1];
                while let View::Cons(_, tail) = end.view() {
                    end = tail;
                }
                match end.view() {
                    View::Nil | View::Text(_) => {
                        self.open("[", &fields[0], Task::Items(&fields[1]))
                    }
                    _ => self.tasks.push(Task::Chain(value)),
                }
            }
            Value::Constant(tag) if !self.code.shapes.is_function(*tag) => {
                self.out += name(self.code, *tag)
            }
            Value::Built(tag, fields) if !self.code.shapes.is_function(*tag) => {
                self.out.extend(["(", name(self.code, *tag)]);
                self.tasks.push(Task::Fields(fields));
            }
            _ if self.code.is_process(value) => self.out += "<process>",
            _ => self.out += "<function>",
        }
        Ok(())
    }
}

fn name(code: &Code, tag: Tag) -> &str {
    match (tag, code.shapes.shape(tag)) {
        (_, Shape::Data(constructor)) => &constructor.name,
        (Tag::TRUE, _) => "true",
        (Tag::FALSE, _) => "false",
        (Tag::PAIR, _) => "pair",
        (Tag::LEFT, _) => "left",
        (Tag::RIGHT, _) => "right",
        _ => "[]",
    }
}

fn quote(text: &str, out: &mut String) {
    out.push('"');
    for character in text.chars() {
        match character {
            '\n' => *out += "\\n",
            '\t' => *out += "\\t",
            '\r' => *out += "\\r",
            '\0' => *out += "\\0",
            '\\' | '"' => out.extend(['\\', character]),
            _ => out.push(character),
        }
    }
    out.push('"');
}

/// The shortest digits that read back, laid out as Python does.
pub fn show_real(real: f64) -> String {
    if !real.is_finite() {
        return real.to_string().to_lowercase();
    }
    let shortest = format!("{real:e}");
    let count =
        shortest.bytes().take_while(|&byte| byte != b'e').filter(u8::is_ascii_digit).count();
    // Between two as short and as near, Rust takes the greater and Python the even one.
    let even = Some(format!("{real:.0$e}", count - 1)).filter(|text| text.parse() == Ok(real));
    let text = even.unwrap_or(shortest);
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let sign = if real.is_sign_negative() { "-" } else { "" };
    let digits = mantissa.replace(['-', '.'], "");
    match exponent.parse::<isize>().unwrap_or(0) {
        exponent @ -4..0 => format!("{sign}0.{}{digits}", "0".repeat(exponent.unsigned_abs() - 1)),
        exponent @ 0..16 => {
            let point = exponent as usize + 1;
            let padded = format!("{digits:0<0$}", point + 1);
            format!("{sign}{}.{}", &padded[..point], &padded[point..])
        }
        exponent => format!("{mantissa}e{exponent:+03}"),
    }
}

#[cfg(test)]
mod tests {
    use super::show_real;

    #[test]
    fn reals_are_laid_out_as_in_python() {
        let cases = [
            (1000.0, "1000.0"),
            (-0.0, "-0.0"),
            (0.0001, "0.0001"),
            (0.000015, "1.5e-05"),
            (9999999999999998.0, "9999999999999998.0"),
            (2_f64.powi(50) + 0.25, "1125899906842624.2"),
            (1e16, "1e+16"),
            (5e-324, "5e-324"),
            (f64::NEG_INFINITY, "-inf"),
            (f64::NAN, "nan"),
        ];
        for (real, text) in cases {
            assert_eq!(show_real(real), text);
        }
    }
}
