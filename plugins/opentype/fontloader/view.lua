-- A place in a font file, from which big-endian numbers are read. Reading past the end raises an error.

---@class View
---@field bytes string
---@field start integer counted from 0
local View = {}
View.__index = View

---@param bytes string
---@param start integer?
---@return View
function View.new(bytes, start)
  return setmetatable({ bytes = bytes, start = start or 0 }, View)
end

---@param format string as for string.unpack
---@param offset integer
function View:unpack(format, offset)
  return string.unpack(format, self.bytes, self.start + offset + 1)
end

for name, format in pairs({ byte = "B", word = ">I2", short = ">i2", long = ">I4", tag = "c4" }) do
  View[name] = function(self, offset)
    return (string.unpack(format, self.bytes, self.start + offset + 1))
  end
end

---@return View
function View:at(offset)
  return View.new(self.bytes, self.start + offset)
end

--- Follows the 16-bit offset that stands at `offset`; nil if it is 0.
---@return View?
function View:link(offset)
  local distance = self:word(offset)
  return distance > 0 and self:at(distance) or nil
end

--- Iterates over the records of `size` bytes that follow the count at `offset`: their numbers, from 1, and offsets.
function View:records(offset, size)
  local count, number = self:word(offset), 0
  return function()
    if number < count then
      number = number + 1
      return number, offset + 2 + (number - 1) * size
    end
  end
end

--- The words that follow the count at `offset`, `fewer` less than it says; and the offset after them.
---@return integer[], integer
function View:words(offset, fewer)
  local list = {}
  for i = 1, self:word(offset) - (fewer or 0) do
    list[i] = self:word(offset + 2 * i)
  end
  return list, offset + 2 + 2 * #list
end

--- The glyphs of the coverage table that is linked at `offset`.
---@return integer[]
function View:coverage(offset)
  local coverage, glyphs = self:link(offset), {}
  if coverage and coverage:word(0) == 1 then
    return (coverage:words(2))
  elseif coverage then
    for _, range in coverage:records(2, 6) do
      for glyph = coverage:word(range), coverage:word(range + 2) do
        glyphs[#glyphs + 1] = glyph
      end
      assert(#glyphs <= 0x10000, "a coverage table is too long")
    end
  end
  return glyphs
end

--- The glyphs of each class above 0 in the class table that is linked at `offset`.
---@return table<integer, integer[]>
function View:classes(offset)
  local definition, classes, count = self:link(offset), {}, 0
  local function add(glyph, class)
    count = count + 1
    assert(count <= 0x10000, "a class table is too long")
    if class > 0 then
      classes[class] = classes[class] or {}
      table.insert(classes[class], glyph)
    end
  end
  if definition and definition:word(0) == 1 then
    for i, class in ipairs((definition:words(4))) do
      add(definition:word(2) + i - 1, class)
    end
  elseif definition then
    for _, range in definition:records(2, 6) do
      for glyph = definition:word(range), definition:word(range + 2) do
        add(glyph, definition:word(range + 4))
      end
    end
  end
  return classes
end

return View
