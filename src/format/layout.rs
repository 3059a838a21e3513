//! From forms to text, through `pretty`'s documents.

use super::style::{SMALL_WIDTH, Style};
use super::tree::{Comment, Form, Sequence};
use crate::stack;
use pretty::{Arena, DocAllocator, DocBuilder, RefDoc};

const WIDTH: usize = 100;
const INDENT: usize = 2;
/// Deeper forms are indented no further, so that the text stays linear in the source.
const MOST_INDENT: usize = 72;
/// Arguments always line up after a head this short.
const SHORT_HEAD: usize = 4;

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

pub fn file(top: &Sequence) -> String {
    let mut text = String::new();
    for form in &top.forms {
        comment_lines(&form.above, &mut text);
        start_line(form.after_blank, &mut text);
        let arena = Arena::new();
        let layout = Layout(&arena);
        let doc = layout.form(form, None) + layout.beside(form);
        doc.render_fmt(WIDTH, &mut text).expect("no document fails, nor does a string");
        text.push('\n');
    }
    comment_lines(&top.last_comments, &mut text);
    text
}

fn comment_lines(comments: &[Comment], text: &mut String) {
    for comment in comments {
        start_line(comment.after_blank, text);
        *text += comment.text;
        text.push('\n');
    }
}

fn start_line(after_blank: bool, text: &mut String) {
    if after_blank && !text.is_empty() {
        text.push('\n');
    }
}

/// What comes before an item, unless a comment calls for a new line.
#[derive(Clone, Copy)]
enum Gap {
    Space,
    /// A new line if the list is broken.
    Line,
    /// A new line if the item does not fit; it is then indented by this much more.
    Soft(usize),
}

/// A list, and the documents of its items. Several layouts may share those.
#[derive(Clone, Copy)]
struct List<'a, 'b> {
    form: &'a Form<'a>,
    docs: &'b [RefDoc<'a>],
    /// Whether it is broken even where it would fit.
    crowded: bool,
}

#[derive(Clone, Copy)]
struct Layout<'a>(&'a Arena<'a>);

impl<'a> Layout<'a> {
    fn form(self, form: &'a Form<'a>, place: Option<(&Form, usize)>) -> Doc<'a> {
        if form.is_atom() {
            return self.text(form.text, form.width.min(WIDTH));
        }
        stack::deep(|| {
            let (style, items) = (Style::of(form, place), form.items());
            if style == Style::Call && ends_in_lambda(form) {
                return self.call_with_lambda(form);
            }
            let docs = self.items(form, items.len());
            self.list(List { form, docs: &docs, crowded: style.is_crowded(form) }, style)
        })
    }

    /// The documents of a list's first `count` items.
    fn items(self, list: &'a Form<'a>, count: usize) -> Vec<RefDoc<'a>> {
        let items = list.items()[..count].iter().enumerate();
        items.map(|(index, item)| self.form(item, Some((list, index))).into_doc()).collect()
    }

    fn list(self, list: List<'a, '_>, style: Style) -> Doc<'a> {
        match style {
            Style::Body(first) => self.with_first_line(list, first, INDENT),
            Style::Call => self.call(list),
            Style::Column => self.with_first_line(list, 1, 1),
            Style::Bindings => self
                .join(list, 1, |index| if index % 2 == 0 { Gap::Line } else { Gap::Soft(INDENT) }),
            Style::Filled => {
                self.join(list, if list.form.is_square() { 1 } else { INDENT }, |_| Gap::Soft(0))
            }
        }
    }

    fn with_first_line(self, list: List<'a, '_>, count: usize, indent: usize) -> Doc<'a> {
        self.join(list, indent, |index| if index < count { Gap::Space } else { Gap::Line })
    }

    fn call(self, list: List<'a, '_>) -> Doc<'a> {
        let items = list.form.items();
        // In `(ap f a b)` the arguments are `a` and `b`.
        let explicit = list.form.keyword() == Some("ap") && items.len() > 2 && items[1].is_atom();
        let (head, arguments) = items.split_at(if explicit { 2 } else { 1 });
        let offset = 1 + spaced_width(head);
        let widest = arguments.iter().map(|argument| argument.width).max().unwrap_or(0);
        let room = if offset <= SHORT_HEAD + 2 { 0 } else { offset + widest + 1 };
        let lined_up = self.with_first_line(list, head.len() + 1, offset);
        let subject =
            usize::from(arguments.first().is_some_and(|first| first.width <= SMALL_WIDTH));
        self.if_room(room, lined_up, self.with_first_line(list, head.len() + subject, INDENT))
    }

    /// A chain of continuations drifts by only one indentation a step:
    ///
    /// ```text
    /// (bind action (fn x
    ///   body))
    /// ```
    fn call_with_lambda(self, form: &'a Form<'a>) -> Doc<'a> {
        let (lambda, before) = form.items().split_last().expect("it ends in a lambda");
        let (inner, head) = (self.items(lambda, lambda.items().len()), lambda.items().len() - 1);
        let mut docs = self.items(form, before.len());
        let spaced = |docs: &[RefDoc<'a>]| self.0.intersperse(docs.iter().copied(), " ");
        let first_line = self.0.text("(") + spaced(&docs) + " (" + spaced(&inner[..head]);
        let hugging =
            self.indented(INDENT, first_line + self.0.line() + inner[head] + "))").group();
        let whole = List { form: lambda, docs: &inner, crowded: false };
        docs.push(self.list(whole, Style::Body(head)).into_doc());
        let room = 1 + spaced_width(before) + spaced_width(&lambda.items()[..head]);
        self.if_room(room, hugging, self.call(List { form, docs: &docs, crowded: false }))
    }

    /// The brackets, the items and the comments among them. `gap` is asked of each later item.
    fn join(self, list: List<'a, '_>, indent: usize, gap: impl Fn(usize) -> Gap) -> Doc<'a> {
        let (open, close) = if list.form.is_square() { ("[", "]") } else { ("(", ")") };
        let mut doc = self.0.text(open);
        // Whether the line so far holds more than the bracket, and whether it ends in a comment.
        let (mut started, mut ended) = (false, false);
        for (index, (item, &item_doc)) in list.form.items().iter().zip(list.docs).enumerate() {
            doc += self.comments(&item.above, started);
            let item_doc = DocBuilder(self.0, item_doc.into());
            let new_line = self.new_line(item.after_blank);
            doc += match gap(index) {
                _ if ended || !item.above.is_empty() => new_line + item_doc,
                _ if !started => item_doc,
                Gap::Space => self.0.space() + item_doc,
                Gap::Line if list.crowded => new_line + item_doc,
                Gap::Line => new_line.flat_alt(" ") + item_doc,
                Gap::Soft(more) => (self.0.line() + item_doc).nest(more as isize).group(),
            };
            doc += self.beside(item);
            (started, ended) = (true, item.beside.is_some());
        }
        doc += self.comments(list.form.last_comments(), started);
        if ended || !list.form.last_comments().is_empty() {
            doc += self.0.hardline();
        }
        self.indented(indent, doc + close).group()
    }

    /// Each on a line of its own, but for one that comes straight after a bracket.
    fn comments(self, comments: &'a [Comment<'a>], started: bool) -> Doc<'a> {
        self.0.concat(comments.iter().enumerate().map(|(index, comment)| {
            let start = (started || index > 0).then(|| self.new_line(comment.after_blank));
            self.0.nil() + start + self.text(comment.text, 0)
        }))
    }

    /// A comment takes no width, or a long one would break the code before it.
    fn beside(self, form: &'a Form<'a>) -> Doc<'a> {
        self.0.concat(
            form.beside.into_iter().flat_map(|text| [self.text(" ", 0), self.text(text, 0)]),
        )
    }

    fn text(self, text: &'a str, width: usize) -> Doc<'a> {
        DocBuilder(
            self.0,
            pretty::Doc::RenderLen(width, self.0.alloc(pretty::Doc::BorrowedText(text))).into(),
        )
    }

    /// A line is indented as what follows it is, so the blank one gets no spaces.
    fn new_line(self, after_blank: bool) -> Doc<'a> {
        let line = self.0.hardline();
        if after_blank { (line.clone() + line).nest(-isize::MAX) } else { line }
    }

    /// Lines inside `doc` start this far right of where it does.
    fn indented(self, offset: usize, doc: Doc<'a>) -> Doc<'a> {
        let (arena, doc) = (self.0, doc.into_doc());
        arena.column(move |column| {
            let wanted = (column + offset).min(MOST_INDENT) as isize;
            let nest = move |now| DocBuilder(arena, doc.into()).nest(wanted - now as isize);
            arena.nesting(move |now| nest(now).into_doc()).into_doc()
        })
    }

    /// The first if the line has this many columns left.
    fn if_room(self, columns: usize, first: Doc<'a>, second: Doc<'a>) -> Doc<'a> {
        let (first, second) = (first.into_doc(), second.into_doc());
        self.0.column(move |column| if column + columns <= WIDTH { first } else { second })
    }
}

/// With a space after each.
fn spaced_width(forms: &[Form]) -> usize {
    forms.iter().map(|form| form.width + 1).sum()
}

/// Whether its last argument, and only that, is a lambda, with no comment at either's top level.
fn ends_in_lambda(call: &Form) -> bool {
    let is_lambda = |form: &Form| form.keyword() == Some("fn") && form.items().len() > 2;
    let [before @ .., last] = call.items() else { return false };
    is_lambda(last) && !before.iter().any(is_lambda) && !call.has_comments() && !last.has_comments()
}
