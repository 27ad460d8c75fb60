-- \luaexpression: a Lua expression on the numbers and arrays, written out in a chosen form.
local helpers, numbers, arrays = ...

local AS_CHARACTERS = -2 -- the catcode table of \the

local degrees = {}
for _, name in ipairs({ "sin", "cos", "tan" }) do
  degrees[name .. "d"] = function(angle)
    return math[name](math.rad(angle))
  end
  degrees["a" .. name .. "d"] = function(...)
    return math.deg(math["a" .. name](...))
  end
end

local environment = setmetatable(
  { n = numbers, a = arrays, math = setmetatable(degrees, { __index = math }) },
  { __index = _G }
)

local function as_number(value)
  return math.type(value) and value or error(("its result is a %s, not a number"):format(type(value)), 0)
end

local function rounded(value)
  local whole = math.type(as_number(value)) == "integer" and value or math.floor(value + 0.5)
  return math.tointeger(whole) or error("its result does not fit an integer", 0)
end

local function plain_form(value)
  return math.type(value) == "float" and ("%.14g"):format(value) or tostring(value)
end

local function dimension_form(value)
  return helpers.format_decimal(as_number(value) / 65536, 5) .. "pt"
end

local forms = {
  { "float", function(value) return ("%.99g"):format(as_number(value)) end },
  { "integer", rounded },
  { "cardinal", function(value) return math.abs(rounded(value)) end },
  { "boolean", function(value) return value and value ~= 0 and 1 or 0 end },
  { "lua", function(value) return ("%q"):format(value) end },
  { "dimension", dimension_form },
  { "dimen", dimension_form },
}

local function scan_form()
  for _, form in ipairs(forms) do
    if token.scan_keyword(form[1]) then
      return form[2]
    end
  end
  return plain_form
end

local function evaluate(text, form)
  local chunk, fault = load("return " .. text, "=expression", "t", environment)
  local value = (chunk or error(fault, 0))()
  return form(value == nil and error("it has no value", 0) or value)
end

helpers.define("luaexpression", function()
  local form = scan_form()
  local succeeded, result = pcall(evaluate, token.scan_argument() or "", form)
  if not succeeded then
    tex.error("Bad \\luaexpression: " .. tostring(result), { "The expression counts as 0." })
    result = form(0)
  end
  tex.sprint(AS_CHARACTERS, tostring(result))
end)
