#!/bin/sh
# Builds the programs that tests compare knockon with, unless PATH has them. They go to build/oracles/bin.
# usage: oracles.sh [--check]
set -eu

MODULES='kustomize=sigs.k8s.io/kustomize/kustomize/v5@v5.7.1 helm=helm.sh/helm/v3/cmd/helm@v3.18.6'
# Minor versions of Go: what helm asks for, and the first that can fetch a newer toolchain.
NEEDED_GO=24
FETCHING_GO=21

checkout=$(cd "$(dirname "$0")/.." && pwd)
folder=$checkout/build/oracles
PATH=$PATH:$folder/bin

go_is_at_least() {
    minor=$(go env GOVERSION 2>/dev/null | sed -n 's/^go1\.\([0-9]*\).*/\1/p')
    [ "${minor:-0}" -ge "$1" ]
}

debian_go_is_at_least() {
    minor=$(LC_ALL=C apt-cache policy golang-go 2>/dev/null | sed -n 's/.*Candidate: [0-9]*:1\.\([0-9]*\).*/\1/p')
    [ "${minor:-0}" -ge "$1" ]
}

use_go_in() {
    PATH=$1:$PATH
    unset GOROOT
}

install_go() {
    if command -v micromamba >/dev/null; then
        [ -x "$folder/go/bin/go" ] || micromamba create -y -q -p "$folder/go" -c conda-forge "go>=1.$NEEDED_GO"
        use_go_in "$folder/go/bin"
    elif debian_go_is_at_least $FETCHING_GO; then
        sh "$checkout/ci/dependencies.sh" go
        use_go_in /usr/lib/go/bin
    else
        echo "Building $1 needs Go 1.$FETCHING_GO or later. Put that, micromamba or $1 itself on PATH." >&2
        exit 1
    fi
}

for entry in $MODULES; do
    program=${entry%%=*}
    if command -v "$program" >/dev/null; then
        continue
    elif [ "${1:-}" = --check ]; then
        echo "$program is missing. 'sh ci/dependencies.sh oracles' builds it." >&2
        exit 1
    fi
    go_is_at_least $FETCHING_GO || install_go "$program"
    # Distributions and images often set this to "local", which forbids the fetch.
    go_is_at_least $NEEDED_GO || export GOTOOLCHAIN=auto
    echo "Building $program with Go, once."
    # Inlining and debugging information would only lengthen the build.
    GOBIN=$folder/bin CGO_ENABLED=0 go install -gcflags='all=-l -dwarf=false' -ldflags='-s -w' "${entry#*=}"
done
