# Images as virtual characters, which is how luaotfload draws bitmap emoji.
# shellcheck shell=bash source=t/support/pdf.sh
. "$TOP/t/support/pdf.sh"

cat >font.lua <<'END'
local red = { size = 4, color_type = 2, bits = 8, pixel = function() return { 255, 0, 0 } end }
assert(io.open("red.png", "wb")):write(require("make_png")(red)):close()
local scanned, characters = img.scan({ filename = "red.png" }), {}
for code, size in pairs({ [65] = tex.sp("10bp"), [66] = tex.sp("30bp") }) do
  local copy = img.copy(scanned)
  copy.width, copy.height, copy.depth = size, size, 0
  characters[code] = { width = size, height = size, commands = { { "image", copy } } }
end
font.current(font.define({ name = "pictures", type = "virtual", fonts = { { id = font.current() } }, characters = characters }))
END
typeset_small images <<<'\directlua{dofile("font.lua")}\shipout\hbox{AB}'
is "the job succeeds" "$status" 0
is "each copy of an image has its own size" \
    "$(pixel images.pdf 5 25), $(pixel images.pdf 5 5), $(pixel images.pdf 35 5), $(pixel images.pdf 45 5)" \
    "255 0 0, 255 255 255, 255 0 0, 255 255 255"

done_testing
