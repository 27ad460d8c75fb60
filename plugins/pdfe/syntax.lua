-- PDF's syntax, for objects and for content streams alike.

---@class pdfe.Object
---@field kind string null, boolean, integer, real, name, string, array, dict, stream, reference or operator
---@field value any of a string, its source between the brackets; of a reference, the object's number
---@field is_hex boolean? of a string
---@field items pdfe.Object[]? of an array
---@field keys string[]? of a dictionary, in order
---@field entries table<string, pdfe.Object>? of a dictionary
---@field generation integer? of a reference

local syntax = {}

local MAX_DEPTH = 1000
local WORD = "^([^%s\0()<>%[%]{}/%%]*)()"

local escapes = { n = "\n", r = "\r", t = "\t", b = "\b", f = "\f", ["\n"] = "", ["\r"] = "" }
local keywords = {
  null = { kind = "null" },
  ["true"] = { kind = "boolean", value = true },
  ["false"] = { kind = "boolean", value = false },
}

local function from_hex(digits)
  return string.char(tonumber(#digits == 1 and digits .. "0" or digits, 16))
end

local function unescape(source)
  local parts, at = {}, 1
  for place in source:gmatch("()\\") do
    if place >= at then
      local octal, letter = source:match("^[0-7][0-7]?[0-7]?", place + 1), source:sub(place + 1, place + 1)
      parts[#parts + 1] = source:sub(at, place - 1)
      parts[#parts + 1] = octal and string.char(tonumber(octal, 8) & 255) or escapes[letter] or letter
      at = place + 1 + #(octal or source:match("^\r\n", place + 1) or letter)
    end
  end
  return table.concat(parts) .. source:sub(at)
end

---The bytes that a string object stands for.
---@param object pdfe.Object
---@return string
function syntax.decode(object)
  return object.is_hex and (object.value:gsub("%X", ""):gsub("..?", from_hex)) or unescape(object.value)
end

local function skip_blanks(text, at)
  at = text:match("^[%s\0]*()", at)
  while text:sub(at, at) == "%" do
    at = text:match("^[^\r\n]*[%s\0]*()", at)
  end
  return at
end

local function read_literal(text, start)
  local depth, at = 1, start
  while depth > 0 do
    local place, sign = text:match("()([()\\])", at)
    if not place then
      return { kind = "string", value = text:sub(start), is_hex = false }, #text + 1
    end
    depth = depth + (sign == "(" and 1 or sign == ")" and -1 or 0)
    at = math.min(place + (sign == "\\" and 2 or 1), #text + 1)
  end
  return { kind = "string", value = text:sub(start, at - 2), is_hex = false }, at
end

local function read_word(text, at)
  local word, after = text:match(WORD, at)
  if word == "" then
    return { kind = "operator", value = text:sub(at, at) }, at + 1
  end
  local number = word:find("^[+-]?%d*%.?%d*$") and tonumber(word)
  if number then
    return { kind = math.type(number) == "integer" and "integer" or "real", value = number }, after
  end
  return keywords[word] or { kind = "operator", value = word }, after
end

local read_object

---Turns the last two items, which an R follows, into a reference.
local function fold_reference(items)
  local number, generation = items[#items - 1], items[#items]
  if number and number.kind == "integer" and generation.kind == "integer" then
    items[#items] = nil
    items[#items] = { kind = "reference", value = number.value, generation = generation.value }
    return true
  end
  return false
end

local function read_items(text, at, closer, depth)
  if depth > MAX_DEPTH then
    error("PDF objects are nested too deeply", 0)
  end
  local items = {}
  while true do
    at = skip_blanks(text, at)
    if at > #text or text:sub(at, at + #closer - 1) == closer then
      return items, math.min(at + #closer, #text + 1)
    end
    local item
    item, at = read_object(text, at, depth + 1)
    if not (item.kind == "operator" and item.value == "R" and fold_reference(items)) then
      items[#items + 1] = item
    end
  end
end

local function make_dictionary(items)
  local dictionary = { kind = "dict", keys = {}, entries = {} }
  for index = 2, #items, 2 do
    local key = items[index - 1]
    if key.kind == "name" and not dictionary.entries[key.value] then
      dictionary.keys[#dictionary.keys + 1] = key.value
      dictionary.entries[key.value] = items[index]
    end
  end
  return dictionary
end

function read_object(text, at, depth)
  local first = text:sub(at, at)
  if first == "/" then
    local name, after = text:match(WORD, at + 1)
    return { kind = "name", value = (name:gsub("#(%x%x)", from_hex)) }, after
  elseif first == "(" then
    return read_literal(text, at + 1)
  elseif first == "[" then
    local items, after = read_items(text, at + 1, "]", depth)
    return { kind = "array", items = items }, after
  elseif text:sub(at, at + 1) == "<<" then
    local items, after = read_items(text, at + 2, ">>", depth)
    return make_dictionary(items), after
  elseif first == "<" then
    local digits, after = text:match("^([^>]*)>?()", at + 1)
    return { kind = "string", value = digits, is_hex = true }, after
  end
  return read_word(text, at)
end

---The object or operator at or after `at`, and the place after it; nil at the end of the text.
---@param text string
---@param at integer
---@return pdfe.Object?, integer?
function syntax.read(text, at)
  at = skip_blanks(text, at)
  if at <= #text then
    return read_object(text, at, 1)
  end
end

return syntax
