-- Additions to the `token` library.
local helpers = ...

local LAST_CHARACTER, LAST_REGISTER, LAST_REFERENCE = 0x10FFFF, 0xFFFF, 0x1FFFFF
local NOT_ACCESSIBLE, REGULAR, CHARACTER, REGISTER, INTERNAL, REFERENCE, DATA, TOKEN = 0, 1, 2, 3, 4, 5, 6, 7
local FIRST_CS_TOKEN = 0x1FFFFFFF

token.values = { none = 0, integer = 1, cardinal = 2, dimension = 3, boolean = 5, float = 6, string = 7 }

local set_lua = token.set_lua
local primitive_of_role = { value = "luavaluefunction", condition = "ifluafunction" }

---@param name string
---@param slot integer an index in lua.get_functions_table()
---@param ... string "global", and one of "protected", "value" and "condition"
function token.set_lua(name, slot, ...)
  local primitive, global
  for _, word in pairs({ ... }) do
    primitive = primitive_of_role[word] or primitive
    global = global or word == "global"
  end
  if primitive then
    helpers.define_numbered(name, primitive, slot, global)
  else
    set_lua(name, slot, ...)
  end
end

-- Fields

---@param value userdata a token
---@return boolean
function token.get_frozen(value)
  return (helpers.describe_token(token.get_tok(value)))
end

---@param value userdata a token
---@return boolean
function token.get_user(value)
  return (select(2, helpers.describe_token(token.get_tok(value))))
end

local fields = { frozen = token.get_frozen, user = token.get_user }
local metatable = getmetatable(token.create("relax"))
local usual_field = metatable.__index
function metatable.__index(value, key)
  local getter = fields[key]
  if getter then
    return getter(value)
  end
  return usual_field(value, key)
end

-- Commands and their ranges

local kinds = {}
for kind, names in pairs({
  [CHARACTER] = [[relax left_brace right_brace math_shift tab_mark car_ret mac_param sup_mark sub_mark spacer letter
    other_char par_end char_num char_given math_given xmath_given]],
  [INTERNAL] = "assign_toks assign_int assign_dimen assign_glue assign_mu_glue",
  [REGISTER] = "assign_attr",
  [REFERENCE] = "node lua_function_call lua_bytecode_call lua_call lua_expandable_call lua_local_call",
  [DATA] = "data",
  [TOKEN] = [[set_tex_shape set_etex_shape set_font def_font call long_call outer_call long_outer_call end_template
    dont_expand glue_ref shape_ref box_ref]],
}) do
  for name in names:gmatch("%S+") do
    kinds[token.command_id(name)] = kind
  end
end

local bounds ---@type table<integer, integer[]>? the least and greatest modifier of each command's primitives

local function bounds_of(command)
  if not bounds then
    bounds = { [token.command_id("undefined_cs")] = { 0, 0 } }
    for _, name in ipairs(tex.primitives()) do
      local code, modifier = helpers.describe_primitive(name)
      local known = bounds[code] or { modifier, modifier }
      bounds[code] = { math.min(known[1], modifier), math.max(known[2], modifier) }
    end
  end
  return table.unpack(bounds[command] or {})
end

local function is_register(value)
  local kind = kinds[value.command]
  return (kind == INTERNAL or kind == REGISTER) and value.index
end

local function range_of(command, kind)
  local least, greatest = bounds_of(command)
  if kind == CHARACTER then
    return kind, 0, LAST_CHARACTER, command == token.command_id("relax") and LAST_CHARACTER + 1 or nil
  elseif kind == REGISTER then
    return kind, 0, LAST_REGISTER
  elseif kind == REFERENCE or kind == DATA then
    return kind, 0, LAST_REFERENCE
  elseif kind == INTERNAL then
    return kind, 0, greatest - least
  elseif kind == TOKEN or not least then
    return kind or NOT_ACCESSIBLE
  end
  return REGULAR, least, greatest
end

-- LuaMetaTeX has two commands where LuaTeX has one.
local function split_command(name)
  local side, class = name:match("^(%a+)_([%a_]+)$")
  local command = class and token.command_id("assign_" .. class)
  if (side == "register" or side == "internal") and kinds[command] then
    return command, side == "register" and REGISTER or kinds[command] == INTERNAL and INTERNAL or NOT_ACCESSIBLE
  end
end

---@param what string|integer|userdata a control sequence's name, a command's name or number, or a token
---@return integer? kind
---@return integer? min
---@return integer? max
---@return integer? fixed the modifier of the one primitive of a command that is otherwise for characters
function token.get_range(what)
  if type(what) == "string" and token.is_defined(what) then
    what = token.create(what)
  end
  if token.is_token(what) then
    return range_of(what.command, is_register(what) and REGISTER or kinds[what.command])
  end
  local command, kind = math.type(what) and token.commands()[what] and what or token.command_id(what)
  if not command and type(what) == "string" then
    command, kind = split_command(what)
  end
  if command then
    return range_of(command, kind or kinds[command])
  end
end

---@param what string|userdata a control sequence's name, or a token
---@return integer command
---@return integer chr a subcommand, the index of a register or a parameter, or a character; 0 for a macro
---@return integer cs the control sequence's number, or 0
function token.get_cmdchrcs(what)
  local value = type(what) == "string" and token.create(what) or what
  local command, chr = token.get_command(value), value.mode
  if select(3, helpers.describe_token(value.tok)) or value.cmdname == "relax" and chr > LAST_CHARACTER then
    chr = 0
  elseif is_register(value) then
    chr = value.index
  elseif kinds[command] == INTERNAL then
    chr = chr - bounds_of(command)
  end
  return command, chr, math.max(value.tok - FIRST_CS_TOKEN, 0)
end
