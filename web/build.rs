//! Links the WebAssembly modules for threads.

const MIB: u64 = 1 << 20;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_ARCH").as_deref() != Ok("wasm32") {
        return;
    }
    for argument in [
        "--shared-memory",
        "--import-memory",
        "--export=__wasm_init_tls",
        "--export=__tls_size",
        "--export=__tls_align",
        "--export=__tls_base",
    ] {
        println!("cargo::rustc-link-arg-bins={argument}");
    }
    // Shared memory is reserved whole at the start, and phones refuse large reservations.
    for (binary, maximum) in [("app", 512 * MIB), ("engine", 2048 * MIB)] {
        println!("cargo::rustc-link-arg-bin={binary}=--max-memory={maximum}");
    }
}
