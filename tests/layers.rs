//! The modules depend on each other in one direction, as `docs/architecture.md` draws them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::{self, Visit};
use syn::{Attribute, ItemMod, ItemUse, UseTree, Visibility};

/// Each may use only those before it.
const LAYERS: [&str; 20] = [
    "limits",
    "ids",
    "stop",
    "text",
    "diagnostic",
    "lattice",
    "syntax",
    "cfg",
    "dataflow",
    "analyses",
    "snapshot",
    "interpret",
    "claims",
    "lints",
    "exercise",
    "rewrite",
    "report",
    "ide",
    "lsp",
    "cli",
];

/// The layers that may touch the world. All others are the core.
const NATIVE: [&str; 2] = ["lsp", "cli"];

type Name = Vec<String>;

/// All the paths that the product's code names.
#[derive(Default)]
struct Source {
    here: Name,
    modules: BTreeSet<Name>,
    /// Each with the module that names it.
    paths: Vec<(Name, Name)>,
    /// From each `pub use` to what it names.
    exports: BTreeMap<Name, Name>,
}

impl Source {
    fn read() -> Source {
        let mut source = Source::default();
        source.read_file(Path::new("src/lib.rs"));
        source
    }

    fn read_file(&mut self, path: &Path) {
        self.visit_file(&syn::parse_file(&std::fs::read_to_string(path).unwrap()).unwrap());
    }

    fn absolute(&self, path: &[String]) -> Name {
        let ups = path.iter().take_while(|word| *word == "super").count();
        match path[0].as_str() {
            "crate" => path[1..].to_vec(),
            "std" => path.to_vec(),
            _ => [&self.here[..self.here.len() - ups], &path[ups..]].concat(),
        }
    }

    fn add(&mut self, path: &[String]) {
        self.paths.push((self.here.clone(), self.absolute(path)));
    }

    /// The module that defines what a path names.
    fn home(&self, path: &[String]) -> Name {
        let depth =
            (0..=path.len()).rfind(|&n| n == 0 || self.modules.contains(&path[..n])).unwrap();
        match path.get(..=depth).and_then(|item| self.exports.get(item)) {
            Some(exported) if exported != path => self.home(exported),
            _ => path[..depth].to_vec(),
        }
    }

    /// Each module that uses another, both taken up to where they stand side by side.
    fn uses(&self) -> BTreeSet<(Name, Name)> {
        let side_by_side = |(user, path): &(Name, Name)| {
            let home = self.home(path);
            let fork = user.iter().zip(&home).position(|(a, b)| a != b)?;
            Some((user[..=fork].to_vec(), home[..=fork].to_vec()))
        };
        self.paths.iter().filter_map(side_by_side).collect()
    }
}

fn is_for_tests(attribute: &Attribute) -> bool {
    let list = attribute.meta.require_list();
    list.is_ok_and(|list| list.path.is_ident("cfg") && list.tokens.to_string().contains("test"))
}

fn flatten(tree: &UseTree) -> Vec<Name> {
    match tree {
        UseTree::Path(path) => flatten(&path.tree)
            .into_iter()
            .map(|rest| [vec![path.ident.to_string()], rest].concat())
            .collect(),
        UseTree::Group(group) => group.items.iter().flat_map(flatten).collect(),
        UseTree::Name(name) => vec![vec![name.ident.to_string()]],
        UseTree::Rename(rename) => vec![vec![rename.ident.to_string()]],
        UseTree::Glob(_) => vec![Vec::new()],
    }
}

impl Visit<'_> for Source {
    fn visit_item_mod(&mut self, module: &ItemMod) {
        if module.attrs.iter().any(is_for_tests) {
            return;
        }
        self.here.push(module.ident.to_string());
        self.modules.insert(self.here.clone());
        let folder = Path::new("src").join(self.here.join("/"));
        match module.content {
            Some(_) => visit::visit_item_mod(self, module),
            None if folder.is_dir() => self.read_file(&folder.join("mod.rs")),
            None => self.read_file(&folder.with_extension("rs")),
        }
        self.here.pop();
    }

    fn visit_item_use(&mut self, item: &ItemUse) {
        for path in flatten(&item.tree) {
            self.add(&path);
            if !matches!(item.vis, Visibility::Inherited) {
                let export = [&self.here, &path[path.len() - 1..]].concat();
                self.exports.insert(export, self.absolute(&path));
            }
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.add(&Vec::from_iter(path.segments.iter().map(|segment| segment.ident.to_string())));
        visit::visit_path(self, path);
    }
}

#[test]
fn a_layer_uses_only_those_below_it() {
    let height = |module: &Name| {
        let height = LAYERS.iter().position(|layer| *layer == module[0]);
        height.unwrap_or_else(|| panic!("{} needs a place among the layers", module[0]))
    };
    let mut uses = Source::read().uses();
    uses.retain(|(user, _)| user.len() == 1);
    assert!(uses.contains(&(vec!["analyses".into()], vec!["dataflow".into()])));
    uses.retain(|(user, used)| height(user) < height(used));
    assert!(uses.is_empty(), "these use a higher layer: {uses:?}");
}

#[test]
fn no_modules_use_each_other_in_a_circle() {
    let mut uses = Source::read().uses();
    assert!(uses.iter().any(|(user, _)| user.len() == 3));
    // A use of what uses nothing, or by what nothing uses, is on no circle.
    loop {
        let (before, (users, used)) =
            (uses.len(), uses.iter().cloned().unzip::<_, _, Vec<_>, Vec<_>>());
        uses.retain(|(from, to)| used.contains(from) && users.contains(to));
        if uses.len() == before {
            break;
        }
    }
    assert!(uses.is_empty(), "these go round in a circle: {uses:?}");
}

#[test]
fn only_the_native_layers_have_files_threads_and_a_terminal() {
    let touches_world = |path: &Name| {
        let parts = ["fs", "io", "env", "net", "path", "process", "thread"];
        matches!(&path[..], [std, part, ..] if std == "std" && parts.contains(&part.as_str()))
    };
    let source = Source::read();
    let users = source.paths.iter().filter(|(_, path)| touches_world(path));
    assert_eq!(BTreeSet::from_iter(users.map(|(user, _)| user[0].as_str())), NATIVE.into());
}
