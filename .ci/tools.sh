# Installs the pinned tools into the user's cache, and puts them on PATH.

golangci_lint=github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
apidiff=golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5
js_tools=(typescript@5.9.3 oxlint@1.14.0)

tools=${XDG_CACHE_HOME:-$HOME/.cache}/ptrgc-tools
PATH=$tools/bin:$tools/node_modules/.bin:$PATH

# need_packages COMMAND:PACKAGE... installs Debian's package for each missing command.
need_packages() {
  local pair missing=() as_root=()
  for pair; do
    command -v "${pair%:*}" >/dev/null || missing+=("${pair#*:}")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  [ "$(id -u)" = 0 ] || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "${missing[@]}" >/dev/null
}

need_go_tools() {
  GOBIN=$tools/bin go install "$golangci_lint"
  GOBIN=$tools/bin go install "$apidiff"
}

need_js_tools() {
  npm install --prefix "$tools" --silent --no-audit --no-fund --prefer-offline "${js_tools[@]}"
}
