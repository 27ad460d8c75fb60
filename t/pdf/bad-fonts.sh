# A missing or corrupt font file gives an error that names the file and the fault, and the run goes on.
# shellcheck shell=bash source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

# expect NAME PATTERN INPUT: the input fails with that in its log, and the page is written all the same.
expect() {
    rm -f job.pdf
    typeset_plain job <<<"\\nopagenumbers $3 \\par\\tenbf after \\bye"
    like "$1" "$(cat job.log)" "$2"
    like "$1: the run goes on" "$status $(pdf_text job.pdf)" '^1 .*after'
}

# patch FILE OFFSET BYTES
patch() {
    printf '%b' "$3" | dd of="$1" bs=1 seek="$2" conv=notrunc status=none
}

metrics=$(kpsewhich cmr10.tfm)
head -c 500 "$metrics" >short.tfm
expect "a short TFM file" 'short\.tfm: the file is shorter than it says' '\font\f=short \f A'
cp "$metrics" sums.tfm && patch sums.tfm 9 '\x01'
expect "tables that do not add up" 'sums\.tfm: the sizes of its tables do not add up' '\font\f=sums \f A'
cp "$metrics" width.tfm && patch width.tfm 96 '\xff'
expect "a width outside its table" 'width\.tfm: it refers to a dimension' '\font\f=width \f A'

cp "$(kpsewhich ptmr7t.tfm)" cut.tfm && head -c 100 "$(kpsewhich ptmr7t.vf)" >cut.vf
expect "a short VF file" 'cut\.vf: it ends in the middle of a command' '\font\f=cut'

map='\pdfextension mapline{=cmr10 CMR10'
expect "a missing program" 'Font file nosuch\.pfb not usable: it cannot be found' "$map <nosuch.pfb} A"
head -c 9000 "$(kpsewhich cmr10.pfb)" >cut.pfb
expect "a short PFB file" 'cut\.pfb not usable: it ends in the middle of a PFB segment' "$map <cut.pfb} A"
echo 'just some text' | tee text.pfb >text.otf
expect "not a Type 1 font" 'text\.pfb not usable: it does not start as a Type 1 font' "$map <text.pfb} A"
echo '/Broken [ /A /B' >broken.enc
expect "a bad encoding" 'broken\.enc not loadable: its list of names does not end' "$map <broken.enc <cmr10.pfb} A"

wide() {
    echo "\\directlua{font.current(font.define{name = 'w', filename = '$1', format = 'opentype',
        characters = {[65] = {index = 27, width = 1}}})}A"
}
expect "not an OpenType font" 'text\.otf not usable: it does not start as an OpenType' "$(wide text.otf)"
head -c 20000 "$(kpsewhich lmroman10-regular.otf)" >cut.otf
expect "a short OpenType font" 'cut\.otf not usable: .* missing' "$(wide cut.otf)"

cp "$metrics" dots.tfm && printf '\xf7\x59\x40' >dots.600pk
expect "a short PK file" 'dots\.600pk: it is cut short' '\font\f=dots \f A'

expect "a table with no name" "lua-loaded font '[0-9]+' has no name" '\directlua{font.define{}}'
expect "an unknown command" "character 1 of lua-loaded font 'v' has an unknown packet command" \
    "\\directlua{font.define{name = 'v', characters = {{commands = {{'jump'}}}}}}"
expect "vf outside a character" 'vf\.char\(\) outside virtual font' '\directlua{vf.char(65)}'

done_testing
