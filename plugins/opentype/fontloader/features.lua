-- Feature files: language systems, classes, features and lookups, and the rules that have no context and no
-- anchors. A file is parsed whole before the font is changed.
local native = ...
local model = native.import("model")
local anchors, contexts = native.import("feature_anchors"), native.import("feature_contexts")

local FLAGS = {
  RightToLeft = "r2l", IgnoreBaseGlyphs = "ignorebaseglyphs", IgnoreLigatures = "ignoreligatures",
  IgnoreMarks = "ignorecombiningmarks",
}

local Parser = {}
Parser.__index = Parser

local function split(text)
  local tokens, lines, number = {}, {}, 0
  for line in text:gmatch("([^\n]*)\n?") do
    number = number + 1
    for token in line:gsub("#.*", ""):gsub("[][{};=<>',]", " %0 "):gmatch("%S+") do
      tokens[#tokens + 1], lines[#lines + 1] = token, number
    end
  end
  return tokens, lines
end

function Parser:fail(pattern, ...)
  error(("%s on line %d"):format(pattern:format(...), self.lines[self.place - 1] or 1), 0)
end

function Parser:take()
  self.place = self.place + 1
  return self.tokens[self.place - 1] or self:fail("The file ends too soon")
end

function Parser:accept(wanted)
  return self.tokens[self.place] == wanted and self:take()
end

function Parser:expect(wanted)
  local token = self:take()
  return token == wanted or self:fail("Expected '%s' but found '%s'", wanted, token)
end

function Parser:tag()
  return ("%-4s"):format(self:take())
end

function Parser:number()
  local token = self:take()
  return math.tointeger(tonumber(token)) or self:fail("Expected a number but found '%s'", token)
end

-- Two names that differ in one letter or in a run of digits.
function Parser:add_range(list, first, last)
  for at = 1, #first do
    local head = first:sub(1, at - 1)
    local from, tail = first:match("^(%d+)(.*)", at)
    if first:byte(at) ~= last:byte(at) and from and last:match("^%d+", at) then
      for number = tonumber(from), tonumber(last:match("^%d+", at)) do
        self:add_glyph(list, head .. ("%0" .. #from .. "d"):format(number) .. tail)
      end
      return
    elseif first:byte(at) ~= last:byte(at) then
      for letter = first:byte(at), last:byte(at) or 0 do
        self:add_glyph(list, head .. string.char(letter) .. first:sub(at + 1))
      end
      return
    end
  end
end

function Parser:add_glyph(list, name)
  list[#list + 1] = self.glyphs[name] and name or self:fail("The font has no glyph '%s'", name)
end

function Parser:add_item(list, token)
  local name = token:gsub("^\\", "")
  local first, last = name:match("^(.+)%-(.+)$")
  if token:find("^@") then
    local class = self.classes[token] or self:fail("The class '%s' is not defined", token)
    table.move(class, 1, #class, #list + 1, list)
  elseif self:accept("-") then
    self:add_range(list, name, self:take())
  elseif first and not self.glyphs[name] then
    self:add_range(list, first, last)
  else
    self:add_glyph(list, name)
  end
end

-- A glyph or a class, as a list of names.
function Parser:glyph_set()
  local token = self:take()
  local list = {}
  if token ~= "[" then
    self:add_item(list, token)
  end
  while token == "[" and not self:accept("]") do
    self:add_item(list, self:take())
  end
  return list[1] and list or self:fail("The class is empty")
end

function Parser:at_value()
  local token = self.tokens[self.place]
  return token == "<" or token and token:find("^%-?%d+$")
end

function Parser:sequence()
  local sets, stops = {}, { [";"] = true, by = true, from = true }
  repeat
    sets[#sets + 1] = self:glyph_set()
  until stops[self.tokens[self.place]] or self:at_value()
  return sets
end

function Parser:value()
  local numbers = { 0, 0, 0, 0 }
  if self:accept("<") then
    numbers = { self:number(), self:number(), self:number(), self:number() }
    self:expect(">")
  else
    numbers[3] = self:number()
  end
  local value = {}
  for i, key in ipairs({ "x", "y", "h", "v" }) do
    value[key] = numbers[i] ~= 0 and numbers[i] or nil
  end
  return value
end

function Parser:attach(lookup)
  for _, system in ipairs(self.feature and self.active or {}) do
    model.attach(lookup, self.feature, system[1], system[2])
  end
end

-- Rules of one kind that follow each other share a lookup. `apply` gets the subtable and the font.
function Parser:add_rule(kind, apply)
  if self.open and self.open.type ~= kind and self.label then
    self:fail("The rules of lookup '%s' are of several kinds", self.label)
  elseif not self.open or self.open.type ~= kind then
    self.open = { type = kind, flags = self.flags, name = self.label, rules = {} }
    table.insert(self.lookups, self.open)
    self.named[self.label or self.open] = self.open
    self:attach(self.open)
  end
  table.insert(self.open.rules, apply)
end

function Parser:add_action(kind, name, action, specification)
  self:add_rule(kind, function(subtable)
    model.add_action(self.glyphs[name], subtable, action, specification)
  end)
end

function Parser:add_ligatures(sets, result, prefix)
  if not sets[1] then
    return self:add_action("gsub_ligature", result, "ligature", { char = result, components = prefix })
  end
  for _, name in ipairs(sets[1]) do
    self:add_ligatures({ table.unpack(sets, 2) }, result, prefix and prefix .. " " .. name or name)
  end
end

-- What follows the glyphs that a substitution replaces.
function Parser:replacement(sources)
  local keyword = self:take()
  local results = (keyword == "by" or keyword == "from") and self:sequence() or self:fail("Expected 'by' or 'from'")
  if keyword == "from" then
    self:add_action("gsub_alternate", sources[1][1], "alternate", { components = table.concat(results[1], " ") })
  elseif #sources > 1 then
    self:add_ligatures(sources, results[1][1])
  elseif #results > 1 then
    for i, set in ipairs(results) do
      results[i] = set[1]
    end
    self:add_action("gsub_multiple", sources[1][1], "multiple", { components = table.concat(results, " ") })
  elseif #results[1] ~= 1 and #results[1] ~= #sources[1] then
    self:fail("The two classes differ in size")
  else
    for i, name in ipairs(sources[1]) do
      self:add_action("gsub_single", name, "substitution", { variant = results[1][i] or results[1][1] })
    end
  end
end

function Parser:substitution()
  if contexts.is_ahead(self) then
    return contexts.substitution(self)
  end
  self:replacement(self:sequence())
end

function Parser:add_pair(left, right, first, second)
  if second or first.x or first.y or first.v then
    return self:add_action("gpos_pair", left, "pair", { paired = right, offsets = { first, second } })
  end
  self:add_rule("gpos_pair", function(subtable)
    model.add_kern(self.glyphs[left], subtable, right, first.h or 0)
  end)
end

-- Pairs of classes are spelled out as pairs of glyphs.
function Parser:position()
  if anchors.rules[self.tokens[self.place]] then
    return anchors.rules[self:take()](self)
  elseif contexts.is_ahead(self) then
    return contexts.position(self)
  end
  local sets = self:sequence()
  local first, second = self:value(), nil
  if #sets == 1 and self.tokens[self.place] ~= ";" then
    sets[2], second = self:glyph_set(), self:value()
  end
  for _, name in ipairs(#sets <= 2 and sets[1] or self:fail("A rule for more than two glyphs must mark some")) do
    if not sets[2] then
      self:add_action("gpos_single", name, "position", first)
    end
    for _, right in ipairs(sets[2] or {}) do
      self:add_pair(name, right, first, second)
    end
  end
end

function Parser:lookup_named(name)
  return self.named[name] or self:fail("The lookup '%s' is not defined", name)
end

function Parser:block(name)
  self:accept("useExtension")
  self:expect("{")
  self.depth, self.open = self.depth < 2 and self.depth + 1 or self:fail("Blocks are nested too deeply"), nil
  while not self:accept("}") do
    self:statement()
  end
  self:expect(name)
  self.depth, self.open = self.depth - 1, nil
end

local statements = {
  sub = Parser.substitution, substitute = Parser.substitution, pos = Parser.position, position = Parser.position,
  rsub = contexts.reversal, reversesub = contexts.reversal, ignore = contexts.exception,
  anchorDef = anchors.define, markClass = anchors.add_marks, subtable = function() end,
}

function statements:enum()
  self:take()
  self:position()
end
statements.enumerate = statements.enum

function statements:languagesystem()
  table.insert(self.systems, { self:tag(), self:tag() })
end

function statements:feature()
  local name = self:take()
  self.feature, self.flags, self.script = ("%-4s"):format(name), {}, "DFLT"
  self.active = self.systems[1] and self.systems or { { "DFLT", "dflt" } }
  self:block(name)
  self.feature = nil
end

function statements:lookup()
  local name, flags = self:take(), self.flags
  if self.tokens[self.place] == ";" then
    self.open = nil
    return self:attach(self:lookup_named(name))
  end
  self.label = name
  self:block(name)
  self.label, self.flags = nil, flags
end

function statements:script()
  self.script = self:tag()
  self.active, self.open = { { self.script, "dflt" } }, nil
end

-- Unless told otherwise, a language starts with the lookups of its script's default.
function statements:language()
  local language, excludes = self:tag(), self:accept("exclude_dflt")
  self:accept("include_dflt")
  self.active, self.open = { { self.script, language } }, nil
  for _, lookup in ipairs(excludes and {} or self.lookups) do
    if model.is_attached(lookup, self.feature, self.script, "dflt") then
      self:attach(lookup)
    end
  end
end

function statements:lookupflag()
  self.flags, self.open = {}, nil
  while self.tokens[self.place] ~= ";" do
    local token = self:take()
    if token ~= "0" and token ~= "," then
      self.flags[FLAGS[token] or self:fail("The flag '%s' is not supported", token)] = true
    end
  end
end

function Parser:statement()
  local token = self:take()
  if token:find("^@") then
    self:expect("=")
    self.classes[token] = self:glyph_set()
  elseif token ~= ";" then
    (statements[token] or self:fail("'%s' is not supported", token))(self)
  else
    return
  end
  self:expect(";")
end

local function add_to_font(font, parsed)
  local lookup = model.add_lookup(font, parsed.type)
  lookup.flags, lookup.features = parsed.flags, parsed.features
  model.name_lookup(lookup, #font[parsed.type:sub(1, 4)] - 1)
  lookup.name = parsed.name or lookup.name
  parsed.made = lookup
end

local function fill(font, parsed)
  local has_one_each = parsed.type:find("context") and #parsed.rules > 1
  local shared = not has_one_each and model.add_subtable(parsed.made)
  for _, apply in ipairs(parsed.rules) do
    apply(shared or model.add_subtable(parsed.made, "c"), font)
  end
end

--- Returns a list of complaints, which may be empty.
---@param font table
---@param text string
---@return string[]
return function(font, text)
  local parser = setmetatable({
    glyphs = model.glyphs_by_name(font), place = 1, depth = 0, classes = {}, systems = {}, lookups = {}, named = {},
    flags = {}, anchors = {}, marks = {}, anchor_classes = {},
  }, Parser)
  parser.tokens, parser.lines = split(text)
  local is_sound, complaint = pcall(function()
    while parser.tokens[parser.place] do
      parser:statement()
    end
  end)
  -- A rule may name a lookup that comes after its own.
  for _, step in ipairs(is_sound and { add_to_font, fill } or {}) do
    for _, parsed in ipairs(parser.lookups) do
      step(font, parsed)
    end
  end
  return { not is_sound and complaint or nil }
end
