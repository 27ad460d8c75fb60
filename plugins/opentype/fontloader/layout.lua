-- The tables GDEF, GSUB and GPOS. A reader gets `job`, which has the font and its glyphs by index.
local native = ...
local model, contexts, positions = native.import("model"), native.import("contexts"), native.import("positions")
local layout = {}

local KINDS = {
  gsub = { "single", "multiple", "alternate", "ligature", "context", "contextchain", "extension",
    "reversecontextchain" },
  gpos = { "single", "pair", "cursive", "mark2base", "mark2ligature", "mark2mark", "context", "contextchain",
    "extension" },
}
local FLAGS = { r2l = 1, ignorebaseglyphs = 2, ignoreligatures = 4, ignorecombiningmarks = 8 }
local NO_FEATURE = 0xFFFF

local readers = setmetatable({}, { __index = function(_, kind) return contexts[kind] or positions[kind] end })

function readers.gsub_single(job, view, subtable)
  local is_listed = view:word(0) == 2
  for i, index in ipairs(view:coverage(2)) do
    local variant = job.glyphs[is_listed and view:word(4 + 2 * i) or (index + view:word(4)) & 0xFFFF]
    model.add_action(job.glyphs[index], subtable, "substitution", { variant = variant.name })
  end
end

for kind, action in pairs({ gsub_multiple = "multiple", gsub_alternate = "alternate" }) do
  readers[kind] = function(job, view, subtable)
    for i, index in ipairs(view:coverage(2)) do
      local components = model.names(job.glyphs, (view:link(4 + 2 * i):words(0)))
      model.add_action(job.glyphs[index], subtable, action, { components = components })
    end
  end
end

function readers.gsub_ligature(job, view, subtable)
  for i, first in ipairs(view:coverage(2)) do
    local set = view:link(4 + 2 * i)
    for _, offset in set:records(0, 2) do
      local ligature = set:link(offset)
      local glyph, components = job.glyphs[ligature:word(0)], ligature:words(2, 1)
      table.insert(components, 1, first)
      model.add_action(glyph, subtable, "ligature",
        { char = glyph.name, components = model.names(job.glyphs, components) })
    end
  end
end

-- The lookup's kind and its subtables, with any extensions resolved.
local function open_lookup(view, kinds)
  local kind, subtables = kinds[view:word(0)], {}
  local is_extension = kind == "extension"
  for i, offset in view:records(4, 2) do
    subtables[i] = view:link(offset)
    if is_extension then
      kind, subtables[i] = kinds[subtables[i]:word(2)], subtables[i]:at(subtables[i]:long(4))
    end
  end
  return kind ~= "extension" and kind or "single", subtables
end

local function attach_language(view, lookups, script, language, system)
  local features, indexes = view:link(6), system:words(4)
  if system:word(2) ~= NO_FEATURE then
    table.insert(indexes, 1, system:word(2))
  end
  for _, index in ipairs(indexes) do
    for _, number in ipairs((features:link(6 + 6 * index):words(2))) do
      model.attach(lookups[number + 1], features:tag(2 + 6 * index), script, language)
    end
  end
end

local function attach_features(view, lookups)
  local scripts = view:link(4)
  for _, record in scripts:records(0, 6) do
    local tag, script = scripts:tag(record), scripts:link(record + 4)
    for _, entry in script:records(2, 6) do
      attach_language(view, lookups, tag, script:tag(entry), script:link(entry + 4))
    end
    if script:link(0) then
      attach_language(view, lookups, tag, "dflt", script:link(0))
    end
  end
end

local function subtable_letter(kind, view)
  if kind:find("context") then
    return "c"
  elseif kind:find("mark") or kind == "gpos_cursive" then
    return "a"
  end
  return kind == "gpos_pair" and view:word(0) == 2 and "k" or kind:find("gpos") and "g" or "s"
end

--- Reads GSUB or GPOS.
---@param job table
---@param view View
---@param which "gsub"|"gpos"
function layout.read_lookups(job, view, which)
  local list, contents = view:link(8), {}
  for i, offset in list:records(0, 2) do
    local kind, subtables = open_lookup(list:link(offset), KINDS[which])
    local lookup, bits = model.add_lookup(job.font, which .. "_" .. kind), list:link(offset):word(2)
    for name, bit in pairs(FLAGS) do
      lookup.flags[name] = bits & bit ~= 0 or nil
    end
    lookup.flags.mark_class = bits >> 8 > 0 and "MarkClass-" .. (bits >> 8) or nil
    contents[i] = subtables
  end
  job.lookups = job.font[which] or {}
  attach_features(view, job.lookups)
  for i, lookup in ipairs(job.lookups) do
    model.name_lookup(lookup, i - 1)
  end
  for i, lookup in ipairs(job.lookups) do
    for _, source in ipairs(contents[i]) do
      local letter = #contents[i] > 1 and subtable_letter(lookup.type, source) or nil
      readers[lookup.type](job, source, model.add_subtable(lookup, letter))
    end
  end
end

--- Reads the parameters of GPOS's `size` feature.
---@param job table
---@param view View
function layout.read_sizes(job, view)
  local features, font = view:link(6), job.font
  for _, record in features:records(0, 6) do
    local parameters = features:tag(record) == "size" and features:link(record + 4):link(0)
    if parameters then
      local name
      font.design_size, font.fontstyle_id, name, font.design_range_bottom, font.design_range_top =
        parameters:unpack(">I2I2I2I2I2", 0)
      font.fontstyle_name = job.names_by_id[name]
      return
    end
  end
end

--- Reads GDEF.
---@param job table
---@param view View
function layout.read_definitions(job, view)
  local class_names = { "base", "ligature", "mark", "component" }
  for class, indexes in pairs(view:classes(4)) do
    for _, index in ipairs(indexes) do
      job.glyphs[index].class = class_names[class]
    end
  end
  for class, indexes in pairs(view:classes(10)) do
    model.field(job.font, "mark_classes")["MarkClass-" .. class] = model.names(job.glyphs, indexes)
  end
end

--- Reads one axis of BASE, but for the extents of languages.
---@param axis View?
---@return table?
function layout.read_baselines(axis)
  if not axis then
    return nil
  end
  local result, tags, scripts = { tags = {}, scripts = {} }, axis:link(0), axis:link(2)
  for i, record in (tags or axis):records(0, 4) do
    result.tags[i] = tags:tag(record)
  end
  for _, record in scripts:records(0, 6) do
    local values, entry = scripts:link(record + 4):link(0), { baseline = {}, lang = {} }
    if values then
      entry.default_baseline = values:word(0) + 1
      for i, offset in values:records(2, 2) do
        entry.baseline[i] = values:link(offset):short(2)
      end
    end
    result.scripts[scripts:tag(record)] = entry
  end
  return result
end

return layout
