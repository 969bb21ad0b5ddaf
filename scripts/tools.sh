# Finds or installs the tools that ./dev needs. Each function does nothing if its tool is there.

TRUNK_VERSION=0.21.14
BINDGEN_VERSION=$(sed -n 's/^wasm-bindgen = "=\(.*\)"/\1/p' web/Cargo.toml)
TOOLS=${OPL_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/opl-playground}
export PATH=$TOOLS/bin:$PWD/node_modules/.bin:$PATH

say() { printf '==> %s\n' "$*" >&2; }
fail() { printf 'error: %s\n' "$*" >&2; exit 1; }
has() { command -v "$1" >/dev/null; }

debian_packages() {
  local missing=() package as_root=()
  has apt-get || fail "Please install these, or your system's equivalents: $*"
  for package; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  say "Installing Debian packages: ${missing[*]}"
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# need_program PROGRAM PACKAGE
need_program() { has "$1" || debian_packages "$2"; }

need_rust() {
  need_program cc build-essential
  has cargo || debian_packages rustc-web cargo-web
}

need_linters() {
  cargo fmt --version >/dev/null 2>&1 && cargo clippy --version >/dev/null 2>&1 && return
  say "Installing rustfmt and clippy"
  { has rustup && rustup component add rustfmt clippy; } || debian_packages rustfmt-web rust-web-clippy
}

need_node_modules() {
  need_program npm npm
  cmp -s package-lock.json node_modules/.installed-lock && return
  say "Installing the npm packages"
  npm ci --no-audit --no-fund --ignore-scripts
  cp package-lock.json node_modules/.installed-lock
}

need_browser() {
  [ -n "${CHROMIUM:-}" ] || has chromium-browser || has google-chrome || need_program chromium chromium
}

rustup_can_build_wasm() {
  has rustup || return 1
  local root
  root=$(rustc --print sysroot)/lib/rustlib
  [ -d "$root/src/rust/library" ] && [ -d "$root/wasm32-unknown-unknown" ] && return
  # Where rustup failed before and Debian's toolchain was installed instead, it is not tried on every build.
  [ ! -e "$TOOLS/use-debian-toolchain" ] || return 1
  say "Installing rust-src and the WebAssembly target with rustup"
  rustup component add rust-src && rustup target add wasm32-unknown-unknown
}

# Only the site has threads. Its link arguments are in web/build.rs.
SITE_FLAGS="CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS=-Ctarget-feature=+atomics,+bulk-memory,+simd128"

# Threads need the standard library rebuilt with atomics, and so its source. Sets WASM_ENV.
need_wasm_toolchain() {
  need_rust
  WASM_ENV=(RUSTC_BOOTSTRAP=1 "CARGO_UNSTABLE_BUILD_STD=std,panic_abort" "CARGO_TARGET_DIR=$PWD/target/wasm")
  # The file and line of each panic stay out of the download. A --quick build has them.
  WASM_ENV+=(CARGO_UNSTABLE_PROFILE_RUSTFLAGS=true CARGO_PROFILE_SITE_RUSTFLAGS=-Zlocation-detail=none)
  rustup_can_build_wasm && return
  debian_packages rustc-web cargo-web rust-web-src rust-web-clippy lld-22
  # Only these come before rustup's on the PATH; the rest of /usr/bin must not hide the user's own Node.js.
  mkdir -p "$TOOLS/debian"
  ln -sf /usr/bin/{cargo,rustc,cargo-clippy,clippy-driver} "$TOOLS/debian"
  touch "$TOOLS/use-debian-toolchain"
  WASM_ENV+=("PATH=$TOOLS/debian:$PATH" CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22)
}

need_site_tools() {
  need_wasm_toolchain
  need_node_modules
  if [ "$(trunk --version 2>/dev/null)" != "trunk $TRUNK_VERSION" ]; then
    say "Installing Trunk $TRUNK_VERSION into $TOOLS (a few minutes)"
    cargo install trunk --version "$TRUNK_VERSION" --locked --debug --force --root "$TOOLS"
  fi
  if [ "$(wasm-bindgen --version 2>/dev/null)" != "wasm-bindgen $BINDGEN_VERSION" ]; then
    say "Installing wasm-bindgen $BINDGEN_VERSION into $TOOLS (a few minutes)"
    cargo install wasm-bindgen-cli --version "$BINDGEN_VERSION" --bin wasm-bindgen --force --root "$TOOLS"
  fi
}
