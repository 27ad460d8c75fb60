-- For packages whose commands are written in Lua: reads a command's arguments as text, options and lengths.
-- It uses only expansion, so such a command can stand between the rows of a table.
-- luacheck: read globals luatexbase
local arguments = {}

local BEGIN_GROUP, END_GROUP, SPACE, LETTER, OTHER = 1, 2, 10, 11, 12
local begin_group, end_group = token.create(("{"):byte(), BEGIN_GROUP), token.create(("}"):byte(), END_GROUP)

-- The character that each of these commands stands for in text.
local escapes = {
  ["\\"] = "\n", [" "] = " ", textbackslash = "\\", backslash = "\\", textasciitilde = "~", textasciicircum = "^",
  textunderscore = "_", textdollar = "$", textbraceleft = "{", textbraceright = "}",
}
for character in ("%#&_${}~^"):gmatch(".") do
  escapes[character] = character
end

---@alias quoin.Token userdata

---@param item quoin.Token
---@param character string
local function is(item, character)
  return item.command == OTHER and not item.csname and item.mode == character:byte()
end

local function depth_change(item)
  return item.csname and 0 or item.command == BEGIN_GROUP and 1 or item.command == END_GROUP and -1 or 0
end

-- An alignment counts each brace that is read, so one that will be read again needs its opposite first.
local function put_back(item)
  if depth_change(item) ~= 0 then
    token.put_next(depth_change(item) > 0 and end_group or begin_group)
    token.get_next()
  end
  token.put_next(item)
end

local function is_space(item)
  return item.command == SPACE and not item.csname
end

local function next_after_spaces()
  local item = token.get_next()
  while is_space(item) do
    item = token.get_next()
  end
  return item
end

---Reads an argument in braces, or a single token, unexpanded.
---@return quoin.Token[]
function arguments.scan()
  local first = next_after_spaces()
  if depth_change(first) == 0 then
    return { first }
  end
  put_back(first)
  if depth_change(first) < 0 then
    error("an argument is missing", 0)
  end
  return token.scan_toks(false, false)
end

---The same, with `characters` read as ordinary ones if the argument comes straight from a file.
---@param characters string
---@return quoin.Token[]
function arguments.scan_verbatim(characters)
  local saved = {}
  put_back(next_after_spaces())
  for _, code in utf8.codes(characters) do
    saved[code] = tex.getcatcode(code)
    tex.setcatcode(code, OTHER)
  end
  local done, list = pcall(arguments.scan)
  for code, category in pairs(saved) do
    tex.setcatcode(code, category)
  end
  return done and list or error(list, 0)
end

---Expands the tokens into the text that they stand for. A command that `readers` names is not expanded: its
---function reads any arguments and gives its text.
---@param list quoin.Token[]
---@param readers table<string, fun(): string>?
---@return string
function arguments.to_text(list, readers)
  token.put_next(end_group)
  token.put_next(list)
  token.put_next(begin_group)
  token.get_next()
  local parts, depth, stray = {}, 0, nil
  while true do
    local item = token.get_next()
    local name = item.csname
    depth = depth + depth_change(item)
    if depth < 0 then
      break
    elseif not name then
      parts[#parts + 1] = utf8.char(item.mode)
    elseif item.active then
      parts[#parts + 1] = name
    elseif readers and readers[name] then
      local done, text = pcall(readers[name])
      stray = stray or not done and text
      parts[#parts + 1] = done and text or nil
    elseif escapes[name] or name == "par" then
      parts[#parts + 1] = escapes[name] or " "
    elseif name == "sqlchar" then -- quoin-sql's values hold these
      parts[#parts + 1] = utf8.char(tonumber(arguments.to_text(arguments.scan())))
    elseif item.expandable and not item.protected and token.is_defined(name) and not stray then
      token.put_next(item)
      token.expand()
    elseif item.command == LETTER or item.command == OTHER or item.command == SPACE then
      parts[#parts + 1] = utf8.char(item.mode)
    elseif item.cmdname ~= "relax" then
      stray = stray or ("\\%s does not stand for text"):format(name)
    end
  end
  if stray then
    error(stray, 0)
  end
  return table.concat(parts)
end

---@param list quoin.Token[]
---@return integer length in scaled points
function arguments.to_length(list)
  token.put_next(token.create("relax"))
  token.put_next(list)
  token.put_next(token.create("dimexpr"))
  return token.scan_dimen()
end

-- Drops the spaces at both ends, and then braces that hold all the rest.
local function trimmed(list)
  local first, last = 1, #list
  while first <= last and is_space(list[first]) do
    first = first + 1
  end
  while first <= last and is_space(list[last]) do
    last = last - 1
  end
  local depth, closing = 0, first
  while closing <= last do
    depth = depth + depth_change(list[closing])
    if depth == 0 then
      break
    end
    closing = closing + 1
  end
  local braces = closing == last and last > first and 1 or 0
  return table.move(list, first + braces, last - braces, 1, {})
end

---@class quoin.Option
---@field key quoin.Token[]
---@field value quoin.Token[]? absent if the option has no equals sign

---Splits `key=value, key` at the commas and equals signs that are not in braces.
---@param list quoin.Token[]
---@return quoin.Option[]
function arguments.split_options(list)
  local options, option, depth = {}, { key = {} }, 0
  for index = 1, #list + 1 do
    local item = list[index]
    depth = depth + (item and depth_change(item) or 0)
    if not item or depth == 0 and is(item, ",") then
      option = { key = trimmed(option.key), value = option.value and trimmed(option.value) }
      options[#options + 1] = (option.key[1] or option.value) and option or nil
      option = { key = {} }
    elseif depth == 0 and not option.value and is(item, "=") then
      option.value = {}
    else
      table.insert(option.value or option.key, item)
    end
  end
  return options
end

---Reads `[key=value, key]` if it comes next.
---@return quoin.Option[]
function arguments.scan_options()
  local item = next_after_spaces()
  if not is(item, "[") then
    put_back(item)
    return {}
  end
  local list = {}
  for next_item in token.get_next do
    if is(next_item, "]") then
      break
    elseif depth_change(next_item) < 0 or next_item.csname == "par" then
      put_back(next_item)
      error("a ] is missing", 0)
    elseif depth_change(next_item) > 0 then
      put_back(next_item)
      local group = token.scan_toks(false, false)
      list[#list + 1] = begin_group
      table.move(group, 1, #group, #list + 1, list)
      next_item = end_group
    end
    list[#list + 1] = next_item
  end
  return arguments.split_options(list)
end

local converters = {
  text = arguments.to_text,
  length = arguments.to_length,
  number = function(list)
    return tonumber(arguments.to_text(list))
  end,
  flag = function(list)
    return ({ ["true"] = true, ["false"] = false })[arguments.to_text(list)]
  end,
  tokens = function(list)
    return list
  end,
}

---Stores each option in `values` under its key. A flag with no value is true.
---@param options quoin.Option[]
---@param kinds table<string, "text"|"length"|"number"|"flag"|"tokens">
---@param values table
---@return table values
function arguments.apply_options(options, kinds, values)
  for _, option in ipairs(options) do
    local key = arguments.to_text(option.key)
    local kind = kinds[key] or error(("there is no option `%s'"):format(key), 0)
    local value = kind == "flag" or nil
    if option.value then
      value = converters[kind](option.value)
    end
    if value == nil then
      error(("the option `%s' needs %s"):format(key, kind == "flag" and "true or false" or "a " .. kind), 0)
    end
    values[key] = value
  end
  return values
end

---Makes `\name` an expandable command that runs `action`. If that raises an error, it becomes one of the
---package's, and the document goes on.
---@param package_name string
---@param name string
---@param action function
---@param is_protected boolean?
function arguments.define(package_name, name, action, is_protected)
  local functions = lua.get_functions_table()
  local slot = luatexbase.new_luafunction(name)
  functions[slot] = function()
    local done, message = pcall(action)
    if not done then
      tex.error(("Package %s Error: %s"):format(package_name, message),
        { ("\\%s does nothing here. Quoin's manual describes it in optional.md."):format(name) })
    end
  end
  token.set_lua(name, slot, "global", is_protected and "protected" or nil)
end

return arguments
