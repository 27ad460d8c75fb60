-- The Lua half of ltluatex-checks.tex.
-- luacheck: globals checks luatexbase
checks = {}

function checks.say(...)
  local words = table.pack(...)
  for i = 1, words.n do
    words[i] = tostring(words[i])
  end
  tex.sprint(-2, table.concat(words, " "))
  tex.sprint("\\par")
end
local say = checks.say

function checks.chunk_name()
  say("chunk", debug.traceback("", 2):match("%b[]"))
end

function checks.allocators(whatsit, bytecode, chunk)
  local attribute = luatexbase.new_attribute("shade")
  say("attribute", attribute - luatexbase.registernumber("colour"), luatexbase.attributes.shade == attribute,
    luatexbase.registernumber("undefined"))
  say("next", luatexbase.new_whatsit("w") - whatsit, luatexbase.new_bytecode("b") - bytecode,
    luatexbase.new_chunkname("c") - chunk, luatexbase.new_luafunction("f") - luatexbase.new_luafunction("g"))
  luatexbase.provides_module({ name = "checks", date = "2020/01/01", version = "1", description = "test" })
  luatexbase.module_info("checks", "some information")
  luatexbase.module_warning("checks", "a warning")
  say("error", select(2, pcall(luatexbase.module_error, "checks", "a fault")):match("Module.-fault"))
end

local function append(letter)
  return function(text) return text .. letter end
end

function checks.callbacks()
  luatexbase.create_callback("checks.data", "data", append("d"))
  say("default", luatexbase.call_callback("checks.data", "x"))
  luatexbase.add_to_callback("checks.data", append("a"), "a")
  luatexbase.add_to_callback("checks.data", append("b"), "b")
  say("data", luatexbase.call_callback("checks.data", "x"), luatexbase.in_callback("checks.data", "a"))
  luatexbase.declare_callback_rule("checks.data", "b", "before", "a")
  say("rule", luatexbase.call_callback("checks.data", "x"),
    table.concat(luatexbase.callback_descriptions("checks.data")))
  say("removed", select(2, luatexbase.remove_from_callback("checks.data", "a")),
    luatexbase.in_callback("checks.data", "a"))

  luatexbase.create_callback("checks.exclusive", "exclusive", append("d"))
  luatexbase.add_to_callback("checks.exclusive", append("e"), "e")
  say("exclusive", luatexbase.call_callback("checks.exclusive", "x"),
    (pcall(luatexbase.add_to_callback, "checks.exclusive", append("f"), "f")))

  local unknown = {}
  for name in pairs(callback.list()) do
    unknown[#unknown + 1] = not luatexbase.callbacktypes[name] and name:gsub("_", "-") or nil
  end
  table.sort(unknown)
  say("types", luatexbase.callbacktypes.hpack_filter, luatexbase.callbacktypes.hyphenate, table.unpack(unknown))
  luatexbase.disable_callback("show_error_hook")
  say("disabled", callback.find("show_error_hook"), (pcall(callback.register, "hyphenate", false)))
end

local boxes = 0

function checks.count_boxes()
  luatexbase.add_to_callback("hpack_filter", function() boxes = boxes + 1 return true end, "count")
end

function checks.uninstall()
  luatexbase.remove_from_callback("hpack_filter", "count")
  luatexbase.uninstall()
  say("boxes", boxes, "callback.register works again", (pcall(callback.register, "hyphenate", nil)))
end
