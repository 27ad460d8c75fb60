#!/bin/bash
# The invoices example, whole and split with GNU parallel as the manual shows, from a cache that has no fonts.
. "$TOP/t/support/optional.sh"
needs_plugins sql sqlite zint
needs_programs zbarimg parallel

cp "$TOP"/doc/examples/invoices/* .
"$LUA" --enable-library=sqlite make-database.lua 7
run "$LATEX" --enable-library=sqlite --interaction=nonstopmode invoices
is "there is a page for each invoice" "$status $(pdf_pages invoices.pdf)" '0 7'
is "with its barcode" "$(scan_page invoices.pdf 1) $(scan_page invoices.pdf 7)" 'CODE-128:INV-00001 CODE-128:INV-00007'
# 2 of 18.75, 3 of 23.40 and 4 of 64.00.
like "and its customer and total" "$(pdftotext -l 1 invoices.pdf - | tr '\n' ' ')" 'Smith & Daughters.*363\.70'
whole=$(pdf_text invoices.pdf)
rm invoices.pdf

# The jobs race to fill the font cache. The formats and the index of font names are slow to make, so they stay.
mkdir -p cache/texmf-var/luatex-cache/generic
cp -Rp "$QUOIN_CACHE/formats" cache
cp -R "$QUOIN_CACHE/texmf-var/luatex-cache/generic/names" cache/texmf-var/luatex-cache/generic
export QUOIN_CACHE=$PWD/cache PATH=$BUILD/bin:$PATH PARALLEL_HOME=$PWD PARALLEL='--will-cite --jobs 4'
run bash -ec "$(sed -n '/^    seq 4 | parallel --halt/,/^$/p' "$TOP/doc/optional.md")"
is "the manual's split job works" "$status" 0
is "and gives the same pages" "$(pdf_text invoices.pdf)" "$whole"
is "no draft is left in the cache" "$(find cache -name '*.part')" ''

cat >writer.lua <<'END'
local path = kpse.expand_var("$TEXMFCACHE") .. "/shared"
local function write(text)
  return assert(io.open(path, "w")):write(text)
end
write("old"):close()
local first, second = write("first"), write("second, left open")
first:flush()
second:flush()
local meanwhile = io.open(path):read("a")
first:close()
print(meanwhile, io.open(path):read("a"))
END
run "$TEX" '\directlua{dofile("writer.lua")}\end'
like "a reader of the cache sees only whole files" "$output" 'old.first$'
is "and one that is left open is not lost" "$(cat cache/texmf-var/shared)" 'second, left open'

done_testing
