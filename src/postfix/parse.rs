//! Builds statements from tokens. After an error it starts again at the next statement.

use super::token::{Token, WORDS, tokens};
use crate::core::Name;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, NESTING_LIMIT, SourceFile, Span};
use crate::stack;
use num_bigint::BigInt;

pub struct Statement {
    /// The name that is assigned, and where it stands.
    pub target: Option<(Name, Span)>,
    /// `None` after a syntax error.
    pub value: Option<Expression>,
    /// With the `;`.
    pub span: Span,
}

/// Items that together must leave one value.
pub struct Expression {
    pub items: Vec<(Item, Span)>,
    /// Of the items; if there are none, of the token that follows.
    pub span: Span,
}

pub enum Item {
    Number(BigInt),
    Name(Name),
    Lambda(Lambda),
    /// The condition, and the arms for above zero and for not.
    Branch(Box<[Expression; 3]>),
}

pub struct Lambda {
    pub parameters: Vec<Name>,
    pub body: Expression,
}

/// program = statement*
pub fn parse(file: &SourceFile, id: FileId, errors: &mut Vec<Diagnostic>) -> Vec<Statement> {
    let tokens = tokens(file, id, errors);
    let mut parser = Parser { file, tokens, next: 0, depth: 0 };
    let mut statements = Vec::new();
    while *parser.peek() != Token::End {
        statements.push(parser.statement(errors));
    }
    statements
}

struct Parser<'a> {
    file: &'a SourceFile,
    tokens: Vec<(Token, Span)>,
    next: usize,
    depth: usize,
}

/// An error of `None` has been reported already.
type Parsed<T> = Result<T, Option<Box<Diagnostic>>>;

fn fail<T>(error: Diagnostic) -> Parsed<T> {
    Err(Some(Box::new(error)))
}

impl Parser<'_> {
    fn peek(&self) -> &Token {
        &self.tokens[self.next].0
    }

    fn span(&self) -> Span {
        self.tokens[self.next].1
    }

    fn previous(&self) -> Span {
        self.tokens[self.next.saturating_sub(1)].1
    }

    fn accept(&mut self, token: Token) -> bool {
        let found = *self.peek() == token;
        self.next += usize::from(found);
        found
    }

    fn at_assignment(&self) -> Option<(Name, Span)> {
        match &self.tokens[self.next..] {
            [(Token::Name(name), span), (Token::Assign, _), ..] => Some((name.clone(), *span)),
            _ => None,
        }
    }

    fn at_statement_end(&self) -> bool {
        matches!(self.peek(), Token::Semicolon | Token::End) || self.at_assignment().is_some()
    }

    /// statement = (NAME ":=")? expression ";"
    fn statement(&mut self, errors: &mut Vec<Diagnostic>) -> Statement {
        let (first, start) = (self.next, self.span());
        let target = self.at_assignment().inspect(|_| self.next += 2);
        self.depth = 0;
        let value = self.expression().and_then(|value| self.semicolon().map(|()| value));
        let value = value.map_err(|error| {
            while !self.at_statement_end() {
                self.next += 1;
            }
            errors.extend(error.map(|error| self.with_glued_word(*error, first)));
            self.accept(Token::Semicolon);
        });
        Statement { target, value: value.ok(), span: start.to(self.previous()) }
    }

    /// A missing space is the likeliest cause of an error in a statement that seems to lack one.
    fn with_glued_word(&self, error: Diagnostic, first: usize) -> Diagnostic {
        let hint = self.tokens[first..self.next].iter().find_map(|(token, _)| match token {
            Token::Name(name) => glued_word_hint(name),
            _ => None,
        });
        Diagnostic { hint: hint.or(error.hint), ..error }
    }

    fn semicolon(&mut self) -> Parsed<()> {
        if self.accept(Token::Semicolon) {
            return Ok(());
        }
        if self.at_statement_end() {
            let end = Span { start: self.previous().end, ..self.previous() };
            return fail(Diagnostic::error(end, "this statement lacks its `;`"));
        }
        self.stray()
    }

    fn stray<T>(&self) -> Parsed<T> {
        let word = &self.file.text[self.file.range(self.span())];
        let error = |message: String| Diagnostic::error(self.span(), message);
        let after_number =
            self.next > 0 && matches!(self.tokens[self.next - 1].0, Token::Number(_));
        fail(match self.peek() {
            Token::Unreadable => return Err(None),
            Token::Close => error("this `)` closes nothing".into()),
            Token::Dot if after_number => {
                error("unexpected `.`".into()).with_hint("the only numbers are integers")
            }
            Token::Dot => error("unexpected `.`".into()).with_hint(LAMBDA_FORM),
            Token::Assign => error("`:=` must follow one name at the start of a statement".into()),
            _ => error(format!("this `{word}` belongs to no branch")).with_hint(BRANCH_FORM),
        })
    }

    /// expression = item*
    fn expression(&mut self) -> Parsed<Expression> {
        let (first, start) = (self.next, self.span());
        let mut items = Vec::new();
        self.items(&mut items)?;
        let span = if self.next == first { start } else { start.to(self.previous()) };
        Ok(Expression { items, span })
    }

    /// item = NUMBER | NAME | branch | lambda | "(" item* ")"
    fn items(&mut self, items: &mut Vec<(Item, Span)>) -> Parsed<()> {
        while self.at_assignment().is_none() {
            let start = self.span();
            let item = match self.peek().clone() {
                Token::Number(number) => self.word(Item::Number(number)),
                Token::Name(name) => self.word(Item::Name(name)),
                Token::If => self.nested(Self::branch)?,
                Token::Lambda => self.nested(Self::lambda)?,
                Token::Open => match self.nested(|parser| parser.parenthesised(items))? {
                    Some(lambda) => lambda,
                    None => continue,
                },
                _ => break,
            };
            items.push((item, start.to(self.previous())));
        }
        Ok(())
    }

    fn word(&mut self, item: Item) -> Item {
        self.next += 1;
        item
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == NESTING_LIMIT {
            let message = "brackets and branches are nested deeper than the limit of 10,000";
            return fail(Diagnostic::error(self.span(), message));
        }
        self.depth += 1;
        let parsed = stack::deep(|| parse(self));
        self.depth -= 1;
        parsed
    }

    /// Gives the lambda that the parentheses hold. Around other items, they change nothing.
    fn parenthesised(&mut self, items: &mut Vec<(Item, Span)>) -> Parsed<Option<Item>> {
        let open = self.span();
        self.next += 1;
        let lambda = match self.peek() {
            Token::Lambda => Some(self.lambda()?),
            _ => self.items(items).map(|()| None)?,
        };
        if self.accept(Token::Close) {
            Ok(lambda)
        } else if matches!(self.peek(), Token::Unreadable | Token::Dot | Token::Assign) {
            self.stray()
        } else {
            let error = Diagnostic::error(open, "this `(` is never closed");
            fail(error.with_related(self.span(), "expected `)` before this"))
        }
    }

    /// lambda = ("λ" NAME ".")+ expression
    fn lambda(&mut self) -> Parsed<Item> {
        let mut parameters = Vec::new();
        while self.accept(Token::Lambda) {
            let Token::Name(name) = self.peek().clone() else {
                return self.expected("a parameter's name after `λ`");
            };
            self.next += 1;
            if !self.accept(Token::Dot) {
                return self.expected(&format!("`.` after the parameter `{name}`"));
            }
            parameters.push(name);
        }
        Ok(Item::Lambda(Lambda { parameters, body: self.expression()? }))
    }

    fn expected<T>(&self, what: &str) -> Parsed<T> {
        if *self.peek() == Token::Unreadable {
            return Err(None);
        }
        fail(Diagnostic::error(self.span(), format!("expected {what}")).with_hint(LAMBDA_FORM))
    }

    /// branch = "?" expression "->" expression "!" expression ":"
    fn branch(&mut self) -> Parsed<Item> {
        let start = self.span();
        self.next += 1;
        let condition = self.part(start, Token::Then, "->")?;
        let then = self.part(start, Token::Else, "!")?;
        Ok(Item::Branch(Box::new([condition, then, self.part(start, Token::EndIf, ":")?])))
    }

    fn part(&mut self, branch: Span, end: Token, spelling: &str) -> Parsed<Expression> {
        let part = self.expression()?;
        if self.accept(end) {
            Ok(part)
        } else if matches!(self.peek(), Token::Unreadable | Token::Dot | Token::Assign) {
            self.stray()
        } else {
            let error = Diagnostic::error(branch, format!("this branch lacks its `{spelling}`"));
            let place = format!("expected `{spelling}` before this");
            fail(error.with_related(self.span(), place).with_hint(BRANCH_FORM))
        }
    }
}

const LAMBDA_FORM: &str = "a function of two parameters is written `λ a . λ b . body`";
const BRANCH_FORM: &str = "a branch is written `? condition -> then ! otherwise :`";

/// For a name such as `x:=1`, that was probably meant as several tokens.
pub fn glued_word_hint(name: &str) -> Option<String> {
    let glued = |word: &str| match word {
        "?" => name.starts_with(word),
        "!" => name.contains(word) && name != "!=",
        _ => name.contains(word),
    };
    let (word, _) = WORDS.iter().find(|(word, _)| glued(word))?;
    Some(format!("`{name}` is read as one name; put spaces around `{word}`"))
}
