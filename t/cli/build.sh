#!/bin/bash
# quoin build: the format, the passes, the tools, doing nothing, and keeping the last good PDF.
. "$TOP/t/support/tap.sh"

# builds NAME STATUS PASSES TOOLS ARGUMENT...
builds() {
    run "$QUOIN" build --json "${@:5}"
    like "$1" "$output" "\"status\":\"$2\".*\"passes\":$3,.*\"tools\":\\[$4\\]"
}

echo 'Plain. \bye' >story.tex
builds "plain TeX is recognised, and needs one pass" built 1 ''
is "the PDF is beside the source, the rest in a folder" "$(echo *) $(pdf_text story.pdf)" \
    "story.build story.pdf story.tex Plain. 1"
builds "with nothing changed, nothing is run" unchanged 0 '' story
touch story.tex
builds "nor for a file that is only touched" unchanged 0 '' story
rm story.pdf
builds "a lost PDF is made again" built 1 '' story
builds "other flags call for a build" built 1 '' --synctex story
ok "the SyncTeX file is beside the PDF" test -s story.synctex.gz
builds "--force builds" built 1 '' --synctex --force story

printf '%s\n' '\openin1=extra \ifeof1 None\else\input extra \fi' '\directlua{dofile("code.lua")}\bye' >story.tex
echo 'tex.print("one")' >code.lua
run "$QUOIN" build story
echo Extra >extra.tex
run "$QUOIN" build story
is "a file that was missing counts" "$(pdf_text story.pdf)" "Extra one 1"
echo 'tex.print("two")' >code.lua
run "$QUOIN" build story
is "so does one that Lua read" "$(pdf_text story.pdf)" "Extra two 1"
run "$QUOIN" build --clean story
is "--clean removes the folder alone" "$(echo story.*)" "story.pdf story.synctex.gz story.tex"

mkdir whole
echo 'Whole. \bye' >whole/main.tex
echo '\documentclass[main]{subfiles}' >whole/one.tex
printf '%s\n' '% !TeX root = main.tex' '\usepackage{url}' >whole/two.tex
like "parts are not taken for the main file" "$(cd whole && "$QUOIN" build 2>&1)" '^Wrote main.pdf'

mkdir "my work"
echo '\jobname\bye' >"my work/-a 5% & #1.tex"
run "$QUOIN" build --output out/ --aux-directory .aux "my work/-a 5% & #1.tex"
is "a file's name is never TeX input; --output and --aux-directory" "$status $(ls out) $(ls "my work")" \
    "0 -a 5% & #1.pdf -a 5% & #1.tex"

cp story.pdf good.pdf
echo '\mistake Text \bye' >story.tex
run "$QUOIN" build story
is "an error gives status 1" "$status" 1
ok "and leaves the last good PDF" cmp story.pdf good.pdf
echo 'Text \bye' >story.tex
ln -sf /dev/full story.build/story.pdf
run "$QUOIN" build story
like "a full disk is an error" "$status $output" '^1 .*No space left on device'
ok "that leaves it too" cmp story.pdf good.pdf

cat >story.tex <<'TEX'
\immediate\openout1=half.aux \immediate\write1{\string\mistake}\immediate\closeout1
Page\eject \directlua{io.open("started", "w"):close()} \def\again{\again}\again
TEX
"$QUOIN" build story &
until [ -e started ] || ! kill -0 $!; do sleep 0.05; done
engine=$(pgrep -P $!)
{ kill -KILL $! && wait $!; } 2>/dev/null
ok "so does a killed build" cmp story.pdf good.pdf
ok "whose engine dies with it" timeout 10 bash -c "while grep -qs 'State:.[RSD]' /proc/$engine/status; do sleep 0.05; done"
echo '\openin1=half.aux \ifeof1 Fresh\fi \bye' >story.tex
run "$QUOIN" build story
is "and whose files the next does not read" "$(pdf_text story.pdf)" "Fresh 1"

cat >restless.tex <<'TEX'
\openin1=n.aux \ifeof1 \else \input n.aux \fi \advance\count1 by 1
\immediate\openout1=n.aux \immediate\write1{\count1=\the\count1} Text \bye
TEX
builds "a document that never settles is given up on" built 3 '' --max-passes=3 restless
like "with a warning" "$output" 'n.aux still changes after pass 3'

echo '\openin1=\jobname.pdf \closein1 Text \bye' >vain.tex
builds "looking for its own PDF calls for no other pass" built 1 '' vain

printf '%s\n' '% \bye' '\input{class}\begin{document}Hello\end{document}' >hello.tex
echo '\documentclass{article}' >class.tex
builds "LaTeX is recognised, and a page without references needs one pass" built 1 '' hello.tex

mkdir paper paper/parts
cat >works.bib <<'BIB'
@book{tex, author = {Donald E. Knuth}, title = {The {\TeX}book}, publisher = {Addison-Wesley}, year = 1984}
BIB
cat >paper/paper.tex <<'TEX'
\documentclass{article}
\usepackage{makeidx}\makeindex
\begin{document}
\tableofcontents
\include{parts/one}
\bibliographystyle{plain}\bibliography{../works}
\printindex
\end{document}
TEX
printf '%s\n' '% !TeX root = ../paper.tex' '\section{Glue}Glue\index{glue} is in \cite{tex}.' >paper/parts/one.tex
builds "BibTeX and makeindex run once" built 3 '"(bibtex|makeindex)","(bibtex|makeindex)"' paper/paper.tex
like "and all is there" "$(pdf_text paper/paper.pdf)" 'Contents 1 Glue 2.*is in \[1\].*Knuth.*1984.*glue, 2'
builds "a part leads to its main file" unchanged 0 '' paper/parts/one.tex
sed -i 's/is in/is told of in/' paper/parts/one.tex
builds "new words need one pass and no tool" built 1 '' paper/paper.tex
sed -i 's/1984/1986/' works.bib
builds "a changed database needs BibTeX and one pass" built 1 '"bibtex"' paper/paper.tex
like "which shows" "$(pdf_text paper/paper.pdf)" '1986'
sed -i 's/index{glue}/index{paste}/' paper/parts/one.tex
builds "a changed entry needs makeindex" built 2 '"makeindex"' paper/paper.tex
sed -i 's/, year/ year/' works.bib
run "$QUOIN" build paper/paper.tex
like "BibTeX's error has its place" "$status $output" '^(1 )?works.bib:1:1: error: bibtex: I was expecting'

rm -r paper/paper.build
sed -i 's/\\bibliographystyle.*//' paper/paper.tex
builds "no tool runs under --sandbox" built 2 '' --sandbox paper/paper.tex
like "which a warning says" "$output" 'makeindex is not run under --sandbox'

mkdir -p upload/up.build other
echo 'kept = true' | tee other/file.lua >other/state
ln -s ../../other upload/up.build/link
ln -s ../../other/state upload/up.build/up.quoin-state.part
printf 'made\t%s\n' up.build/link/file.lua up.build/../../other/file.lua >upload/up.build/up.quoin-unfinished
printf '%s\n' '% !TeX root = ../story.tex' '\errmessage{../other/file.lua:1: no}\bye' >upload/up.tex
run "$QUOIN" build --sandbox upload/up.tex
is "links and records in the auxiliary folder do not lead out of it" "$(cat other/file.lua other/state | uniq -c)" \
    "      2 kept = true"
is "and a sandboxed document has no other file shown" "$(head -n 1 <<<"$output" | cut -d: -f1) $(grep -c kept <<<"$output")" \
    "upload/up.tex 0"

printf '%s\n' '\directlua{os.execute("echo Linux >system.tmp")}\input system.tmp \directlua{os.execute("rm system.tmp")}\bye' >asks.tex
builds "a file that commands make and remove calls for no second pass" built 1 '' --shell-escape asks.tex
builds "nor for another build" unchanged 0 '' --shell-escape asks.tex

run "$QUOIN" build nothing.tex
is "a missing source" "$status $output" "1 quoin: error: there is no file nothing.tex"
run "$QUOIN" build stroy.tex
like "or a mistyped one" "$output" 'did you mean story.tex\?'
builds "the PDF's name stands for the source" unchanged 0 '' story.pdf
cp story.tex $'the\xcc\x80se.tex'
builds "so does a name with its accents composed otherwise" built 1 '' thèse.tex
run "$QUOIN" build --output=works.bib story
like "--output replaces only a PDF" "$status $output" '^1 .*works.bib, which is not a PDF'
run "$QUOIN" build story --help
like "--help may come last" "$status $output" '^0 Usage: quoin build'
run "$QUOIN" biuld
is "a mistyped command" "$status $output" "2 quoin: there is no command \`biuld'; did you mean \`quoin build'?"
run "$QUOIN" build --fast story
like "an unknown flag" "$status $output" "^2 quoin build: there is no flag .--fast'"

done_testing
