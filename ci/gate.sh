#!/bin/sh
# Checks the change that a pipeline runs for, and leaves the reports in a folder. Exits as knockon does.
# usage: gate.sh github|gitlab [OPTION of knockon check]...
#   KNOCKON_BASE     the revision to compare with, in place of the one that the pipeline names
#   KNOCKON_CONFIG   the settings file, in place of the base's .knockon.yaml
#   KNOCKON_REPORTS  the folder for the reports; knockon-reports by default
set -eu

note() {
    if [ "$service" = github ]; then
        echo "::$1 title=knockon::$2"
    else
        echo "knockon: $2" >&2
    fi
}

fail() {
    note error "$1"
    exit 2
}

# Runs at every exit. Whatever ends the script before knockon's verdict means that it could not check.
finish() {
    [ -z "$scratch" ] || rm -rf "$scratch"
    if [ "$service" = github ] && [ -n "${GITHUB_OUTPUT:-}" ]; then
        echo "status=$verdict" >>"$GITHUB_OUTPUT"
    fi
    exit "$verdict"
}

# In a container job the checkout belongs to the runner's user, and git refuses it. The pipeline's own workspace is
# trusted for this run alone, and no other folder is.
trust_workspace() {
    [ -n "$workspace" ] && [ "$(cd "$workspace" && pwd -P)" = "$(pwd -P)" ] || return 0
    for settings in "${XDG_CONFIG_HOME:-${HOME:-}/.config}/git/config" "${GIT_CONFIG_GLOBAL:-${HOME:-}/.gitconfig}"; do
        git config --file "$scratch/gitconfig" --add include.path "$settings"
    done
    git config --file "$scratch/gitconfig" --add safe.directory "$(pwd -P)"
    export GIT_CONFIG_GLOBAL="$scratch/gitconfig"
}

require_checkout() {
    git rev-parse --git-dir >/dev/null 2>&1 || trust_workspace
    git rev-parse --git-dir >/dev/null ||
        fail 'git cannot read a repository here, and says why above. Check out the repository first.'
    is_commit HEAD || fail 'There is no commit here. Check out the repository first.'
}

is_commit() {
    git rev-parse --verify --quiet --end-of-options "$1^{commit}" >/dev/null
}

# A checkout often has only the pipeline's own branch, or a stale copy of the others. A fetch that fails
# is no error here: the checkout may have the commit already, and no credentials.
fetch() {
    GIT_TERMINAL_PROMPT=0 git fetch --quiet --no-tags --no-recurse-submodules origin "$1" 2>/dev/null || true
}

use_branch() {
    fetch "+refs/heads/$1:refs/remotes/origin/$1"
    base=origin/$1
}

# The first push of a branch has a name of all zeros before it.
use_commit() {
    case $1 in
    *[!0]*)
        is_commit "$1" || fetch "$1"
        base=$1
        ;;
    esac
}

# A detached checkout has no local branches, so `main` means origin's.
use_named_base() {
    named=$base
    branch=${named#refs/heads/}
    is_commit "$named" || use_branch "${branch#origin/}"
    if ! is_commit "$base"; then
        base=$named
        case $named in
        *[!0-9a-f]*) fetch "refs/tags/$named:refs/tags/$named" ;;
        *) fetch "$named" ;;
        esac
    fi
}

# use_push BRANCH DEFAULT_BRANCH COMMIT_BEFORE
# Another branch is judged as a whole, or a second push would hide what the first one broke.
use_push() {
    if [ -n "$2" ] && [ "$1" != "$2" ]; then
        use_branch "$2"
    else
        use_commit "$3"
    fi
}

# The action takes the KNOCKON_ variables from the event.
find_github_base() {
    if [ -n "${GITHUB_BASE_REF:-}" ]; then
        use_branch "$GITHUB_BASE_REF"
    elif [ -n "${KNOCKON_QUEUE_BASE:-}" ]; then
        use_commit "$KNOCKON_QUEUE_BASE"
    else
        use_push "${GITHUB_REF_NAME:-}" "${KNOCKON_DEFAULT_BRANCH:-}" "${KNOCKON_BEFORE:-}"
    fi
}

find_gitlab_base() {
    if [ -n "${CI_MERGE_REQUEST_TARGET_BRANCH_SHA:-}" ]; then
        use_commit "$CI_MERGE_REQUEST_TARGET_BRANCH_SHA"
    elif [ -z "${CI_MERGE_REQUEST_TARGET_BRANCH_NAME:-}" ]; then
        use_push "${CI_COMMIT_REF_NAME:-}" "${CI_DEFAULT_BRANCH:-}" "${CI_COMMIT_BEFORE_SHA:-}"
    elif [ "${CI_MERGE_REQUEST_PROJECT_ID:-}" = "${CI_PROJECT_ID:-}" ]; then
        use_branch "$CI_MERGE_REQUEST_TARGET_BRANCH_NAME"
    else
        # In a fork, origin's branch of that name is not the target.
        use_commit "${CI_MERGE_REQUEST_DIFF_BASE_SHA:-}"
    fi
}

require_merge_base() {
    if is_commit "$base" && git merge-base "$base" HEAD >/dev/null; then
        return
    elif [ "$(git rev-parse --is-shallow-repository)" = true ]; then
        fail "This clone is shallow and has no merge base with $base. Deepen it: $deepen, or run 'git fetch --unshallow'."
    fi
    fail "This clone has no merge base with $base. Fetch it, or name another base with KNOCKON_BASE."
}

# The last --head among the arguments, as knockon reads them.
named_head() {
    head=HEAD previous=
    for argument; do
        [ "$previous" != --head ] || head=$argument
        [ "${argument#--head=}" = "$argument" ] || head=${argument#--head=}
        previous=$argument
    done
    echo "$head"
}

contains() {
    git merge-base --is-ancestor --end-of-options "$2" "$1" 2>/dev/null
}

# Only the action knows the pull request's last commit. Without it, the default checkout still gives itself away.
holds_pull_request() {
    if [ -n "${KNOCKON_PULL_HEAD:-}" ]; then
        contains "$1" "$KNOCKON_PULL_HEAD"
    else
        ! contains "$base" "$1" && ! contains "${GITHUB_SHA:-$base}" "$1"
    fi
}

require_pull_request() {
    if [ "${GITHUB_EVENT_NAME:-}" = pull_request_target ] && ! holds_pull_request "$1"; then
        fail "Under pull_request_target, actions/checkout gives this repository's own branch and not the pull request, \
so the change would pass unread. Use the event pull_request, or set the checkout's 'ref' to the pull request's head."
    fi
}

# A pipeline that names a settings file of the checkout has chosen the change's own rules.
trusts_the_change() {
    [ -n "$config" ] && git --literal-pathspecs ls-files --error-unmatch -- "$config" >/dev/null 2>&1
}

# For knockon 0.1.0, which an image may still have.
copy_base_settings() {
    note warning 'This knockon has no --rules-from, so rule files come from the change and ignore comments go unreported.'
    [ -z "$config" ] || return 0
    config=$scratch/.knockon.yaml
    git cat-file blob "$base:.knockon.yaml" >"$config" 2>/dev/null || echo 'version: 1' >"$config"
}

# The base's rules judge the change, so that it cannot turn off the one that it breaks.
choose_rules() {
    if ! knockon check --help | grep -q -e --rules-from; then
        copy_base_settings
    elif trusts_the_change; then
        rules_from=$1
    else
        rules_from=$base
    fi
}

# Once merged, a rule file with a mistake would fail every later change, even the one that mends it.
own_rules_load() {
    knockon check --base "$1" --head "$1" --rules-from "$1" ${config:+--config "$config"} >/dev/null
}

can_draw() {
    mkdir "$scratch/empty"
    knockon check --from "$scratch/empty" --to "$scratch/empty" --format svg >/dev/null 2>&1
}

publish_to_github() {
    if [ -n "${GITHUB_STEP_SUMMARY:-}" ] && [ -f "$reports/summary.md" ]; then
        cat "$reports/summary.md" >>"$GITHUB_STEP_SUMMARY"
    fi
    if [ -n "${GITHUB_OUTPUT:-}" ]; then
        printf 'reports=%s\n' "$reports" >>"$GITHUB_OUTPUT"
    fi
}

service=${1:-}
verdict=2
scratch=
trap finish EXIT
scratch=$(mktemp -d)

reports=${KNOCKON_REPORTS:-knockon-reports}
case $service in
github)
    deepen="give actions/checkout 'fetch-depth: 0'"
    native=sarif=$reports/knockon.sarif
    workspace=${GITHUB_WORKSPACE:-}
    ;;
gitlab)
    deepen="set the variable 'GIT_DEPTH: 0'"
    native=gitlab=$reports/code-quality.json
    workspace=${CI_PROJECT_DIR:-}
    ;;
*) fail 'usage: gate.sh github|gitlab [OPTION]...' ;;
esac
shift
command -v knockon >/dev/null || fail 'knockon is not on PATH.'
command -v git >/dev/null || fail 'git is not on PATH.'
require_checkout

base=${KNOCKON_BASE:-}
config=${KNOCKON_CONFIG:-}
rules_from=
if [ -n "$base" ]; then
    use_named_base
elif [ "$service" = github ]; then
    find_github_base
else
    find_gitlab_base
fi
if [ -n "$base" ]; then
    require_merge_base
    head=$(named_head "$@")
    require_pull_request "$head"
    choose_rules "$head"
    echo "Checking the change since the merge base with $base."
    set -- --base "$base" --head HEAD "$@"
else
    echo 'This pipeline has no base, so every violation is reported.'
    set -- --all "$@"
fi
[ -z "$config" ] || set -- --config "$config" "$@"
[ -z "$rules_from" ] || set -- --rules-from "$rules_from" "$@"
[ "$service" != github ] || set -- --report "github=$scratch/annotations" "$@"
if can_draw; then
    set -- --report "svg=$reports/scope.svg" "$@"
else
    echo 'There will be no scope.svg, which needs Graphviz.'
fi

# The patch, the summary and the diagram quote the repository as it is. In a log that text could act as a
# workflow command, so they go only to files.
mkdir -p "$reports"
(cd "$reports" && rm -f summary.md fix.patch scope.svg report.json "${native##*/}")
status=0
knockon check --report "$native" --report "markdown=$reports/summary.md" --report "patch=$reports/fix.patch" \
    --report "json=$reports/report.json" "$@" || status=$?
if [ "$status" = 0 ] && [ -n "$rules_from" ]; then
    own_rules_load "$head" || status=2
fi

if [ -s "$reports/fix.patch" ]; then
    printf '\n%s\n' "This job's artifacts have the patch: download it and run \`git apply fix.patch\`." |
        tee -a "$reports/summary.md"
else
    rm -f "$reports/fix.patch"
fi
[ ! -f "$scratch/annotations" ] || cat "$scratch/annotations"
[ "$service" != github ] || publish_to_github
[ "$status" -le 1 ] || fail 'Could not check this change. The log says why.'
verdict=$status
