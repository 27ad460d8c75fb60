# Fonts are embedded as maps and Lua tables ask, draw ink, and give their text back.
# shellcheck shell=bash source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

# fonts_of FILE: each font's name without its tag, and whether it is embedded and a subset.
fonts_of() {
    pdffonts "$1" | awk 'NR > 2 { sub(/^[A-Z]+\+/, "", $1); print $1, $(NF - 4), $(NF - 3) }' | sort | paste -sd ,
}

# picture_of FILE: a checksum of the first page, or what the renderer complains of.
picture_of() {
    pdftoppm -r 100 -gray -singlefile "$1" 2>&1 | cksum
}

ink_of() {
    pdftoppm -r 100 -gray -singlefile "$1" | tail -c +20 | tr -d '\377' | wc -c
}

typeset_plain mapped <<'EOF'
\font\big=cmr10 at 20pt \font\times=ptmr8t \font\slanted=ptmro8r
\nopagenumbers office \big office \times caf\char"E9\ \slanted leaning \bye
EOF
is "sizes share a font, and encodings a program" "$(fonts_of mapped.pdf)" \
    "CMR10 yes yes,NimbusRomNo9L-Regu yes yes,NimbusRomNo9L-Regu yes yes"
is "the program is embedded once" "$(pdf_source mapped.pdf | grep -ac /FontFile)" 2
is "text comes back through the encodings" "$(pdf_text mapped.pdf | tr ' ' '\n' | sort | paste -sd ' ')" \
    "café leaning office office"
like "SlantFont tilts the text" "$(pdf_source mapped.pdf)" '1 0 0?\.167 1 '
ok "the file is well formed" qpdf --check mapped.pdf

# Hint replacement, flex and accented glyphs all call on parts of the program that a subset must keep.
for how in '<' '<<'; do
    typeset_plain "parts${#how}" <<EOF
\pdfextension mapline{=ptmr8r Times "TeXBase1Encoding ReEncodeFont" <8r.enc ${how}utmr8a.pfb}
\pdfextension mapline{=cmr10 CMR10 ${how}cmr10.pfb}
\font\times=ptmr8r at 40pt \font\roman=cmr10 at 40pt
\nopagenumbers \times \char"C4\char"E9\char"F1 Qg \roman Hig\& \bye
EOF
done
is "<< embeds the whole program" "$(fonts_of parts2.pdf)" "CMR10 yes no,NimbusRomNo9L-Regu yes no"
is "a subset draws what the whole program does" "$(picture_of parts1.pdf)" "$(picture_of parts2.pdf)"
ok "and is smaller" test "$(wc -c <parts1.pdf)" -lt $(($(wc -c <parts2.pdf) / 2))

printf '%s\n' '% a comment' 'cmr10 CMBX10 <cmbx10.pfb' 'cmti10 CMTT10 < cmtt10.pfb' >own.map
typeset_plain requests <<'EOF'
\pdfextension mapfile{own.map}
\pdfextension mapline{+cmr10 CMSS10 <cmss10.pfb}
\pdfextension mapline{-cmti10 CMTT10 <cmtt10.pfb}
\pdfextension mapline{+cmti10 CMSL10 <cmsl10.pfb}
\pdfextension mapline{+pcrr8r Courier 35 <8r.enc}
\pdfextension fontattr\tenrm{/Own (entry)}
\pdfextension includechars\tenrm{Z}
\pdfextension glyphtounicode{A}{0058 0059}
\pdfextension glyphtounicode{B}{1D400}
\pdfvariable gentounicode 1
\font\courier=pcrr8r \nopagenumbers AB \it C \courier D \bye
EOF
is "+ adds only what is new, and - removes" "$(fonts_of requests.pdf)" "CMBX10 yes yes,CMSL10 yes yes,Courier no no"
unlike "a map file with no sign replaces the default" "$output" 'pdftex\.map'
like "glyphtounicode gives names meanings" "$(pdf_text requests.pdf)" '^XY𝐀'
like "fontattr adds to the dictionary" "$(pdf_source requests.pdf)" '/Own \(entry\)'
like "includechars keeps a glyph" "$(pdf_source requests.pdf)" '/CharSet ?\(.*/Z'

cat >wide.lua <<'EOF'
function wide_font(embedding)
  local function glyph(index, tounicode)
    return { index = index, width = 30 * 65536, height = 30 * 65536, tounicode = tounicode }
  end
  font.current(font.define({
    name = "wide", psname = "Wide", filename = "lmroman10-regular.otf", format = "opentype", type = "real",
    size = 40 * 65536, embedding = embedding, tounicode = 1, cidinfo = {},
    characters = { [65] = glyph(27, 65), [66] = glyph(125, "00660069") },
  }))
end
EOF
for embedding in subset full; do
    typeset_plain $embedding <<EOF
\directlua{dofile("wide.lua")} \nopagenumbers \directlua{wide_font("$embedding")}AB\bye
EOF
done
is "an OpenType font is subset" "$(fonts_of subset.pdf)" "Wide yes yes"
is "its glyphs have their meanings" "$(pdf_text subset.pdf)" Afi
is "its subset draws what the whole program does" "$(picture_of subset.pdf)" "$(picture_of full.pdf)"
ok "which is something" test "$(ink_of subset.pdf)" -gt 300

cat >provided.lua <<'EOF'
local function define(name, fields)
  fields.name, fields.fullname, fields.type, fields.size = name, name, "real", 72 * 65782
  fields.characters = { [65] = { index = 27, width = 36 * 65782, height = 36 * 65782 } }
  return font.define(fields)
end
fonts = {
  -- Both draw a square of half an inch.
  stream = define("stream", { format = "opentype", filename = "lmroman10-regular.otf", streamprovider = 1, cidinfo = {} }),
  drawn = define("drawn", { format = "type3", psname = "none" }),
  converted = define("converted", { format = "type1", filename = "cmr10.pfb", encodingbytes = 2, cidinfo = {} }),
  absent = define("absent", { format = "opentype", filename = "lmroman10-regular.otf", embedding = "no", cidinfo = {} }),
}
callback.register("glyph_stream_provider", function()
  return string.pack(">BBB Bi2 Bi2 Bi2 BB", 139, 139, 21, 28, 500, 28, 500, 28, -500, 6, 14)
end)
callback.register("provide_charproc_data", function(mode)
  if mode == 2 then
    return pdf.immediateobj("stream", "500 0 0 0 500 500 d1 0 0 500 500 re f"), 500
  elseif mode == 3 then
    return 0.001, ""
  end
end)
EOF
for kind in stream drawn converted absent; do
    typeset_plain $kind <<EOF
\directlua{dofile("provided.lua")} \nopagenumbers \setfontid\directlua{tex.print(fonts.$kind)} A\bye
EOF
done
like "a stream provider replaces outlines" "$(ink_of stream.pdf)" '^2[56]..$'
like "provide_charproc_data draws a Type 3 font" "$(ink_of drawn.pdf)" '^2[56]..$'
like "a wide Type 1 font becomes CFF" "$(pdffonts converted.pdf)" 'CID Type 0C'
ok "and draws ink" test "$(ink_of converted.pdf)" -gt 100
is "a font need not be embedded" "$(fonts_of absent.pdf)" "absent no no"

cat >collect.lua <<'EOF'
kpse.set_program_name("luatex")
local parts, start = { "ttcf", string.pack(">I4I4", 0x10000, 2) }, 20
for i, name in ipairs({ "lmroman10-regular.otf", "lmsans10-bold.otf" }) do
  local bytes = io.open(kpse.find_file(name, "opentype fonts"), "rb"):read("a")
  bytes = bytes .. ("\0"):rep(-#bytes % 4)
  for place = 21, 20 + 16 * string.unpack(">I2", bytes, 5), 16 do
    local offset = string.pack(">I4", string.unpack(">I4", bytes, place) + start)
    bytes = bytes:sub(1, place - 1) .. offset .. bytes:sub(place + 4)
  end
  table.insert(parts, 2 + i, string.pack(">I4", start))
  parts[#parts + 1], start = bytes, start + #bytes
end
io.open("both.ttc", "wb"):write(table.concat(parts)):close()
EOF
"$LUA" collect.lua
for source in "alone filename='lmsans10-bold.otf'" "member filename='./both.ttc',subfont=2"; do
    typeset_plain "${source% *}" <<EOF
\nopagenumbers \directlua{font.current(font.define{name = 'm', format = 'opentype', ${source#* }, cidinfo = {},
    size = 4000000, characters = {[65] = {index = 27, width = 1}}})}A\bye
EOF
done
is "subfont selects a font of a collection" "$(picture_of member.pdf)" "$(picture_of alone.pdf)"

typeset_plain spaced <<'EOF'
\font\big=cmr10 at 32pt \letterspacefont\spaced\big 500 \nopagenumbers \noindent \spaced A\bye
EOF
like "a letterspaced glyph stands where LuaTeX puts it" "$(pdf_source spaced.pdf)" '1 0 0 1 87\.94 '

typeset_plain outlines <<'EOF'
\pdfextension mapline{=ec-lmr10 LMRoman10-Regular <lm-ec.enc <lmroman10-regular.otf}
\font\f=ec-lmr10 \nopagenumbers \f caf\char"E9 \bye
EOF
is "a map entry may name an OpenType file" "$(pdf_text outlines.pdf)" café

typeset_plain virtual <<'EOF'
\directlua{
  local made = font.read_tfm("cmr10", 655360)
  made.name, made.type = "made", "virtual"
  made.fonts = { { name = "cmbx10", size = 655360 }, { id = font.id("tentt") } }
  made.characters[65].commands = { { "char", 120 } }
  made.characters[66].commands = { { "push" }, { "slot", 2, 121 }, { "pop" }, { "pdf", "page", "0.25 g" } }
  made.characters[67].commands = { { "lua", function() vf.fontid(font.id("tenit")) vf.char(122) end } }
  virtual = font.define(made)}
\nopagenumbers \setfontid\directlua{tex.print(virtual)} A B C\bye
EOF
is "virtual characters draw from other fonts" "$(fonts_of virtual.pdf)" "CMBX10 yes yes,CMTI10 yes yes,CMTT10 yes yes"
like "in order" "$(pdf_text virtual.pdf)" '^x ?y ?z$'
like "with their literals" "$(pdf_source virtual.pdf)" '0\.25 g'

# A PK font of one character, 60 by 60 pixels.
cat >framed.lua <<'EOF'
local bar = ("\xff"):rep(75)
local body = string.pack(">I3BBBbb", 786434, 62, 60, 60, 0, 59) .. bar .. ("\x80"):rep(300) .. bar
local file = io.open("framed.600pk", "wb")
file:write("\xf7\x59\0", string.pack(">I4I4I4I4", 10 << 20, 0, 544093, 544093))
file:write(string.pack(">BBB", 0xe0 | #body >> 8, #body & 255, 65), body, "\xf5")
file:close()
EOF
"$LUA" framed.lua
cp "$(kpsewhich cmr10.tfm)" framed.tfm
typeset_plain bitmap <<'EOF'
\font\framed=framed \nopagenumbers \framed AAA\bye
EOF
like "a font that no map knows is embedded from its PK file" "$(pdffonts bitmap.pdf)" 'Type 3'
ok "and draws ink" test "$(ink_of bitmap.pdf)" -gt 100

# One raster of 61 by 40 pixels, with runs of every kind: as it is, and packed by its run lengths.
cat >packed.lua <<'EOF'
local runs, bits, nybbles, total = { 1, 2, 3, 7, 8, 9, 15, 16, 17, 61, 62, 200, 5, 1, 24, 6, 900, 40 }, "", "", 0
runs[#runs + 1] = 61 * 40 - 1377
for index, run in ipairs(runs) do
  bits, total = bits .. tostring(index % 2):rep(run), total + run
  local digits = ("%x"):format(run + 2) -- how a long run is written when the packing variable is 13
  nybbles = nybbles .. (run <= 13 and ("%x"):format(run) or ("0"):rep(#digits - 1) .. digits)
end
assert(total == 61 * 40)
local function write_font(name, flag, raster)
  local body = string.pack(">I3BBBbb", 786434, 62, 61, 40, 0, 39) .. raster
  local file <close> = io.open(name .. ".600pk", "wb")
  file:write("\xf7\x59\0", string.pack(">I4I4I4I4", 10 << 20, 0, 544093, 544093))
  file:write(string.pack(">BBB", flag | #body >> 8, #body & 255, 65), body, "\xf5")
end
local function bytes_of(digits, count, base)
  digits = digits .. ("0"):rep(-#digits % count)
  return (digits:gsub(("."):rep(count), function(byte) return string.char(tonumber(byte, base)) end))
end
write_font("plain", 0xe0, bytes_of(bits, 8, 2))
write_font("packed", 0xd8, bytes_of(nybbles, 2, 16))
EOF
"$LUA" packed.lua
for name in plain packed; do
    cp framed.tfm $name.tfm
    typeset_plain $name-font <<<"\\font\\dots=$name \\nopagenumbers \\dots A\\bye"
    pdftoppm -r 600 -W 1200 -H 1000 -mono -singlefile $name-font.pdf $name
done
ok "run lengths unpack to the same pixels" cmp plain.pbm packed.pbm
ok "which are not blank" test "$(ink_of packed-font.pdf)" -gt 30

done_testing
