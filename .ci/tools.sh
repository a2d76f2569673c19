# Installs the pinned tools into the user's cache, and puts them on PATH.

golangci_lint=github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
apidiff=golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5
js_tools=(typescript@5.9.3 oxlint@1.14.0)

tools=${XDG_CACHE_HOME:-$HOME/.cache}/ptrgc-tools
PATH=$tools/bin:$tools/node_modules/.bin:$PATH

# need_packages COMMAND:PACKAGE... installs Debian's package for each missing command. Where it
# cannot, it names those commands, and fails.
need_packages() {
  local pair commands=() packages=() as_root=()
  for pair; do
    command -v "${pair%:*}" >/dev/null && continue
    commands+=("${pair%:*}")
    packages+=("${pair#*:}")
  done
  [ ${#commands[@]} -gt 0 ] || return 0
  [ "$EUID" = 0 ] || as_root=(sudo)
  if command -v apt-get >/dev/null &&
    "${as_root[@]}" apt-get update -qq &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "${packages[@]}" >/dev/null; then
    return 0
  fi
  echo "missing tools: ${commands[*]}. apt-get is not here or has failed, so install them another way." >&2
  return 1
}

# chromium_command prints the browser for the tests: $PTRGC_CHROMIUM, or else the first of
# Chromium's usual names that is installed, or else the name that Debian would install.
chromium_command() {
  local name
  if [ -n "${PTRGC_CHROMIUM:-}" ]; then
    echo "$PTRGC_CHROMIUM"
    return
  fi
  for name in chromium chromium-browser google-chrome google-chrome-stable chrome \
    "/Applications/Chromium.app/Contents/MacOS/Chromium" \
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"; do
    command -v "$name" && return
  done
  echo chromium
}

need_go_tools() {
  GOBIN=$tools/bin go install "$golangci_lint"
  GOBIN=$tools/bin go install "$apidiff"
}

need_js_tools() {
  npm install --prefix "$tools" --silent --no-audit --no-fund --prefer-offline "${js_tools[@]}"
}
