-- What LuaTeX crashes on, or ends the run for, is a Lua error here.
local tap = require("tap")

local function put(mode, command)
  return function() token.put_next(token.new(mode, token.command_id(command))) end
end

tap.fails(put(12345, "call"), "stands for nothing", "a forged macro")
tap.fails(put(1, "car_ret"), "stands for nothing", "an argument outside a macro")
tap.fails(put(2000000, "assign_toks"), "stands for nothing", "a register that is not there")
tap.fails(put(9999, "set_font"), "stands for nothing", "a font that is not there")
tap.fails(put(2000000, "letter"), "stands for nothing", "a character beyond Unicode")
tap.fails(function() tex.sprint(token.new(77, token.command_id("make_box"))) end, "stands for nothing", "printing one")
tap.fails(function() token.new(1, 300) end, "no such command", "a command code out of range")
tap.fails(function() token.put_next(1) end, "<token> expected", "a number is no token")
tap.fails(function() token.get_mode(io.stdout) end, "<token> expected", "nor is other userdata")
tap.fails(function() tex.setskip(0, node.new("kern")) end, "glue_spec", "a kern is no glue")
tap.fails(function() tex.setglue(0, 1, 1, 1, 9) end, "glue order", "an order out of range")
tap.fails(function() tex.fontname(9999) end, "no such font", "the name of no font")
tap.fails(function() tex.shipout(99) end, "not void", "shipping a void box")
tap.fails(function() tex.nest.top.mode = 267 end, "sign alone", "a list's mode")
tap.fails(function() tex.nest.top.tail = nil end, "node", "a list without a tail")
tap.fails(function() lua.bytecode[0] = print end, "unsupported type", "a C function has no bytecode")

local unopened = getmetatable(ltn12)
unopened[2] = nil
tap.fails(function() return ltn12.sink end, "lost its name", "a library whose stand-in was spoilt")

local box = node.hpack(node.new("kern"))
tex.box[99] = box
tex.box[99] = tex.box[99]
tap.is(node.type(tex.box[99].head.id), "kern", "a box assigned to its own register survives")

local ended
lua.get_functions_table()[100] = function() ended = tex.nest.top end
tex.runtoks(function() tex.sprint([[\setbox0\hbox{\luafunction100 }]]) end)
tap.fails(function() return ended.head end, "has ended", "a level of the nest that has ended")

local expanded
token.set_macro("b", "B")
tex.runtoks(function()
  token.put_next(token.create("b"))
  token.expand()
  expanded = token.get_next().mode
end)
tap.is(expanded, 66, "token.expand takes the next token, as the manual says")

local depth, letter = status.input_ptr, token.create(65)
for _ = 1, 100 do
  tex.runtoks(function() end)
  token.put_next(letter)
  token.get_next()
end
tap.ok(status.input_ptr <= depth + 1, "loops leave no spent levels on the input stack")

tap.done()
