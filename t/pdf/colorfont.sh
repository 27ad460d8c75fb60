#!/bin/bash
# The colorfont plugin. Pages are 100bp an em and 100bp high, and are sampled in poppler and in MuPDF.
# shellcheck source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

"$LUA" "$TOP/t/support/color_fonts.lua"

# Typesets the standard input. \page ships a line, and \use loads a font file with features.
typeset_pages() {
    typeset_plain "$1" <<T
\\input quoin-colorfont
\\pdfvariable horigin 0pt \\pdfvariable vorigin 0pt \\pagewidth600bp \\pageheight100bp
\\def\\page#1{\\shipout\\vbox to100bp{\\vss\\hbox{#1}\\kern0pt}}
\\def\\use#1#2{\\font\\f="[./#1.ttf]:mode=node;#2" at 100bp \\f}
\\def\\cyan{\\pdfextension literal page{0 1 1 rg 0 1 1 RG}}
$(cat)
\\end
T
}

# Prints the colours of a picture at 72 dpi at the places X,Y, each channel as 0, 5 (half) or 9.
cat >sample.lua <<'T'
local width, pixels = io.open(arg[1], "rb"):read("a"):match("^P6%s+(%d+)%s+%d+%s+255%s(.*)")
local found = {}
for index = 2, #arg do
  local x, y = arg[index]:match("(%d+),?(%d*)")
  local at = 3 * ((99 - (tonumber(y) or 50)) * width + x)
  found[index - 1] = pixels:sub(at + 1, at + 3):gsub(".", function(byte)
    return byte:byte() < 40 and "0" or byte:byte() > 215 and "9" or math.abs(byte:byte() - 128) < 40 and "5" or "?"
  end)
end
print(table.concat(found, " "))
T

# shows NAME FILE PAGE COLOURS PLACE...
shows() {
    pdftoppm -r 72 -f "$3" -l "$3" -singlefile "$2" poppler
    is "$1, in poppler" "$("$LUA" sample.lua poppler.ppm "${@:5}")" "$4"
    if command -v mutool >/dev/null; then
        mutool draw -q -r 72 -o mupdf.ppm "$2" "$3" 2>/dev/null
        is "$1, in MuPDF" "$("$LUA" sample.lua mupdf.ppm "${@:5}")" "$4"
    else
        report 0 "$1, in MuPDF # SKIP mutool is not installed"
    fi
}

errors() {
    grep -a '^! ' <<<"$output"
}

typeset_pages kinds <<'T'
\definecolorfontpalette{mine}{yellow, rgba(255, 0, 255, .5)}
\definecolorfontpalette{partly}{keep, text}
\definecolorfontpalette{one}{#0f0}
\page{\use{layers}{colorfont}A\cyan Bx}
\page{\use{layers}{colorfont=1}A\use{layers}{colorfont=mine}A\cyan\use{layers}{colorfont=partly}A%
  \use{layers}{colorfont=one}A}
\page{\use{drawings}{colorfont}A\cyan BCx}
\page{\use{images}{colorfont}Ax}
\page{\use{layers}{colorfont={layers=mine}}B}
T
is "three kinds of font are typeset" "$status" 0
ok "into a sound file" qpdf --check kinds.pdf
shows "layers, the text's colour and a plain glyph" kinds.pdf 1 "009 900 099 900 099 999" 25 75 125 175 250 205,90
shows "other palettes" kinds.pdf 2 "050 090 955 990 099 900 090 090" 25 75 125 175 225 275 325 375
shows "SVG glyphs" kinds.pdf 3 "009 990 099 555 900 090 099" 25 75 125 175 215 285 350
shows "a PNG glyph with a clear half" kinds.pdf 4 "999 090 000" 25 75 150
shows "colours by layer" kinds.pdf 5 "955 990" 25 75
is "all can be copied" "$(pdf_text kinds.pdf | tr -d ' ')" ABxAAAAABCxAxB
like "plain glyphs stay in the outline font" "$(pdffonts kinds.pdf)" '\+layers +CID TrueType'

typeset_pages many <<'T'
\def\all#1{\font\f="[./layers.ttf]:mode=node;colorfont" at #1 \f \count1="1F400
  \loop \char\count1 \advance\count1 1 \ifnum\count1<"1F52C \repeat}
\page{\all{2bp}}\page{\all{1.5bp}}\page{\use{layers}{colorfont}\char"1F400 \char"1F52B}
T
objects=$(pdf_source many.pdf)
is "300 glyphs in three sizes take two fonts" "$(grep -ac '/Subtype /Type3' <<<"$objects")" 2
is "each glyph is stored once" "$(grep -ac ' d0$' <<<"$objects")" 300
is "and each layer's outline once" "$(grep -ac '/Subtype /Form' <<<"$objects")" 2
is "the pages only refer to them" "$(sed -n '/^%% Contents for page/,/^endstream/p' <<<"$objects" |
    grep -acE ' (rg|Do|BDC)\b')" 0
shows "the first and the last" many.pdf 3 "009 900 009 900" 25 75 125 175
is "each has its own meaning" "$(pdftotext -l 1 many.pdf - | tr -d ' \n\f')" \
    "$("$LUA" <(echo 'for code = 0x1F400, 0x1F52B do io.write(utf8.char(code)) end'))"

typeset_pages broken <<'T'
\page{\use{cutlayers}{colorfont}A\use{badentry}{colorfont}A\use{nopalette}{colorfont}A\use{badimage}{colorfont}A%
  \use{baddrawings}{colorfont}ABC}
\page{\use{layers}{colorfont=2}A\use{layers}{colorfont=absent}A}
\definecolorfontpalette{bad}{reddish}
T
is "each fault is named" "$(errors | sed 's/\(read the image\).*/\1/')" "! Colour font cutlayers.ttf: its COLR table is damaged.
! Colour font badentry.ttf: the COLR table names a layer or a colour that is missing, in some glyphs.
! Colour font nopalette.ttf: its CPAL table is damaged or missing.
! Colour font badimage.ttf: glyph 4: cannot read the image
! Colour font baddrawings.ttf: glyph 4: its SVG document is damaged: line 1: mismatched tag.
! Colour font baddrawings.ttf: glyph 5: it refers to itself, or has too many shapes.
! Colour font baddrawings.ttf: glyph 6: its SVG document has no element glyph6.
! Colour font layers.ttf has no palette 2.
! There is no palette \`absent'.
! Palette bad: \`reddish' is no colour."
shows "and the run goes on with outlines" broken.pdf 1 "000 000 000 000 000 999" 50 150 250 350 450 405,90

# Fonts from MetaPost

cat >shapes.svg <<'T'
<svg xmlns="http://www.w3.org/2000/svg" width="100" height="100" viewBox="0 0 10 10">
  <style>.b { fill: blue }</style>
  <clipPath id="c"><rect width="10" height="9"/></clipPath>
  <path fill-rule="evenodd" fill="#f00" d="M0 0h5v5H0zm1 1h3v3H1z"/>
  <g transform="translate(7.5 2.5)"><circle class="b" r="2.5"/></g>
  <polygon points="0,5 5,5 5,10 0,10" style="fill:black;fill-opacity:.5" clip-path="url(#c)"/>
  <path d="M5.5 9.5a2 2 0 014 0" fill="none" stroke="lime"/>
</svg>
T
cat >glyphs.lua <<'T'
local colorfont = require("colorfont")
colorfont.registerglyphs({ name = "test", units = 10, width = 10, height = 10 })
for character, code in pairs({
  a = "fill unitsquare scaled 10",
  b = "fill unitsquare scaled 10; fill unitsquare xscaled 5 yscaled 10 withcolor scantokens glyphoption(" ..
    '"ink", "red")',
  c = 'draw (0,5)--(glyphoption("reach", 4),5) withpen pencircle xscaled 1 yscaled 4 withcolor blue',
  s = 'draw svgpicture("shapes.svg") scaled .1',
  t = 'draw svgglyph("drawings.ttf", "A") scaled .1',
  z = "fill nonsense",
  ["☺"] = "fill unitsquare scaled 10 withcolor green",
}) do
  colorfont.registerglyph({ category = "test", unicode = utf8.codepoint(character), code = code })
end
colorfont.addfeature("swap", "substitution", { [("x"):byte()] = 0x263A })
colorfont.addfeature("join", "ligature", { [0x263A] = { ("a"):byte(), ("b"):byte() } })
T
typeset_pages made <<'T'
\directlua{dofile("glyphs.lua")}
\glyphcode{registerglyphs(name = "bars"; units = 4);

  registerglyph(category = "bars"; unicode = 97; code = "fill unitsquare xscaled 2 yscaled 3 shifted (0,-1)");}
\page{\cyan\use{layers}{metapost=test}abc\use{layers}{metapost={category=test,ink=blue,reach=9}}bcx}
\page{\use{layers}{metapost=test;+swap}x\use{layers}{metapost=test;+join}ab\use{layers}{metapost=test;colorfont}Aa}
\page{\use{layers}{metapost=test}st}
\page{\font\f="cmr10:metapost=test" at 100bp \f a\font\f="ptmr8t:metapost=test" at 100bp \f aI}
\setbox0\hbox{\use{layers}{metapost={category=bars,spread=.25}}a}
\message{[\the\numexpr\wd0/65782,\the\numexpr\ht0/65782,\the\numexpr\dp0/65782]}
T
is "glyphs are registered from Lua and MetaPost" "$status" 0
ok "and give a sound file" qpdf --check made.pdf
shows "the text's colour, their own, and parameters" made.pdf 1 "099 900 099 009 999 999 009 009 099" \
    50 125 175 220,60 220,80 280 325 480 550
shows "a substitution, a ligature, and both features" made.pdf 2 "090 090 009 000" 50 150 225 350
shows "an SVG file and an SVG glyph" made.pdf 3 "900 999 009 999 555 999 090 999 009 990" \
    5,75 25,75 75,75 53,97 25,25 25,5 75,25 75,10 125 175
shows "fonts from TFM and VF files" made.pdf 4 "000 000 000 999" 5,95 105,95 216,30 216,90
like "a glyph without a size is measured, and spread" "$output" '\[75,50,25\]'
is "they can be copied" "$(pdftotext -l 2 made.pdf - | tr -d ' \n\f')" 'abcbcx☺☺Aa'

echo '<svg><text>words</text><rect width="9" height="9"/></svg>' >words.svg
typeset_pages faulty <<'T'
\directlua{dofile("glyphs.lua") require("colorfont").registerglyph({category = "test", unicode = -1, code = ""})}
\glyphcode{picture p; p := svgpicture("absent.svg"); p := svgpicture("words.svg"); p := svgglyph("layers.ttf", 65);}
\page{\use{layers}{metapost=absent}\use{layers}{metapost=test}za}
T
is "faults of made glyphs" "$(errors | sed 's/\(absent.svg\|U+007A\).*/\1/')" "! registerglyph: unicode must be a character's code.
! SVG file absent.svg
! SVG file words.svg: SVG's text cannot be drawn.
! SVG glyph 65 of layers.ttf: it has no SVG document.
! There is no category of glyphs \`absent'.
! MetaPost error in glyph U+007A"
shows "leave the next glyph whole" faulty.pdf 1 "999 000" 50 150

if [ -f /usr/share/fonts/truetype/noto/NotoColorEmoji.ttf ] && kpsewhich luamplib.sty >/dev/null; then
    cp "$TOP"/doc/examples/colorfont/* .
    run "$LATEX" --interaction=nonstopmode colorfont.tex
    is "the example is typeset" "$status" 0
    like "with a colour image and a mask for an emoji" "$(pdf_source colorfont.pdf)" '/SMask [0-9]+ 0 R'
    like "emoji are copied as they were typed" "$(pdf_text colorfont.pdf)" '🐜 🐛 👩 👨‍👩‍👧 🇳🇱 🎲'
    like "digits become dice" "$(pdf_text colorfont.pdf)" '⚀, ⚁ or ⚂; ☒ is no face'
    like "and pairs of them dominoes" "$(pdf_text colorfont.pdf | tr -d ' ')" '🀺🁄🁚🁛'
else
    report 0 "the example # SKIP it needs fonts-noto-color-emoji and luamplib"
fi

done_testing
