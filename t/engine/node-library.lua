-- `node` and `node.direct` as LuaTeX has them: this passes under `t/run --reference` too.
local tap = require("tap")
local direct = node.direct
local tenrm = font.id("tenrm")

local function check_form(form, lib)
  local get, set = lib.getfield, lib.setfield
  local function is(found, wanted, name)
    tap.is(found, wanted, form .. ": " .. name)
  end
  local function make(id, subtype, fields)
    local n = lib.new(id, subtype)
    for key, value in pairs(fields or {}) do
      set(n, key, value)
    end
    return n
  end
  local function glyph(letter, subtype)
    return make("glyph", subtype or 1, { font = tenrm, char = letter:byte() })
  end
  -- Letters are glyphs, "_" is a kern and " " is glue.
  local function list(text)
    local head, nodes = nil, {}
    for sign in text:gmatch(".") do
      nodes[#nodes + 1] = sign == "_" and make("kern", 1, { kern = 5 })
        or sign == " " and make("glue", 0, { width = 7, stretch = 8, shrink = 9 })
        or glyph(sign)
      head = lib.insert_after(head, nil, nodes[#nodes])
    end
    return table.unpack(nodes)
  end
  local function spell(head)
    local signs = {}
    for n, id in lib.traverse(head) do
      signs[#signs + 1] = lib.is_glyph(n) and string.char(lib.getchar(n)) or id == node.id("kern") and "_" or " "
    end
    return table.concat(signs)
  end

  local a, kern, b, glue = list("a_b ")
  is({ lib.length(a), lib.length(a, b), lib.count(node.id("glyph"), a) }, { 4, 2, 2 }, "counting")
  is(lib.tail(a) == glue and lib.getprev(b) == kern, true, "insert_after links both ways")
  is(spell(lib.copy_list(a, b)), "a_", "copy_list stops before its second argument")
  is({ lib.is_glyph(b) }, { 98, tenrm }, "is_glyph gives character and font")
  is({ lib.is_glyph(kern) }, { false, 13 }, "or false and the type")
  is({ lib.is_char(kern) }, { nil, 13 }, "is_char gives nil and the type")
  is({ lib.is_char(a, tenrm), lib.is_char(a, tenrm + 1) }, { 97, false }, "is_char tests the font")
  is({ lib.getwhd(a) }, { 327681, 282168, 0 }, "a glyph's size comes from its font")
  is({ lib.getglue(glue) }, { 7, 8, 9, 0, 0 }, "getglue")
  is({ lib.dimensions(a, b) }, { 327686, 282168, 0 }, "dimensions of a range")
  is({ lib.dimensions(0.3, 2, 0, a) }, { 691780, 455111, 0 }, "dimensions with shrunk glue")
  is({ lib.dimensions(a, "RTT") }, { 737291, 182045, 182045 }, "dimensions across the line")

  set(b, "prev", nil)
  local head, after = lib.remove(a, b)
  is({ spell(head), after == glue, lib.getprev(glue) == kern }, { "a_ ", true, true }, "remove without a prev link")
  is(lib.getnext(b) == glue, true, "a removed node keeps its next")
  is(spell(lib.insert_before(a, a, glyph("x"))), "xa_ ", "insert_before the head")
  is(spell(lib.insert_before(a, nil, glyph("y"))), "a_y ", "insert_before the tail")

  local first, _, last = list("a_b")
  lib.protect_glyph(last)
  local seen = {}
  for _, char, id in lib.traverse_char(first) do
    seen[#seen + 1] = { char, id }
  end
  is(seen, { { 97, tenrm } }, "traverse_char passes over protected glyphs")
  is(lib.traverse_id(node.id("kern"), nil)(nil), nil, "traversing nothing")

  lib.set_attribute(first, 7, 70)
  lib.set_attribute(first, 3, 30)
  local copy = lib.copy(first)
  is(lib.unset_attribute(first, 7), 70, "unset_attribute gives the old value")
  is({ lib.has_attribute(first, 7), lib.has_attribute(copy, 7) }, { nil, 70 }, "a shared list is not changed")
  is({ lib.has_attribute(copy, 3, 31), get(copy, 3) }, { nil, 30 }, "testing a value; a number as a key")
  local link = lib.getnext(get(copy, "attr"))
  is({ get(link, "number"), get(lib.getnext(link), "value") }, { 3, 70 }, "an attribute list is a sorted chain")
  set(link, "value", 32)
  is(lib.get_attribute(copy, 3), 32, "changing the chain changes the attribute")
  tex.setattribute(9, 90)
  is(lib.get_attribute(lib.new("kern"), 9), 90, "a new node has the current attributes")
  tex.setattribute(9, -0x7FFFFFFF)

  local box, badness = lib.hpack(list("a b"), 2, "additional")
  is({ get(box, "width"), get(box, "glue_set"), badness }, { 691780, 0.25, 2 }, "hpack")
  set(box, "glue_set", 0.3)
  is(get(box, "glue_set"), string.unpack("f", string.pack("f", 0.3)), "a glue ratio is a float")
  is(lib.effective_glue(lib.getnext(lib.getlist(box)), box, true), 9, "effective_glue")

  local disc = make("disc", 0, { pre = glyph("-"), replace = list("bc") })
  is(select("#", lib.getdisc(disc, true)), 6, "getdisc with tails")
  local flat, discs = lib.flatten_discretionaries((lib.insert_before(disc, disc, glyph("a"))))
  is({ spell(flat), discs }, { "abc", 1 }, "flatten_discretionaries")
  is(spell((lib.kerning((lib.ligaturing((list("AVfi"))))))), "A_V\12", "ligaturing and kerning")

  local user = make("whatsit", "user_defined", { type = ("l"):byte() })
  set(user, "value", seen)
  local twin = lib.copy(user)
  lib.free(user)
  is(get(twin, "value") == seen, true, "a copy of a whatsit keeps its Lua value")

  lib.set_properties_mode(true, true)
  lib.setproperty(first, { note = 1 })
  local heir = lib.copy(first)
  is({ lib.getproperty(heir).note, rawget(lib.getproperty(heir), "note") }, { 1 }, "a copy inherits properties")
  local number = direct.todirect(heir)
  lib.free(heir)
  is(direct.get_properties_table()[number], nil, "freeing a node drops its properties")

  tap.fails(function()
    set(first, "span", 1)
  end, "You cannot set field span in a node of type glyph", form .. ": an unknown field")
end

check_form("node", node)
check_form("node.direct", direct)

local x, y, z = direct.new("kern"), direct.new("kern"), direct.new("kern")
tap.ok(direct.setlink(x, nil, y, z) == x and direct.getprev(y) == x, "setlink passes over nil")
direct.setlink(y, nil)
tap.is(direct.getnext(y), nil, "but a last nil ends the list")
direct.setkern(x, 2.5, 3)
tap.is({ direct.getsubtype(x), direct.getkern(x) }, { 3, 3.0, 0 }, "setkern rounds and getkern gives a float")

tap.is(direct.first_glyph(z), 0, "first_glyph gives 0 when there is none")
direct.set_attribute(z, 1, 2)
tap.is({ direct.has_attribute(z, 1, 2), direct.has_attribute(z, 1, -1) }, { 2 }, "-1 is a value like any other")
direct.setfield(z, 1, nil)
tap.is(direct.get_attribute(z, 1), 0, "storing nil in an attribute stores 0")

local holder = direct.new("whatsit", "user_defined")
direct.setfield(holder, "type", ("n"):byte())
direct.setdata(holder, direct.tonode(z))
tap.is(direct.getdata(holder), z, "setdata takes a list as a userdata")
direct.free(x)
tap.is(direct.getfield(x, "kern"), 3, "a node can be read just after it is freed")

local dir = node.new("dir")
dir.dir = "-TRT"
tap.is({ dir.subtype, dir.direction, dir.dir }, { 1, 1, "-TRT" }, "a dir node's sign is its subtype")
tap.is(node.fields("penalty"), { [-1] = "prev", [0] = "next", "id", "subtype", "attr", "penalty" }, "fields")
tap.is({ node.subtypes("glue")[100], node.whatsits()[16] }, { "leaders", "pdf_literal" }, "names")
tap.like(tostring(dir), "^<node    nil < +%d+ >    nil : dir 1>$", "tostring")
tap.done()
