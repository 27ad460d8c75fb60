#!/bin/bash
# The examples that work on node lists. The numbers are LuaTeX's.
# shellcheck source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

cp "$TOP"/doc/examples/{node-lists.tex,page-colour.lua,underline.lua,margin-notes.lua} .
run "$TEX" --interaction=nonstopmode node-lists.tex
is 'the example typesets' "$status" 0

source=$(pdf_source node-lists.pdf)
is 'each line has the shade of its glue' "$(grep -aoE '^[01]\.[0-9]{3} g' <<<"$source" | xargs)" '0.681 g 0.691 g 0.865 g 0.873 g 0.874 g 0.500 g'
is 'each underlined stretch has its rule' \
    "$(grep -aoE '0\.39[89] w 0 0 m [0-9.]+' <<<"$source" | awk '{ printf "%.0f ", $6 }')" '213 15 27 '

# How far the word's box ends below the top of the page, in whole points.
level_of() {
    pdftotext -bbox node-lists.pdf - | sed -nE "s/.*yMax=\"([0-9]+)[^>]*>$1<.*/\\1/p" | head -n 1
}

is 'a note is level with its line' "$(level_of Level)" "$(level_of stands)"
is 'the last note ends with the last line' "$(level_of bottom)" "$(level_of 'way\.')"
ok 'and pushes up the one before' test "$(level_of Crowded)" -lt "$(level_of Raised)"

done_testing
