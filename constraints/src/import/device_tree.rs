//! Parses device-tree source, leniently: fragments and unresolved includes are the usual input.

use crate::error::Result;
use crate::input::{limits, text::TextFile};
use std::collections::HashMap;

#[derive(Default)]
pub(super) struct Tree<'a> {
    /// The first node stands for the file itself.
    pub nodes: Vec<Node<'a>>,
    /// The tokens that each `#define` stands for.
    pub macros: HashMap<&'a str, Vec<&'a str>>,
    /// Nodes by `&label`, and by their parent and name, so that a node can be opened again.
    labels: HashMap<&'a str, usize>,
    children: HashMap<(usize, &'a str), usize>,
}

#[derive(Default)]
pub(super) struct Node<'a> {
    pub name: &'a str,
    pub labels: Vec<&'a str>,
    pub parent: usize,
    pub is_deleted: bool,
    /// By name in lower case, with `-` for `_`.
    pub properties: HashMap<String, Property<'a>>,
}

pub(super) struct Property<'a> {
    pub name: &'a str,
    pub value: Vec<&'a str>,
}

pub(super) fn parse(file: &TextFile) -> Result<Tree<'_>> {
    let mut tree = Tree { nodes: vec![Node::default()], ..Tree::default() };
    let tokens = tokens(&file.text, &mut tree.macros);
    let mut open = vec![0];
    for statement in tokens.split_inclusive(|token| matches!(*token, "{" | "}" | ";")) {
        let current = open.last().copied().unwrap_or(0);
        let Some((&end, words)) = statement.split_last() else { continue };
        if end == "{" {
            if open.len() > limits::NESTING {
                let problem = format!("nodes nest deeper than the limit of {}", limits::NESTING);
                return Err(file.error_at(file.span_of(end), problem));
            }
            open.push(tree.open(current, words));
        } else {
            tree.apply(file, current, if matches!(end, "}" | ";") { words } else { statement })?;
            // A fragment may close nodes that it never opened.
            if end == "}" && open.len() > 1 {
                open.pop();
            }
        }
    }
    Ok(tree)
}

impl<'a> Tree<'a> {
    pub fn labelled(&self, label: &str) -> Option<usize> {
        self.labels.get(label).copied()
    }

    /// The node that `words`, as in `label: name {` or `&label {`, open.
    fn open(&mut self, parent: usize, words: &[&'a str]) -> usize {
        let name = words.last().copied().unwrap_or("");
        let referred = words.ends_with(&["&", name]).then(|| self.labelled(name)).flatten();
        let known = referred.or(self.children.get(&(parent, name)).copied());
        let index = known.filter(|&index| !self.nodes[index].is_deleted).unwrap_or_else(|| {
            self.nodes.push(Node { name, parent, ..Node::default() });
            self.children.insert((parent, name), self.nodes.len() - 1);
            self.nodes.len() - 1
        });
        for pair in words.windows(2).filter(|pair| pair[1] == ":") {
            self.nodes[index].labels.push(pair[0]);
            self.labels.insert(pair[0], index);
        }
        index
    }

    fn apply(&mut self, file: &TextFile, node: usize, words: &[&'a str]) -> Result<()> {
        let key = |name: &str| name.to_lowercase().replace('_', "-");
        match words {
            ["/", "delete-property", "/", name] => {
                drop(self.nodes[node].properties.remove(&key(name)))
            }
            ["/", "delete-node", "/", .., name] => {
                if let Some(index) =
                    self.children.get(&(node, name)).copied().or(self.labelled(name))
                {
                    self.nodes[index].is_deleted = true;
                }
            }
            _ => {
                let mut sides = words.splitn(3, |word| *word == "=");
                let (name, value) =
                    (sides.next().and_then(<[_]>::last), sides.next().unwrap_or(&[]));
                if let (Some(_), Some(next)) = (sides.next(), value.last())
                    && value.contains(&">")
                {
                    return Err(
                        file.error_at(file.span_of(next), "a `;` is missing before this property")
                    );
                }
                if let Some(&name) = name {
                    self.nodes[node]
                        .properties
                        .insert(key(name), Property { name, value: value.to_vec() });
                }
            }
        }
        Ok(())
    }
}

/// Splits `text` into words, strings and punctuation, and takes `#define`s aside.
fn tokens<'a>(text: &'a str, macros: &mut HashMap<&'a str, Vec<&'a str>>) -> Vec<&'a str> {
    const DIRECTIVES: [&str; 10] =
        ["include", "define", "undef", "if", "ifdef", "ifndef", "elif", "else", "endif", "error"];
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    let mut is_in_value = false;
    while !rest.is_empty() {
        let mut length = token_length(rest, is_in_value);
        let token = &rest[..length];
        if token.strip_prefix('#').is_some_and(|word| DIRECTIVES.contains(&word)) {
            let line_length = rest.find('\n').unwrap_or(rest.len());
            if let ("#define", [name, value @ ..]) =
                (token, &value_tokens(&rest[length..line_length])[..])
            {
                macros.insert(name, value.to_vec());
            }
            length = line_length;
        } else if !is_comment(token) {
            is_in_value = (is_in_value || token == "=") && !matches!(token, ";" | "{" | "}");
            tokens.push(token);
        }
        rest = rest[length..].trim_start();
    }
    tokens
}

fn value_tokens(line: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    let mut rest = line.trim_start();
    while !rest.is_empty() {
        let (token, after) = rest.split_at(token_length(rest, true));
        tokens.extend((!is_comment(token)).then_some(token));
        rest = after.trim_start();
    }
    tokens
}

fn is_comment(token: &str) -> bool {
    token.starts_with("/*") || token.starts_with("//")
}

/// In a name `-`, `+` and `,` are letters; in a value they are operators.
fn token_length(text: &str, is_in_value: bool) -> usize {
    let through = |skip: usize, end: &str| {
        text[skip..].find(end).map_or(text.len(), |at| skip + at + end.len())
    };
    let is_letter =
        |c: char| c.is_alphanumeric() || "_.@#".contains(c) || (!is_in_value && "-+,?".contains(c));
    match text.as_bytes() {
        [b'/', b'*', ..] => through(2, "*/"),
        [b'/', b'/', ..] => through(2, "\n"),
        [b'&', b'{', ..] => through(2, "}"),
        [b'"', ..] => {
            let mut is_escaped = true;
            let end = text.find(|c: char| {
                let ends = c == '\n' || (c == '"' && !is_escaped);
                is_escaped = c == '\\' && !is_escaped;
                ends
            });
            end.map_or(text.len(), |at| at + 1)
        }
        [b'<', b'<', ..] | [b'>', b'>', ..] => 2,
        _ => match text.find(|c: char| !is_letter(c)) {
            Some(0) => text.chars().next().map_or(1, char::len_utf8),
            end => end.unwrap_or(text.len()),
        },
    }
}
