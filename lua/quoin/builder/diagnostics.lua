-- From a pass's journal to what an author should be told: each mistake once, in plain words, with its place and
-- a hint.

local Hints = require("quoin.builder.hints")
local Places = require("quoin.builder.places")
local Sources = require("quoin.builder.sources")
local records = require("quoin.builder.records")
local text = require("quoin.builder.text")

---@class quoin.Diagnostic
---@field severity "error"|"warning"
---@field message string
---@field file string?
---@field line integer?
---@field column integer? in characters, from 1
---@field end_column integer? the first after what is marked
---@field source string? the line
---@field hint string?

---How a build ended.
---@class quoin.Outcome
---@field journal quoin.Record[] of the last pass
---@field pass quoin.Pass
---@field is_settled boolean another pass would have read the same
---@field findings quoin.Finding[] the tools'
---@field products table<string, any> the files that tools were to make
---@field tool_facts quoin.Record[]

local diagnostics = {}

local function matches_any(message, patterns)
  for _, pattern in ipairs(patterns) do
    if message:find(pattern) then
      return true
    end
  end
  return false
end

local boilerplate = {
  "\n%s*See the .- for explanation%..*",
  "\n%s*Type%s+H <return>.*",
  "\n%s*For immediate help type H.*",
  "\n%s*Type <return> to continue.*",
  "\n%s*Type X to quit.*",
  "\n%s*Or name \\end%.%.%. illegal.*",
  "\nstack traceback:.*",
}

local function plain_words(message)
  for _, pattern in ipairs(boilerplate) do
    message = message:gsub(pattern, "")
  end
  message = message:gsub("\n%([%w.@-]+%) +", " "):gsub("%s+", " "):match("^[ !]*(.-)[ .]*$")
  message = message:gsub("^LaTeX [EW][ra]r%a+: ", ""):gsub("^LaTeX (%w+) [EW][ra]r%a+: ", "%1: ")
  for _, kind in ipairs({ "Package", "Class", "Module" }) do
    message = message:gsub("^" .. kind .. " (%S+) [EW][ra]r%a+: ", "%1: ")
  end
  return (message:gsub(" on input line %d+$", ""))
end

-- Warnings that only sum up others, or ask for what the builder does anyway.
local redundant = {
  "^There were undefined %a+$",
  ": There were undefined %a+$",
  "^There were multiply%-defined",
  "Some font shapes were not available",
  "Rerun to get",
  "[Pp]lease %(?re%)?run",
  "^imakeidx: Remember to run",
  "no pages of output",
  "^Missing character: .* %(U%+FFFD%)",
}

-- Warnings that mean nothing until the passes and the tools have done their work.
local premature = {
  "Citation [`'].*undefined",
  "[Rr]eference [`'].*undefined",
  "Empty .*bibliography",
  "^No file .*%.[^t]%a*$",
}

-- What TeX says as it finds its way back after an error.
local recovery = {
  "^Missing .* inserted$",
  "^Display math should end",
  "^Misplaced ",
  "^Extra ",
  "^Too many }",
  "^You can't use `\\",
  "^Bad math environment",
  "^Lonely \\item",
  "^Something's wrong%-%-",
  "^Paragraph ended before",
  "^\\begin{document} ended by",
  "^Font .* not loadable",
}

-- Errors after which TeX is still in step with the author.
local self_contained = {
  "^Undefined control sequence",
  "^Misplaced alignment tab",
  "^You can't use `macro parameter",
  "^Double su",
  "^Extra alignment tab",
  "^Missing number",
  "^Illegal unit of measure",
  "^String contains an invalid",
}

local Collector = {}
Collector.__index = Collector

local function column_after(line, bytes)
  return utf8.len(text.repaired(line:sub(1, bytes))) + 1
end

---@param span quoin.Span?
local function mark(diagnostic, span)
  if span then
    local line = span.text or ""
    local first = span.first or line:find("%S") or 1
    diagnostic.file, diagnostic.line, diagnostic.source = span.file, span.line, span.text
    diagnostic.column = column_after(line, first - 1)
    diagnostic.end_column = span.last and column_after(line, span.last)
  end
end

function Collector:is_noise(warning)
  return matches_any(warning, redundant)
    or not self.is_finished and matches_any(warning, premature)
    or self.has_error and warning:find("^Missing character: .* in font nullfont") ~= nil
end

---@return boolean is_new
function Collector:add(diagnostic)
  local is_about_file = diagnostic.message:find("invalid utf%-8 sequence")
  local place = is_about_file and "" or ("%s:%s"):format(diagnostic.line, diagnostic.column)
  local key = table.concat({ diagnostic.message, diagnostic.file or "", place }, "\0")
  if self.is_listed[key] then
    return false
  end
  self.is_listed[key], self.list[#self.list + 1] = true, diagnostic
  self.has_error = self.has_error or diagnostic.severity == "error"
  return true
end

---@param is_last fun(line: string): any
local function next_line_that(lines, start, is_last)
  for number = start + 1, #lines do
    if is_last(lines[number]) then
      return number
    end
  end
end

local function is_empty(line)
  return not line:find("%S")
end

---The last line on which an error may have left TeX out of step: the end of the environment that it is about, of
---the display that an empty line broke, or else of its paragraph.
local function reach_of(message, lines, start)
  local environment = message:match("^Environment (%S+) undefined") or message:match("^Paragraph ended before \\(%a+)")
  local environment_end = environment and next_line_that(lines, start, function(line)
    return line:find("\\end{" .. environment, 1, true)
  end)
  if environment_end or not is_empty(lines[start] or "") then
    return environment_end or next_line_that(lines, start, is_empty) or #lines
  end
  local next_edge = next_line_that(lines, start, function(line)
    return is_empty(line) or matches_any(line, { "\\begin{", "\\end{", "\\[][]" })
  end)
  return next_edge and matches_any(lines[next_edge], { "\\end{", "\\]" }) and next_edge or start
end

function Collector:follows_from_last_error(message, place)
  local upset, spot = self.upset, ("%s:%d:%d"):format(place.file, place.line, place.offset)
  local is_same_spot = spot == self.last_spot
  self.last_spot = spot
  if is_same_spot and (message:find("^Missing number") or message:find("^Illegal unit of measure")) then
    return true
  elseif upset and place.file == upset.file and place.line <= upset.last_line and matches_any(message, recovery) then
    return true
  elseif not matches_any(message, self_contained) then
    self.upset = { file = place.file, last_line = reach_of(message, self.sources:lines(place.file), place.line) }
  end
  return false
end

---A font that lacks one letter of a script lacks them all, so it gets one warning.
---@return boolean is_told
function Collector:gather_missing_character(diagnostic)
  local character, font = diagnostic.message:match("^Missing character: There is no (.-) %(U%+%x+%) in font (.*)")
  local gathered = self.missing[font]
  if gathered and not gathered[character] then
    gathered[#gathered + 1], gathered[character] = character, true
    gathered.diagnostic.hint = Hints.about_characters(gathered)
  elseif font and not gathered then
    self.missing[font] = { [character] = true, diagnostic = diagnostic }
  end
  return gathered ~= nil
end

---Lua's errors begin with their own place.
function Collector:script_span(diagnostic)
  local script, line, rest = diagnostic.message:match("^%.?/?([^/:][^:]*%.lua):(%d+): (.*)")
  if script and self.document.is_trusted and lfs.isfile(script) then
    diagnostic.message = rest
    return self.sources:span(script, tonumber(line))
  end
end

---@return quoin.Span?
---@return string? hint
function Collector:legacy_span(place)
  local span = self.places:legacy_text(place)
  if not span and place and text.first_invalid(place.text) then
    local invalid = text.first_invalid(place.text)
    span = { file = place.file, line = place.line, text = place.text, first = invalid, last = invalid }
  end
  return span, span and self.hints:about_legacy_text(span)
end

---@return string? message nil if it only follows from the error before
function Collector:cause_of_stop(help)
  if not self.has_error or help:find("no legal \\end") and not self.last_message:find("^File ended") then
    return plain_words(help:gsub("^%*%*%* ", ""):gsub("^%((.*)%)$", "%1"))
  end
end

function Collector:add_message(record, severity)
  local message, help, subject = plain_words(record[2]), record[3], self.subject
  self.subject = nil
  if message == "Emergency stop" then
    message, help = self:cause_of_stop(help), ""
  elseif subject then
    subject = subject:match("^\u{FFFF}(.*)") or "\\" .. subject -- the first is an active character
    message = message .. " " .. subject
  end
  if not message or severity == "warning" and self:is_noise(message) then
    return
  end
  self.last_message = message
  local diagnostic = { severity = severity, message = message, file = self.document.source }
  if self:gather_missing_character(diagnostic) then
    return
  end
  local place = self.places:of(record)
  if severity == "error" and place and self:follows_from_last_error(message, place) then
    return
  end
  local span, hint = self:script_span(diagnostic), nil
  if message:find("invalid utf%-8 sequence") then
    span, hint = self:legacy_span(place)
  end
  if not span then
    span, hint = self.places:locate(message, place, subject)
  end
  mark(diagnostic, span)
  if self:add(diagnostic) then
    diagnostic.hint = hint or self.hints:hint_for(diagnostic, subject, help)
  end
end

function Collector:add_box_fault(record)
  local diagnostic = { severity = "warning", message = record[2] }
  local place, first_line = self.places:of(record), tonumber(record[3])
  if place then
    local is_from_earlier = not place.package and first_line > 0 and first_line < place.line
    mark(diagnostic, self.sources:span(place.file, is_from_earlier and first_line or place.line))
  end
  if self:add(diagnostic) then
    diagnostic.hint = self.hints:hint_for(diagnostic)
  end
end

function Collector:add_finding(finding)
  local diagnostic = { severity = finding.severity, message = finding.message, file = finding.file }
  local span, hint = self.places:of_finding(finding), finding.hint
  if finding.message:find("cannot be read in encoding") then
    span, hint = self:legacy_span()
  end
  mark(diagnostic, span)
  if self:add(diagnostic) then
    diagnostic.hint = hint or self.hints:hint_for(diagnostic)
  end
end

local is_part_of_text = { tex = true, bbl = true, ind = true, gls = true, acr = true, nls = true, glstex = true }

---LaTeX prints its warnings, and the error for a missing file, as ordinary text.
function Collector:severity_of_printed(message)
  local missing, suffix = message:match("^%s*No file (.*%.(%a+))%.%s*$")
  if missing then
    local path = self.document.aux .. "/" .. missing:gsub('"', "")
    return is_part_of_text[suffix] and not (self.is_output[path] or self.products[path]) and "warning" or nil
  elseif message:find("^%s*! LaTeX Error: ") then
    return "error"
  end
  local heading = message:match("^%s*(%u%a+ [%w .@-]-)[Ww]arning:") or message:match("^%s*(%**%s*)Warning:")
  return heading and not heading:find(" Info ") and "warning" or nil
end

function Collector:take(record)
  local kind = record[1]
  local severity = (kind == "error" or kind == "warning") and kind
    or kind == "printed" and self:severity_of_printed(record[2])
  if severity then
    self:add_message(record, severity)
  elseif kind == "names" then
    self.hints:learn_names(record)
  elseif kind == "subject" then
    self.subject = record[2]
  elseif kind == "text" then
    self.places.ended = record[2] -- the last before an error about a file's end is from closing that file
  elseif kind == "box" then
    self:add_box_fault(record)
  end
end

---What two messages have in common if they tell of one mistake.
local function gist(message)
  local key = message:match("Citation [`'](.-)' .-undefined")
    or message:match("entry could not be found in the database: (%S+)")
  return key and "citation " .. key or message
end

---A mistake in a heading comes again from the table of contents, and a wrong key from the bibliography.
function Collector:without_echoes()
  local is_told, list = {}, {}
  local function is_in_made_file(diagnostic)
    return diagnostic.file and self.document:is_auxiliary(diagnostic.file)
  end
  for _, diagnostic in ipairs(self.list) do
    is_told[gist(diagnostic.message)] = is_told[gist(diagnostic.message)] or not is_in_made_file(diagnostic)
  end
  for _, diagnostic in ipairs(self.list) do
    list[#list + 1] = not (is_in_made_file(diagnostic) and is_told[gist(diagnostic.message)]) and diagnostic or nil
  end
  return list
end

local signal_causes = {
  [9] = ", which the system sends when memory runs out",
  [24] = ", at the limit on processor time",
  [25] = ", at the limit on a file's size",
}

---For a pass that failed without a message in the journal.
local function describe_failure(pass)
  if pass.status < 0 then
    return ("the engine was killed by signal %d%s"):format(-pass.status, signal_causes[-pass.status] or "")
  elseif pass.status == 0 and pass.is_complete then
    return pass.pages == 0 and "the document has no pages" or nil
  end
  local output = "\n" .. pass.output
  local said = output:match(".*\n(! .*%S)") or output:match(".*\nquoin%a+: ([^\n]+)") or output:match("([^\n]*%S)%s*$")
  local is_banner = not said or said:find("^This is Quoin") or said:find("system commands enabled")
  return is_banner and ("the engine ended with status %d"):format(pass.status) or plain_words(said)
end

---@param list quoin.Diagnostic[]
---@return boolean
function diagnostics.has_error(list)
  for _, diagnostic in ipairs(list) do
    if diagnostic.severity == "error" then
      return true
    end
  end
  return false
end

---@param document quoin.Document
---@param outcome quoin.Outcome
---@return quoin.Diagnostic[]
function diagnostics.collect(document, outcome)
  local journal, pass = outcome.journal, outcome.pass
  local self = setmetatable({ document = document, list = {}, is_listed = {}, missing = {} }, Collector)
  self.sources = Sources.new(document, journal, outcome.tool_facts)
  self.places, self.hints = Places.new(document, self.sources), Hints.new(document, journal, self.sources)
  self.is_output, self.products = select(2, records.subjects(journal, "output")), outcome.products
  self.is_finished = pass.is_complete and (outcome.is_settled or pass.status == 0)
    and not diagnostics.has_error(outcome.findings)
  for _, record in ipairs(journal) do
    self:take(record)
  end
  if pass.status < 0 or not self.has_error and describe_failure(pass) then
    self:add({ severity = "error", file = document.source, message = describe_failure(pass) })
  end
  for _, finding in ipairs(outcome.findings) do
    self:add_finding(finding)
  end
  return self:without_echoes()
end

---Whether an error arose while a file from an earlier pass was being read.
---@param document quoin.Document
---@param journal quoin.Record[]
---@return boolean
function diagnostics.blames_auxiliary_file(document, journal)
  for _, record in ipairs(journal) do
    for _, place in ipairs(record[1] == "error" and Places.in_record(record) or {}) do
      if document:is_auxiliary(place.file) then
        return true
      end
    end
  end
  return false
end

return diagnostics
