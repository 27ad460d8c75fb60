-- \newarray, and the commands that set, read, compare and show an array's entries.
local helpers, types = ...
local values = token.values

-- Entries are made when they are set, but \showarray prints them all.
local MAX_ENTRIES = 1 << 24

---@class metatex.array
---@field name string
---@field class metatex.type
---@field type string
---@field sizes integer[] one or two
---@field entries table<integer, number|boolean> row after row

local arrays = {} ---@type table<string, metatex.array>

---@return integer? position
---@return string? fault
local function locate(array, indices)
  local position = 0
  for axis, size in ipairs(array.sizes) do
    local index = math.type(indices[axis]) and math.tointeger(indices[axis])
    if not index or index < 1 or index > size then
      return nil, ("Index %s is outside array `%s' (1 to %d)"):format(indices[axis], array.name, size)
    end
    position = position * size + index - 1
  end
  return position + 1
end

local function entry_at(array, position)
  return array.entries[position] or array.class.zero
end

local function scan_array()
  local name = helpers.scan_name()
  if not arrays[name] then
    tex.error(("Unknown array `%s'"):format(name), { "Make it with \\newarray first. The command is dropped." })
  end
  return arrays[name]
end

-- After a bad index there is no position, but the array still says what the rest of the command looks like.
local function scan_entry()
  local array = scan_array()
  if not array then
    return
  end
  local indices = {}
  for axis in ipairs(array.sizes) do
    indices[axis] = token.scan_int()
  end
  local position, fault = locate(array, indices)
  if fault then
    tex.error(fault, { "Such an entry reads as zero, and what is assigned to it is dropped." })
  end
  return array, position
end

helpers.define("newarray", function()
  local name, class, nx, ny = "", "integer", 0, 0
  while true do
    if token.scan_keyword("name") then
      name = helpers.scan_name()
    elseif token.scan_keyword("type") then
      class = helpers.scan_name()
    elseif token.scan_keyword("nx") then
      nx = token.scan_int()
    elseif token.scan_keyword("ny") then
      ny = token.scan_int()
    else
      break
    end
  end
  local fault = name == "" and "it has no name"
    or not types[class] and ("`%s' is no type"):format(class)
    or (nx < 1 or ny < 0 or nx * math.max(ny, 1) > MAX_ENTRIES) and ("it must have 1 to %d entries"):format(MAX_ENTRIES)
  if fault then
    return tex.error("Bad array: " .. fault, {
      "The form is \\newarray name NAME type TYPE nx 2 ny 2, where ny is optional. The",
      "types are integer, cardinal, float, dimension and boolean. No array is made.",
    })
  end
  arrays[name] = { name = name, type = class, class = types[class], sizes = { nx, ny > 0 and ny or nil }, entries = {} }
end, "protected")

helpers.define("arrayvalue", function(_, action)
  local array, position = scan_entry()
  if not array then
    return
  elseif action == "value" then
    return array.class.kind, entry_at(array, position)
  end
  helpers.scan_equals()
  local value = array.class.scan()
  if position then
    array.entries[position] = value
  end
end, "value")

local function as_number(value)
  return value == true and 1 or value or 0
end

local function define_comparison(name, relate)
  helpers.define(name, function(_, action)
    if action ~= "value" then
      tex.error(("\\%s can only be read"):format(name), { "Use it where a number is due, as after \\ifcase." })
    end
    local array, position = scan_entry()
    if array then
      return relate(as_number(entry_at(array, position)), as_number(array.class.scan()))
    end
  end, "value")
end

define_comparison("arrayequals", function(entry, other)
  return values.boolean, entry == other
end)

define_comparison("arraycompare", function(entry, other)
  return values.integer, entry < other and 0 or entry == other and 1 or 2
end)

helpers.define("showarray", function()
  local array = scan_array()
  if not array then
    return
  end
  texio.write_nl(("array %s: %s, %s"):format(array.name, array.type, table.concat(array.sizes, " by ")))
  local columns = array.sizes[#array.sizes]
  for row = 1, array.sizes[2] and array.sizes[1] or 1 do
    local shown = {}
    for column = 1, columns do
      local entry = entry_at(array, (row - 1) * columns + column)
      shown[column] = array.type == "dimension" and helpers.format_decimal(entry / 65536, 5) .. "pt" or tostring(entry)
    end
    texio.write_nl("  " .. table.concat(shown, " "))
  end
  texio.write_nl("")
end, "protected")

-- Lua sees an array as view[i] or view[i][j].
local function view_of(array, row)
  local function position_of(index)
    local position, fault = locate(array, row and { row, index } or { index, 1 })
    return position or error(fault, 0)
  end
  local is_outer = array.sizes[2] and not row
  return setmetatable({}, {
    __index = function(_, index)
      local position = position_of(index)
      return is_outer and view_of(array, index) or entry_at(array, position)
    end,
    __newindex = function()
      error("an array is set with \\arrayvalue", 2)
    end,
    __len = function()
      return array.sizes[row and 2 or 1]
    end,
  })
end

return setmetatable({}, {
  __index = function(_, name)
    return arrays[name] and view_of(arrays[name])
  end,
})
