-- What LuaTeX crashes or hangs on is a Lua error that names the cause.
local tap = require("tap")
local direct = node.direct

local function refuses(pattern, name, action, ...)
  local arguments = table.pack(...)
  tap.fails(function()
    action(table.unpack(arguments, 1, arguments.n))
  end, pattern, name)
end

-- Functions whose first argument is not a node.
local others = {}
for name in ([[count current_attr flush_properties_table get_properties_table getbox is_direct is_node last_node new
  set_properties_mode setbox todirect tonode traverse_id usedlist]]):gmatch("%S+") do
  others[name] = true
end

local freed = direct.new("glyph")
direct.free(freed)
local careless = {}
for name, action in pairs(direct) do
  for handle, pattern in pairs({ [freed] = "has been freed", [123456789] = "is not a node", [-1] = "is not a node" }) do
    local only_reads = name:find("^get") or name:find("^is_") or name == "has_attribute" or name == "uses_font"
    local is_exempt = others[name] or only_reads and handle == freed
    if not is_exempt and not tostring(select(2, pcall(action, handle, 1, 1))):find(pattern) then
      careless[name] = true
    end
  end
end
tap.is(careless, {}, "every direct function checks its handle")

local stale = node.new("glyph")
node.free(stale)
refuses("node %d+ is no longer in use", "freeing twice", node.free, stale)
refuses("no longer in use", "changing a freed node", node.setfield, stale, "char", 1)
local box = node.hpack(node.new("kern"), 5, "exactly")
node.free(box)
tap.is({ box.id, box.width, box.list }, { 0, 5 }, "a freed node still gives its numbers, but not its lists")
local kept, second, third = node.new("kern"), node.new("kern"), node.new("kern")
kept.next, second.prev, second.next, third.prev = second, kept, third, second
node.flush_list(second)
tap.ok(third.prev.prev == kept, "and the way back to the list that it was in")
refuses("node expected", "other userdata is no node", node.copy, io.stdout)
refuses("is not a node", "a handle that only fits in 64 bits", direct.getid, (1 << 32) + direct.new("kern"))
refuses("is not a node", "a wild link", direct.setnext, direct.new("kern"), 123456789)
refuses("not a valid stretch_order", "a glue order out of range", node.setfield, node.new("glue"), "stretch_order", 9)

local a, b = direct.new("kern"), direct.new("kern")
direct.setlink(a, b, a)
for _, name in ipairs({ "tail", "slide", "length", "hpack", "vpack", "write", "has_glyph", "protect_glyphs" }) do
  refuses("circular", name .. " on a circular list", direct[name], a)
end

local literal = node.new("whatsit", "pdf_literal")
literal.data = "q"
literal.subtype = node.subtype("pdf_start_link")
tap.is({ literal.width, literal.action }, { 0 }, "a new subtype empties a whatsit")
node.free(literal)

local deep = direct.new("hlist")
for _ = 1, 300000 do
  deep = direct.hpack(deep)
end
local copy, depth = direct.copy(deep), 0
direct.free(deep)
local level = direct.getlist(copy)
while level do
  level, depth = direct.getlist(level), depth + 1
end
direct.free(copy)
tap.is(depth, 300000, "deep boxes are copied and freed")
tap.done()
