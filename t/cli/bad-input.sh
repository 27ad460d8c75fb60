#!/bin/bash
# Inputs on which LuaTeX crashes, hangs or gives up, and the limits of doc/limits.md.
# shellcheck source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

# goes_on NAME PATTERN INPUT: an error, and then the page.
goes_on() {
    typeset_plain bad <<<"$3 Still here.\\bye"
    like "$1" "$output" "$2"
    like "$1: the page is written" "$status $(pdf_text bad.pdf)" '^1 .*Still here'
}

# refused NAME PATTERN INPUT: the job ends by itself.
refused() {
    typeset_plain bad <<<"$3\\bye"
    like "$1" "$status $(tr '\n' ' ' <<<"$output")" "^1 .*$2"
}

head -c 300 "$(kpsewhich example-image.jpg)" >cut.jpg
goes_on "a damaged image" "cut.jpg.*cut short" 'One.\eject\saveimageresource{cut.jpg}\hbox{\useimageresource\lastsavedimageresourceindex}'
is "both its pages are there" "$(pdf_pages bad.pdf)" 2
goes_on "a node freed twice" 'node [0-9]+' '\directlua{local n = node.new("glyph") node.free(n) node.free(n)}'
goes_on "a wild handle" 123456789 '\directlua{node.direct.setnext(123456789, 1)}'
refused "a circular list" 'list is circular' '\setbox0\hbox{ab}\directlua{local l = tex.box[0].list l.next.next = l}\box0'

mkdir job && cd job || exit
typeset_plain writer <<<'\directlua{tex.print(-2, select(2, io.open("../outside.txt", "w")))}\bye'
like "a write outside the job" "$(echo ../outside*) $(pdf_text writer.pdf)" '^../outside\* .*not allowed to write'

nested='\setbox0\hbox{x}\loop\setbox0\hbox{\box0}\advance\count2 1 \ifnum\count2<300000 \repeat'
refused "boxes in boxes" 'capacity exceeded, sorry \[box nesting=' "$nested\\box0"
typeset_plain deep <<<"$nested\\setbox2\\copy0 \\setbox0\\hbox{}\\end"
is "which can be copied and freed" "$status" 0

# limit NAME INPUT
limit() {
    refused "$1" "capacity exceeded, sorry \\[$1=[0-9]+\\]" "$2"
}

limit 'input stack size' '\def\a{\a x}\a'
limit 'expansion depth in bytes' '\def\a{\number\a}\a'
limit 'grouping levels' '\def\a{\begingroup\a}\a'
limit 'semantic nest size' '\def\a{\hbox\bgroup\a}\a'
limit 'text input levels' '\def\a{\scantokens{\a}}\a'
refused "Lua that calls TeX that calls Lua" 'stack overflow' '\def\a{\directlua{token.scan_int()}\a}\a'
limit 'open conditionals' '\def\a{\iftrue\a}\a'
limit 'save size' '\def\a{\aftergroup x\a}{\a}'
limit 'alignment columns' '\def\a{&\a}\halign{&#\cr\a'
limit 'shape length' '\parshape 20000000 '
# The room for what is to be read counts, and nothing fills it.
limit 'Lua memory size' 'A page.\eject\directlua{io.open("bad.tex"):read((8 << 30) - 1000)}'
ok "which leaves no half of a PDF" test ! -e bad.pdf
limit 'C stack size' '\directlua{lpeg.setmaxstack(1e7) lpeg.P{lpeg.Cs("(" * lpeg.V(1)^-1)}:match(("("):rep(1e6))}'
# An address-space limit shrinks each store, which keeps these quick. AddressSanitizer cannot start under one.
if { (ulimit -v 1000000 && ASAN_OPTIONS='' "$TEX" --version); } >/dev/null 2>&1; then
    limited() {
        (ulimit -v 1000000 && exec "$BUILD/bin/quointex" "$@")
    }
    TEX=limited limit 'node memory size' '\def\a{\kern1pt\a}\hbox{\a}'
    TEX=limited limit 'token memory size' '\def\a{x}\loop\edef\a{\a\a}\iftrue\repeat'
fi

# misuse LUA: as \directlua would, but with no expansion.
misuse() {
    printf '%s\n' "$1" >misuse.lua
    printf '%s' '\directlua{dofile("misuse.lua")}'
}

echo 'Some words.' >part.tex
goes_on "a pattern that is freed while it matches" 'only the collector' \
    "$(misuse 'local p p = lpeg.Cmt(1, function() getmetatable(p).__gc(p) return true end) * "b" p:match("ab")')"
goes_on "a search that is freed while it looks" 'only the collector' \
    "$(misuse 'local k = kpse.new("luatex") k:lookup("a", setmetatable({}, { __index = function() k:__gc() end }))')"
refused "a callback reads past the line of a stream" 'reads tokens from that very file' \
    "$(misuse 'callback.register("process_input_buffer", function() token.scan_toks(true) end)')\\openin1=part \\read1 to\\a"
for callback in start_file stop_file process_input_buffer; do
    refused "$callback reads its own file" 'reads tokens from that very file' \
        "$(misuse "callback.register('$callback', function() for _ = 1, 99 do token.get_next() end end)")\\input part "
done
refused "a reader reads its own file" 'reads tokens from that very file' \
    "$(misuse 'callback.register("open_read_file", function() return { reader = token.get_next } end)')\\input part "
typeset_plain bad <<<"$(misuse 'callback.register("stop_file", function() token.put_next(token.create("relax")) end)')\\input part \\bye"
is "stop_file puts a token in the input" "$status $(pdf_text bad.pdf)" '0 Some words. 1'
typeset_plain bad <<<"$(misuse 'callback.register("open_read_file", function() return { reader = function()
    tex.runtoks(function() tex.sprint([[\closein1 ]]) end) return "Line." end } end)')\\openin1=part \\read1 to\\a \\a\\bye"
is "a reader closes its own stream" "$status $(pdf_text bad.pdf)" '0 Line. 1'
if [ -e "$BUILD/lib/quoin/plugins/harfbuzz.manifest" ]; then
    cp "$(kpsewhich lmroman10-regular.otf)" own.otf
    refused "a font that is emptied while it is in use" 'cut short while it was in use' \
        "$(misuse 'local face = require("luaharfbuzz").Face.new("own.otf") io.open("own.otf", "w"):close() face:get_glyph_count()')"
fi

cat >huge.lua <<'LUA'
local function chunk(data)
  return string.pack(">I4", #data - 4) .. data .. string.pack(">I4", zlib.crc32(0, data) // 1)
end
io.open("huge.png", "wb"):write("\137PNG\r\n\26\n", chunk(string.pack(">c4I4I4BBBBB", "IHDR", 20000, 20000, 1, 3, 0, 0, 0)),
  chunk("PLTEabcdef"), chunk("tRNS\0"), chunk("IDAT" .. ("x"):rep(60000)), chunk("IEND")):close()
LUA
"$LUA" huge.lua
goes_on "an image of too many pixels" 'huge.png.*limit of 1 GiB' \
    '\saveimageresource width 1cm{huge.png}\useimageresource\lastsavedimageresourceindex'

done_testing
