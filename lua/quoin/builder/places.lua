-- Where in the author's files a message belongs. TeX notices a mistake where it stops reading, which may be the
-- end of an argument, of a paragraph or of the file, or lie in a file that the build made.

local text = require("quoin.builder.text")

---Where reading had got to in one of the open files.
---@class quoin.Place
---@field file string
---@field line integer
---@field offset integer bytes read of the line
---@field text string
---@field package string? the one that was being read from there

---@class quoin.Places
---@field ended string? the file that was closed last
---@field private document quoin.Document
---@field private sources quoin.Sources
local Places = {}
Places.__index = Places

local FARTHEST_NAME = 40 -- lines between a name and the message about it
local FIRST_PLACE_FIELD, PLACE_FIELDS = 4, 4

---@param document quoin.Document
---@param sources quoin.Sources
---@return quoin.Places
function Places.new(document, sources)
  return setmetatable({ document = document, sources = sources }, Places)
end

---@param record quoin.Record
---@return quoin.Place[] places innermost first
function Places.in_record(record)
  local places = {}
  for index = FIRST_PLACE_FIELD, #record - PLACE_FIELDS + 1, PLACE_FIELDS do
    places[#places + 1] = {
      file = record[index]:gsub("^%./", ""),
      line = tonumber(record[index + 1]),
      offset = tonumber(record[index + 2]),
      text = record[index + 3]:gsub("\r$", ""),
      package = places[1] and places[#places].file:match("([^/]+)%.%a+$"),
    }
  end
  return places
end

---The innermost place outside the TeX trees. A line that was copied from a source, as beamer copies a fragile
---frame, stands for its original.
---@param record quoin.Record
---@return quoin.Place?
function Places:of(record)
  local places = Places.in_record(record)
  for _, place in ipairs(places) do
    if self.document:is_auxiliary(place.file) then
      local original = place.text:find("%S") and self.sources:find_line(place.text)
      place.file, place.line = (original or place).file, (original or place).line
      return place
    elseif not place.file:find("^/") then
      if place.offset > #place.text + 1 then -- the journal has only the start of a long line
        place.text = self.sources:lines(place.file)[place.line] or place.text
      end
      return place
    end
  end
  return places[1]
end

local function last_occurrence(line, name, limit)
  local found, start = nil, 1
  local comment = (" " .. line):find("[^\\]%%")
  while true do
    local first, last = line:find(name, start, true)
    if not first or first > math.min(limit, comment or limit) then
      return found, found and found + #name - 1
    end
    local is_inside_word = name:find("%a$") and line:find("^%a", last + 1)
      or name:find("^%a") and first > 1 and line:find("^[%a\\]", first - 1)
    found, start = not is_inside_word and first or found, first + 1
  end
end

---@param find fun(line: string, limit: integer): integer?, integer?
---@return quoin.Span?
function Places:search_back(place, reach, find)
  local lines = self.sources:lines(place.file)
  for number = place.line, math.max(1, place.line - reach), -1 do
    local line = number == place.line and place.text or lines[number] or ""
    local first, last = find(line, number == place.line and place.offset or #line)
    if first then
      return { file = place.file, line = number, text = line, first = first, last = last }
    end
  end
end

local function finder_of(name)
  return function(line, limit)
    return last_occurrence(line, name, limit or #line)
  end
end

local function last_read(place)
  local read = place.text:sub(1, place.offset):match("^(.-)%s*$")
  local first = read:find("\\[%a@]+%*?$") or read:find("\\[%a@]+%*?%b{}$") or read:find("\\.$")
  first = first or not text.first_invalid(read) and #read > 0 and utf8.offset(read, -1) or #read > 0 and #read or nil
  return { file = place.file, line = place.line, text = place.text, first = first, last = first and #read }
end

---The last { that is still open at the end of line `last`.
function Places:open_brace(file, last)
  local lines, open = self.sources:lines(file), {}
  for line = 1, math.min(last, #lines) do
    for offset, brace in text.code(lines[line]):gmatch("()([{}])") do
      if brace == "{" then
        open[#open + 1] = self.sources:span(file, line, offset, offset)
      else
        open[#open] = nil
      end
    end
  end
  return open[#open]
end

---What has been read since the start of line `first`, and a way back from its offsets to the file.
---@return string code
---@return fun(offset: integer): quoin.Span
function Places:code_before(place, first)
  local lines, parts = self.sources:lines(place.file), {}
  for number = first, place.line do
    parts[#parts + 1] = text.code(number == place.line and place.text:sub(1, place.offset) or lines[number] or "")
  end
  return table.concat(parts, "\n"), function(offset)
    local index = 1
    while offset > #parts[index] do
      offset, index = offset - #parts[index] - 1, index + 1
    end
    return self.sources:span(place.file, first + index - 1, offset, offset)
  end
end

---If the paragraph has an odd number of them, the $ that is likeliest to lack its partner.
function Places:open_dollar(place)
  local lines, first = self.sources:lines(place.file), place.line
  while (lines[first - 1] or ""):find("%S") do
    first = first - 1
  end
  local code, span_at = self:code_before(place, first)
  local dollars = {}
  for offset in code:gsub("%$%$", ".."):gmatch("()%$") do
    dollars[#dollars + 1] = offset
  end
  for index = 1, #dollars % 2 == 1 and #dollars or 0, 2 do
    local partner = dollars[index + 1]
    if not partner or code:find("^%s%$%S", partner - 1) then -- which looks like the start of the next formula
      return dollars[index] < #code and span_at(dollars[index]) or nil
    end
  end
end

local takes_name = "\\%a*%f[%A]%*?%[?[^][{}\n]*%]?%b{}"
local unlike_prose = { "equation", "align", "gather", "multline", "tabular" }
local name_takers = { "label", "ref", "cite", "include", "input", "hyper" }

local function blank(part)
  return (part:gsub("[^\n]", " "))
end

---Code without its formulas and tables, and without the names of labels and files.
local function prose_of(code)
  code = code:gsub("%$%$.-%$%$", blank):gsub("%$.-%$", blank):gsub("\\%(.-\\%)", blank):gsub("\\%[.-\\%]", blank)
  for _, environment in ipairs(unlike_prose) do
    code = code:gsub(("\\begin{%s.-\\end{%s"):format(environment, environment), blank)
  end
  return (code:gsub(takes_name, function(call)
    for _, part in ipairs(name_takers) do
      if call:match("%a*", 2):find(part) then
        return blank(call)
      end
    end
  end))
end

---In an argument or an environment that was read whole and ends at `place`, the first of the signs.
function Places:stray_sign(place, signs)
  local read = place.text:sub(1, place.offset)
  local environment = read:match("\\end(%b{})%s*$")
  local start = environment and self:search_back(place, math.huge, finder_of("\\begin" .. environment))
  if not read:find("}%s*$") or environment and not start or environment == "{document}" then
    return nil
  end
  local code, span_at = self:code_before(place, start and start.line or math.max(1, place.line - FARTHEST_NAME))
  local from = start and start.first + 1 or #code + 1 - #(code:reverse():match("^%s*%b}{") or "")
  local offset = prose_of(code:sub(from)):find(signs)
  return offset and span_at(from + offset - 1)
end

local signs_behind = {
  { "^Missing %$ inserted", "[_^]" },
  { "^Misplaced alignment tab", "&" },
  { "^You can't use `macro parameter", "#" },
}

local function signs_for(message)
  for _, entry in ipairs(signs_behind) do
    if message:find(entry[1]) then
      return entry[2]
    end
  end
end

---The entries that may be to blame for an error at `place`: one in BibTeX's output, or all that biblatex prints.
function Places:entries_at(place)
  local keys = {}
  if place.file:find("%.bbl$") then
    local code = self:code_before(place, 1)
    keys[code:match(".*\\bibitem%b[]%s*{(.-)}") or code:match(".*\\bibitem{(.-)}") or ""] = true
  elseif place.text:find("\\printbibliography") then
    for key in text.read(self.document:aux_file(".bbl")):gmatch("\\entry{(.-)}") do
      keys[key] = true
    end
  end
  return keys
end

function Places:in_database(place, message, subject)
  local signs = signs_for(message)
  local keys = (subject or signs) and self:entries_at(place) or {}
  return next(keys) and self.sources:search_entries(keys, function(line)
    if subject then
      return last_occurrence(line, subject, #line)
    end
    return prose_of(text.code(line)):find(signs)
  end) or nil
end

---A heading or an index entry is copied to a file of the build's; the word that was being read leads back.
function Places:original_word(place)
  local before, after = place.text:sub(1, place.offset):match("[^%s{},]*$"), place.text:match("^%w*", place.offset + 1)
  local span = #before > 1 and self.sources:search(self.sources.tex, finder_of(before .. (after or ""))) or nil
  if span then
    span.first = span.first + #before - 1
    span.last = span.first
  end
  return span
end

---Text that is not UTF-8 may have come from a Lua file or a database.
---@param place quoin.Place?
---@return quoin.Span?
function Places:legacy_text(place)
  local function find(line)
    local invalid = text.first_invalid(line)
    return invalid, invalid
  end
  local sources = self.sources
  if not place or place.file:find("%.bbl$") then
    return sources:search(sources.databases, find)
  elseif not find(place.text) then
    return sources:search(sources.scripts, find)
  end
end

function Places:repeated_label(label)
  local wanted, is_repeat = "\\label{" .. label .. "}", false
  return self.sources:search(self.sources.tex, function(line)
    local first, last = last_occurrence(line, wanted, #line)
    if first and (is_repeat or line:find(wanted, 1, true) < first) then
      return first, last
    end
    is_repeat = is_repeat or first ~= nil
  end)
end

local name_patterns = {
  "^Environment (%S+) undefined",
  "^Missing character: There is no (.-) %(U%+",
  "^Command (\\%a+) [au][ln]",
  "^Lonely (\\item)",
  "^(\\verb) ended",
  "^Option clash for package (%S+)",
  "^keyval: (%S+) undefined",
  "^No file (.*)%.tex$",
  "[`']([^`']+)'",
  '"([^"]+)"',
}

---What a message is about, as it may stand in the source.
local function name_in(message)
  if message:find("^There's no line here") then
    return "\\\\"
  end
  for _, pattern in ipairs(name_patterns) do
    if message:find(pattern) then
      return message:match(pattern)
    end
  end
end

---LaTeX adds suffixes to the names of files, and fontspec takes the spaces out of those of fonts.
local function loose_finder_of(name)
  local stem = name:gsub("%-eps%-converted%-to%.pdf$", ""):gsub("(.)%.%a+$", "%1")
  return function(line, limit)
    for start, argument in line:sub(1, limit):gmatch("{()([^{}]+)}") do
      if argument ~= name and argument:gsub(" ", "") == name then
        return start, start + #argument - 1
      end
    end
    local first, last = last_occurrence(line, name, limit)
    if first then
      return first, last
    end
    return last_occurrence(line, stem, limit)
  end
end

---The start of something that was never ended.
---@return quoin.Span?
---@return string? hint
function Places:unended(message, place)
  local environment, line = message:match("^(\\begin{.-}) on input line (%d+) ended by \\end{document}")
  if message:find("^File ended") and self.ended then
    return self:open_brace(self.ended, math.maxinteger)
  elseif message:find("no legal \\end found") then
    local last = #self.sources:lines(self.document.source)
    return last > 0 and self.sources:span(self.document.source, last) or nil
  elseif not place then
    return nil
  elseif environment then
    local span
    for _, path in ipairs(self.sources.tex) do
      local first, last = (self.sources:lines(path)[tonumber(line)] or ""):find(environment, 1, true)
      span = first and self.sources:span(path, tonumber(line), first, last) or span
    end
    return span
  elseif message:find("^Paragraph ended before") then
    local span = self:open_brace(place.file, place.line - 1)
    return span, span and "This { is not closed before the paragraph's end."
  elseif message:find("^Missing %$ inserted") and not place.text:sub(1, place.offset):find("[_^]$") then
    local span = self:open_dollar(place)
    return span, span and "This $ begins a formula that is never closed; for a dollar sign, write \\$."
  end
end

---@param message string
---@param place quoin.Place?
---@param subject string? the undefined control sequence
---@return quoin.Span?
---@return string? hint if finding the place has shown what is wrong
function Places:locate(message, place, subject)
  local span, hint = self:unended(message, place)
  local label = message:match("^Label `(.*)' multiply defined")
  span = span or label and self:repeated_label(label)
  if span or not place then
    return span, hint
  end
  local name, signs, is_made = name_in(message), signs_for(message), self.document:is_auxiliary(place.file)
  return self:in_database(place, message, subject)
    or subject and not is_made and self:search_back(place, math.huge, finder_of(subject))
    or subject and self.sources:search(self.sources.tex, finder_of(subject))
    or signs and is_made and self:original_word(place)
    or signs and self:stray_sign(place, signs)
    or name and self:search_back(place, FARTHEST_NAME, loose_finder_of(name))
    or place.package and self:search_back(place, FARTHEST_NAME, finder_of(place.package))
    or last_read(place)
end

---@param finding quoin.Finding
---@return quoin.Span?
function Places:of_finding(finding)
  if finding.command then
    return self.sources:find_command(finding.command, finding.argument)
  elseif not (finding.file and finding.line) then
    return nil
  end
  local span = self.sources:span(finding.file, finding.line)
  local entry = self.document:is_auxiliary(finding.file) and (span.text or ""):match("^\\indexentry%s*(%b{})")
  return entry and self.sources:search(self.sources.tex, finder_of(entry:gsub("|hyperpage}$", "}"))) or span
end

return Places
