-- Adding lookups and their contents to a font table, whatever file they come from.
local model = {}

local PREFIXES = {
  gsub_single = "ss", gsub_multiple = "ms", gsub_alternate = "as", gsub_ligature = "ls", gsub_context = "cs",
  gsub_contextchain = "ks", gsub_reversecontextchain = "rk", gpos_single = "sp", gpos_pair = "pp",
  gpos_cursive = "ca", gpos_mark2base = "mb", gpos_mark2ligature = "ml", gpos_mark2mark = "mm",
  gpos_context = "cp", gpos_contextchain = "kp",
}

--- The table under `key`, made if there is none.
---@param owner table
---@return table
function model.field(owner, key)
  owner[key] = owner[key] or {}
  return owner[key]
end

local function find(list, key, value)
  for _, item in ipairs(list or {}) do
    if (key and item[key] or item) == value then
      return item
    end
  end
end

local function find_or_add(list, key, value, contents)
  if not find(list, key, value) then
    list[#list + 1] = { [key] = value, [contents] = {} }
  end
  return find(list, key, value)[contents]
end

--- Whether the lookup is part of a feature for that script and language.
---@param lookup table
---@param feature string?
---@param script string
---@param language string
---@return boolean
function model.is_attached(lookup, feature, script, language)
  local scripts = (find(lookup.features, "tag", feature) or {}).scripts
  return find((find(scripts, "script", script) or {}).langs, nil, language) ~= nil
end

--- Makes it so.
---@param lookup table
---@param feature string
---@param script string
---@param language string
function model.attach(lookup, feature, script, language)
  if not model.is_attached(lookup, feature, script, language) then
    local scripts = find_or_add(model.field(lookup, "features"), "tag", feature, "scripts")
    table.insert(find_or_add(scripts, "script", script, "langs"), language)
  end
end

--- Appends a lookup with no name and no subtables to the font's `gsub` or `gpos`.
---@param font table
---@param kind string such as "gsub_single"
---@return table
function model.add_lookup(font, kind)
  local lookup = { type = kind, flags = {}, subtables = {} }
  table.insert(model.field(font, kind:sub(1, 4)), lookup)
  return lookup
end

--- Names a lookup for its kind, its number, and its script if it has only one.
---@param lookup table
---@param number integer counted from 0
function model.name_lookup(lookup, number)
  local only
  for _, feature in ipairs(lookup.features or {}) do
    for _, entry in ipairs(feature.scripts) do
      only = (only == nil or only == entry.script) and entry.script
    end
  end
  lookup.name = ("%s_%sl_%d"):format(PREFIXES[lookup.type], only and only .. "_" or "", number)
end

--- Appends a subtable. Unless it is the lookup's only one, its name has its number and a letter for its kind.
---@param lookup table
---@param letter string?
---@return table
function model.add_subtable(lookup, letter)
  local suffix = letter and ("_%s_%d"):format(letter, #lookup.subtables) or "_s"
  table.insert(lookup.subtables, { name = lookup.name .. suffix })
  return lookup.subtables[#lookup.subtables]
end

--- Notes on a glyph what a subtable does with it.
---@param glyph table
---@param subtable table
---@param kind string
---@param specification table
function model.add_action(glyph, subtable, kind, specification)
  local actions = model.field(model.field(glyph, "lookups"), subtable.name)
  table.insert(actions, 1, { type = kind, specification = specification })
end

---@param glyph table
---@param subtable table
---@param right string a glyph name
---@param amount integer
---@param key string? "vkerns" for a vertical kern
function model.add_kern(glyph, subtable, right, amount, key)
  table.insert(model.field(glyph, key or "kerns"), { char = right, off = amount, lookup = subtable.name })
end

--- `firsts` and `seconds` hold glyph names with spaces between; place 1 is for class 0.
---@param font table
---@param subtable table
---@param classes { firsts: string[], seconds: string[], offsets: integer[] }
function model.add_class_kerns(font, subtable, classes)
  subtable.kernclass = { classes }
  table.insert(model.field(font, "kerns"),
    { firsts = classes.firsts, seconds = classes.seconds, offsets = classes.offsets, lookup = subtable.name })
end

--- Gives the subtable another anchor class, and returns its name.
---@param font table
---@param subtable table
---@param kind "mark"|"mkmk"|"curs"
---@return string
function model.add_anchor_class(font, subtable, kind)
  local classes = model.field(font, "anchor_classes")
  classes[#classes + 1] = { name = "Anchor-" .. #classes, lookup = subtable.name, type = kind }
  subtable.anchor_classes = 1
  return classes[#classes].name
end

---@param glyph table
---@param role string such as "mark" or "basechar"
---@param class string
---@param place { x: integer, y: integer, point: integer? }
---@param component integer? of a ligature
function model.add_anchor(glyph, role, class, place, component)
  local anchor = { x = place.x, y = place.y, lig_index = component and component - 1 or 0, ttf_pt_index = place.point }
  local anchors = model.field(model.field(glyph, "anchors"), role)
  if component then
    model.field(anchors, class)[component] = anchor
  else
    anchors[class] = anchor
  end
end

--- The font's glyphs by name, with those of its subfonts.
---@param font table
---@return table<string, table>
function model.glyphs_by_name(font)
  local named = {}
  for _, part in ipairs(font.subfonts or { font }) do
    for _, glyph in pairs(part.glyphs) do
      named[glyph.name] = glyph
    end
  end
  return named
end

--- The names of glyphs, with spaces between.
---@param glyphs table<integer, table>
---@param indexes integer[]
---@return string
function model.names(glyphs, indexes)
  local names = {}
  for _, index in ipairs(indexes) do
    names[#names + 1] = glyphs[index] and glyphs[index].name
  end
  return table.concat(names, " ")
end

return model
