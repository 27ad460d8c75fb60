-- The file and line that nodes get under tex.set_synctex_mode and its kin.
local tap = require("tap")
local direct = node.direct

-- Those of a glyph, a glue and a kern.
local function origins()
  local found = {}
  for _, kind in ipairs({ "glyph", "glue", "kern" }) do
    found[#found + 1] = ("%d:%d"):format(direct.get_synctex_fields(direct.new(kind)))
  end
  return table.concat(found, " ")
end

tex.set_synctex_tag(7)
tex.set_synctex_line(9)
for mode, wanted in ipairs({ "0:0 7:9 7:9", "7:9 7:9 7:9", "7:9 7:9 0:0", "7:9 0:0 0:0" }) do
  tex.set_synctex_mode(mode)
  tap.is({ tex.get_synctex_mode(), origins() }, { mode, wanted }, "mode " .. mode)
end

tex.set_synctex_mode(2)
tex.force_synctex_tag(3)
tex.force_synctex_line(4)
tap.is(origins(), "3:4 3:4 3:4", "forced values win")
tap.is({ tex.get_synctex_tag(), tex.get_synctex_line() }, { 7, 9 }, "and leave the set ones alone")
tex.set_synctex_mode(0)
tap.is(origins(), "0:0 0:0 0:0", "mode 0 marks nothing without \\synctex")

local kern = direct.new("kern")
direct.set_synctex_fields(kern, 5, 6)
tap.is({ direct.get_synctex_fields(kern) }, { 5, 6 }, "a node's own fields")

tap.done()
