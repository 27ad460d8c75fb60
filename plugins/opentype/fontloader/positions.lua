-- Readers of the subtables of GPOS that move glyphs, by kind.
local native = ...
local model = native.import("model")
local positions = {}

local VALUE_KEYS = { "x", "y", "h", "v" }
local ADVANCE, VERTICAL_ADVANCE = 4, 8

-- A value record without its zeros and its device tables, and its size.
local function read_value(view, offset, format)
  local value, size = {}, 0
  for bit = 0, 7 do
    if format >> bit & 1 == 1 then
      local number = view:short(offset + size)
      if bit < #VALUE_KEYS and number ~= 0 then
        value[VALUE_KEYS[bit + 1]] = number
      end
      size = size + 2
    end
  end
  return value, size
end

function positions.gpos_single(job, view, subtable)
  local is_listed = view:word(0) == 2
  local offset = is_listed and 8 or 6
  for _, index in ipairs(view:coverage(2)) do
    local value, size = read_value(view, offset, view:word(4))
    model.add_action(job.glyphs[index], subtable, "position", value)
    offset = is_listed and offset + size or offset
  end
end

-- Returns the two value records and the offset after them.
local function read_pair(view, offset, first_format, second_format)
  local first, first_size = read_value(view, offset, first_format)
  local second, second_size = read_value(view, offset + first_size, second_format)
  return first, second, offset + first_size + second_size
end

local function read_listed_pairs(job, view, subtable)
  local first_format, second_format = view:word(4), view:word(6)
  local sole = second_format & 15 == 0 and first_format & 15
  for i, index in ipairs(view:coverage(2)) do
    local set, glyph, offset = view:link(8 + 2 * i), job.glyphs[index], 2
    for _ = 1, set:word(0) do
      local right = job.glyphs[set:word(offset)].name
      local first, second
      first, second, offset = read_pair(set, offset + 2, first_format, second_format)
      if sole == ADVANCE or sole == VERTICAL_ADVANCE then
        model.add_kern(glyph, subtable, right, first.h or first.v or 0, sole == VERTICAL_ADVANCE and "vkerns" or nil)
      else
        model.add_action(glyph, subtable, "pair", { paired = right, offsets = { first, next(second) and second } })
      end
    end
  end
end

-- On the left, class 0 is what the coverage has and the other classes do not.
local function class_names(job, classes, covered)
  local names, classified, rest = {}, {}, {}
  for class, indexes in pairs(classes) do
    names[class + 1] = model.names(job.glyphs, indexes)
    for _, index in ipairs(indexes) do
      classified[index] = true
    end
  end
  for _, index in ipairs(covered) do
    rest[#rest + 1] = not classified[index] and index or nil
  end
  names[1] = rest[1] and model.names(job.glyphs, rest)
  return names
end

local function read_class_pairs(job, view, subtable)
  local first_format, second_format = view:word(4), view:word(6)
  local offsets, offset = {}, 16
  for place = 1, first_format & ADVANCE ~= 0 and view:word(12) * view:word(14) or 0 do
    local first, _
    first, _, offset = read_pair(view, offset, first_format, second_format)
    offsets[place] = first.h
  end
  model.add_class_kerns(job.font, subtable, {
    firsts = class_names(job, view:classes(8), view:coverage(2)), seconds = class_names(job, view:classes(10), {}),
    offsets = offsets,
  })
end

function positions.gpos_pair(job, view, subtable)
  (view:word(0) == 1 and read_listed_pairs or read_class_pairs)(job, view, subtable)
end

local function add_anchor(glyph, role, class, view, component)
  if view then
    local place = { x = view:short(2), y = view:short(4), point = view:word(0) == 2 and view:word(6) or nil }
    model.add_anchor(glyph, role, class, place, component)
  end
end

function positions.gpos_cursive(job, view, subtable)
  local class = model.add_anchor_class(job.font, subtable, "curs")
  for i, index in ipairs(view:coverage(2)) do
    add_anchor(job.glyphs[index], "centry", class, view:link(2 + 4 * i))
    add_anchor(job.glyphs[index], "cexit", class, view:link(4 + 4 * i))
  end
end

-- Adds the anchors in a row of the matrix that `view` starts.
local function add_row(glyph, role, classes, view, row, component)
  for column, class in ipairs(classes) do
    add_anchor(glyph, role, class, view:link(2 * ((row - 1) * #classes + column)), component)
  end
end

for kind, role in pairs({ gpos_mark2base = "basechar", gpos_mark2mark = "basemark", gpos_mark2ligature = "baselig" }) do
  positions[kind] = function(job, view, subtable)
    local classes, marks, bases = {}, view:link(8), view:link(10)
    for i = 1, view:word(6) do
      classes[i] = model.add_anchor_class(job.font, subtable, role == "basemark" and "mkmk" or "mark")
    end
    for i, index in ipairs(view:coverage(2)) do
      add_anchor(job.glyphs[index], "mark", classes[marks:word(4 * i - 2) + 1], marks:link(4 * i))
    end
    for i, index in ipairs(view:coverage(4)) do
      if role == "baselig" then
        local ligature = bases:link(2 * i)
        for component = 1, ligature:word(0) do
          add_row(job.glyphs[index], role, classes, ligature, component, component)
        end
      else
        add_row(job.glyphs[index], role, classes, bases, i)
      end
    end
  end
end

--- Reads the first subtable of the old `kern` table.
---@param job table
---@param view View
function positions.read_kern_table(job, view)
  if view:word(0) ~= 0 or view:word(2) == 0 or view:word(8) ~= 1 then
    return
  end
  local lookup = model.add_lookup(job.font, "gpos_pair")
  model.attach(lookup, "kern", "DFLT", "dflt")
  model.name_lookup(lookup, 0)
  local subtable = model.add_subtable(lookup)
  for i = 0, view:word(10) - 1 do
    local left, right, amount = view:unpack(">I2I2i2", 18 + 6 * i)
    model.add_kern(job.glyphs[left], subtable, job.glyphs[right].name, amount)
  end
end

return positions
