#!/bin/sh
# Tests the wheel that `make wheel` built. Run it at the checkout's root.
# usage: run.sh PYTHON BUILD
set -eu

python=$1
build=$(cd "$2" && pwd)
installers=$build/wheel/installers/bin
downloads=$build/wheel/downloads
oldest=$(sed -n 's/.*"z3-solver>=\([0-9.]*\),<=[0-9.]*".*/\1/p' pyproject.toml)
newest=$(sed -n 's/.*"z3-solver>=[0-9.]*,<=\([0-9.]*\)".*/\1/p' pyproject.toml)

# The tests themselves install from this folder alone. pre-commit needs setuptools and wheel for a local hook.
for package in "z3-solver==${oldest:?}" "z3-solver==${newest:?}" hatchling setuptools wheel; do
    "$installers/pip" download --quiet --only-binary :all: --dest "$downloads" "$package"
done

PATH=$installers:$PATH PYTHONPATH=tests/e2e KNOCKON=$build/knockon PIP_FIND_LINKS=$downloads \
    "$python" -B -m unittest discover --start-directory tests/wheel

for version in "$oldest" "$newest"; do
    echo "With Z3 $version:"
    environment=$build/wheel/z3
    "$python" -m venv --clear --without-pip "$environment"
    "$installers/uv" pip install --quiet --no-cache --no-index --find-links "$downloads" --python "$environment" \
        "$build"/knockon-*.whl "z3-solver==$version"
    # A program in the environment's bin takes the environment's Z3.
    for name in test_encoding test_minimality test_paper test_shortcuts test_verify; do
        cp "$build/tests/unit/$name" "$environment/bin"
        "$environment/bin/$name" >"$environment/log" 2>&1 || { cat "$environment/log"; exit 1; }
    done
    # Most other cases are repaired without Z3.
    KNOCKON=$environment/bin/knockon "$python" -B tests/e2e/run.py Cases.test_engine Cases.test_kubernetes_limits \
        Cases.test_bounds Cases.test_compose_ulimits Cases.test_yaml test_limits.Rules test_jobs
done
