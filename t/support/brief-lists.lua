-- Writes node lists to the log in a dense form that shows subtypes and attribute 1, which \showbox hides.
local describe

local function points(...)
  local values = {}
  for index, value in ipairs({ ... }) do
    values[index] = ("%g"):format(value / 65536)
  end
  return table.concat(values, ",")
end

local function describe_box(box)
  local opening = box.subtype == 1 and "\n" or ""
  local size = points(box.width, box.height, box.depth, box.shift)
  return ("%s%s%d(%s)[%s]"):format(opening, node.type(box.id):sub(1, 1), box.subtype, size, describe(box.list))
end

local describers = {
  hlist = describe_box,
  vlist = describe_box,
  glyph = function(glyph)
    local name = glyph.char > 32 and glyph.char < 127 and string.char(glyph.char) or "#" .. glyph.char
    return glyph.expansion_factor == 0 and name or ("%s*%d"):format(name, glyph.expansion_factor // 1000)
  end,
  disc = function(disc)
    local parts = ("{%s}{%s}{%s}"):format(describe(disc.pre), describe(disc.post), describe(disc.replace))
    return ("d%d:%d%s"):format(disc.subtype, disc.penalty, parts)
  end,
  glue = function(glue) return ("g%d:%s"):format(glue.subtype, points(glue.width)) end,
  kern = function(kern) return ("k%d:%s"):format(kern.subtype, points(kern.kern)) end,
  margin_kern = function(kern) return ("m%d:%s"):format(kern.subtype, points(kern.width)) end,
  penalty = function(penalty) return ("p%d:%d"):format(penalty.subtype, penalty.penalty) end,
  rule = function(rule) return ("r%d:%s"):format(rule.subtype, points(rule.height)) end,
  math = function(edge) return ("$%s"):format(points(edge.surround, edge.width)) end,
  dir = function(dir) return dir.dir end,
}

function describe(list)
  local items = {}
  for item in node.traverse(list) do
    local kind, attribute = node.type(item.id), node.has_attribute(item, 1)
    items[#items + 1] = (describers[kind] and describers[kind](item) or kind) .. (attribute and "@" .. attribute or "")
  end
  return table.concat(items, " ")
end

---Logs the contents of a box register.
---@param register integer
return function(register)
  texio.write_nl("log", describe(tex.box[register].list))
  texio.write_nl("log", "")
end
