-- Writes small colour fonts into the current folder; run it with quoinlua. An em is 1000 units. "x" is a black
-- triangle in each, and the colour glyphs are squares of one em that start at "A".
local pack, concat = string.pack, table.concat

local function polygon(...)
  local points, xs, ys, x, y = { ... }, {}, {}, 0, 0
  local box = { math.huge, math.huge, 0, 0 }
  for at = 1, #points, 2 do
    xs[#xs + 1], ys[#ys + 1] = pack(">i2", points[at] - x), pack(">i2", points[at + 1] - y)
    x, y = points[at], points[at + 1]
    box = { math.min(box[1], x), math.min(box[2], y), math.max(box[3], x), math.max(box[4], y) }
  end
  return pack(">i2i2i2i2i2I2I2", 1, box[1], box[2], box[3], box[4], #xs - 1, 0) .. ("\1"):rep(#xs) .. concat(xs) ..
    concat(ys)
end

local X, WHOLE, LEFT_HALF, FIRST_COLOURED, MANY = 1, 2, 3, 4, 300
local GLYPHS = FIRST_COLOURED + 4 + MANY

local function common_tables(name)
  local outlines = {
    [X] = polygon(0, 0, 500, 1000, 1000, 0),
    [WHOLE] = polygon(0, 0, 0, 1000, 1000, 1000, 1000, 0),
    [LEFT_HALF] = polygon(0, 0, 0, 1000, 500, 1000, 500, 0),
  }
  local glyf, loca = "", { pack(">I4", 0) }
  for glyph = 0, GLYPHS - 1 do
    glyf = glyf .. (outlines[glyph] or glyph == FIRST_COLOURED and outlines[X] or "")
    loca[#loca + 1] = pack(">I4", #glyf)
  end
  local names, wide = {}, name:gsub(".", "\0%0")
  for index, id in ipairs({ 1, 4, 6 }) do
    names[index] = pack(">I2I2I2I2I2I2", 3, 1, 0x409, id, #wide, 0)
  end
  return {
    head = pack(">I4I4I4I4I2I2i8i8i2i2i2i2I2I2i2i2i2", 0x10000, 0, 0, 0x5F0F3CF5, 0, 1000, 0, 0, 0, 0, 1000, 1000, 0, 8,
      2, 1, 0),
    hhea = pack(">I4i2i2i2I2", 0x10000, 1000, 0, 0, 1000) .. ("\0"):rep(22) .. pack(">I2", GLYPHS),
    maxp = pack(">I4I2I2I2", 0x10000, GLYPHS, 4, 1) .. ("\0"):rep(22),
    hmtx = pack(">I2i2", 1000, 0):rep(GLYPHS),
    name = pack(">I2I2I2", 0, 3, 42) .. concat(names) .. wide,
    post = pack(">I4", 0x30000) .. ("\0"):rep(28),
    ["OS/2"] = pack(">I2i2I2I2", 0, 1000, 400, 5) .. ("\0"):rep(60) .. pack(">i2i2i2I2I2", 1000, 0, 0, 1000, 0),
    cmap = pack(">I2I2I2I2I4I2I2I4I4I4", 0, 1, 3, 10, 12, 12, 0, 52, 0, 3) ..
      pack(">" .. ("I4"):rep(9), 65, 68, FIRST_COLOURED, 120, 120, X, 0x1F400, 0x1F400 + MANY - 1, FIRST_COLOURED + 4),
    glyf = glyf,
    loca = concat(loca),
  }
end

local function write_font(name, extra)
  local tables, tags = common_tables(name), {}
  for tag, bytes in pairs(extra) do
    tables[tag] = bytes
  end
  for tag in pairs(tables) do
    tags[#tags + 1] = tag
  end
  table.sort(tags)
  local directory, body = pack(">I4I2I2I2I2", 0x10000, #tags, 0, 0, 0), ""
  for _, tag in ipairs(tags) do
    directory = directory .. tag .. pack(">I4I4I4", 0, 12 + 16 * #tags + #body, #tables[tag])
    body = body .. tables[tag] .. ("\0"):rep(-#tables[tag] % 4)
  end
  local file = assert(io.open(name .. ".ttf", "wb"))
  file:write(directory, body)
  file:close()
end

-- "A" has entry 0 with entry 1 over its left half; "B" has the text's colour there. The many are as "A".
local function colr(second_entry)
  local bases = { pack(">I2I2I2", FIRST_COLOURED, 0, 2), pack(">I2I2I2", FIRST_COLOURED + 1, 2, 2) }
  for glyph = FIRST_COLOURED + 4, GLYPHS - 1 do
    bases[#bases + 1] = pack(">I2I2I2", glyph, 0, 2)
  end
  return pack(">I2I2I4I4I2", 0, #bases, 14, 14 + 6 * #bases, 4) .. concat(bases) ..
    pack(">" .. ("I2"):rep(8), WHOLE, 0, LEFT_HALF, second_entry, WHOLE, 0, LEFT_HALF, 0xFFFF)
end

-- Red and blue; then green and half-transparent black.
local cpal = pack(">I2I2I2I2I4I2I2I4I4I4I4", 0, 2, 2, 4, 16, 0, 2, 0x0000FFFF, 0xFF0000FF, 0x00FF00FF, 0x00000080)

local function svg_table(documents)
  local records, body = {}, ""
  for index, document in ipairs(documents) do
    local glyph = FIRST_COLOURED + index - 1
    records[index] = pack(">I2I2I4I4", glyph, glyph, 2 + 12 * #documents + #body, #document)
    body = body .. document
  end
  return pack(">I2I4I4I2", 0, 10, 0, #documents) .. concat(records) .. body
end

local function svg(attributes, content)
  return ('<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" %s>%s</svg>'):format(
    attributes, content)
end

local function png_chunk(kind, data)
  return pack(">I4", #data) .. kind .. data .. pack(">I4", math.tointeger(zlib.crc32(0, kind .. data)))
end

local function gzipped(text)
  return "\31\139\8\0\0\0\0\0\0\3" .. zlib.compress(text):sub(3, -5) ..
    pack("<I4I4", math.tointeger(zlib.crc32(0, text)), #text)
end

-- Sixteen pixels a side: the left half is clear, and the right half green.
local png = "\137PNG\r\n\26\n" .. png_chunk("IHDR", pack(">I4I4BBBBB", 16, 16, 8, 6, 0, 0, 0)) ..
  png_chunk("IDAT", zlib.compress(("\0" .. ("\0\0\0\0"):rep(8) .. ("\0\255\0\255"):rep(8)):rep(16))) ..
  png_chunk("IEND", "")

local function sbix(image)
  local data, offsets = pack(">i2i2", 0, 0) .. "png " .. image, {}
  for glyph = 0, GLYPHS do
    offsets[glyph + 1] = pack(">I4", 4 + 4 * (GLYPHS + 1) + (glyph > FIRST_COLOURED and #data or 0))
  end
  return pack(">I2I2I4I4I2I2", 1, 1, 1, 12, 16, 72) .. concat(offsets) .. data
end

write_font("layers", { COLR = colr(1), CPAL = cpal })
write_font("images", { sbix = sbix(png) })
write_font("drawings", {
  CPAL = cpal,
  ["SVG "] = svg_table({
    svg("", '<g id="glyph4"><rect y="-1000" width="1000" height="1000" fill="yellow"/>' ..
      '<path d="M0 0v-1e3h500V0z" fill="var(--color1, red)"/></g>'),
    gzipped(svg('id="glyph5" viewBox="0 10 10 10"', '<defs><rect id="r" width="5" height="10"/></defs>' ..
      '<use xlink:href="#r" fill="currentColor"/><use xlink:href="#r" x="5" fill="#000" opacity=".5"/>')),
    svg("", '<linearGradient id="g"><stop offset=".4" stop-color="red"/><stop offset=".6" stop-color="lime"/>' ..
      '</linearGradient><rect id="glyph6" y="-1000" width="1000" height="1000" fill="url(#g)"/>'),
  }),
})
write_font("cutlayers", { COLR = colr(1):sub(1, 40), CPAL = cpal })
write_font("badentry", { COLR = colr(7), CPAL = cpal })
write_font("nopalette", { COLR = colr(1), CPAL = cpal:sub(1, 18) })
write_font("badimage", { sbix = sbix(png:sub(1, 50)) })
write_font("baddrawings", {
  ["SVG "] = svg_table({ "<svg><g></svg>", svg("", '<g id="glyph5"><use href="#glyph5"/></g>'), svg("", "") }),
})
