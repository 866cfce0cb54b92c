# bash completion for knockon

_knockon_offer() {
    mapfile -t COMPREPLY < <(compgen "$@" -- "$current")
}

# Not compgen -W, which would expand what a repository has put in a rule's id or a branch's name.
_knockon_offer_lines() {
    local line
    while read -r line _; do
        [[ $line != "$current"* ]] || COMPREPLY+=("$(printf %q "$line")")
    done
}

_knockon_offer_paths() {
    compopt -o filenames 2>/dev/null
    _knockon_offer "$1"
}

_knockon() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} command='' word
    local formats='text json patch github sarif gitlab markdown dot svg png'
    local options='-C --config --timeout --jobs --color --help --version'
    local commands='check fix rename set mv rm refs unused impact rules init lsp'
    local edits='--format --report --guess --mentions' things='--in --namespace'
    local changes="$edits --staged --base --from --to --all --strategy --partial --rules-from"
    COMPREPLY=()

    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        [[ " $commands " != *" $word "* ]] || command=${command:-$word}
    done
    case $command in
    check) options+=" $changes --head --diff --fail-fast" ;;
    fix) options+=" $changes --interactive" ;;
    rename | rm) options+=" $edits --interactive --dry-run $things" ;;
    set | mv) options+=" $edits --interactive --dry-run" ;;
    refs) options+=" --format --report $things" formats='text json' ;;
    unused) options+=' --format --report --documented' formats='text json' ;;
    impact) options+=' --format --report' formats='text json dot svg png' ;;
    esac

    # Bash makes a word of the = in --format=json and in sarif=FILE.
    if [[ $current == = ]]; then
        current=''
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    if [[ ${COMP_WORDS[COMP_CWORD]} == = || ${COMP_WORDS[COMP_CWORD - 1]} == = ]] && [[ $previous != -* ]]; then
        previous=--config
    fi

    case $previous in
    --format) _knockon_offer -W "$formats" ;;
    --report)
        compopt -o nospace 2>/dev/null
        _knockon_offer -S = -W "$formats"
        ;;
    --strategy) _knockon_offer -W 'minimal paper' ;;
    --color) _knockon_offer -W 'auto always never' ;;
    --base | --head | --rules-from)
        _knockon_offer_lines < <(git for-each-ref --format='%(refname:short)' 2>/dev/null && echo HEAD)
        ;;
    -C | --from | --to) _knockon_offer_paths -d ;;
    --config | --diff | --in) _knockon_offer_paths -f ;;
    --timeout | --jobs | -n | --namespace) ;;
    *)
        case $command:$current in
        *:-*) _knockon_offer -W "$options" ;;
        :*) _knockon_offer -W "$commands" ;;
        rename:* | set:* | mv:* | rm:* | refs:* | unused:* | impact:*) _knockon_offer_paths -f ;;
        rules:*) _knockon_offer_lines < <("${COMP_WORDS[0]}" rules 2>/dev/null) ;;
        *) _knockon_offer -W "$options" ;;
        esac
        ;;
    esac
}

complete -F _knockon knockon
