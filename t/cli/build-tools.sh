#!/bin/bash
# quoin build makes the indexes, glossaries and bibliographies of the usual packages.
. "$TOP/t/support/tap.sh"
kpsewhich glossaries.sty >/dev/null || skip_all "it needs texlive-latex-extra"

# document NAME PREAMBLE BODY: writes and builds it.
document() {
    printf '%s\n' "\\documentclass{article}\\pagestyle{empty}$2" '\begin{document}' "$3" '\end{document}' >"$1.tex"
    run "$QUOIN" build "${@:4}" "$1.tex"
}

echo 'delim_0 " is on "' >dots.ist
echo '@book{tex, author = {Paul Erdős}, title = {Glue}, publisher = {AW}, year = 1984}' >works.bib

document "ma thèse" '\usepackage{imakeidx,nomencl,glossaries}\makenomenclature\makeglossaries
\makeindex[options=-s dots.ist]\makeindex[name=people,title=People]
\newglossaryentry{kern}{name=kern,description=rigid}' \
    '\index{glue}\index[people]{Knuth}\nomenclature{c}{light}\gls{kern}
\printindex\printindex[people]\printnomenclature\printglossaries'
like "imakeidx, nomencl and glossaries, in a job with a space in its name" "$(pdf_text "ma thèse.pdf")" \
    'Index glue is on 1 .*People Knuth, 1 .*Nomenclature c light .*Glossary kern rigid'
like "and without a warning" "$output" '^Wrote .*makeindex$'

document joint '\usepackage{splitidx}\makeindex\newindex[People]{who}' 'A\sindex[who]{Knuth}\printindex[who]'
like "splitidx" "$(pdf_text joint.pdf)" 'People Knuth, 1'
document named '\usepackage{index}\newindex{who}{adx}{and}{People}' 'A\index[who]{Knuth}\printindex[who]'
like "index" "$(pdf_text named.pdf)" 'People Knuth, 1'
document changes '\usepackage{doc}\RecordChanges' 'A\changes{v1}{2020/01/01}{First}\PrintChanges'
like "doc" "$(pdf_text changes.pdf)" 'v1 General: First'
document sorted '\usepackage[xindy]{glossaries}\makeglossaries' 'A\printglossaries'
like "a glossary that needs xindy is not left out in silence" "$output" 'warning: xindy is never run'

document two '\usepackage{multibib}\newcites{web}{Web}' \
    '\citeweb{tex}\bibliographystyleweb{alpha}\bibliographyweb{works}'
like "multibib" "$(pdf_text two.pdf)" '\[Erd84\] Web .*Erdős'

cites='\cite{tex}\bibliographystyle{plain}\bibliography{été}'
printf '%s\n' '\begin{thebibliography}{1}\bibitem{tex}Sent.\end{thebibliography}' >paper.bbl
document paper '' "$cites"
is "a .bbl file stands in for a missing database" "$(pdf_text paper.pdf)" "[1] References [1] Sent."
cp works.bib été.bib
run "$QUOIN" build paper.tex
like "until the database turns up" "$(pdf_text paper.pdf)" '\[1\] Paul Erdős'
rm été.bib
sed s/Paul/Pál/ works.bib | iconv -f UTF-8 -t UTF-16 >$'e\xcc\x81te\xcc\x81.bib'
document paper '' "$cites"
like "a database in UTF-16, with its name's accents apart" "$(pdf_text paper.pdf)" '\[1\] Pál Erdős'

# This BibTeX writes nothing and succeeds, as the real one does on a full disk; then the next write fails.
mkdir bin
printf '%s\n' '#!/bin/sh' ': >paper.build/paper-bibtex.bbl' 'mkdir -p paper.build/paper.bbl.room.part/full' >bin/bibtex
chmod +x bin/bibtex
cp paper.pdf good.pdf
PATH=$PWD/bin:$PATH document paper '' "${cites/plain/alpha}"
like "a tool's product is not trusted if nothing more can be written" "$status $output" '^1 .*cannot write paper.build/paper.bbl'
ok "so the last good PDF stays" cmp paper.pdf good.pdf
rm -r paper.build/paper.bbl.room.part
run "$QUOIN" build paper.tex
like "and the next build makes it again" "$(pdf_text paper.pdf)" '\[Erd84\] Pál'

if command -v biber >/dev/null && kpsewhich biblatex.sty >/dev/null; then
    document modern '\usepackage{biblatex}\addbibresource{été.bib}' 'See \cite{tex,txe}.\printbibliography' --json
    like "Biber runs once" "$output" '"tools":\["biber"\]'
    like "and its bibliography is there" "$(pdf_text modern.pdf)" 'References \[1\] Pál Erdős'
    like "a wrong key is told once" "$output" '"diagnostics":\[\{"severity":"warning","file":"modern.tex"[^]]*mean tex\?"\}\]'

    printf '%s\n' '#!/bin/sh' ': >fetched' >bin/biber
    chmod +x bin/biber
    PATH=$PWD/bin:$PATH document remote '\usepackage{biblatex}\addbibresource[location=remote]{http://localhost/a.bib}' \
        '\cite{tex}' --max-passes=1
    like "a remote database needs --socket" "$output" 'biber is not run without --socket'
    ok "so Biber does not run" test ! -e fetched
else
    report 0 "Biber # SKIP it needs biber and biblatex"
fi

done_testing
