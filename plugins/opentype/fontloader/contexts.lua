-- Readers of the contextual subtables of GSUB and GPOS, by kind. They fill the font's `lookups`.
local native = ...
local model = native.import("model")
local contexts = {}

local function read_actions(job, view, offset, count)
  local lookups = {}
  for i = 0, count - 1 do
    lookups[view:word(offset + 4 * i) + 1] = job.lookups[view:word(offset + 4 * i + 2) + 1].name
  end
  return next(lookups) and lookups
end

-- A rule's three sequences, of which `current` lacks its first item, and its actions.
local function read_rule(job, view, is_chained)
  if not is_chained then
    local current = {}
    for i = 1, view:word(0) - 1 do
      current[i] = view:word(2 + 2 * i)
    end
    return {}, current, {}, read_actions(job, view, 4 + 2 * #current, view:word(2))
  end
  local before, first_end = view:words(0)
  local current, second_end = view:words(first_end, 1)
  local after, third_end = view:words(second_end)
  return before, current, after, read_actions(job, view, third_end + 2, view:word(third_end))
end

local function unless_empty(list)
  return list[1] and list or nil
end

local function reversed(list)
  local result = {}
  for i = #list, 1, -1 do
    result[#result + 1] = list[i]
  end
  return result
end

-- Calls `describe` for each rule, with the set's place, and collects what it returns.
local function read_rule_sets(job, view, offset, is_chained, describe)
  local rules = {}
  for place, link in view:records(offset, 2) do
    local set = view:link(link)
    for _, record in set and set:records(0, 2) or next, {} do
      local before, current, after, lookups = read_rule(job, set:link(record), is_chained)
      rules[#rules + 1] = describe(place, before, current, after)
      rules[#rules].lookups = lookups
    end
  end
  return rules
end

local function read_glyph_rules(job, view, is_chained)
  local firsts = view:coverage(2)
  local function names(list)
    return list[1] and model.names(job.glyphs, list)
  end
  local rules = read_rule_sets(job, view, 4, is_chained, function(place, before, current, after)
    table.insert(current, 1, firsts[place])
    return { glyphs = { names = names(current), back = names(reversed(before)), fore = names(after) } }
  end)
  return { format = "glyphs", rules = rules }
end

local function class_names(job, view, offset)
  local names = {}
  for class, indexes in pairs(view:classes(offset)) do
    names[class] = model.names(job.glyphs, indexes)
  end
  return names
end

local function read_class_rules(job, view, is_chained)
  local rules = read_rule_sets(job, view, is_chained and 10 or 6, is_chained, function(place, before, current, after)
    table.insert(current, 1, place - 1)
    return { class = { current = current, before = unless_empty(before), after = unless_empty(after) } }
  end)
  return {
    format = "class", rules = rules, current_class = class_names(job, view, is_chained and 6 or 4),
    before_class = is_chained and class_names(job, view, 4) or nil,
    after_class = is_chained and class_names(job, view, 8) or nil,
  }
end

-- `count` links to coverage tables, as names; and the offset after them.
local function read_coverages(job, view, offset, count)
  local list = {}
  for i = 1, count do
    list[i] = model.names(job.glyphs, view:coverage(offset + 2 * i - 2))
  end
  return unless_empty(list), offset + 2 * count
end

local function read_counted_coverages(job, view, offset)
  return read_coverages(job, view, offset + 2, view:word(offset))
end

local function read_coverage_rule(job, view, is_chained)
  local coverage = {}
  local lookups, offset
  if is_chained then
    coverage.before, offset = read_counted_coverages(job, view, 2)
    coverage.current, offset = read_counted_coverages(job, view, offset)
    coverage.after, offset = read_counted_coverages(job, view, offset)
    lookups = read_actions(job, view, offset + 2, view:word(offset))
  else
    coverage.current, offset = read_coverages(job, view, 6, view:word(2))
    lookups = read_actions(job, view, offset, view:word(4))
  end
  return { format = "coverage", rules = { { coverage = coverage, lookups = lookups } } }
end

local FORMATS = { read_glyph_rules, read_class_rules, read_coverage_rule }

for kind, name in pairs({
  gsub_context = "contextsub", gsub_contextchain = "chainsub", gpos_context = "contextpos",
  gpos_contextchain = "chainpos",
}) do
  contexts[kind] = function(job, view, subtable)
    local entry = FORMATS[view:word(0)](job, view, kind:find("chain") ~= nil)
    entry.type = name
    model.field(job.font, "lookups")[subtable.name] = entry
  end
end

function contexts.gsub_reversecontextchain(job, view, subtable)
  local rule = { current = { model.names(job.glyphs, view:coverage(2)) } }
  local offset
  rule.before, offset = read_counted_coverages(job, view, 4)
  rule.after, offset = read_counted_coverages(job, view, offset)
  rule.replacements = model.names(job.glyphs, (view:words(offset)))
  model.field(job.font, "lookups")[subtable.name] =
    { type = "reversesub", format = "reversecoverage", rules = { { reversecoverage = rule } } }
end

return contexts
