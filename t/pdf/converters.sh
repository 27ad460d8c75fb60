#!/bin/bash
# optional.ghostscript and optional.graphicsmagick, and \includegraphics with their formats.
. "$TOP/t/support/optional.sh"
needs_plugins ghostscript graphicsmagick pdfimage png

enable=--enable-library=ghostscript,graphicsmagick
mkdir temporary && export TMPDIR=$PWD/temporary
# 40 by 20: red on the left, blue on the right. The comment keeps an earlier run's conversion out of it.
cat >figure.eps <<END
%!PS-Adobe-3.0 EPSF-3.0
%%BoundingBox: 100 100 140 120
% $PWD $RANDOM
1 0 0 setrgbcolor 100 100 20 20 rectfill 0 0 1 setrgbcolor 120 100 20 20 rectfill
END
sed '1s/.*/%!PS/' figure.eps >bare.eps

cat >checks.lua <<'END'
local tap, gs, gm = require("tap"), optional.ghostscript, optional.graphicsmagick
tap.ok(gs.initialize() and gm.initialize(), "they load")
local function save(name, bytes)
  assert(io.open(name, "wb")):write(assert(bytes)):close()
end
local function refused(pattern, name, result, reason)
  tap.like(not result and reason, pattern, name)
end

local eps = io.open("figure.eps"):read("a")
tap.like(gs.convert(eps), "^%%PDF%-", "PostScript becomes PDF")
local png = gs.convert(eps, { to = "png", resolution = 144 })
tap.is(gm.identify(png), { format = "png", width = 80, height = 40, pages = 1 }, "or pixels")
local pages = "%!\n/Courier 20 selectfont 9 9 moveto (one) show showpage 9 9 moveto (two) show showpage"
tap.is(gs.convert(gs.convert(pages), { to = "text", page = 2 }):match("%w+"), "two", "a page of a PDF file becomes text")
refused("/undefined in oops", "a PostScript error is named", gs.convert("%!\noops"))
refused("longer than 1 s", "an endless program is stopped", gs.convert("%!\n{} loop", { timeout = 1 }))
local here = lfs.currentdir()
refused("invalidfileaccess", "a program cannot read the user's files", gs.convert(("(%s/figure.eps) (r) file"):format(here)))
refused("invalidfileaccess", "nor write one", gs.convert(("(%s/written) (w) file"):format(here)))

local row = ("\255\0\0"):rep(20) .. ("\0\0\255"):rep(20)
local pixels = "P6\n40 20\n255\n" .. row:rep(20)
for _, format in ipairs({ "tiff", "gif", "webp", "bmp" }) do
  save("picture." .. format, gm.convert(pixels, { to = format, quality = 100 }))
end
tap.is(gm.convert(io.open("picture.gif"):read("a"), { to = "pnm" }), pixels, "pixels survive a round trip")
tap.is(gm.identify(gm.convert(pixels, { to = "jpeg", width = 10, height = 10 })),
  { format = "jpeg", width = 10, height = 5, pages = 1 }, "an image is scaled to fit")
refused("not TIFF", "a drawing language is not read", gm.convert("push graphic-context\nviewbox 0 0 9 9\n"))
refused("no page 2, only 1", "a missing page is named", gm.convert(pixels, { page = 2 }))
tap.fails(function() gm.convert(pixels, { to = "mvg" }) end, "cannot convert to 'mvg'", "so is an unknown format")

-- An uncompressed TIFF file, as its specification lays it out: each page is 2 by 1 pixels at 4 dots an inch.
local function tiff(...)
  local file = string.pack("<c4I4I4I4", "II*\0", 16, 4, 1)
  for number, page in ipairs({ ... }) do
    local tags = { { 256, 2 }, { 257, 1 }, { 258, page.bits }, { 259, 1 }, { 262, page.model }, { 273, 0 },
      { 277, page.samples }, { 279, #page.data }, { 282, 8, 5 }, { 283, 8, 5 }, { 296, 2 }, page.extra }
    local data = #file + 2 + 12 * #tags + 4
    tags[6][2] = data
    file = file .. string.pack("<I2", #tags)
    for _, tag in ipairs(tags) do
      file = file .. string.pack("<I2I2I4I4", tag[1], tag[3] or 3, 1, tag[2])
    end
    file = file .. string.pack("<I4", number < select("#", ...) and data + #page.data or 0) .. page.data
  end
  return file
end
save("kinds.tif", tiff(
  { model = 2, samples = 4, bits = 8, data = "\255\0\0\255\0\0\255\0", extra = { 338, 2 } },
  { model = 5, samples = 4, bits = 8, data = "\0\0\0\255\0\0\0\0" },
  { model = 1, samples = 1, bits = 16, data = "\64\64\192\192" },
  { model = 0, samples = 1, bits = 1, data = "\128\0" }))
save("broken.gif", "GIF89a\9\0\9\0")
END
lua_checks "$enable" checks.lua

cat >images.tex <<'END'
\documentclass{article}
\usepackage{graphicx}
\newcommand\page[2][]{\shipout\hbox{\includegraphics[#1]{#2}}}
\begin{document}
\pdfvariable imagehicolor=1 \pagewidth=50bp \pageheight=30bp \hoffset=-1in \voffset=-1in
\page{figure.eps}\page{bare}\page{picture.tiff}\page{picture.gif}\page{picture.webp}\page{picture.bmp}
\page{kinds.tif}\page[page=2]{kinds}\page[page=3]{kinds}\page[page=4]{kinds}
\end{document}
END
run "$LATEX" --interaction=nonstopmode "$enable" images.tex
is "\\includegraphics takes them all, with no other package" "$status $(pdf_pages images.pdf)" '0 10'

# Inside the left half, inside the right half, and past the right edge, each to the nearest of 0, 64, ... 255.
colors() {
    qpdf images.pdf --pages . "$1" -- page.pdf
    for x in 5 33 45; do pixel page.pdf $x 10; done | awk '{ for (i = 1; i <= 3; i++) printf "%d", ($i + 32) / 64; printf " " }'
}
number=0
for name in EPS 'EPS with a bare first line' TIFF GIF WebP BMP; do
    is "$name has its size and colours" "$(colors $((++number)))" '400 004 444 '
done
is "transparency shows the page" "$(colors 7)" '400 444 444 '
is "16 bits are read" "$(colors 9)" '111 333 444 '
is "so is one" "$(colors 10)" '000 444 444 '
is "a TIFF page keeps its colour model and its resolution" \
    "$(pdfimages -list -f 8 images.pdf | awk 'NR > 2 { printf "%s/%s/%s ", $6, $8, $13 }')" 'cmyk/8/4 gray/16/4 gray/1/4 '
is "EPS stays vector" "$(pdfimages -list -l 2 images.pdf | tail -n +3)" ''
is "nothing is left behind" "$(ls -A temporary; ls ./*converted* written 2>/dev/null)" ''

typeset_small shallow "$enable" <<<'\saveimageresource page 3 {kinds.tif}\useimageresource\lastsavedimageresourceindex'
is "16 bits become 8 unless they are asked for" "$(pixel shallow.pdf 5 10), $(pixel shallow.pdf 33 10)" '64 64 64, 192 192 192'

TMPDIR=/nonexistent typeset_small again "$enable" <<<'\saveimageresource{figure.eps}\useimageresource\lastsavedimageresourceindex'
is "a second run takes the EPS conversion from the cache" "$status $(pixel again.pdf 5 10)" '0 255 0 0'

typeset_small broken "$enable" <<<'\saveimageresource{broken.gif}Still here.'
like "a damaged image is an error" "$output" "cannot read the image .*broken.gif': GraphicsMagick stops"
is "and the document goes on" "$(pdf_text broken.pdf)" 'Still here.'

run "$TEX" --interaction=nonstopmode again.tex
like "with the library off, the primitive says how to enable it" "$output" 'figure.eps.*--enable-library=ghostscript'
run "$LATEX" --interaction=nonstopmode --cnf-line=shell_escape_commands=bibtex images.tex
like "so does \\includegraphics, for EPS" "$output" '--enable-library=ghostscript'
like "and for TIFF" "$output" '--enable-library=graphicsmagick'

done_testing
