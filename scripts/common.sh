# shellcheck shell=bash
# What the scripts share: installing packages and building. Both write to standard error only and
# leave standard input alone, since those belong to the program that runs afterwards.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
build=$root/build

die() {
  echo "error: $*" >&2
  exit 2
}

# packages_for GROUP...: the Debian packages that scripts/packages.txt lists for these groups.
packages_for() {
  local IFS='|'
  awk -v groups="^($*)\$" '$1 ~ groups { print $2 }' "$root/scripts/packages.txt"
}

has_apt() { command -v dpkg-query >/dev/null && command -v apt-get >/dev/null; }

missing_packages() {
  local installed package
  installed=$(dpkg-query --show --showformat='${db:Status-Status}:${Package} ' "$@" 2>/dev/null) || true
  for package; do
    [[ " $installed" == *" installed:$package "* ]] || echo "$package"
  done
}

apt_get() {
  local command=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300 "$@")
  if [[ $(id -u) != 0 ]]; then command=(sudo "${command[@]}"); fi
  "${command[@]}" </dev/null >&2
}

# install_packages GROUP...: installs those that are missing. Without apt it can only name them.
install_packages() {
  local wanted missing
  mapfile -t wanted < <(packages_for "$@")
  if ! has_apt; then
    [[ -x $build/ainfc && $* == build ]] ||
      echo "This is not Debian. You need your system's equivalents of: ${wanted[*]}" >&2
    return 0
  fi
  mapfile -t missing < <(missing_packages "${wanted[@]}")
  ((${#missing[@]})) || return 0
  echo "Installing ${missing[*]}" >&2
  # One unreachable source fails the update, though the others may have all that is needed.
  apt_get update || true
  apt_get install --yes --no-install-recommends "${missing[@]}" ||
    die "could not install the packages. As root, run: apt-get install ${missing[*]}"
}

is_configured() {
  [[ -f $1/build.ninja || -f $1/Makefile ]] &&
    grep -qxF "CMAKE_HOME_DIRECTORY:INTERNAL=$root" "$1/CMakeCache.txt"
}

# configure FOLDER [CMAKE_OPTION...]: a folder that is set up already keeps its other settings.
configure() {
  local folder=$1
  shift
  if ! is_configured "$folder"; then
    set -- --fresh -G Ninja -DCMAKE_BUILD_TYPE=Release -DCMAKE_UNITY_BUILD=ON "$@"
  fi
  (($#)) || return 0
  cmake -S "$root" -B "$folder" --log-level=WARNING "$@" </dev/null >&2 ||
    die "CMake could not set up $folder"
}

# compile FOLDER TARGET: silent when there is nothing to do.
compile() {
  cmake --build "$1" --target "$2" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" </dev/null |
    sed -uE '/Re-checking globbed|no work to do|Built target/d' >&2 || die "the build failed"
}

# exclusively COMMAND...: in `scripts/run ... | scripts/run ...`, one builds while the other waits.
exclusively() (
  mkdir -p "$build"
  exec 9<"$build"
  flock 9
  "$@" 9<&-
)
