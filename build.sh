#!/usr/bin/env bash
# Builds, serves, tests or benchmarks VaRlab. It needs Go and Node, and installs the rest.
[[ -z ${BASH_EXECUTION_STRING:-} ]] && grep -q $'\r' "$0" && exec bash -c "$(tr -d '\r' <"$0")" "$0" "$@" # in a copy with Windows line ends
set -euo pipefail
cd "$(dirname "$0")"

readonly LINT_VERSION=2.15.0
readonly TOOLS="${XDG_CACHE_HOME:-$HOME/.cache}/varlab"

# web/build/wasm knows the code of one compiler. Left alone, Go would take go.mod's toolchain only as the oldest allowed.
GOTOOLCHAIN=${GOTOOLCHAIN:-$(sed -n 's/^toolchain //p' go.mod | tr -d '\r')}
export GOTOOLCHAIN

usage() {
  cat <<'TEXT'
./build.sh                build dist/
./build.sh serve [PORT]   build, then serve the page on loopback
./build.sh quick          run the linters, the native Go tests, the Node tests and a few in Chromium
./build.sh test           run every linter and test
./build.sh lint           run the linters alone
./build.sh wasm-test ARGS run go test in wasm
./build.sh bench [ARGS]   run the benchmarks
./build.sh fuzz [SECONDS] run each fuzz target for so long (default 15)

VARLAB_PLAIN_WASM=1       use the wasm as Go wrote it, without web/build/wasm; it is larger and slower
TEXT
}

say() { printf '== %s\n' "$*" >&2; }
have() { command -v "$1" >/dev/null; }
fail() {
  echo "build.sh: $*" >&2
  exit 1
}

install_packages() {
  have go || fail "Go is needed to build: https://go.dev/dl/"
  have node || fail "Node 20.16 or later is needed: https://nodejs.org/"
  local stamp=node_modules/.installed-lock.json
  cmp -s package-lock.json "$stamp" && return
  # When npm runs this script as "prepare", it has just installed them itself.
  [[ ${npm_lifecycle_event:-} == prepare && -x node_modules/.bin/esbuild ]] && return
  say "Installing npm packages"
  npm ci --ignore-scripts --include=dev --global=false --dry-run=false --no-audit --no-fund >&2
  cp package-lock.json "$stamp"
}

# Installs Debian packages if that takes no password.
apt_install() {
  local root=(env)
  have apt-get || return 1
  if [[ $(id -u) != 0 ]]; then
    sudo -n true 2>/dev/null || return 1
    root=(sudo -n env)
  fi
  say "Installing $*"
  "${root[@]}" apt-get update -qq >&2 || true
  "${root[@]}" DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# Sets CHROMIUM to the browser's path, unless the user has.
find_chromium() {
  local name
  for name in "${CHROMIUM:-}" chromium chromium-browser google-chrome google-chrome-stable \
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"; do
    if have "$name"; then
      CHROMIUM=$(command -v "$name")
      export CHROMIUM
      return
    fi
    [[ -z $name || $name != "${CHROMIUM:-}" ]] || fail "CHROMIUM is set to $name, which is not a program."
  done
  return 1
}

install_chromium() {
  find_chromium || { apt_install chromium fonts-dejavu-core && find_chromium; } ||
    fail "Chromium was not found. Install it or Chrome, and put it on PATH or set CHROMIUM to its path."
}

install_other_browsers() {
  have firefox-esr || have firefox || apt_install firefox-esr ||
    say "Firefox is not on PATH, so its tests will be skipped"
  # Ubuntu 26.04 has the driver under the second name.
  { have WebKitWebDriver && have Xvfb; } || apt_install webkit2gtk-driver xvfb || apt_install webkitgtk-webdriver xvfb ||
    say "WebKitWebDriver and Xvfb are not on PATH, so the WebKit tests will be skipped"
}

install_linter() {
  [[ $(golangci-lint version --short 2>/dev/null) == "$LINT_VERSION" ]] && return
  local bin="$TOOLS/golangci-lint-$LINT_VERSION"
  if [[ ! -x $bin/golangci-lint ]]; then
    say "Installing golangci-lint $LINT_VERSION"
    GOBIN=$bin go install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$LINT_VERSION"
  fi
  PATH="$bin:$PATH"
}

# Node 20 cannot read TypeScript, so web/NAME/main.ts is bundled into .cache/NAME.mjs.
bundle_script() {
  node_modules/.bin/esbuild "web/$1/main.ts" --bundle --platform=node --format=esm --packages=external \
    --loader:.csv=text --log-level=warning --outfile=".cache/$1.mjs"
}

run_script() {
  bundle_script "$1"
  node ".cache/$1.mjs" "${@:2}"
}

# Inlining gains these packages little time, and without it the download is about 6% smaller.
readonly COLD_PACKAGES=(
  varlab/internal/{base/notice,base/strict,render/...,study/...,teaching/...,view/...,engine}
  varlab/internal/model{,/volatilities,/shocks,/direct,/catalogue}
  varlab/internal/{stats/yardstick,stats/interval,book/attribution,input/market,input/market/{heading,source,pick,series,doubt,request,notes}}
  varlab/internal/{input/statement,book/listing}
  github.com/go-echarts/... regexp/... text/... html/... archive/... log/... os
  gonum.org/v1/gonum/lapack/... golang.org/x/net/... math/big fmt reflect github.com/richardlehane/...
)

# web/build/wasm needs the names of the functions, and then leaves them out.
WASM_FLAGS=(-trimpath -ldflags "-s=false -buildid=")
for package in "${COLD_PACKAGES[@]}"; do WASM_FLAGS+=("-gcflags=$package=-l"); done

# The TypeScript types of the engine's JSON come from the Go source.
write_types() {
  install_packages
  go run -buildvcs=false ./internal/typescript
}

build() {
  write_types
  GOOS=js GOARCH=wasm go build "${WASM_FLAGS[@]}" -buildvcs=false -o .cache/varlab.wasm ./wasm
  run_script build
}

lint() {
  write_types
  install_linter
  say "golangci-lint"
  golangci-lint run ./internal/...
  GOOS=js GOARCH=wasm golangci-lint run ./wasm/...
  say "Biome"
  node_modules/.bin/biome ci --error-on-warnings .
  say "tsc"
  node_modules/.bin/tsc
}

# `go test` on wasm that is compiled and rewritten as the engine is.
go_test_wasm() {
  install_packages
  bundle_script gotest
  # Go's wasm loader has 8 kB for the arguments and the environment, so the tests get almost none.
  local node="env -i '$(node -p process.execPath)' --stack-size=8192"
  [[ ${VARLAB_PLAIN_WASM:-} == 1 ]] || node+=" '$PWD/.cache/gotest.mjs'"
  GOOS=js GOARCH=wasm go test "${WASM_FLAGS[@]}" -exec "$node '$(go env GOROOT)/lib/wasm/wasm_exec_node.js'" "$@"
}

lint_build_and_test_go() {
  lint
  build
  say "Go tests, native"
  go test ./internal/...
}

test_quick() {
  lint_build_and_test_go
  install_chromium
  say "Node tests, and a few in Chromium"
  VARLAB_QUICK=1 node_modules/.bin/playwright test --grep-invert browsers.spec --reporter=dot
}

test_all() {
  lint_build_and_test_go
  say "Go tests, js/wasm"
  go_test_wasm ./internal/... ./wasm/...
  install_chromium
  install_other_browsers
  say "Browser and Node tests"
  node_modules/.bin/playwright test
}

# Go fuzzes one target at a time. An input that fails is kept in the package's testdata/fuzz, as a test.
fuzz() {
  local seconds=${1:-15} file target log failed=()
  [[ $seconds =~ ^[1-9][0-9]*$ ]] || fail "fuzz takes a whole number of seconds, not $seconds."
  have go || fail "Go is needed to fuzz: https://go.dev/dl/"
  while IFS=: read -r file target; do
    target=${target#func }
    say "$target in ${file%/*}"
    # Go sometimes reports the end of the time as a failure, with no input to blame.
    log=$(go test "./${file%/*}" -run '^$' -fuzz "^$target\$" -fuzztime "${seconds}s" -fuzzminimizetime 100x 2>&1 </dev/null) ||
      [[ $log == *"context deadline exceeded"* && $log != *"Failing input"* ]] || failed+=("$target")
    grep '^fuzz: ' <<<"$log" | tail -n 1 || true
    grep -v '^fuzz: ' <<<"$log"
  done < <(grep -rEo --include='*_test.go' '^func Fuzz[[:alnum:]_]*' internal | sort)
  ((${#failed[@]} == 0)) || fail "These targets failed: ${failed[*]}"
}

case "${1:-build}" in
build) build ;;
serve)
  build
  run_script build serve "${@:2}"
  ;;
quick) test_quick ;;
test) test_all ;;
lint) lint ;;
wasm-test) go_test_wasm "${@:2}" ;;
fuzz) fuzz "${2:-}" ;;
bench)
  build
  install_chromium
  run_script bench "${@:2}"
  ;;
-h | --help | help) usage ;;
*)
  usage >&2
  exit 2
  ;;
esac
