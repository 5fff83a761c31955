//! The order of the folders in `src`, as `docs/architecture.md` gives it.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

const LAYERS: [&str; 6] = ["model", "check", "reading", "solving", "results", "front"];

/// A layer, and a file or folder in it.
type Part = (usize, String);

fn imports(path: &Path, from: &Part, found: &mut BTreeSet<(Part, Part)>) {
    if path.is_dir() {
        return fs::read_dir(path)
            .unwrap()
            .for_each(|entry| imports(&entry.unwrap().path(), from, found));
    }
    let text = if path.extension().is_some_and(|end| end == "rs") {
        fs::read_to_string(path).unwrap()
    } else {
        String::new()
    };
    for import in text.lines().filter_map(|line| line.strip_prefix("use crate::")) {
        let mut names = import
            .split(|letter: char| !letter.is_alphanumeric() && letter != '_')
            .filter(|name| !name.is_empty());
        if let Some(layer) =
            names.next().and_then(|name| LAYERS.iter().position(|&layer| layer == name))
        {
            found.insert((from.clone(), (layer, names.next().unwrap_or_default().to_owned())));
        }
    }
}

#[test]
fn a_layer_imports_only_from_earlier_ones_and_no_two_folders_import_each_other() {
    let (mut found, mut folders) = (BTreeSet::new(), BTreeSet::new());
    for (layer, name) in LAYERS.into_iter().enumerate() {
        for entry in
            fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(name)).unwrap()
        {
            let path = entry.unwrap().path();
            let part = (layer, path.file_stem().unwrap().to_str().unwrap().to_owned());
            imports(&path, &part, &mut found);
            folders.extend(path.is_dir().then_some(part));
        }
    }
    assert!(found.len() > 100, "only {} imports were found", found.len());
    for (from, to) in found.iter().filter(|(from, to)| from != to) {
        assert!(to.0 <= from.0, "{from:?} imports {to:?}");
        let is_mutual = found.contains(&(to.clone(), from.clone()));
        assert!(
            !(is_mutual && folders.contains(from) && folders.contains(to)),
            "{from:?} and {to:?}"
        );
    }
}
