# luamplib under LaTeX and plain TeX: labels, MetaFun, errors, and the file policy.
# shellcheck shell=bash source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

if ! kpsewhich -format=mp plain.mp >/dev/null; then
    echo "ok 1 # SKIP plain.mp is not installed"
    echo "1..1"
    exit
fi

cp "$TOP/doc/examples/metapost.tex" .
run "$LATEX" --interaction=nonstopmode metapost.tex
is 'the example runs' "$status" 0
like 'with labels from TeX' "$(pdf_text metapost.pdf)" 'one third'

typeset_plain plain <<'EOF'
\input luamplib.sty
\nopagenumbers
\mplibcode beginfig(1); draw (0,0)--(40,30) withcolor red; label(btex {\bf label} etex, (20,20)); endfig; \endmplibcode
\mplibcode beginfig(1); a = 1; a = 2; endfig; \endmplibcode
\mplibcode vardef r = r + 1 enddef; show r; \endmplibcode
alive
\bye
EOF
like 'a stroke reaches the page' "$(pdf_source plain.pdf | tr '\n' ' ')" '0.000000 0.000000 m 40.000000 30.000000 l S'
like 'an inconsistent equation is reported' "$(cat plain.log)" '! Inconsistent equation \(off by 1\)'
like 'so is runaway recursion' "$(cat plain.log)" '! MetaPost capacity exceeded'
like 'and the job goes on' "$(pdf_text plain.pdf)" 'label.*alive'

mkdir job
cd job || exit
openout_any=p typeset_plain policy <<'EOF'
\directlua{print(mplib.new():execute('write "a" to "../outside.txt"; write "b" to "inside.txt";').term)}
\bye
EOF
cd ..
like 'writing outside the job is refused' "$output" "I can't write on file .\.\./outside.txt"
is 'and only the other file is made' "$(echo ./*.txt job/*.txt)" './*.txt job/inside.txt'

if kpsewhich -format=mp metafun.mpiv >/dev/null; then
    typeset_plain fun <<'EOF'
\input luamplib.sty
\mplibsetformat{metafun}
\mplibcode beginfig(1);
fill fullsquare scaled 50 withcolor red withtransparency(1, .5); draw textext("MetaFun");
endfig; \endmplibcode
\bye
EOF
    is 'MetaFun loads' "$status" 0
    like 'and its scripts become transparency' "$(pdf_source fun.pdf)" '/ca 0\.500'
else
    report 0 'MetaFun # SKIP ConTeXt is not installed'
fi

done_testing
