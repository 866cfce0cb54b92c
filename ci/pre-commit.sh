#!/bin/sh
# The entry of the hooks for the pre-commit program. It works out which change pre-commit means.
# It is installed as knockon-pre-commit.
# usage: pre-commit.sh check|fix [--OPTION[=VALUE]]... [FILE]...
set -eu

action=$1
shift

# pre-commit puts the environment that it made for the wheel first on PATH, for the hook alone.
case ${PATH%%:*} in
*/py_env-*/bin) users_path=${PATH#*:} ;;
*) users_path=$PATH ;;
esac

# A report may end in "Run `knockon fix`".
say_where_it_is() {
    [ $? != 1 ] || echo "knockon is not on your PATH. The hook's copy is $(command -v knockon)"
}

PATH=$users_path command -v knockon >/dev/null || trap say_where_it_is EXIT

if ! command -v knockon >/dev/null; then
    checkout=$(cd "$(dirname "$0")/.." && pwd)
    if [ ! -x "$checkout/build/knockon" ]; then
        echo 'knockon is not on PATH, so it is being built, once.'
        if ! sh "$checkout/ci/dependencies.sh" --check build; then
            echo "Or install knockon's wheel, which needs none of them: see $checkout/docs/install.md" >&2
            exit 2
        fi
        make -s -C "$checkout" -j "$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)" BUILD=build >/dev/null || exit 2
    fi
    PATH=$checkout/build:$PATH
fi

# pre-commit does not say that --all-files was given, but then it passes files that are not staged.
# Only the options stay in "$@".
staged=$(git diff --cached --name-only -z | tr '\0' '\n')
beyond_staged=false
newline='
'
for argument; do
    shift
    if [ "${argument#--}" != "$argument" ] && [ ! -e "$argument" ]; then
        set -- "$@" "$argument"
        continue
    elif [ ! -e "$argument" ]; then
        echo "knockon: write each option in args as --name=value; '$argument' stands alone" >&2
        exit 2
    fi
    case $newline$staged$newline in
    *"$newline$argument$newline"*) ;;
    *) beyond_staged=true ;;
    esac
done

if [ -n "${PRE_COMMIT_FROM_REF:-}" ] && [ -n "${PRE_COMMIT_TO_REF:-}" ]; then
    # Only the commit that is checked out can be repaired.
    if [ "$(git rev-parse "$PRE_COMMIT_TO_REF^{commit}")" = "$(git rev-parse HEAD)" ] && [ "$action" = fix ]; then
        knockon fix --base "$PRE_COMMIT_FROM_REF" "$@"
    else
        knockon check --base "$PRE_COMMIT_FROM_REF" --head "$PRE_COMMIT_TO_REF" "$@"
    fi
elif [ -n "${GIT_INDEX_FILE:-}" ] || ! $beyond_staged; then
    # Git sets GIT_INDEX_FILE for a commit's hooks. In a merge, pre-commit passes unstaged names there too.
    knockon "$action" --staged "$@"
else
    # The uncommitted change comes first, because only a change has causes and repairs.
    knockon "$action" "$@"
    knockon check --all "$@"
fi
