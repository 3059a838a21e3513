//! The little of Markdown that checking a page needs.

/// A fenced block.
pub struct Block {
    /// Of its opening fence.
    pub line: usize,
    pub kind: String,
    /// What follows the kind on the fence.
    pub words: Vec<String>,
    pub text: String,
}

impl Block {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.words.iter().find_map(|word| word.strip_prefix(name)?.strip_prefix('='))
    }

    pub fn flags(&self) -> impl Iterator<Item = &String> {
        self.words.iter().filter(|word| !word.starts_with("file="))
    }

    /// Each command of a shell session, with what it prints.
    pub fn commands(&self) -> Vec<(String, String)> {
        let mut steps: Vec<(String, String)> = Vec::new();
        for line in self.text.lines() {
            match (line.strip_prefix("$ "), steps.last_mut()) {
                (_, Some((command, _))) if command.ends_with('\\') => {
                    *command += &format!("\n{line}")
                }
                (Some(command), _) => steps.push((command.into(), String::new())),
                (None, Some((_, output))) => *output += &format!("{line}\n"),
                (None, None) => panic!("a console block starts with `$ `"),
            }
        }
        steps
    }
}

pub fn blocks(page: &str) -> Vec<Block> {
    split(page).0
}

/// The blocks, and the lines outside them.
fn split(page: &str) -> (Vec<Block>, Vec<&str>) {
    let (mut blocks, mut prose) = (Vec::new(), Vec::new());
    let mut lines = page.lines().zip(1..);
    while let Some((opening, line)) = lines.next() {
        let (margin, rest) = opening.split_at(opening.len() - opening.trim_start().len());
        let (fence, info) = rest.split_at(rest.len() - rest.trim_start_matches('`').len());
        if fence.len() < 3 || info.contains('`') {
            prose.push(opening);
            continue;
        }
        let body = lines.by_ref().map(|(text, _)| text).take_while(|text| text.trim() != fence);
        let text = body.map(|text| format!("{}\n", text.strip_prefix(margin).unwrap_or(text)));
        let mut words = info.split_whitespace().map(String::from);
        let kind = words.next().unwrap_or_default();
        blocks.push(Block { line, kind, words: words.collect(), text: text.collect() });
    }
    (blocks, prose)
}

/// The targets of the links that stay inside the checkout.
pub fn local_links(page: &str) -> Vec<String> {
    let outside_code = split(page).1.into_iter().flat_map(|line| line.split('`').step_by(2));
    let links = outside_code.flat_map(|text| text.split("](").skip(1));
    let targets = links.filter_map(|link| Some(link.split_once(')')?.0));
    targets.filter(|target| !target.contains("://")).map(String::from).collect()
}

/// The headings, as links name them.
pub fn anchors(page: &str) -> Vec<String> {
    let headings = split(page).1.into_iter().filter(|line| line.starts_with('#'));
    let anchor = |heading: &str| {
        let title = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        title.chars().filter(|&c| c.is_alphanumeric() || "-_".contains(c)).collect()
    };
    headings.map(anchor).collect()
}
