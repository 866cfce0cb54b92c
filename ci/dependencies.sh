#!/bin/sh
# Makes sure that the packages for a job are present.
# usage: dependencies.sh [--check] build|test|oracles|lint|fuzz|editors|bench|deb|venv|go...
# On Debian and Ubuntu it installs what is missing. Elsewhere, and with --check, it prints the command that would.
set -eu

# Each line: the jobs, how to look for the thing, what to look for, and its package. "-" stands for none.
packages() {
    cat <<TABLE
jobs       how     what               apt-get            dnf                apk               pacman            brew
build      cc      -                  gcc                gcc                gcc               gcc               gcc
build      command make               make               make               make              make              make
build      header  stdio.h            libc6-dev          glibc-devel        musl-dev          glibc             -
build      command ar                 binutils           binutils           binutils          binutils          -
build      command pkg-config         pkg-config         pkgconf-pkg-config pkgconf           pkgconf           pkgconf
build      command git                git                git                git               git               git
build      module  z3                 libz3-dev          z3-devel           z3-dev            z3                z3
build      module  yaml-0.1           libyaml-dev        libyaml-devel      yaml-dev          libyaml           libyaml
build      module  libpcre2-8         libpcre2-dev       pcre2-devel        pcre2-dev         pcre2             pcre2
build      module  jansson            libjansson-dev     jansson-devel      jansson-dev       jansson           jansson
build      module  libgvc             libgraphviz-dev    graphviz-devel     graphviz-dev      graphviz          graphviz
test       module  cmocka             libcmocka-dev      libcmocka-devel    cmocka-dev        cmocka            cmocka
test,bench command python3            python3            python3            python3           python            python
test       python  jsonschema         python3-jsonschema python3-jsonschema py3-jsonschema    python-jsonschema -
test       python  yaml               python3-yaml       python3-pyyaml     py3-yaml          python-yaml       -
test       command pre-commit         pre-commit         pre-commit         pre-commit        pre-commit        pre-commit
test       command dot                graphviz           graphviz           graphviz          graphviz          graphviz
test       command fc-list            fontconfig         fontconfig         fontconfig        fontconfig        fontconfig
test       font    DejaVuSans         fonts-dejavu-core  dejavu-sans-fonts  font-dejavu       ttf-dejavu        font-dejavu
test       command ccache             ccache             ccache             ccache            ccache            ccache
test       debian  valgrind           valgrind           -                  -                 -                 -
test       command zsh                zsh                zsh                zsh               zsh               zsh
test       command groff              groff-base         groff-base         groff             groff             groff
test,deb   debian  dpkg-shlibdeps     dpkg-dev           -                  -                 -                 -
lint       command clang-format       clang-format       clang-tools-extra  clang-extra-tools clang             clang-format
lint       command clang-tidy         clang-tidy         clang-tools-extra  clang-extra-tools clang             llvm
lint       command shellcheck         shellcheck         ShellCheck         shellcheck        shellcheck        shellcheck
lint,venv  python  ensurepip          python3-venv       python3            python3           python            python
fuzz       command clang              clang              clang              clang             clang             llvm
fuzz       runtime libclang_rt.fuzzer libclang-rt-dev    compiler-rt        compiler-rt       compiler-rt       llvm
editors    command nvim               neovim             neovim             neovim            neovim            neovim
go         command /usr/lib/go/bin/go golang-go          -                  -                 -                 -
bench      command /usr/bin/time      time               time               -                 time              -
TABLE
}

# needs MANAGER JOB...
needs() {
    manager=$1
    shift
    packages | awk -v manager="$manager" -v jobs="$*" '
        NR == 1 { for (i = 4; i <= NF; i++) if ($i == manager) column = i; count = split(jobs, wanted); next }
        { for (i = 1; i <= count; i++) if (index("," $1 ",", "," wanted[i] ",")) { print $2, $3, $column; next } }'
}

present() {
    compiler=${CC:-cc}
    case $1 in
    cc) command -v "${compiler%% *}" ;;
    command) command -v "$2" ;;
    debian) ! command -v apt-get || command -v "$2" ;;
    module) "${PKG_CONFIG:-pkg-config}" --exists "$2" ;;
    header) echo "#include <$2>" | $compiler -E - ;;
    python) "$(command -v /usr/bin/python3 || echo python3)" -c "import $2" ;;
    font) fc-list | grep "$2" ;;
    runtime) ls "$(clang -print-resource-dir)"/lib/*/"$2"* ;;
    esac >/dev/null 2>&1 </dev/null
}

# Prints nothing on a system that has none of them.
find_manager() {
    for candidate in apt-get dnf apk pacman brew; do
        if command -v $candidate >/dev/null; then
            echo $candidate
            return
        fi
    done
}

install_command() {
    case $1 in
    apk) echo 'sudo apk add' ;;
    pacman) echo 'sudo pacman -S --needed' ;;
    brew) echo 'brew install' ;;
    *) echo "sudo $1 install" ;;
    esac
}

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

install_with_apt() {
    echo "Installing with apt-get: $*"
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
}

explain() {
    if [ -z "$manager" ]; then
        echo "These packages are missing, by their Debian names:$missing"
    elif [ -n "$missing" ]; then
        printf 'Some packages are missing. Install them and try again:\n    %s%s\n' "$(install_command "$manager")" "$missing"
    fi
    [ -z "$unpackaged" ] || echo "These are missing, and $manager has no package for them:$unpackaged"
}

check_only=
if [ "${1:-}" = --check ]; then
    check_only=--check
    shift
fi
for job; do
    if [ "$job" != oracles ] && [ -z "$(needs apt-get "$job")" ]; then
        echo "dependencies.sh: unknown job '$job'" >&2
        exit 2
    fi
done

manager=$(find_manager)
missing='' unpackaged=''
while read -r how what package; do
    if [ -z "$how" ] || present "$how" "$what"; then
        continue
    elif [ "$package" = - ]; then
        unpackaged="$unpackaged $what"
    else
        case "$missing " in *" $package "*) ;; *) missing="$missing $package" ;; esac
    fi
done <<NEEDS
$(needs "${manager:-apt-get}" "$@")
NEEDS

if [ -n "$missing" ] && [ "$manager" = apt-get ] && [ -z "$check_only" ]; then
    # shellcheck disable=SC2086 # a list of package names
    install_with_apt $missing
elif [ -n "$missing$unpackaged" ]; then
    explain >&2
    exit 1
fi

case " $* " in
*' oracles '*) sh "$(dirname "$0")/oracles.sh" $check_only ;;
esac
