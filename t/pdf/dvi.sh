# shellcheck shell=bash
# The DVI back end, as dvitype and dvipdfmx read it.
# shellcheck source=t/support/pdf.sh
. "$TOP/t/support/pdf.sh"

typeset_plain page --output-comment=' a remark' <<'END'
\outputmode=0 \mag=1200 \hoffset=1pt \count3=4 \font\big=cmbx10 at 12pt \font\virtual=ptmr8t
\shipout\vbox{\hbox{AV \big b\special{one}\dviextension literal{two}\vrule\raise2pt\hbox{\virtual\char246}}\hrule}
\end
END
like 'the last words' "$output" "Output written on page.dvi \\(1 page, $(wc -c <page.dvi) bytes\\)"
listing=$(dvitype page.dvi 2>&1)
for line in "^' a remark'" '^magnification=1200' 'beginning of page 1' 'maxv=572347, maxh=2050546' \
    'Font [0-9]+: cmbx10 scaled 1440' 'Font [0-9]+: ptmr8r' 'setchar65 h:=65536\+491521' 'setchar86 h:=484238\+491521' \
    'setchar98 h:=1194212\+502440' "xxx 'one'" "xxx 'two'" 'rule height 546133, width 26214' 'set1 246 h:=1722866'; do
    like "listing: $line" "$listing" "$line"
done
unlike 'dvitype has no complaint' "$listing" '!|[Bb]ad|warning|deeper'

cat >both.tex <<'END'
\pagewidth=210mm \pageheight=297mm \input story.tex \bye
END
run "$TEX" --output-format=pdf --jobname=direct both.tex
run "$TEX" --output-format=dvi --jobname=driven both.tex
dvipdfmx -q -p a4 driven.dvi
places() {
    pdftotext -bbox "$1" - | awk -F'"' '/<word/ { printf "%d%s\n", $2 / 2, $9 }'
}
is 'a driver puts the words where the PDF back end does' "$(places driven.pdf)" "$(places direct.pdf)"

typeset_plain ignored <<<'\outputmode=0 \pdfextension\relax \message{[\the\pdfvariable horigin]}\end'
like 'PDF variables can still be read' "$output" '\[72.26999pt\]'
like 'a job without pages says so' "$output" '^No pages of output'

typeset_plain late <<<'\shipout\hbox{}\outputmode=0 \shipout\hbox{}\end'
like 'the kind of output cannot change' "$output" 'outputmode can only be changed before'

done_testing
