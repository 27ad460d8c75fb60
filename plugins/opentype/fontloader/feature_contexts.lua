-- The contextual rules of feature files. Each becomes a subtable of a chaining lookup, and an action that is
-- written in line becomes a lookup of its own. The functions take the parser of features.lua.
local native = ...
local model = native.import("model")
local contexts = {}

local ENDS = { [";"] = true, [","] = true, by = true, from = true }

--- Whether the rest of the statement marks a glyph.
---@param parser table
---@return boolean
function contexts.is_ahead(parser)
  local place = parser.place
  while parser.tokens[place] and parser.tokens[place] ~= ";" and parser.tokens[place] ~= "'" do
    place = place + 1
  end
  return parser.tokens[place] == "'"
end

-- The glyph sets before, at and after the marks, and by place among the marked ones their lookups and values.
local function read_sequence(parser)
  local rule = { before = {}, current = {}, after = {}, lookups = {}, values = {} }
  repeat
    local set = parser:glyph_set()
    if not parser:accept("'") then
      table.insert(rule.current[1] and rule.after or rule.before, set)
    elseif rule.after[1] then
      parser:fail("The marked glyphs must follow each other")
    else
      table.insert(rule.current, set)
      rule.lookups[#rule.current] = parser:accept("lookup") and parser:lookup_named(parser:take()) or nil
    end
    if rule.current[1] and parser:at_value() then
      rule.values[#rule.current] = parser:value()
    end
  until ENDS[parser.tokens[parser.place]]
  return rule
end

local function joined(sets)
  local texts = {}
  for i, set in ipairs(sets) do
    texts[i] = table.concat(set, " ")
  end
  return texts[1] and texts
end

local function has_class(rule)
  for _, sets in ipairs({ rule.before, rule.current, rule.after }) do
    for _, set in ipairs(sets) do
      if #set > 1 then
        return true
      end
    end
  end
  return false
end

local function coverage_of(rule)
  return { before = joined(rule.before), current = joined(rule.current), after = joined(rule.after) }
end

local function describe(rule)
  local coverage, names = coverage_of(rule), {}
  for place, lookup in pairs(rule.lookups) do
    names[place] = lookup.made.name
  end
  local described = { lookups = next(names) and names }
  if has_class(rule) then
    described.coverage = coverage
    return { format = "coverage", rules = { described } }
  end
  described.glyphs = {}
  for key, part in pairs({ back = "before", names = "current", fore = "after" }) do
    described.glyphs[key] = coverage[part] and table.concat(coverage[part], " ")
  end
  return { format = "glyphs", rules = { described } }
end

local function add_chain(parser, which, rule)
  parser:add_rule(which .. "_contextchain", function(subtable, font)
    local entry = describe(rule)
    entry.type = which == "gsub" and "chainsub" or "chainpos"
    model.field(font, "lookups")[subtable.name] = entry
  end)
end

-- The lookup of the rules that `add` makes, which belongs to no feature.
local function nested(parser, add)
  local open, label, feature = parser.open, parser.label, parser.feature
  parser.open, parser.label, parser.feature = nil, nil, nil
  add()
  local made = parser.open
  parser.open, parser.label, parser.feature = open, label, feature
  return made
end

---@param parser table
function contexts.substitution(parser)
  local rule = read_sequence(parser)
  add_chain(parser, "gsub", rule)
  if parser.tokens[parser.place] ~= ";" then
    rule.lookups[1] = nested(parser, function() parser:replacement(rule.current) end)
  end
end

---@param parser table
function contexts.position(parser)
  local rule = read_sequence(parser)
  add_chain(parser, "gpos", rule)
  for place, set in ipairs(rule.current) do
    rule.lookups[place] = rule.values[place] and nested(parser, function()
      for _, name in ipairs(set) do
        parser:add_action("gpos_single", name, "position", rule.values[place])
      end
    end) or rule.lookups[place]
  end
end

--- `ignore`: contexts in which the lookup's later rules do not apply.
---@param parser table
function contexts.exception(parser)
  local which = parser:take():find("^sub") and "gsub" or "gpos"
  repeat
    local rule = read_sequence(parser)
    if not rule.current[1] then
      rule.current, rule.after, rule.before = { table.remove(rule.before, 1) }, rule.before, {}
    end
    add_chain(parser, which, rule)
  until not parser:accept(",")
end

--- `reversesub`
---@param parser table
function contexts.reversal(parser)
  local rule = read_sequence(parser)
  parser:expect("by")
  local results, replacements = parser:glyph_set(), {}
  if #rule.current ~= 1 or #results ~= 1 and #results ~= #rule.current[1] then
    parser:fail("One marked glyph or class must be replaced by one of its size")
  end
  for i in ipairs(rule.current[1]) do
    replacements[i] = results[i] or results[1]
  end
  local coverage = coverage_of(rule)
  coverage.replacements = table.concat(replacements, " ")
  parser:add_rule("gsub_reversecontextchain", function(subtable, font)
    model.field(font, "lookups")[subtable.name] =
      { type = "reversesub", format = "reversecoverage", rules = { { reversecoverage = coverage } } }
  end)
end

return contexts
