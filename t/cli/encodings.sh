#!/bin/bash
# Sources as people save them give the same pages as clean UTF-8, and legacy text gets a clear message.
. "$TOP/t/support/tap.sh"
export SOURCE_DATE_EPOCH=1 LC_ALL=C.UTF-8

# same_pages NAME: the standard input, as a main file and as one that is read, gives the clean file's PDF.
same_pages() {
    cat >saved.tex
    run "$TEX" --interaction=nonstopmode --jobname=page saved.tex
    ok "$1" cmp page.pdf clean.pdf
    run "$TEX" --interaction=nonstopmode '\openin1=saved \readline1 to\first \message{<\first>}\end'
    like "$1, through \\read" "$output" '<% Café 𝔸.{0,3}>'
}

printf '%% Café 𝔸\n\\font\\f=ec-lmr10 \\f\\hrule Café\nau lait.\n\nNext.\\bye\n' >clean.tex
run "$TEX" --interaction=nonstopmode --jobname=page clean.tex
mv page.pdf clean.pdf
is "the clean file has its text" "$(pdf_text clean.pdf)" "Café au lait. Next. 1"

marked() {
    printf '\xef\xbb\xbf' | cat - clean.tex
}
same_pages "a byte-order mark" < <(marked)
for form in UTF-16LE UTF-16BE UTF-32LE UTF-32BE; do
    same_pages "$form" < <(marked | iconv -f UTF-8 -t $form)
done
for form in UTF-16LE UTF-16BE; do
    same_pages "$form without a mark" < <(iconv -f UTF-8 -t $form clean.tex)
done
same_pages "CR LF" < <(sed 's/$/\r/' clean.tex)
same_pages "CR" < <(tr '\n' '\r' <clean.tex)
same_pages "UTF-16 with CR LF" < <(marked | sed 's/$/\r/' | iconv -f UTF-8 -t UTF-16LE)
same_pages "no final newline" < <(head -c -1 clean.tex)

mkdir "mes thèses"
cp clean.tex "mes thèses/été 2.tex"
run "$TEX" --interaction=nonstopmode "mes thèses/été 2.tex"
is "a name with spaces and accents names the PDF" "$(pdf_text "été 2.pdf")" "Café au lait. Next. 1"
typeset_plain page <<<'\input{mes thèses/été 2}'
ok "and can be input" cmp page.pdf clean.pdf

# The same names with each accent, sound mark and Hangul letter apart, as macOS stores them.
mkdir $'re\u0301cits'
cp clean.tex $'re\u0301cits/Vie\u0323\u0302t \u304b\u3099\u1112\u1161\u11ab.tex'
typeset_plain page <<<'\input{récits/Việt が한}'
ok "a decomposed name is found by the composed one" cmp page.pdf clean.pdf
rm page.pdf
typeset_plain page <<<$'\\input{mes the\u0300ses/e\u0301te\u0301 2}'
ok "and the other way round" cmp page.pdf clean.pdf
typeset_plain page <<<'\input{rècits/Việt が한}'
like "but not by another accent" "$output" "I can't find file"

echo 'texio.write_nl("<été>")' | iconv -f UTF-8 -t UTF-16 >wide.lua
typeset_plain script <<<'\directlua{dofile("wide.lua") require("wide")}\bye'
is "a Lua file in UTF-16" "$status $(grep -c '<été>' <<<"$output")" "0 2"
echo 'tex.print("été")' | iconv -f UTF-8 -t Windows-1252 >legacy.lua
typeset_plain script <<<'\directlua{dofile("legacy.lua")}\bye'
like "legacy text from Lua is not blamed on the TeX file" "$output" 'byte 0xE9, which Lua code printed, is not UTF-8'

# legacy ENCODING TEXT
legacy() {
    printf '%% A comment.\n%s\\bye\n' "$2" | iconv -f UTF-8 -t "$1" >legacy.tex
    run "$TEX" --interaction=nonstopmode legacy.tex
    like "$1 is named, with the file and the line" "$status $output" "legacy.tex, line 2: .* may be in $1\\."
}
legacy Windows-1252 "Café – größer"
is "and it is an error" "$status" 1
like "with LuaTeX's first line" "$output" '^! String contains an invalid utf-8 sequence'
like "the log has the cure" "$(cat legacy.log)" 'iconv -f Windows-1252 -t UTF-8'
legacy Macintosh "Café, größer"
legacy Windows-1251 "Это обычный текст"
legacy KOI8-R "Это обычный текст"
legacy Shift_JIS "これは日本語の文です"
legacy EUC-JP "これは日本語の文です"
legacy EUC-KR "이것은 한국어 문장입니다"
legacy GBK "这是一个中文句子"

iconv -f UTF-8 -t Windows-1252 >declared.tex <<'TEX'
\documentclass{article}
\usepackage[ansinew]{luainputenc}\usepackage[T1]{fontenc}\usepackage{lmodern}
\begin{document}
Café, größer.
\end{document}
TEX
run "$LATEX" --interaction=nonstopmode declared.tex
is "luainputenc reads legacy text" "$status $(pdf_text declared.pdf)" "0 Café, größer. 1"

done_testing
