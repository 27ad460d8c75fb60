# shellcheck shell=bash
# Bash completion for quoin, quointex, quoinlatex and quoinlua. Commands and flags come from the program's own
# --help, so they are always those of the version that is installed.

_quoin_words() {
    mapfile -t COMPREPLY < <(compgen -W "$1" -- "$word")
}

# Folders, and the files whose names match a pattern.
_quoin_files() {
    local name
    compopt -o filenames 2>/dev/null
    word=${word//\\/}
    while IFS= read -r name; do
        # shellcheck disable=SC2053
        [[ ! -d ${name/#\~/$HOME} && $name != $1 ]] || COMPREPLY+=("$name")
    done < <(compgen -f -- "$word")
}

# _quoin_flags PROGRAM [COMMAND]
_quoin_flags() {
    _quoin_words "--help $("$@" --help 2>/dev/null | sed -n '/^Examples:/q; s/^  \(--[^ ,]*\(, --[^ ,]*\)*\).*/\1/p' |
        tr -s ', ' '\n' | sed 's/=.*/=/; /^--help$/d; s/^--\[no-\]\(.*\)/--\1 --no-\1/')"
    [[ ${#COMPREPLY[@]} != 1 || ${COMPREPLY[0]} != *= ]] || compopt -o nospace 2>/dev/null
}

_quoin_plugins() {
    _quoin_words "$("${program%quoin*}quoin" plugins 2>/dev/null | sed -n "$1")"
}

_quoin_value() {
    case $1 in
    --interaction) _quoin_words "batchmode nonstopmode scrollmode errorstopmode" ;;
    --output-format) _quoin_words "pdf dvi" ;;
    --mktex | --no-mktex) _quoin_words "tex tfm" ;;
    --fmt | --progname) _quoin_words "luatex lualatex dviluatex dvilualatex lualatex-dev optex" ;;
    --no-plugin) _quoin_plugins 's/^\([a-z][a-z0-9_-]*\) .*/\1/p' ;;
    --enable-library) _quoin_plugins 's/^  provides.* optional-library \([a-z0-9_-]*\).*/\1/p' ;;
    --output-directory | --aux-directory) _quoin_files '' ;;
    --output) _quoin_files '*.pdf' ;;
    --lua) _quoin_files '*.lua' ;;
    esac
}

_quoin() {
    local program=${1/#\~/$HOME} word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} command=
    COMPREPLY=()
    [[ ${program##*/} != quoin ]] || command=${COMP_WORDS[1]}
    # Bash splits --flag=value into three words.
    if [[ $word == = ]]; then
        word=
        _quoin_value "$previous"
    elif [[ $previous == = ]]; then
        _quoin_value "${COMP_WORDS[COMP_CWORD - 2]}"
    elif [[ ${program##*/} == quoin && ($COMP_CWORD == 1 || $command == help) ]]; then
        _quoin_words "--help --version $("$program" --help 2>/dev/null | sed -n '/^Examples:/q; s/^  \([a-z-]*\).*/\1/p')"
    elif [[ $word == -* ]]; then
        _quoin_flags "$program" ${command:+"$command"}
    else
        case ${command:-${program##*/}} in
        plugins | new-plugin) ;;
        formats) _quoin_value --fmt ;;
        quoinlua) if ((COMP_CWORD == 1)); then _quoin_files '*.*lu[ac]'; else _quoin_files '*'; fi ;;
        context) _quoin_files '*.@(tex|mkiv|xml)' ;;
        *) _quoin_files '*.@(tex|ltx|dtx|ins|ini)' ;;
        esac
    fi
}

complete -F _quoin quoin quointex quoinlatex quoinlua
