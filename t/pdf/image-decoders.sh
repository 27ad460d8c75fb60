#!/bin/bash
# PNG, JPEG, JPEG 2000, JBIG2 and PDF files as images: the colours that poppler shows, their sizes, and damaged files.
. "$TOP/t/support/tap.sh"

# colours IMAGE [KEYWORDS]: fills a page with the image and gives the colours of its left and right halves.
colours() {
    typeset_plain page <<TEX
\\pdfvariable horigin=0pt \\pdfvariable vorigin=0pt \\pagewidth=64bp \\pageheight=64bp
\\saveimageresource width 64bp height 64bp ${2-} {$1}
\\shipout\\hbox{\\useimageresource\\lastsavedimageresourceindex}\\end
TEX
    pdftoppm -r 72 -singlefile page.pdf page
    local column
    for column in 16 48; do
        tail -c $((3 * (64 * 32 - column))) page.ppm | od -An -N3 -tu1 |
            awk '{ printf "%d%d%d ", $1 / 64 + 0.5, $2 / 64 + 0.5, $3 / 64 + 0.5 }'
    done
}

# natural_size IMAGE [KEYWORDS], in big points.
natural_size() {
    typeset_plain size <<TEX
\\saveimageresource ${2-} {$1}\\setbox0\\hbox{\\useimageresource\\lastsavedimageresourceindex}
\\message{[\\number\\numexpr\\wd0/65782\\relax x\\number\\numexpr\\ht0/65782]}\\end
TEX
    grep -o '\[[0-9]*x[0-9]*\]' <<<"$output"
}

# damaged NAME FILE CAUSE [KEYWORDS]
damaged() {
    typeset_plain damaged <<<"\\saveimageresource ${4-} {$2}\\useimageresource\\lastsavedimageresourceindex\\bye"
    like "$1" "$status $(tr '\n' ' ' <<<"$output")" "^1 .*$2.*$3"
}

cat >make.lua <<'LUA'
local make_png = require("make_png")
local function write(name, color_type, bits, left, right, more)
  local image = more or {}
  image.size, image.color_type, image.bits = 16, color_type, bits
  function image.pixel(x) return x < 8 and left or right end
  assert(io.open(name .. ".png", "wb")):write(make_png(image)):close()
end
local palette = { "PLTE", "\255\0\0\0\0\255" }
write("gray1", 0, 1, { 0 }, { 1 })
write("gray16", 0, 16, { 0 }, { 0x8000 })
write("rgb", 2, 8, { 255, 0, 0 }, { 0, 0, 255 }, { chunks = { { "pHYs", string.pack(">I4I4B", 1417, 2835, 1) } } })
write("interlaced", 2, 8, { 255, 0, 0 }, { 0, 0, 255 }, { interlaced = true })
write("palette", 3, 2, { 0 }, { 1 }, { chunks = { palette } })
write("palette-interlaced", 3, 4, { 0 }, { 1 }, { chunks = { palette }, interlaced = true })
write("palette-alpha", 3, 8, { 0 }, { 1 }, { chunks = { palette, { "tRNS", "\255\0" } } })
write("keyed", 2, 8, { 255, 0, 0 }, { 0, 0, 255 }, { chunks = { { "tRNS", "\0\0\0\0\0\255" } } })
write("gray-alpha", 4, 8, { 0, 255 }, { 0, 128 })
write("rgba16", 6, 16, { 65535, 0, 0, 65535 }, { 0, 0, 65535, 0x8000 })
write("no-palette", 3, 8, { 0 }, { 1 })
write("few-rows", 6, 8, { 0 }, { 1 })
LUA
"$LUA" make.lua

# Each colour is red, green and blue on a scale from 0 to 4.
while read -r name wanted; do
    is "$name.png" "$(colours "$name.png")" "$wanted "
done <<'TABLE'
gray1 000 444
gray16 000 222
rgb 400 004
interlaced 400 004
palette 400 004
palette-interlaced 400 004
palette-alpha 400 444
keyed 400 444
gray-alpha 000 222
rgba16 400 224
TABLE
is "a PNG's resolution" "$(natural_size rgb.png)" "[32x16]"

colours rgb.png >/dev/null && cp page.pdf halves.pdf
pdftoppm -r 144 -singlefile -jpeg halves.pdf plain
pdftoppm -r 72 -singlefile -jpeg -jpegopt progressive=y halves.pdf progressive
is "a JPEG" "$(colours plain.jpg)" "400 004 "
is "a progressive one" "$(colours progressive.jpg)" "400 004 "
pdftoppm -r 72 -singlefile -jpeg -gray halves.pdf gray
pdftoppm -r 72 -singlefile -jpegcmyk halves.pdf inks
is "a gray one" "$(colours gray.jpg)" "111 000 "
like "one in CMYK" "$(colours inks.jpg)" '^4[01][01] [01][01][23] $'
is "JFIF's resolution" "$(natural_size plain.jpg)" "[64x64]"
cat >exif.lua <<'LUA'
local jpeg = assert(io.open("plain.jpg", "rb")):read("a")
local tiff = string.pack("<c2I2I4I2 I2I2I4I4 I2I2I4I4 I4 I4I4", "II", 42, 8, 2, 282, 5, 1, 38, 283, 5, 1, 38, 0, 288, 1)
local segment = "\255\225" .. string.pack(">I2", #tiff + 8) .. "Exif\0\0" .. tiff
assert(io.open("exif.jpg", "wb")):write("\255\216", segment, jpeg:sub(21)):close()
LUA
"$LUA" exif.lua
is "Exif's resolution" "$(natural_size exif.jpg)" "[32x32]"
cp plain.jpg misnamed.png
is "the content decides, not the name" "$(colours misnamed.png)" "400 004 "

"$LUA" "$TOP/t/support/make_rare_images.lua"
is "a JPEG 2000 image" "$(colours gray.jp2)" "222 222 "
is "its resolution" "$(natural_size gray.jp2)" "[32x16]"
for name in sequential random-access; do
    is "a $name JBIG2 file" "$(colours $name.jb2)" "000 444 "
    is "its second page" "$(colours $name.jb2 'page 2')" "444 444 "
done
is "its resolution" "$(natural_size sequential.jb2)" "[32x16]"

is "a PDF page" "$(colours halves.pdf)" "400 004 "
qpdf --rotate=180 halves.pdf turned.pdf
is "one with /Rotate" "$(colours turned.pdf)" "004 400 "
qpdf --encrypt "" owner 256 -- halves.pdf locked.pdf
is "an encrypted one" "$(colours locked.pdf)" "400 004 "

qpdf --force-version=2.0 --object-streams=generate halves.pdf modern.pdf
is "one in PDF 2.0, with object streams" "$(colours modern.pdf)" "400 004 "
typeset_plain grouped <<<'\pdfvariable pageattr{/Group << /S /Transparency /K true >>}Text\bye'
colours grouped.pdf >/dev/null
like "a page's transparency group goes with it" "$(pdf_source page.pdf)" '/K true'

typeset_plain book <<'TEX'
\pagewidth=400bp \pageheight=600bp \vsize=3in \nopagenumbers
\pdfvariable pageattr{/CropBox [0 100 300 600] /TrimBox [50 550 150 200]}
One\vfill\eject Two\pdfextension dest name{second} fit\bye
TEX
is "the crop box is the default" "$(natural_size book.pdf)" "[300x500]"
is "the media box" "$(natural_size book.pdf mediabox)" "[400x600]"
is "a box given by its other corners" "$(natural_size book.pdf trimbox)" "[100x350]"
typeset_plain pages <<'TEX'
\def\take#1{\immediate\saveimageresource #1{book.pdf}\shipout\hbox{\useimageresource\lastsavedimageresourceindex}}
\take{page 2}\take{page 1}\take{named{second}}\end
TEX
is "pages are chosen by number or by name" "$(pdf_text pages.pdf)" "Two One Two"
is "and share their font" "$(pdffonts pages.pdf | grep -c CMR10)" 1
ok "the result is sound" qpdf --check pages.pdf

typeset_plain memory <<'TEX'
\directlua{
  local bytes = io.open("book.pdf", "rb"):read("a")
  img.write{filename = pdfe.new(bytes, bytes:len(), "book"), page = 2}}\bye
TEX
is "pdfe.new names data that img can take" "$(pdf_text memory.pdf)" "Two 1"

cat >copies.lua <<'LUA'
local bytes = io.open("halves.pdf", "rb"):read("a")
for number = 1, 2000 do
  assert(io.open("copy" .. number .. ".pdf", "wb")):write(bytes, "%", number, "\n"):close()
end
LUA
"$LUA" copies.lua
cat >many.tex <<'TEX'
\loop\advance\count9 1 \saveimageresource width 2pt {copy\the\count9.pdf}%
  \leavevmode\useimageresource\lastsavedimageresourceindex\hfil\break
\ifnum\count9<2000 \repeat\bye
TEX
run prlimit --nofile=20 "$TEX" many.tex
is "two thousand PDF files need few open files" "$status $(pdfimages -list many.pdf | grep -c ' image ')" "0 2000"

head -c 60 rgb.png >cut.png && damaged "a PNG that is cut short" cut.png 'cut short'
cp rgb.png flipped.png && printf '\377\377' | dd of=flipped.png bs=1 seek=64 conv=notrunc status=none
damaged "one with changed bytes" flipped.png 'damaged'
damaged "one with no palette" no-palette.png 'palette'
damaged "one with too few pixels" few-rows.png '.'
head -c 100 plain.jpg >early.jpg && damaged "a JPEG cut in its headers" early.jpg 'cut short'
head -c -20 plain.jpg >late.jpg && damaged "one cut in its data" late.jpg 'cut short'
head -c -4 gray.jp2 >cut.jp2 && damaged "a JPEG 2000 file that is cut short" cut.jp2 'cut short'
head -c 60 sequential.jb2 >cut.jb2 && damaged "a JBIG2 file that is cut short" cut.jb2 'cut short'
head -c 40 book.pdf >cut.pdf && damaged "a PDF that is cut short" cut.pdf '.'
damaged "a page that is not there" book.pdf 'no page 3' 'page 3'
echo 'Not an image' >text.png && damaged "a file of no known kind" text.png 'no image format'

done_testing
