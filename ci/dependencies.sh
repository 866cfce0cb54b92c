#!/bin/sh
# Makes sure that the packages for a job are present.
# usage: dependencies.sh [--check] build|test|oracles|lint|fuzz|bench|deb|venv...
# On Debian and Ubuntu it installs what is missing. Elsewhere, and with --check, it only names it.
set -eu

# Each line: a Debian package, how to look for it, and what to look for.
needs() {
    case $1 in
    build)
        echo "gcc command ${CC:-cc}"
        echo 'make command make'
        echo 'libc6-dev header stdio.h'
        echo 'binutils command objdump'
        echo 'pkg-config command pkg-config'
        echo 'git command git'
        echo 'libz3-dev module z3'
        echo 'libyaml-dev module yaml-0.1'
        echo 'libpcre2-dev module libpcre2-8'
        echo 'libjansson-dev module jansson'
        echo 'libgraphviz-dev module libgvc'
        ;;
    test)
        echo 'libcmocka-dev module cmocka'
        echo 'python3 command python3'
        echo 'python3-jsonschema python jsonschema'
        echo 'python3-yaml python yaml'
        echo 'pre-commit command pre-commit'
        echo 'graphviz command dot'
        echo 'fontconfig command fc-list'
        echo 'fonts-dejavu-core font DejaVuSans'
        echo 'dpkg-dev debian dpkg-shlibdeps'
        echo 'zsh command zsh'
        echo 'groff-base command groff'
        ;;
    lint)
        echo 'clang-format command clang-format'
        echo 'clang-tidy command clang-tidy'
        echo 'shellcheck command shellcheck'
        echo 'python3-venv python ensurepip'
        ;;
    fuzz)
        echo 'clang command clang'
        echo 'libclang-rt-dev runtime libclang_rt.fuzzer'
        ;;
    bench)
        echo 'python3 command python3'
        echo 'time command /usr/bin/time'
        ;;
    venv) echo 'python3-venv python ensurepip' ;;
    oracles) ;; # no packages: ci/oracles.sh builds them
    deb) echo 'dpkg-dev debian dpkg-shlibdeps' ;;
    *)
        echo "dependencies.sh: unknown job '$1'" >&2
        exit 2
        ;;
    esac
}

present() {
    case $1 in
    command) command -v "${2%% *}" ;;
    debian) ! command -v apt-get || command -v "$2" ;;
    module) pkg-config --exists "$2" ;;
    header) echo "#include <$2>" | ${CC:-cc} -E - ;;
    python) /usr/bin/python3 -c "import $2" ;;
    font) fc-list | grep "$2" ;;
    runtime) ls "$(clang -print-resource-dir)"/lib/*/"$2"* ;;
    esac >/dev/null 2>&1 </dev/null
}

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

install_packages() {
    if [ -n "$check_only" ] || ! command -v apt-get >/dev/null; then
        echo "These packages are missing (by their Debian names): $*" >&2
        echo "Install them and try again. On Debian and Ubuntu, 'make demo' and 'make test' do it for you." >&2
        exit 1
    fi
    echo "Installing with apt-get: $*"
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

check_only=
if [ "${1:-}" = --check ]; then
    check_only=--check
    shift
fi

wanted=$(for job in "$@"; do needs "$job"; done)
missing=$(echo "$wanted" | sort -u | while read -r package kind what; do
    present "$kind" "$what" || printf '%s ' "$package"
done)
# shellcheck disable=SC2086 # a list of package names
[ -z "$missing" ] || install_packages $missing

case " $* " in
*' oracles '*) sh "$(dirname "$0")/oracles.sh" $check_only ;;
esac
