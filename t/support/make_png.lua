-- Writes PNG files as the specification defines them, for tests.

local function chunk(kind, data)
  return string.pack(">s4", data):sub(1, 4) .. kind .. data .. string.pack(">I4", zlib.crc32(0, kind .. data) // 1)
end

local function pack_row(samples, bits)
  local bytes, held, count = { "\0" }, 0, 0
  for _, sample in ipairs(samples) do
    held, count = held << bits | sample, count + bits
    while count >= 8 do
      count = count - 8
      bytes[#bytes + 1] = string.char(held >> count & 255)
    end
  end
  return table.concat(bytes) .. (count > 0 and string.char(held << 8 - count & 255) or "")
end

-- Where each of Adam7's passes starts, and its steps: across, then down.
local adam7 = { { 0, 8, 0, 8 }, { 4, 8, 0, 8 }, { 0, 4, 4, 8 }, { 2, 4, 0, 4 }, { 0, 2, 2, 4 }, { 1, 2, 0, 2 },
  { 0, 1, 1, 2 } }

local function pack_rows(image)
  local rows = {}
  for _, pass in ipairs(image.interlaced and adam7 or { { 0, 1, 0, 1 } }) do
    for y = pass[3], image.size - 1, pass[4] do
      local samples = {}
      for x = pass[1], image.size - 1, pass[2] do
        local pixel = image.pixel(x, y)
        table.move(pixel, 1, #pixel, #samples + 1, samples)
      end
      rows[#rows + 1] = pack_row(samples, image.bits)
    end
  end
  return table.concat(rows)
end

---A square image of at least 8 pixels a side. `chunks` holds pairs of a type and its data.
---@param image { size: integer, bits: integer, color_type: integer, pixel: function, interlaced: boolean?,
---  chunks: string[][]? }
---@return string
return function(image)
  local header = string.pack(">I4I4BBBBB", image.size, image.size, image.bits, image.color_type, 0, 0,
    image.interlaced and 1 or 0)
  local parts = { "\137PNG\r\n\26\n", chunk("IHDR", header) }
  for _, extra in ipairs(image.chunks or {}) do
    parts[#parts + 1] = chunk(extra[1], extra[2])
  end
  local data = zlib.compress(pack_rows(image))
  return table.concat(parts) .. chunk("IDAT", data:sub(1, 9)) .. chunk("IDAT", data:sub(10)) .. chunk("IEND", "")
end
