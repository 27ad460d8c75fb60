-- Lists that TeX never builds, handed to the line breaker, the text passes and the math converter.
local tap = require("tap")
local POINT = 65536

local function make(kind, fields)
  local made = node.new(kind)
  for name, value in pairs(fields or {}) do
    made[name] = value
  end
  return made
end

local function list(...)
  local head, tail
  for _, item in ipairs({ ... }) do
    head, tail = node.insert_after(head, tail, item)
  end
  return head
end

local function letter(character)
  return make("glyph", { subtype = 1, char = character:byte(), font = font.current() })
end

local function width_of_math(...)
  return node.hpack(node.mlist_to_hlist(list(...), "text", true) or make("kern")).width
end

local function count_lines(...)
  return node.count("hlist", (tex.linebreak(list(...), { hsize = POINT, tolerance = 10000 })))
end

tex.hfuzz, tex.hbadness, tex.nulldelimiterspace = 1000 * POINT, 10000, POINT

for _, kind in ipairs({ "noad", "accent", "choice", "style" }) do
  tap.is(width_of_math(make(kind)), 0, "a bare " .. kind .. " has no width")
end
tap.is(width_of_math(make("fraction")), 2 * POINT, "a bare fraction has two null delimiters")
tap.is(width_of_math(make("fence"), make("radical")), 2 * POINT, "a fence and a radical without delimiters")
for subtype = 0, 13 do
  tap.is(width_of_math(make("noad", { subtype = subtype })), 0, "a noad of subtype " .. subtype .. " with no nucleus")
end
local kern_field = make("sub_box", { head = make("kern", { kern = POINT }) })
tap.is(width_of_math(make("noad", { subtype = 12, nucleus = kern_field })), POINT, "a \\vcenter of no box")

tap.is(count_lines(letter("a")), 1, "a paragraph with no \\parfillskip")
tap.is(count_lines(letter("a"), make("penalty", { penalty = -10000 })), 2, "one that ends with a forced break")
tap.is(count_lines(letter("a"), make("disc", { subtype = 4 }), letter("b")), 2, "half a pair of discretionaries")
tap.is(count_lines(make("dir", { dir = "-TRT" }), make("noad"), letter("a")), 1, "a stray direction and noad")

local hyphen = list(letter("-"), letter("a"))
lang.hyphenate(hyphen)
tap.is(node.length(hyphen), 2, "a hyphen at the head of a list stays in it")
tap.done()
