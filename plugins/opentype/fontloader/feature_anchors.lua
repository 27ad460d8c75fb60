-- The anchors of feature files: mark classes, and the rules that attach marks and join cursive glyphs. The
-- functions take the parser of features.lua.
local native = ...
local model = native.import("model")
local anchors = {}

local function read_point(parser)
  return { x = parser:number(), y = parser:number(), point = parser:accept("contourpoint") and parser:number() or nil }
end

-- False for <anchor NULL>.
local function read_anchor(parser)
  parser:expect("<")
  parser:expect("anchor")
  local anchor = false
  if parser:at_value() then
    anchor = read_point(parser)
  elseif not parser:accept("NULL") then
    local name = parser:take()
    anchor = parser.anchors[name] or parser:fail("The anchor '%s' is not defined", name)
  end
  parser:expect(">")
  return anchor
end

--- `anchorDef`
---@param parser table
function anchors.define(parser)
  local anchor = read_point(parser)
  parser.anchors[parser:take()] = anchor
end

--- `markClass`, which also adds to the glyph class of that name.
---@param parser table
function anchors.add_marks(parser)
  local set, anchor, class = parser:glyph_set(), read_anchor(parser), parser:take()
  for _, name in ipairs(set) do
    model.field(parser.marks, class)[name] = anchor
    table.insert(model.field(parser.classes, class), name)
  end
end

-- The name of the subtable's anchor class for `key`, and whether it is new.
local function class_for(parser, font, subtable, key, kind)
  local known = model.field(parser.anchor_classes, subtable)
  local is_new = not known[key]
  known[key] = known[key] or model.add_anchor_class(font, subtable, kind)
  return known[key], is_new
end

local function place_anchor(parser, set, role, class, anchor, component)
  for _, name in ipairs(anchor and set or {}) do
    model.add_anchor(parser.glyphs[name], role, class, anchor, component)
  end
end

local function read_attachments(parser, kind, role, set, component)
  repeat
    local anchor = read_anchor(parser)
    if anchor or parser.tokens[parser.place] == "mark" then
      parser:expect("mark")
      local key = parser:take()
      local marks = parser.marks[key] or parser:fail("The mark class '%s' is not defined", key)
      parser:add_rule(kind, function(subtable, font)
        local class, is_new = class_for(parser, font, subtable, key, role == "basemark" and "mkmk" or "mark")
        for name, own in pairs(is_new and marks or {}) do
          place_anchor(parser, { name }, "mark", class, own)
        end
        place_anchor(parser, set, role, class, anchor, component)
      end)
    end
  until parser.tokens[parser.place] ~= "<"
end

--- What follows `position` and each of these keywords.
---@type table<string, fun(parser: table)>
anchors.rules = {}

function anchors.rules.cursive(parser)
  local set, entry, exit = parser:glyph_set(), read_anchor(parser), read_anchor(parser)
  parser:add_rule("gpos_cursive", function(subtable, font)
    local class = class_for(parser, font, subtable, "cursive", "curs")
    place_anchor(parser, set, "centry", class, entry)
    place_anchor(parser, set, "cexit", class, exit)
  end)
end

function anchors.rules.base(parser)
  read_attachments(parser, "gpos_mark2base", "basechar", parser:glyph_set())
end

function anchors.rules.mark(parser)
  read_attachments(parser, "gpos_mark2mark", "basemark", parser:glyph_set())
end

function anchors.rules.ligature(parser)
  local set, component = parser:glyph_set(), 0
  repeat
    component = component + 1
    read_attachments(parser, "gpos_mark2ligature", "baselig", set, component)
  until not parser:accept("ligComponent")
end

return anchors
