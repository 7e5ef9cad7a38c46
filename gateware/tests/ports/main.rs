//! Every public port of a block has a comment that says what it means and when it is valid.

mod implied;

use regex::Regex;
use std::fs;
use std::path::{Path, PathBuf};

/// The ports in `source`, each with whether a doc comment stands above it.
fn ports(source: &str) -> Vec<(String, bool)> {
    let opens_ports =
        Regex::new(r"^\s*(#\[derive\(Logic(Block|Interface)|bundle! |port_list! )").unwrap();
    let field = Regex::new(r"^\s+(pub )?(\w+): .*,$").unwrap();
    let (mut found, mut opener, mut above) = (Vec::new(), None, "");
    for line in source.lines() {
        if opens_ports.is_match(line) {
            opener = Some(line);
        } else if line == "}" {
            opener = None;
        } else if let (Some(opener), Some(field)) = (opener, field.captures(line))
            && (field.get(1).is_some() || opener.starts_with("bundle!"))
        {
            found.push((field[2].to_owned(), above.trim_start().starts_with("/// ")));
        }
        above = line;
    }
    found
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}

#[test]
fn every_public_port_has_a_comment() {
    let (mut count, mut bare) = (0, Vec::new());
    for file in files_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src")) {
        for (name, has_comment) in ports(&fs::read_to_string(&file).unwrap()) {
            count += 1;
            bare.extend((!has_comment).then(|| format!("{}: {name}", file.display())));
        }
    }
    assert!(count > 500, "only {count} ports were found");
    assert!(bare.is_empty(), "these ports have no comment:\n{}", bare.join("\n"));
}

#[test]
fn a_port_with_no_comment_is_found_in_each_kind_of_declaration() {
    let source = "\
#[derive(LogicBlock, Default)]
pub struct Block {
    /// Known.
    pub first: Signal<In, Bit>,
    pub second: StreamIn<8>,
    state: DFF<Bit>,
}
pub struct Plain {
    pub number: u32,
}
bundle! {
    Out(\"Out\") -> In(\"In\") {
        third: Bit,
    }
}
port_list! {
    shared {
        // Not a doc comment.
        pub fourth: Signal<In, Bit>,
    }
}";
    let expected = [("first", true), ("second", false), ("third", false), ("fourth", false)];
    assert_eq!(ports(source), expected.map(|(name, has_comment)| (name.to_owned(), has_comment)));
}
