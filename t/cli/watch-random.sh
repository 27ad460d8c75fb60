#!/bin/bash
# After each of a series of random edits, quoin watch has the very bytes that a fresh build gives.
# TEST_SEED chooses another series, and TEST_EDITS its length.
. "$TOP/t/support/tap.sh"
. "$TOP/t/support/watch.sh"
export SOURCE_DATE_EPOCH=1
RANDOM=${TEST_SEED:-1}

words=(a the type office forme wedge chase locks loose letters together firmly before printing)
serial=0

# Leaves a random line in $line. Subshells would not advance RANDOM.
make_line() {
    local count
    line=
    for ((count = RANDOM % 60 + 5; count > 0; count--)); do line+="${words[RANDOM % ${#words[@]}]} "; done
    serial=$((serial + 1))
    case $((RANDOM % 9)) in
    0) line="\\section{Part $serial}\\label{l$((serial % 4))}$line" ;;
    1) line+="(\\ref{l$((RANDOM % 4))} on \\pageref{l$((RANDOM % 4))})" ;;
    2) line+="\\footnote{\\word}" ;;
    3) line+="\\begin{equation}x^{$serial}\\end{equation}" ;;
    4) line+="\\begin{figure}\\rule{1cm}{2cm}\\caption{\\emph{$serial}}\\end{figure}" ;;
    5) line+="\\directlua{tex.print((dofile('data.lua')))}\\newpage" ;;
    *) line+="\\word\\par" ;;
    esac
}

# edit_lines FILE FIRST FROM-END: adds, replaces or removes a line, sparing some at each end.
edit_lines() {
    local lines place
    mapfile -t lines <"work/$1"
    place=$(($2 + RANDOM % (${#lines[@]} - $2 - $3)))
    make_line
    case $((RANDOM % 4)) in
    0) lines[place]=$line ;;
    1) lines[place]="%${lines[place]}" ;;
    *) lines[place]+=$'\n'$line ;;
    esac
    printf '%s\n' "${lines[@]}" | save "$1"
}

some_lines() {
    for _ in {1..12}; do make_line && echo "$line"; done
}

mkdir work
echo 'return "data"' >work/data.lua
printf '%s\n' '\newcommand\word{word}' >work/macros.tex
some_lines >work/included.tex
some_lines >work/input.tex
{
    printf '%s\n' '\documentclass{article}\setlength\textheight{8cm}' '\input{macros}' '\begin{document}\tableofcontents'
    some_lines
    printf '%s\n' '\include{included}' '\input{input}' 'The end.' '\end{document}'
} >work/paper.tex

start_watch --checkpoint-interval=1 paper.tex
ok "the first build" equals_fresh_build "$LATEX" paper
resumed=0
for ((step = 1; step <= ${TEST_EDITS:-10}; step++)); do
    case $((RANDOM % 10)) in
    0) echo "\\newcommand\\word{word $step}" | save macros.tex ;;
    1) echo "return 'data $step'" | save data.lua ;;
    2)
        cp work/input.tex whole.tex
        { head -n 6 whole.tex && echo '\textbf{never closed'; } | save input.tex
        next_report
        save input.tex <whole.tex
        ;;
    3 | 4) edit_lines paper.tex 3 4 ;;
    5 | 6) edit_lines included.tex 0 0 ;;
    *) edit_lines input.tex 0 0 ;;
    esac
    next_report
    [[ $report != *'"resumed_at":'[1-9]* ]] || resumed=$((resumed + 1))
    detail=$(equals_fresh_build "$LATEX" paper 2>&1)
    report $? "edit $step" "$report"$'\n'"$detail"
    ((RANDOM % 3 == 0)) || await_rest # or else the next save may cut the checkpoints' pass short
done
ok "some of them resumed between pages" test "$resumed" -gt 0
stop_watch TERM

done_testing
