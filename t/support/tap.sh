# shellcheck shell=bash
# Checks that print TAP, for a test that t/run starts in an empty folder. A test ends with done_testing.
# $TEX, $LATEX, $LUA and $QUOIN are the programs, $TOP the source tree and $BUILD the build tree.

tap_count=0

# report STATUS NAME [DETAIL]
report() {
    tap_count=$((tap_count + 1))
    if [ "$1" = 0 ]; then
        echo "ok $tap_count - $2"
    else
        echo "not ok $tap_count - $2"
        printf '%s\n' "${3-}" | tail -n 30 | sed 's/^/# /'
    fi
}

# ok NAME COMMAND...: the command succeeds.
ok() {
    local detail
    detail=$("${@:2}" 2>&1)
    report $? "$1" "$detail"
}

# is NAME FOUND WANTED
is() {
    local differs=0
    [ "$2" = "$3" ] || differs=1
    report $differs "$1" "found  $2"$'\n'"wanted $3"
}

# like NAME TEXT PATTERN, and unlike: the pattern is an extended regular expression.
like() {
    grep -aEq -- "$3" <<<"$2"
    report $? "$1" "$2"$'\n'"lacks $3"
}

unlike() {
    grep -aEq -- "$3" <<<"$2"
    report $((!$?)) "$1" "$2"$'\n'"has $3"
}

# run COMMAND...: leaves what it prints in $output, with long lines whole, and its exit status in $status.
# shellcheck disable=SC2034
run() {
    output=$(max_print_line=10000 "$@" 2>&1)
    status=$?
}

# typeset_plain NAME [FLAG]... and typeset_latex: write the standard input to NAME.tex and `run` it.
typeset_plain() {
    cat >"$1.tex"
    run "$TEX" --interaction=nonstopmode "${@:2}" "$1.tex"
}

typeset_latex() {
    cat >"$1.tex"
    run "$LATEX" --interaction=nonstopmode "${@:2}" "$1.tex"
}

# pdf_text FILE: its words, on one line.
pdf_text() {
    pdftotext "$1" - | tr -s ' \n\f' ' ' | sed 's/^ //; s/ $//'
}

# pdf_source FILE: its objects and streams as text.
pdf_source() {
    qpdf --qdf --object-streams=disable "$1" - | tr -d '\0'
}

pdf_pages() {
    qpdf --show-npages "$1"
}

# skip_all REASON: ends the test, which needs something that is not installed.
skip_all() {
    report 0 "# SKIP $1"
    done_testing
    exit
}

done_testing() {
    echo "1..$tap_count"
}
