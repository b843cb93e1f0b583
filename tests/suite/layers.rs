//! Holds the rules of `docs/architecture.md`: a module uses only modules in the layers below it, the parts of a module
//! do not use each other in a circle, and no two types share a name.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// From the bottom up. Modules in one layer do not use each other.
const LAYERS: &[&[&str]] = &[
    &["units", "text", "spawn"],
    &["raster", "os"],
    &["font", "barcode"],
    &["input"],
    &["profile"],
    &["paper"],
    &["device"],
    &["lang"],
    &["printer"],
    &["catalog"],
    &["export"],
    &["job", "lesson"],
    &["store"],
    &["engine"],
    &["link"],
    &["http"],
    &["station"],
    &["library", "gui"],
    &["cli"],
];

fn layer_of(module: &str) -> usize {
    let layer = LAYERS.iter().position(|layer| layer.contains(&module));
    layer.unwrap_or_else(|| panic!("`{module}` has no layer; give it one in {}", file!()))
}

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(rust_files(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    files
}

/// A path from the crate's root, such as `["lang", "escpos", "Command"]`.
type ItemPath = Vec<String>;

/// The code of each module, without its comments.
struct Sources(BTreeMap<ItemPath, String>);

impl Sources {
    fn of_this_crate() -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
        let mut files = Vec::new();
        for file in rust_files(&root) {
            let name = file.strip_prefix(&root).unwrap().with_extension("");
            let name = name.to_string_lossy().replace('\\', "/");
            if !["lib", "main"].contains(&name.as_str()) {
                files.push((name, std::fs::read_to_string(file).unwrap()));
            }
        }
        Self::new(files)
    }

    fn new(files: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>) -> Self {
        let mut modules = BTreeMap::new();
        for (name, text) in files {
            let parts = name.as_ref().trim_end_matches("/mod").split('/');
            let mut lines: Vec<&str> = text.as_ref().lines().collect();
            lines.retain(|line| !line.trim_start().starts_with("//"));
            modules.insert(parts.map(String::from).collect(), lines.join("\n"));
        }
        Self(modules)
    }

    /// What a module's own code names. Its unit tests may use anything in their layer, and so are left out.
    fn named_by(&self, module: &ItemPath) -> Vec<ItemPath> {
        let code = &self.0[module];
        let own_code = code.split("\nmod tests {").next().unwrap();
        paths_in(own_code, module)
    }

    /// The module that defines an item, past any that only pass it on.
    fn home_of(&self, path: &[String]) -> ItemPath {
        let length = (1..=path.len()).rfind(|&length| self.0.contains_key(&path[..length]));
        let module = path[..length.unwrap()].to_vec();
        let Some(item) = path.get(module.len()) else {
            return module;
        };
        for import in self.named_by(&module) {
            let (last, from) = import.split_last().unwrap();
            let brings_item = last == item || (last == "*" && self.defines(from, item));
            if brings_item && from != module {
                return self.home_of(&[from, std::slice::from_ref(item)].concat());
            }
        }
        module
    }

    fn defines(&self, module: &[String], item: &str) -> bool {
        let words: Vec<&str> = self.0[module].split(|c| !is_in_word(c)).collect();
        let is_keyword = |word| ["struct", "enum", "type", "const", "fn"].contains(&word);
        words
            .windows(2)
            .any(|pair| is_keyword(pair[0]) && pair[1] == item)
    }

    /// The modules that are in a circle of siblings, or that lead into one. A parent holds the type that its children
    /// add methods to, so parents and children may use each other.
    fn circles(&self) -> Vec<String> {
        let mut uses = BTreeSet::new();
        for module in self.0.keys() {
            for path in self.named_by(module) {
                let home = self.home_of(&path);
                if let Some(fork) = module.iter().zip(&home).position(|(a, b)| a != b) {
                    uses.insert((module[..=fork].join("/"), home[..=fork].join("/")));
                }
            }
        }
        // A module that uses nothing is in no circle. Without it, another may be left that uses nothing.
        loop {
            let before = uses.len();
            let users: BTreeSet<String> = uses.iter().map(|(user, _)| user.clone()).collect();
            uses.retain(|(_, used)| users.contains(used));
            if uses.len() == before {
                break;
            }
        }
        uses.iter()
            .map(|(user, used)| format!("{user} uses {used}"))
            .collect()
    }
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Every path that starts with `crate`, `super` or `self`, in a `use` line or anywhere else.
fn paths_in(code: &str, module: &[String]) -> Vec<ItemPath> {
    let mut paths = Vec::new();
    for start in ["crate::", "super::", "self::"] {
        for (index, _) in code.match_indices(start) {
            if !code[..index].ends_with(|c| is_in_word(c) || c == ':') {
                read_tree(&code[index..], module.to_vec(), &mut paths);
            }
        }
    }
    paths
}

/// Reads `a::b` or `a::{b, c::*}` as going on from `path`, and returns the text after it.
fn read_tree<'a>(text: &'a str, mut path: ItemPath, paths: &mut Vec<ItemPath>) -> &'a str {
    let text = text.trim_start();
    if let Some(mut rest) = text.strip_prefix('{') {
        while !rest.trim_start().starts_with('}') {
            rest = read_tree(rest, path.clone(), paths);
            rest = rest[rest.find([',', '}']).unwrap()..].trim_start_matches(',');
        }
        return &rest.trim_start()[1..];
    }
    let rest = text.trim_start_matches(|c| is_in_word(c) || c == '*');
    match &text[..text.len() - rest.len()] {
        "crate" => path.clear(),
        "super" => path.truncate(path.len().saturating_sub(1)),
        "self" | "" => {}
        word => path.push(word.into()),
    }
    if let Some(more) = rest.strip_prefix("::") {
        return read_tree(more, path, paths);
    }
    paths.push(path);
    rest
}

#[test]
fn a_module_uses_only_those_below_it() {
    let mut breaches = BTreeSet::new();
    let sources = Sources::of_this_crate();
    for (module, code) in &sources.0 {
        let (own_code, tests) = code.split_once("\nmod tests {").unwrap_or((code, ""));
        let tests_module = [&module[..], &["tests".into()]].concat();
        for path in [paths_in(own_code, module), paths_in(tests, &tests_module)].concat() {
            if path[0] != module[0] && layer_of(&path[0]) >= layer_of(&module[0]) {
                breaches.insert(format!("{} uses {}", module.join("/"), path[0]));
            }
        }
    }
    assert!(
        breaches.is_empty(),
        "these reach up or sideways: {breaches:#?}"
    );
}

#[test]
fn the_parts_of_a_module_make_no_circle() {
    let circles = Sources::of_this_crate().circles();
    assert!(circles.is_empty(), "there is a circle in {circles:#?}");
}

/// The type that a line declares, if it is at the top level of its file.
fn declared_type(line: &str) -> Option<&str> {
    if line.starts_with(' ') {
        return None;
    }
    let mut words = line
        .split(|c| !is_in_word(c))
        .filter(|word| !word.is_empty());
    let keyword = words.find(|word| !["pub", "crate", "super"].contains(word))?;
    match keyword {
        "struct" | "enum" | "trait" | "type" => words.next(),
        _ => None,
    }
}

#[test]
fn no_two_types_share_a_name() {
    let sources = Sources::of_this_crate();
    let mut homes: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for (module, code) in &sources.0 {
        for name in code.lines().filter_map(declared_type) {
            homes.entry(name).or_default().push(module.join("/"));
        }
    }
    homes.retain(|_, modules| modules.len() > 1);
    // Only one of these two is built for any one system.
    assert_eq!(homes.remove("Pty").unwrap(), ["os/no_pty", "os/pty"]);
    assert!(homes.is_empty(), "these share a name: {homes:#?}");
}

#[test]
fn every_way_to_name_a_module_is_seen() {
    let code = "use crate::a::B;\nuse crate::{\n c as g,\n d::{self, e::*},\n};\nlet x = super::super::h::i();";
    let paths = paths_in(code, &["x".into(), "y".into(), "z".into()]);
    let paths: Vec<String> = paths.iter().map(|path| path.join("::")).collect();
    assert_eq!(paths, ["a::B", "c", "d", "d::e::*", "x::h::i"]);
}

#[test]
fn a_circle_is_seen_through_the_parent_s_exports() {
    let circles_with = |second: &str| {
        let files = [
            (
                "a/mod",
                "pub use self::one::*; pub use self::two::Two; struct Shared;",
            ),
            ("a/one", "use super::{Shared, Two}; pub struct One;"),
            ("a/two", second),
        ];
        Sources::new(files).circles()
    };
    assert_eq!(
        circles_with("use crate::a::One;"),
        ["a/one uses a/two", "a/two uses a/one"]
    );
    assert!(circles_with("use super::Shared;\n// super::One").is_empty());
}
