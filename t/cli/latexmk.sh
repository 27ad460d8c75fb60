#!/bin/bash
# latexmk drives quoinlatex through a bibliography and an index, and then knows that nothing is left to do.
. "$TOP/t/support/tap.sh"

cat >works.bib <<'BIB'
@book{tex, author = {Donald E. Knuth}, title = {The {\TeX}book}, publisher = {Addison-Wesley}, year = 1984}
BIB
cat >paper.tex <<'TEX'
\documentclass{article}
\usepackage{makeidx}\makeindex
\begin{document}
Glue\index{glue} is in \cite{tex}.
\bibliographystyle{plain}\bibliography{works}
\printindex
\end{document}
TEX

run latexmk -norc -lualatex -pdflualatex="$LATEX" -interaction=nonstopmode paper.tex
is "latexmk succeeds" "$status" 0
like "the citation, the bibliography and the index are there" "$(pdf_text paper.pdf)" 'is in \[1\].*Knuth.*glue, 1'
run latexmk -norc -lualatex -pdflualatex="$LATEX" paper.tex
like "a second run finds it up to date" "$output" 'Nothing to do'

done_testing
