//! The files of a crate do not import each other in a circle, unless all of them implement one type.
//!
//! The source is read as rustfmt leaves it. A name is followed through re-exports to the file that
//! defines it, so a `mod.rs` that only passes names on is part of no circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// The source folders that are held to this.
const CRATES: [&str; 3] = ["core/src", "host/src", "ffi-c/src"];

/// The path of a module or an item, from the root of its crate.
type ItemPath = Vec<String>;

#[derive(Default)]
struct Module {
    words: Vec<String>,
    imports: Vec<ItemPath>,
    re_exports: Vec<ItemPath>,
    /// The types that it has inherent methods for.
    types: BTreeSet<String>,
}

/// Words, `::` and single marks, without comments or the unit tests at the end.
fn tokens(source: &str) -> Vec<String> {
    let is_word = |mark: char| mark.is_alphanumeric() || mark == '_';
    let (mut tokens, mut in_inner_module) = (Vec::new(), false);
    for line in source.lines().take_while(|&line| line != "mod tests {") {
        let line = line.split("//").next().unwrap();
        in_inner_module &= line != "}";
        // There, the first `super` is this file.
        let own = if in_inner_module { line.replacen("super::", "self::", 1) } else { line.into() };
        in_inner_module |= !line.starts_with(' ') && line.contains("mod ") && line.ends_with('{');
        let mut rest = own.trim_start();
        while let Some(first) = rest.chars().next() {
            let word = rest.find(|mark| !is_word(mark)).unwrap_or(rest.len());
            let length = if rest.starts_with("::") { 2 } else { word.max(first.len_utf8()) };
            tokens.push(rest[..length].to_owned());
            rest = rest[length..].trim_start();
        }
    }
    tokens
}

/// Reads a path such as `a::{b, c::d}` off the front of `tokens`, and adds each item that it names.
fn read_paths(tokens: &mut &[String], mut prefix: ItemPath, found: &mut Vec<ItemPath>) {
    match tokens.split_off_first().unwrap().as_str() {
        "{" => {
            while tokens[0] != "}" {
                read_paths(tokens, prefix.clone(), found);
                while tokens[0] != "}" && tokens.split_off_first().unwrap() != "," {}
            }
            *tokens = &tokens[1..];
            return;
        }
        "crate" => prefix.clear(),
        "super" => _ = prefix.pop(),
        "self" => {}
        name => prefix.push(name.to_owned()),
    }
    match tokens.split_first() {
        Some((next, rest)) if next == "::" => {
            *tokens = rest;
            read_paths(tokens, prefix, found);
        }
        _ => found.push(prefix),
    }
}

fn parse(path: &ItemPath, source: &str) -> Module {
    let words = tokens(source);
    let mut module = Module::default();
    let is_child = |name: &String| words.windows(2).any(|two| two[0] == "mod" && two[1] == *name);
    for (index, word) in words.iter().enumerate().skip(1) {
        let starts_path = words.get(index + 1).is_some_and(|next| next == "::")
            && words[index - 1] != "::"
            && (["crate", "super", "self"].contains(&word.as_str()) || is_child(word));
        if starts_path {
            let is_public = matches!(&words[..index], [.., before, keyword]
                if keyword == "use" && (before == "pub" || before == ")"));
            let list = if is_public { &mut module.re_exports } else { &mut module.imports };
            read_paths(&mut &words[index..], path.clone(), list);
        }
    }
    // A name that is re-exported and also used here is an import too.
    let is_used =
        |item: &&ItemPath| words.iter().filter(|&word| item.last() == Some(word)).count() > 1;
    let used = module.re_exports.iter().filter(|item| item.last().is_some_and(|name| name != "*"));
    module.imports.extend(used.filter(is_used).cloned());
    for line in source.lines().filter(|line| line.starts_with("impl") && !line.contains(" for ")) {
        let mut depth = 0;
        let name = tokens(line).into_iter().skip(1).find(|token| {
            depth += i32::from(token == "<") - i32::from(token == ">");
            depth == 0 && token != ">"
        });
        module.types.extend(name);
    }
    Module { words, ..module }
}

fn read_modules(file: &Path, path: ItemPath, modules: &mut BTreeMap<ItemPath, Module>) {
    for entry in fs::read_dir(file).unwrap() {
        let (file, mut path) = (entry.unwrap().path(), path.clone());
        let name = file.file_stem().unwrap().to_str().unwrap();
        path.extend(Some(name.to_owned()).filter(|_| name != "mod" && name != "lib"));
        if file.is_dir() {
            read_modules(&file, path, modules);
        } else if file.extension().is_some_and(|ending| ending == "rs") {
            modules.insert(path.clone(), parse(&path, &fs::read_to_string(&file).unwrap()));
        }
    }
}

/// The module whose file defines an item.
fn home(modules: &BTreeMap<ItemPath, Module>, item: &[String]) -> Option<ItemPath> {
    let length = (0..=item.len()).rfind(|&length| modules.contains_key(&item[..length]))?;
    let (path, [name, rest @ ..]) = item.split_at(length) else { return Some(item.to_vec()) };
    let target = modules[path].re_exports.iter().find_map(|export| {
        let (last, from) = export.split_last()?;
        let is_in_glob =
            last == "*" && modules.get(from).is_some_and(|own| own.words.contains(name));
        (last == name || is_in_glob).then(|| [from, &item[length..=length], rest].concat())
    });
    target.filter(|target| target != item).map_or(Some(path.to_vec()), |own| home(modules, &own))
}

/// Each set of modules that import each other, but for those that all implement one type.
fn cycles(modules: &BTreeMap<ItemPath, Module>) -> BTreeSet<Vec<String>> {
    let reachable = |start: &ItemPath| {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![start.clone()]);
        while let Some(path) = pending.pop() {
            let imported = modules[&path].imports.iter().filter_map(|item| home(modules, item));
            pending.extend(imported.filter(|path| seen.insert(path.clone())));
        }
        seen
    };
    let reach: BTreeMap<_, _> = modules.keys().map(|path| (path, reachable(path))).collect();
    let mut found = BTreeSet::new();
    for (&path, module) in reach.keys().zip(modules.values()) {
        let cycle: Vec<_> =
            reach[path].iter().filter(|other| reach[other].contains(path)).collect();
        let is_shared = |name| cycle.iter().all(|&other| modules[other].types.contains(name));
        if cycle.len() > 1 && !module.types.iter().any(is_shared) {
            found.insert(cycle.iter().map(|path| path.join("::")).collect());
        }
    }
    found
}

#[test]
fn no_files_import_each_other() {
    let mut found = Vec::new();
    for folder in CRATES {
        let mut modules = BTreeMap::new();
        read_modules(
            &Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder),
            vec![],
            &mut modules,
        );
        found.extend(cycles(&modules).into_iter().map(|cycle| (folder, cycle)));
    }
    assert_eq!(found, []);
}

#[test]
fn cycles_are_found_however_they_are_written() {
    let cycles_with = |second: &str| {
        let files = [
            ("", "mod a; mod c; pub use a::B;"),
            ("a", "mod b; pub(crate) use b::*; pub use crate::c::C;"),
            ("a b", "use crate::{c::{C as D, E}, other};\npub struct B;\nimpl B {}"),
            ("c", second),
        ];
        let modules = files.map(|(path, source)| {
            let path: ItemPath = path.split_whitespace().map(String::from).collect();
            (path.clone(), parse(&path, source))
        });
        Vec::from_iter(cycles(&modules.into()))
    };
    for source in ["use crate::B;", "use super::a::b::{self, B};", "fn f() { crate::a::B::new() }"]
    {
        assert_eq!(cycles_with(source), [["a::b", "c"]], "{source}");
    }
    for source in
        ["// crate::B", "use crate::B;\nimpl<T: Into<U>> B<T> {}", "mod m {\n    use super::B;\n}"]
    {
        assert!(cycles_with(source).is_empty(), "{source}");
    }
}
