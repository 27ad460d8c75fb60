# shellcheck shell=bash
# Links, destinations, bookmarks and threads.
# shellcheck source=t/support/pdf.sh
. "$TOP/t/support/pdf.sh"

rectangles() {
    pdf_objects "$1" | grep -o '/Rect \[[^]]*\]' | xargs
}

typeset_small lines <<'END'
\vsize=24pt \pdfvariable linkmargin=1bp
one \P startlink attr{/Border[0 0 1]} goto name{end}a link that runs over three lines and so over a page\P endlink.
\P dest name{end} xyz zoom 1500
END
ok 'the file is sound' qpdf --check lines.pdf
is 'a link has a piece on each line' "$(rectangles lines.pdf)" \
    '/Rect [ 16.158 189.037 101 197.956 ] /Rect [ -1 177.082 101 186.001 ] /Rect [ -1 212.948 101 223.416 ] /Rect [ -1 187.1 29.228 195.327 ]'
like 'the destination is on the last page' "$(pdfinfo -dests lines.pdf)" '^ +2 \[ XYZ .* 1\.50? +\] "end"'

typeset_small paused <<'END'
\shipout\vbox{\hbox{\P startlink user{/Subtype/Link}a}\P linkstate 1 \hbox{head}\P linkstate 0 \hbox{b\P endlink c}}
END
is 'a paused link skips a box' "$(rectangles paused.pdf)" \
    '/Rect [ 0 195.711 4.981 200 ] /Rect [ 0 171.8 5.535 178.719 ]'

typeset_small turned <<'END'
\shipout\hbox{\kern50bp\P save\P setmatrix{0 1 -1 0}\rlap{\P annot width 20bp height 5bp depth 0bp{/Subtype/Text}}\P restore}
END
is 'an annotation turns with the matrix' "$(rectangles turned.pdf)" \
    '/Rect [ 45 200 50 220 ]'

typeset_small copies <<'END'
\setbox0\hbox{\P annot{/Subtype/Text}\P dest name{twice} fit x\P startlink goto name{nowhere}y\P endlink}
\shipout\vbox{\copy0\copy0}
END
is 'copied annotations are separate' "$(pdf_objects copies.pdf | grep -c '/Type /Annot')" 4
like 'a second destination of a name is a warning' "$output" "ignoring duplicate destination with the name 'twice'"
like 'so is one that is never placed' "$output" "unreferenced destination with name 'nowhere'"

typeset_small many <<'END'
\shipout\hbox{\loop \P dest name{d\the\count1} fith \advance\count1 1 \ifnum\count1<5000 \repeat}
END
is 'a deep name tree holds every name' "$(pdfinfo -dests many.pdf | grep -c '"d[0-9]*"')" 5000

typeset_small outline <<'END'
\P outline goto page 1{/Fit} count 2{One}
  \P outline goto num 7 count -1{Two} \P outline attr{/F 2} goto num 7{Three (3)}
  \P outline user{<</S/URI/URI(x)>>}{Four}
\P outline goto num 7{\string\376\string\377\string\000F}
\shipout\hbox{\P dest num 7 fitr width 5bp height 5bp}
END
is 'bookmarks in order' "$(qpdf --json --json-key=outlines outline.pdf | sed -n 's/^\( *\)"title": /\1/p' | awk '{ printf "%d%s ", (match($0, /"/) - 7) / 4, substr($0, RSTART) }')" \
    '2"Three (3)" 1"Two" 1"Four" 0"One" 0"F" '
like 'the root counts the open ones' "$(pdf_objects outline.pdf)" '/Count 4 .*/Type /Outlines'
like 'a closed one counts backwards' "$(pdf_objects outline.pdf)" '/Count -1 /First R'

typeset_small thread <<'END'
\shipout\vbox{\hbox{\P thread name{story}a}\hbox{\P thread name{story}b}}
END
is 'a thread has a bead for each mention' "$(pdf_objects thread.pdf | grep -c '/N R /P R')" 2
like 'and its name as its title' "$(pdf_objects thread.pdf)" '/Title \(story\)'

done_testing
