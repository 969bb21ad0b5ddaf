# Finds or installs the tools that ./dev needs. Each function does nothing if its tool is there.

TRUNK_VERSION=0.21.14
GECKODRIVER_VERSION=0.37.1
BINDGEN_VERSION=$(sed -n 's/^wasm-bindgen = "=\(.*\)"/\1/p' web/Cargo.toml)
TOOLS=${OPL_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/opl-playground}
export PATH=$TOOLS/bin:$PWD/node_modules/.bin:$PATH

say() { printf '==> %s\n' "$*" >&2; }
fail() { printf 'error: %s\n' "$*" >&2; exit 1; }
has() { command -v "$1" >/dev/null; }

debian_packages() {
  local missing=() package as_root=(env)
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

# macOS has Bison 2.3 and an old Flex. Homebrew keeps its own off the PATH.
need_bison_and_flex() {
  local tool
  for tool in bison flex; do
    if has brew && [ -x "$(brew --prefix)/opt/$tool/bin/$tool" ]; then PATH=$(brew --prefix)/opt/$tool/bin:$PATH; fi
    need_program "$tool" "$tool"
  done
  case $(bison --version) in
    *"Bison) "[12].*) fail "Bison 3 or later is needed. On macOS: brew install bison" ;;
  esac
}

# Sets CHROMIUM, which playwright.config.ts reads.
need_browser() {
  local name folder
  [ -z "${CHROMIUM:-}" ] || return 0
  for name in chromium chromium-browser google-chrome google-chrome-stable; do
    if CHROMIUM=$(command -v "$name"); then export CHROMIUM && return; fi
  done
  for folder in /Applications "$HOME/Applications"; do
    for name in "Google Chrome" Chromium; do
      export CHROMIUM=$folder/$name.app/Contents/MacOS/$name
      if [ -x "$CHROMIUM" ]; then return; fi
    done
  done
  has apt-get || fail "Please install Chrome or Chromium, or set CHROMIUM to its program"
  debian_packages chromium
  export CHROMIUM=/usr/bin/chromium
}

need_other_browsers() {
  has firefox || need_program firefox-esr firefox-esr
  need_program WebKitWebDriver webkit2gtk-driver
  # WebKitGTK has no headless mode.
  need_program xvfb-run xvfb
  need_program xauth xauth
  # Debian has no package of it.
  if ! has geckodriver; then
    need_rust
    say "Installing geckodriver $GECKODRIVER_VERSION into $TOOLS (a few minutes)"
    cargo install geckodriver --version "$GECKODRIVER_VERSION" --locked --debug --root "$TOOLS"
  fi
}

# Whether the Rust on the PATH has its library's source and a linker, however it was installed. Adds to WASM_ENV.
own_rust_can_build_wasm() {
  local root linker
  root=$(rustc --print sysroot)/lib/rustlib
  [ -d "$root/src/rust/library" ] || return 1
  for linker in "$root"/*/bin/rust-lld; do
    if [ -x "$linker" ]; then return; fi
  done
  has wasm-ld || return 1
  WASM_ENV+=(CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld)
}

rustup_adds_source() {
  has rustup || return 1
  # Where rustup failed before and Debian's toolchain was installed instead, it is not tried on every build.
  [ ! -e "$TOOLS/use-debian-toolchain" ] || return 1
  say "Installing rust-src and the WebAssembly target with rustup"
  rustup component add rust-src && rustup target add wasm32-unknown-unknown
}

# Trunk's locked libdeflate names a target that GCC 16 has dropped, unless this macro is defined.
trunk_cflags() {
  local probe='__attribute__((target("no-evex512"))) void f(void) {}'
  if echo "$probe" | ${CC:-cc} -Werror -x c -c -o /dev/null - 2>/dev/null; then
    echo "${CFLAGS:-}"
  else
    echo "${CFLAGS:-} -D__EVEX512__"
  fi
}

# Only the site has threads. Its link arguments are in web/build.rs.
SITE_FLAGS="CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS=-Ctarget-feature=+atomics,+bulk-memory,+simd128"

# Threads need the standard library rebuilt with atomics, and so its source. Sets WASM_ENV.
need_wasm_toolchain() {
  need_rust
  WASM_ENV=(RUSTC_BOOTSTRAP=1 "CARGO_UNSTABLE_BUILD_STD=std,panic_abort" "CARGO_TARGET_DIR=$PWD/target/wasm")
  # The file and line of each panic stay out of the download. A --quick build has them.
  WASM_ENV+=(CARGO_UNSTABLE_PROFILE_RUSTFLAGS=true CARGO_PROFILE_SITE_RUSTFLAGS=-Zlocation-detail=none)
  own_rust_can_build_wasm && return
  rustup_adds_source && own_rust_can_build_wasm && return
  has apt-get || fail "Rust needs its library's source in $(rustc --print sysroot)/lib/rustlib/src, and rust-lld or wasm-ld." \
    "Your system's packages are probably called rust-src and lld."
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
    CFLAGS=$(trunk_cflags) cargo install trunk --version "$TRUNK_VERSION" --locked --debug --force --root "$TOOLS"
  fi
  if [ "$(wasm-bindgen --version 2>/dev/null)" != "wasm-bindgen $BINDGEN_VERSION" ]; then
    say "Installing wasm-bindgen $BINDGEN_VERSION into $TOOLS (a few minutes)"
    cargo install wasm-bindgen-cli --version "$BINDGEN_VERSION" --bin wasm-bindgen --force --root "$TOOLS"
  fi
}
