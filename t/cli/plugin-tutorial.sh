#!/bin/bash
# The tutorial's plugins, built outside the tree, do what the tutorial says.
. "$TOP/t/support/tap.sh"

unset MAKEFLAGS MAKELEVEL
cp --no-preserve=mode "$TOP"/doc/examples/plugin/* .

cat >listings.lua <<'END'
local function read(path) return assert(io.open(path)):read("a") end
local count = 0
for file, listing in read(arg[1]):gmatch("```%a+ ([%w.-]+)\n(.-)```") do
  count = count + 1
  assert(read(file):find(listing, 1, true), file .. " lacks this listing:\n" .. listing)
end
assert(count >= 10, "the listings were not found")
END
ok "each listing of the tutorial is part of its file" "$LUA" listings.lua "$TOP/doc/plugin-tutorial.md"
ok "the plugins build" make CC="${CC:-cc}" QUOIN_CFLAGS="-I'$BUILD/include'" CFLAGS='-Wall -Wextra -Werror'
export QUOIN_PLUGIN_PATH=$PWD

run "$LATEX" --interaction=nonstopmode all-five.tex
is "the document that uses all five is typeset" "$status" 0
text=$(pdftotext -layout all-five.pdf - | sed 's/^ *//' | tr '\n' '|')
like "the primitive doubles" "$text" 'Twice 21 is 42\.'
like "the callback ties a word of one letter" "$text" '\|Kot\|+i pies\|'
# The check value of CRC-32 is 0xCBF43926.
like "the optional library computes" "$text" "is $((0xCBF43926))\."
pdfimages all-five.pdf image
is "the decoder's pixels are in the file" "$(tail -c 24 image-000.ppm | od -An -v -tu1 -w3 | awk '{ printf "%s ", $1 }')" \
    "0 51 102 153 204 153 102 51 "

typeset_plain seven <<'END'
\pagewidth=4bp \pageheight=5bp \pdfvariable horigin=0pt \pdfvariable vorigin=0pt
\font\counter=digits.dots at 7bp \shipout\hbox{\counter 7}\bye
END
is "the font reader's character is drawn" "$(pdftoppm -r 720 -gray seven.pdf | tail -c 2000 | od -An -v -tu1 -w40 |
    awk 'NR % 10 == 5 { for (x = 5; x < 30; x += 10) printf "%s", $x < 128 ? "#" : "."; printf " " }')" \
    "$(sed -n 's/^7 \(.*\)/\1 /p' digits.dots)"

echo '7 ###' >short.dots
printf 'P2 2 2 9 1 2 3' >short.pgm
typeset_plain faults <<'END'
\twice 2000000000 \font\short=short.dots
\immediate\saveimageresource{short.pgm}\bye
END
like "a primitive's failure is an error" "$output" '^! .twice: 2000000000 is too big to double'
like "a reader's failure names the file" "$(cat faults.log)" 'short\.dots: line 1 has the wrong length'
like "so does a decoder's" "$output" 'short\.pgm.*pixel 4 is missing'

done_testing
