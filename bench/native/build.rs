//! Generates and compiles the Bison and Flex parser.

use std::path::PathBuf;
use std::process::Command;

fn main() {
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let (parser, lexer) = (folder.join("parser.c"), folder.join("lexer.c"));
    for (program, options, output, source) in
        [("bison", &["-d"][..], &parser, "src/json.y"), ("flex", &["-Cfa", "-8"], &lexer, "src/json.l")]
    {
        println!("cargo::rerun-if-changed={source}");
        let status = Command::new(program).args(options).arg("-o").arg(output).arg(source).status();
        assert!(status.is_ok_and(|status| status.success()), "{program} is missing or failed");
    }
    cc::Build::new().files([parser, lexer]).include(folder).opt_level(3).warnings(false).compile("json");
}
