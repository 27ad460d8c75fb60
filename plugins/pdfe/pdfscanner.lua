-- The `pdfscanner` library, which runs a Lua function for each operator of a content stream.
local helpers = ...
local syntax = helpers.part("syntax")

---An operand in the form that `pop` gives: its type and its value.
local function operand(object)
  local kind, value = object.kind, object.value
  if kind == "integer" then
    value = value + 0.0
  elseif kind == "string" then
    value = syntax.decode(object)
  elseif kind == "array" or kind == "dict" then
    value = {}
    for key, item in pairs(object.items or object.entries) do
      value[key] = operand(item)
    end
  end
  return { kind, value }
end

local Scanner = {}
Scanner.__index = Scanner

function Scanner:pop()
  local object = table.remove(self.operands)
  return object and operand(object)
end

---An operand of another type stays where it is.
local function typed_pop(kinds)
  return function(scanner)
    local object = scanner.operands[#scanner.operands]
    if object and kinds:find(object.kind, 1, true) then
      return scanner:pop()[2]
    end
  end
end

for _, method in ipairs({
  { "integer real", "popnumber", "popNumber" },
  { "name", "popname", "popName" },
  { "string", "popstring", "popString" },
  { "array", "poparray", "popArray" },
  { "dict", "popdictionary", "popDict" },
  { "boolean", "popboolean", "popBool" },
}) do
  Scanner[method[2]] = typed_pop(method[1])
  Scanner[method[3]] = Scanner[method[2]]
end

function Scanner:done()
  self.is_done = true
end

---The data of an inline image, which starts one blank after ID and ends before an EI that stands alone.
local function read_inline_image(text, at)
  local stop = text:find("%sEI%f[%s\0]", at) or #text + 1
  local source = text:sub(at + 1, stop - 1):gsub("\\", "\\\\")
  return { kind = "string", value = source }, stop
end

local function content_of(source)
  local access = helpers.part("access")
  local kind = access.type(source)
  if kind == "pdfe.stream" then
    return access.readwholestream(source, true) or ""
  elseif kind ~= "pdfe.array" then
    error("pdfscanner.scan takes a string, or a stream or an array from pdfe", 3)
  end
  local parts = {}
  for index = 1, #source do
    parts[index] = access.readwholestream(source[index], true) or ""
  end
  return table.concat(parts, "\n")
end

local pdfscanner = {}

---@param source string|userdata
---@param operators table<string, fun(scanner: table, info: any)>
---@param info any
function pdfscanner.scan(source, operators, info)
  local text = type(source) == "string" and source or content_of(source)
  local scanner = setmetatable({ operands = {} }, Scanner)
  local object, at = syntax.read(text, 1)
  while object and not scanner.is_done do
    if object.kind == "operator" then
      local action = operators[object.value]
      if action then
        action(scanner, info)
      end
      scanner.operands = {}
      if object.value == "ID" then
        scanner.operands[1], at = read_inline_image(text, at)
      end
    else
      scanner.operands[#scanner.operands + 1] = object
    end
    object, at = syntax.read(text, at)
  end
end

return pdfscanner
