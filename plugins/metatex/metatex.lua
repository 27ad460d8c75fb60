-- The Lua side of metatex. It extends `token` and `node`, and defines the commands that are Lua functions.
local helpers = ...

-- Far above what an allocator such as \newluafunction hands out, and the same in every run, so that a
-- format's commands find their functions again.
local FIRST_FUNCTION = 65500

local commands = {}

---@param name string
---@param action function
---@param role "value"|"protected"|nil
function helpers.define(name, action, role)
  commands[#commands + 1] = name
  local slot = FIRST_FUNCTION + #commands
  lua.get_functions_table()[slot] = action
  if not token.is_defined(name) or token.create(name).cmdname == "relax" then
    token.set_lua(name, slot, "global", role)
  end
end

helpers.load_part("tokens")(helpers)
local scalars = helpers.load_part("scalars")(helpers)
local arrays = helpers.load_part("arrays")(helpers, scalars.types)
helpers.load_part("expressions")(helpers, scalars.numbers, arrays)

local line_skips = { [90] = "indentskip", [91] = "lefthangskip", [92] = "righthangskip", [93] = "correctionskip" }
local subtypes = node.subtypes
function node.subtypes(kind)
  local names = subtypes(kind)
  if kind == "glue" or kind == node.id("glue") then
    for number, name in pairs(line_skips) do
      names[number] = name
    end
  end
  return names
end

return { numbers = scalars.numbers, arrays = arrays }
