# shellcheck shell=bash
# The file as a whole: its dictionaries, objects, compression and page tree.
# shellcheck source=t/support/pdf.sh
. "$TOP/t/support/pdf.sh"

typeset_small entries <<'END'
\pdfvariable minorversion=7
\P info{/Title (A title)}\P info{/Producer (Mine)}\directlua{pdf.setinfo("/Author (Lua)")}
\P catalog{/PageMode /UseOutlines} openaction goto page 1{/FitH 5}\P names{/Extra 1}\P trailer{/Mark 2}
\pdfvariable pageattr{/Rotate 90}\pdfvariable pagesattr{/Shared 3}\pdfvariable pageresources{/Own 4}
\pdfvariable trailerid{[<41><42>]}
text
END
information=$(pdfinfo entries.pdf)
for line in 'Title: +A title' 'Producer: +Mine' 'Author: +Lua' 'Creator: +TeX' 'Page rot: +90' \
    'Page size: +200 x 200' 'PDF version: +1\.7'; do
    like "information: $line" "$information" "^$line"
done
objects=$(pdf_objects entries.pdf)
for entry in '/PageMode /UseOutlines' '/D \[ R /FitH 5 \]' '/Extra 1' '/Mark 2' '/Shared 3' '/Own 4' '/ID \[<41>'; do
    like "entry: $entry" "$objects" "$entry"
done
like 'the last words' "$output" "Output written on entries.pdf \\(1 page, $(wc -c <entries.pdf) bytes\\)"

echo 'from a file' >data.txt
typeset_small objects <<'END'
\P obj reserveobjnum \edef\list{\pdffeedback lastobj}
\immediate\P obj stream attr{/Kind /File} file{data.txt}\edef\file{\pdffeedback lastobj}
\P obj{(referred)}\edef\used{\pdffeedback lastobj}\P refobj\used
\P obj{(forgotten)}\edef\unused{\pdffeedback lastobj}
\edef\lua{\directlua{tex.print(pdf.obj{type = "stream", string = "from Lua", immediate = true})}}
\immediate\P obj useobjnum\list{[\file\space 0 R \used\space 0 R \unused\space 0 R \lua\space 0 R]}
\P catalog{/List \list\space 0 R}text
END
objects=$(pdf_objects objects.pdf)
like 'a stream from a file' "$objects" '/Kind /File .*from a file'
like 'a stream from Lua' "$objects" 'from Lua'
like 'an object that is referred to' "$objects" '\(referred\)'
unlike 'and one that is not' "$objects" 'forgotten'

for levels in '0 0' '9 0' '0 2' '9 2'; do
    typeset_small levels <<END
\\pdfvariable compresslevel=${levels% *} \\pdfvariable objcompresslevel=${levels#* }
\\loop \\the\\pageno \\vfil\\break \\ifnum\\pageno<1101 \\repeat
END
    ok "compression $levels: sound" qpdf --check levels.pdf
    is "compression $levels: pages in order" "$(pdf_text levels.pdf)" "$(seq -s ' ' 1100)"
    is "compression $levels: as asked" "$(grep -acm1 FlateDecode levels.pdf) $(grep -acm1 ObjStm levels.pdf)" "$(tr 92 11 <<<"$levels")"
done

SOURCE_DATE_EPOCH=86400 run "$TEX" levels.tex
mv levels.pdf first.pdf
SOURCE_DATE_EPOCH=86400 run "$TEX" levels.tex
ok 'two runs give the same bytes' cmp first.pdf levels.pdf
like 'dated by SOURCE_DATE_EPOCH' "$(pdf_objects levels.pdf)" '/CreationDate \(D:19700102000000Z\)'

run "$TEX" --draftmode levels.tex
# This is what the flag promises; LuaTeX 1.15 changes the file.
ok 'a draft leaves the old file' cmp first.pdf levels.pdf

typeset_small order <<'END'
\directlua{callback.register("page_order_index", function(page) return 4 - page end)}
a\vfil\break b\vfil\break c
END
is 'page_order_index' "$(pdf_text order.pdf)" 'c b a'

typeset_small unique <<<'\pdfvariable uniqueresname=1 \setbox0\hbox{form}\saveboxresource0 text \useboxresource\lastsavedboxresourceindex'
like 'uniqueresname lengthens names' "$(page_content unique.pdf)" '/F[0-9]+[[:alnum:]]{6} .*/Fm1[[:alnum:]]{6} Do'
is 'in the resources too' "$(pdf_text unique.pdf)" 'text form'

typeset_small nothing <<<'\immediate\P obj{null}'
like 'a job without pages says so' "$output" 'no pages of output'
# LuaTeX leaves an unfinished one.
ok 'and leaves no file' test ! -e nothing.pdf

typeset_small grouped <<'END'
\edef\digits{\pdfvariable decimaldigits}\digits=5 {\digits=4 }\message{[\the\digits,\directlua{tex.print(pdf.getdecimaldigits())}]}
END
like 'variables obey groups' "$output" '\[5,5\]'

done_testing
