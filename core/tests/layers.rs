//! The layers of `docs/architecture.md` are those of the code.

use std::path::{Path, PathBuf};

/// The modules of each row of the core's table, from the top.
fn layers() -> Vec<Vec<&'static str>> {
    let page = include_str!("../../docs/architecture.md");
    let table = page.lines().skip_while(|line| *line != "| Module | Job |").skip(2).take_while(|line| !line.is_empty());
    table.map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2).collect()).collect()
}

fn sources(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(path.extension().is_some_and(|extension| extension == "rs").then(|| path.to_owned())),
    }
}

/// The modules that a file names after `crate::`, outside its tests and comments.
fn used_modules(source: &str) -> Vec<&str> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let paths = lines.flat_map(|line| line.split("crate::").skip(1)).flat_map(|path| match path.strip_prefix('{') {
        Some(several) => several.split(',').map(str::trim).collect(),
        None => vec![path],
    });
    paths.filter_map(|path| path.split(|c: char| !c.is_alphabetic()).next()).collect()
}

#[test]
fn each_module_uses_only_those_below_it() {
    let (layers, root) = (layers(), Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    let height = |module: &str| layers.iter().rev().position(|layer| layer.contains(&module));
    let mut faults = Vec::new();
    for path in sources(&root) {
        let parts: Vec<&str> = path.strip_prefix(&root).unwrap().iter().map(|part| part.to_str().unwrap()).collect();
        let module = parts[0].trim_end_matches(".rs");
        if matches!(module, "lib" | "bin") || parts.iter().any(|part| part.starts_with("test")) {
            continue;
        }
        let own = height(module).unwrap_or_else(|| panic!("the page lacks `{module}`"));
        for used in used_modules(&std::fs::read_to_string(&path).unwrap()) {
            if height(used).is_some_and(|other| other > own) || (module, used) == ("report", "view") {
                faults.push(format!("{} uses {used}", parts.join("/")));
            }
        }
    }
    assert_eq!(faults, [""; 0]);
}
