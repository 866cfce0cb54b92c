#!/bin/sh
# In a scratch copy of fixtures/shop, completes a partial change, and then makes some stated ones.
# usage: demo.sh PROGRAM
set -eu

PATH=$(cd "$(dirname "$1")" && pwd):$PATH
fixture=$(cd "$(dirname "$0")/../fixtures/shop" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 130' INT TERM

# The user's own repository, hooks and signing settings must play no part.
# shellcheck disable=SC2046 # a list of variable names
unset $(git rev-parse --local-env-vars)
export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1 GIT_PAGER=cat

# show STATUS REMARK COMMAND...: the demo fails unless the command exits with STATUS.
show() {
    expected=$1
    printf '\n# %s\n' "$2"
    shift 2
    printf '$ %s\n' "$*"
    status=0
    "$@" || status=$?
    if [ "$status" != "$expected" ]; then
        echo "demo: that should have exited with $expected, not $status" >&2
        exit 1
    fi
}

cp -R "$fixture/." "$scratch"
cd "$scratch"
git init -q -b main
git add -A
git -c user.name=demo -c user.email=demo@example.com commit -q -m 'Deploy the shop'

sed 's/containerPort: 7070/containerPort: 7171/' "$fixture/cart/deployment.yaml" >cart/deployment.yaml
show 0 'In a small Kubernetes repository, one container moves to another port.' git diff -U1
show 1 'Every file is still valid, but the change is not complete.' knockon check
show 1 'The same edits, as a patch for git apply.' knockon check --format patch
printf '\n# Apply them, showing only the end of the report.\n$ knockon fix | tail -n 4\n'
knockon fix | tail -n 4
show 0 'Or say what you mean. Who uses the ConfigMap?' knockon refs configmap/cart-settings
show 1 'So it cannot go.' knockon rm configmap/cart-settings
show 0 'It can have another name,' knockon rename configmap/cart-settings cart-tuning
show 0 'and another file.' knockon mv cart/config.yaml cart/tuning.yaml
show 0 'The port goes back in one step.' knockon set cart/deployment.yaml:21 7070
show 0 'A whole application is renamed. Its image stays.' knockon rename ./cart basket
show 0 'Nothing is left to follow.' knockon check
