-- \luacardinal, \luainteger, \luafloat, \luadimen and \nodimen, and the types that arrays share with them.
local helpers = ...
local values = token.values

---@param is_float boolean
---@return number
local function scan_number(is_float)
  local sign, numeral = helpers.scan_numeral(is_float)
  if numeral == "" then
    return sign * token.scan_int()
  end
  local number = tonumber(numeral)
  -- As an integer, a long hexadecimal numeral would wrap round.
  local magnitude = number and tonumber(numeral:find("^0[xX][^pP]*$") and numeral .. "p0" or numeral)
  local overflows = number and not is_float and magnitude >= 2.0 ^ 63
  if not number or overflows then
    tex.error(overflows and "Number too big: " .. numeral or "Malformed number: " .. numeral,
      { "A decimal or hexadecimal number that Lua can hold is required; 0 is used instead." })
    return 0
  end
  return sign * (is_float and magnitude or number)
end

local function scan_boolean()
  local is_true = token.scan_keyword("true")
  if is_true or token.scan_keyword("false") then
    helpers.scan_space()
    return is_true
  end
  return token.scan_int() ~= 0
end

---@class metatex.type
---@field kind integer one of token.values
---@field zero number|boolean
---@field scan fun(): number|boolean

---@type table<string, metatex.type>
local types = {
  integer = { kind = values.integer, zero = 0, scan = function() return scan_number(false) end },
  cardinal = { kind = values.cardinal, zero = 0, scan = function() return math.abs(scan_number(false)) end },
  float = { kind = values.float, zero = 0.0, scan = function() return scan_number(true) + 0.0 end },
  dimension = { kind = values.dimension, zero = 0, scan = function() return token.scan_dimen() end },
  boolean = { kind = values.boolean, zero = false, scan = scan_boolean },
}

local function define_variables(command, class)
  local held = {}
  helpers.define(command, function(_, action)
    local name = helpers.scan_name()
    if name == "" then
      tex.error("Missing name after \\" .. command, { "A name is letters and digits, or any text in braces." })
    end
    if action == "value" then
      return class.kind, held[name] or class.zero
    end
    helpers.scan_equals()
    held[name] = class.scan()
  end, "value")
  return held
end

local floats = define_variables("luafloat", types.float)
local integers = define_variables("luainteger", types.integer)
local cardinals = define_variables("luacardinal", types.cardinal)
local dimensions = define_variables("luadimen", types.dimension)

local numbers = setmetatable({}, {
  __index = function(_, name)
    return floats[name] or integers[name] or cardinals[name] or dimensions[name]
  end,
})

local points_in = {
  { "pt", 1 }, { "bp", 72.27 / 72 }, { "cm", 72.27 / 2.54 }, { "mm", 72.27 / 25.4 }, { "in", 72.27 }, { "pc", 12 },
  { "dd", 1238 / 1157 }, { "cc", 14856 / 1157 }, { "nd", 21681 / 20320 }, { "nc", 65043 / 5080 }, { "sp", 1 / 65536 },
}

---@param number number
---@param decimals integer
---@return string # without trailing zeros
function helpers.format_decimal(number, decimals)
  local text = ("%." .. decimals .. "f"):format(number):gsub("%.?0*$", "", 1)
  return text == "-0" and "0" or text
end

helpers.define("nodimen", function(_, action)
  if action ~= "value" then
    return helpers.assign_next(action == "global")
  end
  for _, unit in ipairs(points_in) do
    if token.scan_keyword(unit[1]) then
      return values.string, helpers.format_decimal(token.scan_dimen() / 65536 / unit[2], 6) .. unit[1]
    end
  end
  return values.dimension, token.scan_dimen()
end, "value")

return { types = types, numbers = numbers }
