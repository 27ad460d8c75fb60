#!/bin/bash
# The man pages, --help and the bash completion are in step with the program.
. "$TOP/t/support/tap.sh"
# shellcheck source=doc/completion/quoin.sh
. "$TOP/doc/completion/quoin.sh"

flags_in() {
    sed 's/\\-/-/g; s/--\[no-\]\([a-z-]*\)/--\1 --no-\1/g' | grep -o -- '--[a-z0-9][a-z0-9-]*' | sort -u
}

help_flags() {
    "$@" --help | sed '/^Examples:/,$d' | flags_in
}

# within NAME PART WHOLE: every line of the one is in the other.
within() {
    local missing
    missing=$(comm -23 <(sort -u <<<"$2") <(sort -u <<<"$3"))
    is "$1" "${2:+missing: }$missing" "missing: "
}

# completions WORD...: for the last of them.
completions() {
    COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
    _quoin "$1"
    printf '%s\n' "${COMPREPLY[@]}" | sort
}

known=$(sed -n 's/^    {"\([a-z0-9-]*\)", \..*/--\1/p' "$TOP/core/cli/options.c")
manual=$(flags_in <"$TOP/doc/man/quointex.1")
within "quointex(1) has every flag" "$known" "$manual"
within "and no other" "$manual" "$known"
within "--help has those that it describes at length" \
    "$(sed '/^\.SS Other flags/,$d' "$TOP/doc/man/quointex.1" | flags_in)" "$(help_flags "$TEX")"
within "and no other" "$(help_flags "$TEX")" "$known"
is "quoinlua(1) agrees with --help" "$(flags_in <"$TOP/doc/man/quoinlua.1")" "$(help_flags "$LUA")"
for program in "$TEX" "$LATEX" "$LUA"; do
    is "${program##*/}'s flags are completed" "$(completions "$program" - | flags_in)" "$(help_flags "$program")"
    like "its help has examples" "$("$program" --help | sed '1,/^Examples:/d')" "^  ${program##*/} "
done

commands=$(sed -n 's/^local command_names = //p' "$TOP/lua/quoin/main.lua" | grep -o '[a-z-]\+' | sort)
is "quoin(1) has every command" "$(sed -n 's/\\-/-/g; s/^\.SS quoin //p' "$TOP/doc/man/quoin.1" | sort)" "$commands"
is "and so has the completion" "$(completions "$QUOIN" '' | grep -v '^-')" "$commands"
all=$'--help\n--version'
for command in $commands; do
    flags=$(help_flags "$QUOIN" "$command")
    all+=$'\n'$flags
    is "quoin $command's flags are completed" "$(completions "$QUOIN" "$command" - | flags_in)" \
        "$(flags_in <<<"--help $flags")"
    like "its help has examples" "$("$QUOIN" "$command" --help | sed '1,/^Examples:/d')" "^  quoin $command"
done
is "quoin(1) has their flags and no other" "$(flags_in <"$TOP/doc/man/quoin.1")" "$(flags_in <<<"$all")"
within "the engine knows those that it is passed" \
    "$(sed -n 's/.*name = "\([a-z-]*\)".*is_passed.*/--\1/p' "$TOP/lua/quoin/builder/options.lua")" "$known"

mkdir parts && touch "my paper.tex" paper.log count.lua
is "sources and folders are completed" "$(completions "$QUOIN" build '')" $'my paper.tex\nparts'
is "scripts too" "$(completions "$LUA" c)" count.lua
is "and a flag's values" "$(completions "$TEX" --interaction = n)" nonstopmode
is "and plugins" "$(completions "$TEX" --no-plugin = kp)" kpathsea

for page in quoin quointex quoinlua; do
    if command -v groff >/dev/null; then
        is "$page(1) is well formed" "$(groff -man -Tutf8 -ww -z "$TOP/doc/man/$page.1" 2>&1)" ""
    else
        report 0 "$page(1) # SKIP it needs groff"
    fi
done

done_testing
