-- Writes small JPEG 2000 and JBIG2 files as ITU-T T.800 and T.88 define them. Each is 16 pixels a side, at
-- 36 dots an inch across and 72 down.

local function write(name, ...)
  assert(io.open(name, "wb")):write(...):close()
end

local function box(kind, data)
  return string.pack(">I4", #data + 8) .. kind .. data
end

local function marker(code, data)
  return string.pack(">BBI2", 0xFF, code, #data + 2) .. data
end

-- One tile whose only packet is empty, so every sample is the middle gray.
local codestream = "\xFF\x4F"
  .. marker(0x51, string.pack(">I2 I4I4I4I4 I4I4I4I4 I2 BBB", 0, 16, 16, 0, 0, 16, 16, 0, 0, 1, 7, 1, 1))
  .. marker(0x52, string.pack(">B BI2B BBBBB", 0, 0, 1, 0, 0, 4, 4, 0, 1))
  .. marker(0x5C, "\x40\x40")
  .. marker(0x90, string.pack(">I2I4BB", 0, 15, 0, 1))
  .. "\xFF\x93\0\xFF\xD9"

write("gray.jp2", box("jP  ", "\r\n\x87\n"), box("ftyp", "jp2 \0\0\0\0jp2 "),
  box("jp2h", box("ihdr", string.pack(">I4I4I2BBBB", 16, 16, 1, 7, 7, 0, 0))
    .. box("colr", string.pack(">BBBI4", 1, 0, 0, 17))
    .. box("res ", box("resd", string.pack(">I2I2I2I2bb", 2835, 1, 1418, 1, 0, 0)))),
  box("jp2c", codestream))

local function pack_bits(bits)
  return ((bits .. ("0"):rep(-#bits % 8)):gsub("........", function(byte) return string.char(tonumber(byte, 2)) end))
end

-- Rows in the fax coding: page 1 has a black left half, and page 2 is white.
local pages = { "001" .. "00110101" .. "000101" .. "1" .. ("111"):rep(15), ("1"):rep(16) }
local headers, bodies, both = {}, {}, {}

local function add_segment(kind, page, data)
  headers[#headers + 1] = string.pack(">I4BBBI4", #headers, kind, 0, page, #data)
  bodies[#bodies + 1] = data
  both[#both + 1] = headers[#headers] .. data
end

for page, rows in ipairs(pages) do
  add_segment(48, page, string.pack(">I4I4I4I4BI2", 16, 16, 1418, 2835, 0, 0))
  add_segment(38, page, string.pack(">I4I4I4I4BB", 16, 16, 0, 0, 0, 1) .. pack_bits(rows .. ("000000000001"):rep(2)))
  add_segment(49, page, "")
end
add_segment(51, 0, "")

local signature = "\x97JB2\r\n\x1A\n"
write("sequential.jb2", signature, string.pack(">BI4", 1, #pages), table.concat(both))
write("random-access.jb2", signature, string.pack(">BI4", 0, #pages), table.concat(headers), table.concat(bodies))
