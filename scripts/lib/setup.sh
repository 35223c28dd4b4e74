# Sourced by the scripts, with $top set to the checkout. Sets up whatever is missing or stale.
# All messages go to stderr: stdout belongs to the command that follows.

cache=$top/.cache
PATH=$cache/pnpm/node_modules/.bin:$PATH

say() {
  echo "setup: $*" >&2
}

fail() {
  say "$*"
  exit 1
}

# install_packages PACKAGE...
install_packages() {
  command -v apt-get >/dev/null || fail "install your system's equivalent of Debian's $*"

  as_root=
  if [ "$(id -u)" -ne 0 ]; then
    sudo -n true 2>/dev/null ||
      fail "Debian packages are missing. Run: sudo apt-get install --no-install-recommends $*"
    as_root='sudo -n'
  fi

  say "installing Debian packages: $*"
  $as_root apt-get update -qq >&2 || say "the package lists could not all be updated"
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 \
    install -y -qq --no-install-recommends "$@" >&2 </dev/null ||
    fail "could not install $*"
}

# need_commands COMMAND:PACKAGE...
need_commands() {
  missing=
  for pair; do
    command -v "${pair%%:*}" >/dev/null || missing="$missing ${pair#*:}"
  done
  [ -z "$missing" ] || install_packages $missing
}

# need_packages PACKAGE...
need_packages() {
  command -v dpkg-query >/dev/null || {
    say "this is not Debian, so these packages are taken on trust: $*"
    return
  }

  missing=
  for package; do
    status=$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) || true
    [ "$status" = installed ] || missing="$missing $package"
  done
  [ -z "$missing" ] || install_packages $missing
}

# is_current STAMP PATH...: nothing below the paths has changed since the stamp was made.
is_current() {
  stamp=$cache/$1
  shift
  [ -e "$stamp" ] && [ -z "$(
    find "$@" \( -name node_modules -o -path "$top/packages/*/test" \) -prune \
      -o -newer "$stamp" -print | head -n 1
  )" ]
}

dependencies_are_current() {
  [ -d "$top/node_modules" ] && is_current installed "$top/pnpm-lock.yaml" "$top/package.json"
}

build_is_current() {
  [ -e "$top/dist/bin/pilotlight" ] &&
    is_current built "$top/packages" "$top/scripts" "$top/units" "$cache/installed"
}

install_dependencies() {
  command -v node >/dev/null || fail "Node.js 20.19 or later is needed"
  node -e 'const [major, minor] = process.versions.node.split(".").map(Number);
    process.exit(major * 100 + minor >= 2019 ? 0 : 1)' ||
    fail "Node.js 20.19 or later is needed; this is $(node --version)"

  pnpm_version=$(sed -n 's/.*"packageManager": "pnpm@\(.*\)".*/\1/p' "$top/package.json")
  if ! grep -qs "\"version\": \"$pnpm_version\"" "$cache/pnpm/node_modules/pnpm/package.json"; then
    say "installing pnpm $pnpm_version"
    need_commands npm:npm
    npm install --loglevel=error --prefix "$cache/pnpm" "pnpm@$pnpm_version" >/dev/null
  fi

  say "installing dependencies"
  pnpm install --frozen-lockfile --loglevel=error --config.confirmModulesPurge=false >&2
  touch "$cache/installed"
}

# Tests and scripts import any package by name. The root cannot list them as dependencies: npm
# reads its package.json when installing from git, and does not know the "workspace:" protocol.
link_packages() {
  mkdir -p node_modules/@pilotlight
  for package in packages/*; do
    ln -sfn "../../$package" "node_modules/@pilotlight/${package#*/}"
  done
}

build() {
  say "building"
  link_packages
  # Stamped with the time it began, so that an edit made meanwhile counts as newer.
  touch "$cache/building"
  node_modules/.bin/tsx scripts/build.ts >&2
  mv "$cache/building" "$cache/built"
}

set_up_checkout() {
  if dependencies_are_current && build_is_current; then return; fi

  need_commands flock:util-linux
  mkdir -p "$cache"
  (
    # Of several that start at once, the first does the work and the others find it done.
    flock 9
    cd "$top"
    dependencies_are_current || install_dependencies
    build_is_current || build
  ) 9>"$cache/lock" </dev/null
}
