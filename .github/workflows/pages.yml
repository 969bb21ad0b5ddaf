name: Test and publish the site

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    env:
      # The runner's own Rust moves on, and a new lint would stop the publishing.
      RUSTUP_TOOLCHAIN: 1.95.0
      # Ubuntu's AppArmor lets Chrome start its sandbox, but not the runner's Chromium, which would be found first.
      CHROMIUM: /usr/bin/google-chrome
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      # ./dev adds the components, the WebAssembly target and the Ubuntu packages that it needs.
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - uses: actions/cache@v5
        with:
          path: |
            ~/.cache/opl-playground
            ~/.cargo/registry
            target/debug
            target/wasm
          key: site-${{ env.RUSTUP_TOOLCHAIN }}-${{ hashFiles('Cargo.lock', 'scripts/tools.sh') }}
      # This builds dist/ too, so what is published is what was tested.
      - run: ./dev test
      - uses: actions/upload-pages-artifact@v5
        with:
          path: dist

  publish:
    needs: test
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v5
