-- What FreeType does not tell of a CFF font: its private dictionaries, and the subfonts of a CID-keyed one.
local cff = {}

local FIRST_OWN_STRING = 391
local PRIVATE, ROS, CID_VERSION, FD_ARRAY, FD_SELECT, FONT_NAME = 18, 1230, 1231, 1236, 1237, 1238
local PRIVATE_LISTS = {
  [6] = "BlueValues", [7] = "OtherBlues", [8] = "FamilyBlues", [9] = "FamilyOtherBlues", [10] = "StdHW",
  [11] = "StdVW", [1212] = "StemSnapH", [1213] = "StemSnapV",
}
local PRIVATE_NUMBERS = { [1209] = "BlueScale", [1210] = "BlueShift", [1211] = "BlueFuzz", [1217] = "LanguageGroup" }
local NIBBLES = { [10] = ".", [11] = "E", [12] = "E-", [13] = "", [14] = "-", [15] = "" }

-- The items as strings, and the offset after them.
local function read_index(view, offset)
  local items, count = {}, view:word(offset)
  if count == 0 then
    return items, offset + 2
  end
  local width = view:byte(offset + 2)
  local function place(item)
    return offset + 2 + (count + 1) * width + view:unpack(">I" .. width, offset + 3 + item * width)
  end
  for i = 1, count do
    items[i] = view:unpack("c" .. place(i) - place(i - 1), place(i - 1))
  end
  return items, place(count)
end

local function read_real(bytes, at)
  local text = ""
  repeat
    local byte = bytes:byte(at)
    text, at = text .. (NIBBLES[byte >> 4] or byte >> 4) .. (NIBBLES[byte & 15] or byte & 15), at + 1
  until byte & 15 == 15
  return tonumber(text) or 0, at
end

local function read_operand(bytes, at)
  local first = bytes:byte(at)
  if first == 30 then
    return read_real(bytes, at + 1)
  elseif first < 30 then
    return string.unpack(first == 28 and ">i2" or ">i4", bytes, at + 1)
  elseif first < 247 then
    return first - 139, at + 1
  end
  return (first < 251 and 1 or -1) * ((first - 247) % 4 * 256 + bytes:byte(at + 1) + 108), at + 2
end

-- Lists of operands by key; an escaped key is 1200 and its second byte.
local function read_dictionary(bytes)
  local entries, operands, at = {}, {}, 1
  while at <= #bytes do
    local first = bytes:byte(at)
    if first > 21 then
      operands[#operands + 1], at = read_operand(bytes, at)
    else
      entries[first == 12 and 1200 + bytes:byte(at + 1) or first] = operands
      operands, at = {}, at + (first == 12 and 2 or 1)
    end
  end
  return entries
end

local function read_private(view, owner)
  local private, place = {}, owner[PRIVATE]
  for key, operands in pairs(place and read_dictionary((view:unpack("c" .. place[1], place[2]))) or {}) do
    local sum = 0
    for i, operand in ipairs(operands) do
      sum = sum + operand
      operands[i] = ("%g"):format(sum)
    end
    if PRIVATE_LISTS[key] and operands[1] then
      private[PRIVATE_LISTS[key]] = "[" .. table.concat(operands, " ") .. "]"
    elseif PRIVATE_NUMBERS[key] then
      private[PRIVATE_NUMBERS[key]] = operands[1]
    end
  end
  return private
end

-- Each glyph's subfont, counted from 1.
local function read_selector(view, glyph_count)
  local selected = {}
  if view:byte(0) == 0 then
    for index = 0, glyph_count - 1 do
      selected[index] = view:byte(1 + index) + 1
    end
    return selected
  end
  for _, range in view:records(1, 3) do
    for index = view:word(range), view:word(range + 3) - 1 do
      selected[index] = view:byte(range + 2) + 1
    end
  end
  return selected
end

--- `private` for a plain font; for a CID-keyed one `cidinfo`, `subfonts` and `selected`.
---@param view View
---@param glyph_count integer
---@return table
function cff.read(view, glyph_count)
  local tops, strings_offset = read_index(view, select(2, read_index(view, view:byte(2))))
  local top, strings = read_dictionary(tops[1]), read_index(view, strings_offset)
  local function text(id)
    return strings[id - FIRST_OWN_STRING + 1]
  end
  if not top[ROS] then
    return { private = read_private(view, top) }
  end
  local subfonts = {}
  for i, bytes in ipairs((read_index(view, top[FD_ARRAY][1]))) do
    local entries = read_dictionary(bytes)
    local name = entries[FONT_NAME] and text(entries[FONT_NAME][1])
    subfonts[i] = { fontname = name, private = read_private(view, entries) }
  end
  return {
    cidinfo = {
      registry = text(top[ROS][1]), ordering = text(top[ROS][2]), supplement = top[ROS][3],
      version = math.floor(top[CID_VERSION] and top[CID_VERSION][1] or 0),
    },
    subfonts = subfonts,
    selected = read_selector(view:at(top[FD_SELECT][1]), glyph_count),
  }
end

return cff
