#!/bin/bash
# quoin build shows each error and warning once, with its place, its source line and a hint.
. "$TOP/t/support/tap.sh"

cat >paper.tex <<'TEX'
\documentclass{article}
\usepackage{amsmath}
\begin{document}
\section{One}\label{sec:intro}
Café \textbff{bold}, see \ref{sec:intor}.
\begin{align}
  a &= \alpah \\
  b &= c
\end{align}
\begin{itemise}\end{itemise}
\input{part}
\end{document}
TEX
printf '%s\n' 'A \toprule & B' '' 'Wide \hbox to 1pt{text}' '\directlua{dofile("code.lua")}' >part.tex
printf '%s\n' 'local a' 'print(a.b)' >code.lua
run "$QUOIN" build paper.tex
is "errors give status 1" "$status" 1

# after PATTERN COUNT: that line of the output and the next ones.
after() {
    grep -a -A "$2" -- "$1" <<<"$output"
}
is "a mistyped command, once, with its column in characters" "$(after 'sequence .textbff' 3)" \
    'paper.tex:5:6: error: Undefined control sequence \textbff
    5 | Café \textbff{bold}, see \ref{sec:intor}.
      |      ^^^^^^^^
      = Did you mean \textbf?'
is "one inside an environment is traced to its line" "$(after 'sequence .alpah' 3 | sed -n '1p;$p')" \
    'paper.tex:7:8: error: Undefined control sequence \alpah
      = Did you mean \alpha?'
like "a mistyped environment" "$(after '^paper.tex:10:8: error: Environment itemise undefined$' 3)" 'mean itemize\?'
like "a mistyped label" "$(after '^paper.tex:5:31: warning: Reference' 3)" 'mean sec:intro\?'
like "a command of a package, in another file" "$(after '^part.tex:1:3: error' 3)" 'usepackage\{booktabs\}'
like "an error of TeX's" "$(after '^part.tex:1:12: error: Misplaced alignment tab' 3)" 'Write \\& for'
like "a box" "$output" '^part.tex:3:1: warning: Overfull \\hbox \([0-9.]+pt too wide\)$'
like "an error in a Lua file" "$output" '^code.lua:2:1: error: attempt to index a nil value'
unlike "LaTeX's summaries are left out" "$output" 'There were undefined|Rerun'

run "$QUOIN" build --json paper.tex
like "JSON has the same" "$output" '\{"severity":"error","file":"paper.tex","line":5,"column":6,"end_column":14,'
like "with the text escaped" "$output" '"source":"Café \\\\textbff\{bold\}[^"]*","hint":"Did you mean \\\\textbf\?"\}'

printf '%s\n' '\documentclass{article}' '\usepackage{amsmth}' '' '\begin{document}' >typo.tex
run "$QUOIN" build typo.tex
like "a mistyped package" "$(after "^typo.tex:2:13: error: File .amsmth.sty' not found" 3)" 'mean amsmath\?'
like "is the only error" "$output" '^Failed: 1 error'

printf '%s\n' '\def\say#1{#1}\long\def\tell#1{#1}' 'A \say{word \{ % {' '' '{B} \tell{more {words}' '\bye' >open.tex
run "$QUOIN" build open.tex
like "a brace that is open at a paragraph's end is found" "$output" '^open.tex:2:7: error: Paragraph ended'
sed -i '2d; $d' open.tex
run "$QUOIN" build open.tex
like "and one at the file's end" "$output" '^open.tex:3:10: error: File ended'
echo '\def\a{\a}\a' >loop.tex
run "$QUOIN" build --max-time=1 loop.tex
like "the engine's limits apply" "$status $output" '^1 loop.tex: error: Time limit exceeded'

mkdir -p tree/tlpkg
printf 'name other\n\nname rarities\nrunfiles size=1\n texmf-dist/tex/latex/rarities/rare-one.sty\n' >tree/tlpkg/texlive.tlpdb
echo '\input rare-one.sty' >rare.tex
TEXMFDIST=$(kpsewhich -var-value TEXMFDIST) TEXMFROOT=$PWD/tree run "$QUOIN" build rare.tex
like "a file that is not installed names its package" "$output" 'tlmgr install rarities'

printf 'Caf\xe9 \x1b[31m caf\xe9.\\bye\n' >legacy.tex
run "$QUOIN" build legacy.tex
like "legacy text is reported once, with its encoding" "$(after '^legacy.tex:1:4: error' 4 | tr '\n' ' ')" \
    'Windows-1252.*Failed: 1 error'
unlike "a document cannot command the terminal" "$output" $'\x1b'

printf 'Caf\xe9 \0 \xed\xa0\x80 \xf8\x88\x80\x80\x80 "\\fo\xffo \\bye' >odd.tex
run "$QUOIN" build --json odd.tex
ok "JSON is UTF-8 whatever the source holds" iconv -f UTF-8 -t UTF-16 -o /dev/null <<<"$output"
like "with no bare control character" "$output" '"source":"Caf� \\u0000 ��� ����� \\"'
echo 'tex.print("café")' | iconv -f UTF-8 -t Windows-1252 >legacy.lua
echo '\directlua{dofile("legacy.lua")}\bye' >script.tex
run "$QUOIN" build script.tex
like "legacy text is traced to a Lua file" "$(after '^legacy.lua:1:15: error' 3)" 'may be in Windows-1252'
printf '%s\n' 'A \mistake{' '}\bye' | iconv -f UTF-8 -t UTF-16 >utf16.tex
run "$QUOIN" build utf16.tex
like "a source in UTF-16 is quoted as text" "$(after '^utf16.tex:1:3: error' 1)" '1 \| A \\mistake'

cat >slips.tex <<'TEX'
\documentclass{article}\usepackage{amsmath}
\begin{document}\tableofcontents
\section{my_file}\label{a}

It costs $5 and $x$ more.

\textbf{R&D} and \emph{two
lines_of it}\label{a}

\begin{align}
a &= b

c &= d
\end{align}

\begin{itemise}
\item One

\item Two
\end{itemise}

\begin{tabular}{ll}a & b
\hline
\end{tabular}

\\ Привет \include{lost}

\newcommand{\alpha}{a}\vspace{big}

\begin{center}
\end{document}
TEX
run "$QUOIN" build slips.tex
is "each slip is told once, where it was made" "$(grep -a '^slips' <<<"$output" | cut -c 11-52 | sort -t : -k 1,1n -k 2,2n | sed 's/ $//')" \
    "$(cat <<'WANTED'
3:12: error: Missing $ inserted
5:10: error: Missing $ inserted
7:10: error: Misplaced alignment tab chara
8:6: error: Missing $ inserted
8:13: warning: Label `a' multiply defined
12:1: error: Paragraph ended before \align
16:8: error: Environment itemise undefined
23:1: error: Misplaced \noalign
26:1: error: There's no line here to end
26:4: warning: Missing character: There is
26:20: warning: No file lost.tex
28:13: error: Command \alpha already defin
28:23: error: Missing number, treated as z
30:1: error: \begin{center} on input line
WANTED
    )"
is "each with a hint" "$(grep -ac '^      = ' <<<"$output")" 14
like "a font's missing characters go together" "$output" 'as are р и в е т;'

printf '\\mistake\n%.0s' 1 2 3 4 5 6 7 >often.tex
run "$QUOIN" build often.tex
like "one message is shown in five places" "$(grep -c 'error: Undef' <<<"$output") $(grep same <<<"$output")" '^5 .* 2 more'

cat >cites.tex <<'TEX'
\documentclass{article}
\begin{document}
\cite{tex}\bibliographystyle{plain}\bibliography{works}
\end{document}
TEX
printf '%s\n' '@misc{other, note = {A & B}}' '@book{tex, author = {Knuth}, title = {Glue},' \
    '  publisher = {Wiley & Sons}}' >work.bib
run "$QUOIN" build cites.tex
like "a mistyped database is the only message" "$(tr '\n' ' ' <<<"$output")" '^cites.tex:3:50: error.*mean work\?.*: 1 error;'
mv work.bib works.bib
run "$QUOIN" build cites.tex
like "an error in the bibliography is traced to the database" "$output" '^works.bib:3:22: error: Misplaced'
like "and so is BibTeX's warning" "$output" '^works.bib:2:1: warning: bibtex: empty year'
echo '@misc{tex, note = {Café}}' | iconv -f UTF-8 -t Windows-1252 >works.bib
run "$QUOIN" build cites.tex
like "and legacy text" "$(after '^works.bib:1:23: error' 3)" 'may be in Windows-1252'

echo '\hbox to 1pt{text}\bye' >wide.tex
run "$QUOIN" build wide.tex
run "$QUOIN" build wide.tex
like "warnings are shown again when there is nothing to do" "$status $(tr '\n' ' ' <<<"$output")" '^0 .*Overfull.*up to date'
echo '\bye' >empty.tex
run "$QUOIN" build empty.tex
like "a document without pages" "$status $output" '^1 empty.tex: error: the document has no pages'

printf '%s\n' '\directlua{debug.getinfo(1)}Text.\bye' >inspect.tex
run "$QUOIN" build inspect.tex
like "code that wants the debug library is told of the flag" "$output" 'give --luadebug'

done_testing
