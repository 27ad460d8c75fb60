-- Lua's font library, and through it the readers of TFM, OFM and VF files.
local tap = require("tap")
local POINT = 65536

local function write(name, bytes)
  local file = assert(io.open(name, "wb"))
  file:write(bytes)
  file:close()
end

local roman = font.read_tfm("cmr10", 10 * POINT)
tap.is(roman.characters[102], {
  width = 200250, height = 455111, depth = 0, italic = 50973,
  kerns = { [33] = 50973, [39] = 50973, [41] = 50973, [63] = 50973, [93] = 50973 },
  ligatures = { [102] = { char = 11, type = 0 }, [105] = { char = 12, type = 0 }, [108] = { char = 13, type = 0 } },
}, "a character has its dimensions, kerns and ligatures")
tap.is(roman.characters[107].kerns[97], -36409, "the first of two kerns for a pair counts")
tap.is({ roman.name, roman.checksum, roman.parameters.quad }, { "cmr10", 1274110073, 655361 }, "the header")
tap.is(font.read_tfm("cmr10", -2000).size, 20 * POINT, "a negative size is a magnification")
tap.fails(function() font.read_tfm("nosuch", POINT) end, "font loading failed", "a missing file is an error")

local extension = font.read_tfm("cmex10", 10 * POINT).characters
local function pieces(character)
  local list = {}
  for i, part in ipairs(extension[character].vert_variants) do
    list[i] = part.glyph .. (part.extender == 1 and "*" or "")
  end
  return table.concat(list, " ")
end
tap.is({ pieces(12), pieces(48), pieces(56) }, { "12 12*", "64 66* 48", "58 62* 60 62* 56" }, "recipes are parts")
tap.is(extension[0].next, 16, "a list of larger characters")

-- One character, half an em wide, that kerns with both boundaries.
local ONE, HALF = 1 << 20, 1 << 19
write("edges.tfm", string.pack(">HHHHHHHHHHHH I4I4 BBBB I4I4 I4I4I4 BBBB BBBB BBBB BBBB I4I4",
  20, 2, 65, 65, 2, 1, 1, 1, 4, 2, 0, 0, 0, 10 * ONE, 1, 0, 1, 1, 0, HALF, 0, 0, 0,
  255, 200, 0, 0, 128, 200, 128, 0, 128, 65, 128, 1, 255, 0, 0, 2, ONE, HALF))
local edges = font.read_tfm("edges", 10 * POINT).characters
tap.is(edges[65].kerns.right_boundary, 10 * POINT, "a kern before the right boundary")
tap.is(edges.left_boundary.kerns, { [65] = 5 * POINT }, "a kern after the left boundary")

write("wide.ofm", string.pack(">I4 I4I4I4I4 I4I4I4I4 I4I4I4I4 I4 I4I4 HBBBBH I4I4 I4I4I4",
  0, 23, 2, 1000, 1000, 2, 1, 1, 1, 0, 0, 0, 0, 0, 0, 10 * ONE, 1, 0, 0, 0, 0, 0, 0, HALF, 0, 0, 0))
tap.is(font.read_tfm("wide", 10 * POINT).characters[1000].width, 5 * POINT, "an OFM file has wide characters")

local times = font.read_vf("ptmr7t", 10 * POINT)
tap.is(times.fonts, { { name = "ptmr8r", size = 10 * POINT } }, "a virtual font's local fonts")
tap.is(times.characters[65].commands, { { "font", 1 }, { "char", 65 } }, "a character from another font")
tap.is(times.characters[17].commands, {
  { "down", 142863 }, { "rule", 444327, 182183 }, { "down", -142864 },
  { "special", "Warning: missing glyph `dotlessj'" },
}, "moves, a rule and a special")
tap.is(font.read_vf("cmr10", POINT), nil, "a real font has no VF file")

local described = {
  name = "described", format = "opentype", slant = 3000, stretch = 33, shrink = 700, step = 5,
  parameters = { quad = 7, [10] = 3 }, MathConstants = { AxisHeight = 3, [40] = 2 },
  characters = {
    [0xF0000] = {
      width = 1.6, index = 4, tounicode = { 65, 0x12345 }, top_accent = 3, left_protruding = 4,
      mathkern = { top_right = { { height = 1, kern = 2 } } }, kerns = { [9] = 1, [2] = 3 },
      ligatures = { [2] = { char = 5, type = "|=:" } }, extensible = { top = 1, rep = 2 },
    },
  },
}
local id = font.define(described)
local copy = font.getcopy(id)
local glyph = copy.characters[0xF0000]
tap.ok(rawequal(font.getfont(id), described) and rawequal(font.fonts[id], described), "the table is cached")
tap.is({ copy.encodingbytes, copy.slant, copy.stretch, copy.shrink, copy.size, copy.fullname, copy.oldmath },
  { 2, 2000, 30, 500, 10 * POINT, "described", false }, "defaults and limits")
tap.is({ glyph.width, glyph.index, glyph.tounicode, glyph.top_accent, glyph.left_protruding },
  { 2, 4, "0041D808DF45", 3, 4 }, "a character's numbers")
tap.is({ glyph.kerns, glyph.ligatures }, { { [2] = 3, [9] = 1 }, { [2] = { char = 5, type = 2 } } }, "its pairs")
tap.is(glyph.mathkern, { top_right = { { height = 1, kern = 2 } } }, "its math kerns")
tap.is({ glyph.vert_variants[1].glyph, glyph.vert_variants[2].glyph }, { 2, 1 }, "its recipe")
tap.is({ copy.MathConstants.AxisHeight, copy.MathConstants.FractionDenominatorGapMin }, { 3, 2 }, "math constants")
tap.is({ font.getparameters(id).quad, font.getparameters(id)[9], font.getparameters(id)[10] }, { 7, 0, 3 },
  "parameters")

font.addcharacters(id, { characters = { [7] = { width = 70 }, [0xF0000] = { width = 80 } } })
copy = font.getcopy(id).characters
tap.is({ copy[7].width, copy[0xF0000].width, copy[0xF0000].kerns }, { 70, 80 }, "characters are added and replaced")

local function small(cache)
  return { name = "small", cache = cache, characters = { { width = 1 } } }
end
local uncached, renewed = font.define(small("no")), font.define(small("renew"))
tap.ok(font.getfont(uncached) ~= font.getfont(uncached), 'cache = "no" makes a table each time')
tap.is(font.getfont(renewed).cache, nil, 'cache = "renew" gives the engine\'s own table')

local reserved = font.nextid(true)
tap.is({ font.max(), font.nextid(), font.define(reserved, small()) }, { reserved, reserved + 1, reserved },
  "a number can be reserved")
tap.is(font.frozen(reserved), false, "a new font may be replaced")
font.setfont(reserved, { name = "other", characters = { { width = 2 } } })
tap.is(font.getcopy(reserved).characters[1].width, 2, "and then is the new one")
tap.is(font.frozen(font.id("tenrm")), true, "a font that TeX has named is frozen")
tap.fails(function() font.setfont(font.id("tenrm"), small()) end, "accessed already", "and cannot be replaced")

tap.is({ font.id("tenrm"), font.id("relax"), font.current() }, { 1, -1, 1 }, "ids by name")
font.current(2)
tap.is(font.current(), 2, "the current font can be set")
tap.fails(function() font.current(9999) end, "expected a valid font id", "but not to nothing")
tap.is({ font.getfont(0), font.getfont(9999), font.frozen(9999) }, {}, "numbers that are no font's give nil")

local count = 0
for number, each in font.each() do
  count = count + (each.name == font.getfont(number).name and 1 or 0)
end
tap.is(count, font.max(), "each visits every font")

tap.done()
