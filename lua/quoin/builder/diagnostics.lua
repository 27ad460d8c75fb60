-- From a pass's journal to what an author should be told: each error and warning once, in plain words, at
-- the place in the author's own files that it is about.

local hints = require("quoin.builder.hints")
local system = require("quoin.builder.system")

---@class quoin.Diagnostic
---@field severity "error"|"warning"
---@field message string
---@field file string?
---@field line integer?
---@field column integer? in characters, from 1
---@field end_column integer? the first after what is marked
---@field source string? the line
---@field hint string?

---Where reading had got to in one of the open files.
---@class quoin.Place
---@field file string
---@field line integer
---@field offset integer? bytes read of the line
---@field text string

local diagnostics = {}

local FARTHEST_NAME = 40 -- lines between a name and the message about it

---Innermost first.
local function places_in(record)
  local places = {}
  for index = 4, #record - 3, 4 do
    places[#places + 1] = {
      file = record[index]:gsub("^%./", ""),
      line = tonumber(record[index + 1]),
      offset = tonumber(record[index + 2]),
      text = record[index + 3]:gsub("\r$", ""),
    }
  end
  return places
end

---The innermost place outside the TeX trees, and the name of the package that was being read from there.
local function authors_place(places)
  for index, place in ipairs(places) do
    if not place.file:find("^/") then
      return place, index > 1 and places[index - 1].file:match("([^/]+)%.%a+$") or nil
    end
  end
  return places[1]
end

local function lines_of(path)
  local text, lines = system.read_file(path) or "", {}
  if not text:find("\0", 1, true) then -- the engine alone reads UTF-16
    for line in (text:gsub("^\xEF\xBB\xBF", ""):gsub("\r\n?", "\n") .. "\n"):gmatch("([^\n]*)\n") do
      lines[#lines + 1] = line
    end
  end
  return lines
end

local function count_characters(text)
  return utf8.len(text) or #text
end

local function mark(diagnostic, file, line, text, first, last)
  diagnostic.file, diagnostic.line, diagnostic.source = file, line, text
  first = first or text and text:find("%S")
  diagnostic.column = first and count_characters(text:sub(1, first - 1)) + 1
  diagnostic.end_column = first and last and count_characters(text:sub(1, last)) + 1
end

local function last_occurrence(text, name, limit)
  local found, start = nil, 1
  local comment = (" " .. text):find("[^\\]%%")
  while true do
    local first, last = text:find(name, start, true)
    if not first or first > math.min(limit, comment or limit) then
      return found
    end
    local is_inside_word = name:find("%a$") and text:find("^%a", last + 1)
      or name:find("^%a") and first > 1 and text:find("^[%a\\]", first - 1)
    found, start = not is_inside_word and first or found, first + 1
  end
end

---TeX stops at the end of an argument or environment, and LaTeX looks ahead; the culprit's name lies before.
local function mark_name(diagnostic, place, lines, name, reach)
  for line = place.line, math.max(1, place.line - reach), -1 do
    local text = line == place.line and place.text or lines[line] or ""
    local first = last_occurrence(text, name, line == place.line and place.offset or #text)
    if first then
      mark(diagnostic, place.file, line, text, first, first + #name - 1)
      return true
    end
  end
  return false
end

local function mark_last_read(diagnostic, place)
  local read = place.text:sub(1, place.offset):match("^(.-)%s*$")
  local first = read:find("\\[%a@]+%*?$") or read:find("\\[%a@]+%*?%b{}$") or read:find("\\.$")
  first = first or utf8.len(read) and #read > 0 and utf8.offset(read, -1) or #read > 0 and #read
  mark(diagnostic, place.file, place.line, place.text, first or nil, first and #read or nil)
end

---Marks the last { that is still open at the end of line `last`.
local function mark_open_brace(diagnostic, file, lines, last)
  local open = {}
  for line = 1, math.min(last, #lines) do
    for offset, brace in lines[line]:gsub("\\.", "__"):gsub("%%.*", ""):gmatch("()([{}])") do
      if brace == "{" then
        open[#open + 1] = { line = line, offset = offset }
      else
        open[#open] = nil
      end
    end
  end
  local brace = open[#open]
  if brace then
    mark(diagnostic, file, brace.line, lines[brace.line], brace.offset, brace.offset)
  end
  return brace ~= nil
end

local boilerplate = {
  "\n%s*See the .- for explanation%..*",
  "\n%s*Type%s+H <return>.*",
  "\n%s*For immediate help type H.*",
  "\n%s*Type <return> to continue.*",
  "\n%s*Type X to quit.*",
  "\nstack traceback:.*",
}

local function plain_words(text)
  for _, pattern in ipairs(boilerplate) do
    text = text:gsub(pattern, "")
  end
  text = text:gsub("\n%([%w.@-]+%) +", " "):gsub("%s+", " "):match("^[ !]*(.-)[ .]*$")
  text = text:gsub("^LaTeX [EW][ra]r%a+: ", ""):gsub("^LaTeX (%w+) [EW][ra]r%a+: ", "%1: ")
  for _, kind in ipairs({ "Package", "Class", "Module" }) do
    text = text:gsub("^" .. kind .. " (%S+) [EW][ra]r%a+: ", "%1: ")
  end
  return text
end

-- These only sum up others, or ask for what the builder does anyway.
local redundant = {
  "^There were undefined %a+$",
  ": There were undefined %a+$",
  "^There were multiply%-defined",
  "Some font shapes were not available",
  "Rerun to get",
  "[Pp]lease %(?re%)?run",
  "no pages of output",
  "^Missing character: .* %(U%+FFFD%)",
}

local function is_redundant(message)
  for _, pattern in ipairs(redundant) do
    if message:find(pattern) then
      return true
    end
  end
  return false
end

---LaTeX prints its warnings, and the error for a missing file, as ordinary text.
local function severity_of_printed(text)
  if text:find("^%s*! LaTeX Error: ") then
    return "error"
  end
  local heading = text:match("^%s*(%u%a+ [%w .@-]-)[Ww]arning:") or text:match("^%s*(%**%s*)Warning:")
  return heading and not heading:find(" Info ") and "warning" or nil
end

local Collector = {}
Collector.__index = Collector

function Collector:lines(path)
  self.files[path] = self.files[path] or lines_of(path)
  return self.files[path]
end

function Collector:add(diagnostic)
  local is_about_file = diagnostic.message:find("invalid utf%-8 sequence")
  local place = is_about_file and "" or ("%s:%s"):format(diagnostic.line, diagnostic.column)
  local key = table.concat({ diagnostic.message, diagnostic.file or "", place }, "\0")
  if not self.is_listed[key] and not (diagnostic.severity == "warning" and is_redundant(diagnostic.message)) then
    self.is_listed[key] = true
    self.list[#self.list + 1] = diagnostic
    self.has_error = self.has_error or diagnostic.severity == "error"
    return true
  end
end

function Collector:locate(diagnostic, record, subject)
  local place, package = authors_place(places_in(record))
  local script, script_line, rest = diagnostic.message:match("^%.?/?([^/:][^:]*%.lua):(%d+): (.*)")
  if script and self.document.is_trusted and lfs.isfile(script) then
    diagnostic.message = rest
    return mark(diagnostic, script, tonumber(script_line), self:lines(script)[tonumber(script_line)])
  elseif diagnostic.message:find("^File ended") and self.ended then
    if mark_open_brace(diagnostic, self.ended, self:lines(self.ended), math.maxinteger) then
      return
    end
  elseif diagnostic.message:find("^Paragraph ended before") and place then
    if mark_open_brace(diagnostic, place.file, self:lines(place.file), place.line - 1) then
      return
    end
  end
  if not place then
    diagnostic.file = self.document.source
    return
  end
  local lines = self:lines(place.file)
  if subject and mark_name(diagnostic, place, lines, subject, math.maxinteger // 2) then
    return
  end
  for _, name in ipairs(hints.names_in(diagnostic.message)) do
    if mark_name(diagnostic, place, lines, name, FARTHEST_NAME) then
      return
    end
  end
  if not (package and mark_name(diagnostic, place, lines, package, FARTHEST_NAME)) then
    mark_last_read(diagnostic, place)
  end
end

function Collector:add_message(record, severity)
  local message, help, subject = plain_words(record[2]), record[3], self.subject
  self.subject = nil
  if message == "Emergency stop" then
    if self.has_error and (not help:find("no legal \\end") or self.last_message:find("^File ended")) then
      return -- it follows from the error before
    end
    message, help = plain_words(help:gsub("^%*%*%* ", ""):gsub("^%((.*)%)$", "%1")), ""
  elseif subject then
    subject = subject:gsub("^\u{FFFF}", "") ~= subject and subject:sub(4) or "\\" .. subject
    message = message .. " " .. subject
  end
  self.last_message = message
  local diagnostic = { severity = severity, message = message:gsub(" on input line %d+$", "") }
  self:locate(diagnostic, record, subject)
  if self:add(diagnostic) then
    diagnostic.hint = self.hints:hint_for(diagnostic.message, subject, help)
  end
end

function Collector:add_box_fault(record)
  local diagnostic, places = { severity = "warning", message = record[2] }, places_in(record)
  local place, first_line = authors_place(places), tonumber(record[3])
  if place then
    local line = place == places[1] and first_line > 0 and first_line <= place.line and first_line or place.line
    mark(diagnostic, place.file, line, line == place.line and place.text or self:lines(place.file)[line])
  end
  if self:add(diagnostic) then
    diagnostic.hint = self.hints:hint_for(diagnostic.message)
  end
end

function Collector:take(record)
  local kind = record[1]
  if kind == "names" then
    self.hints:learn_names(record)
  elseif kind == "subject" then
    self.subject = record[2]
  elseif kind == "text" then
    self.ended = record[2] -- the last before an error about a file's end is from closing that file
  elseif kind == "box" then
    self:add_box_fault(record)
  elseif kind == "error" or kind == "warning" then
    self:add_message(record, kind)
  elseif kind == "printed" and severity_of_printed(record[2]) then
    self:add_message(record, severity_of_printed(record[2]))
  end
end

---For a pass that failed without a message in the journal.
local function describe_failure(pass)
  if pass.status < 0 then
    return ("the engine was killed by signal %d"):format(-pass.status)
  elseif pass.status == 0 and pass.is_complete then
    return pass.pages == 0 and "the document has no pages" or nil
  end
  local output = "\n" .. pass.output
  local said = output:match(".*\n(! .*%S)") or output:match(".*\nquoin%a+: ([^\n]+)") or output:match("([^\n]*%S)%s*$")
  local is_banner = not said or said:find("^This is Quoin") or said:find("system commands enabled")
  return is_banner and ("the engine ended with status %d"):format(pass.status) or plain_words(said)
end

---@param document quoin.Document
---@param journal quoin.Record[]
---@param pass quoin.Pass
---@param from_tools quoin.Diagnostic[]
---@return quoin.Diagnostic[]
function diagnostics.collect(document, journal, pass, from_tools)
  local self = { document = document, list = {}, is_listed = {}, files = {}, hints = hints.new(document, journal) }
  setmetatable(self, Collector)
  for _, record in ipairs(journal) do
    self:take(record)
  end
  if pass.status < 0 or not self.has_error and describe_failure(pass) then
    self:add({ severity = "error", file = document.source, message = describe_failure(pass) })
  end
  for _, found in ipairs(from_tools) do
    local diagnostic = { severity = found.severity, message = found.message, file = found.file, hint = found.hint }
    if found.file and found.line then
      mark(diagnostic, found.file, found.line, self:lines(found.file)[found.line])
    end
    self:add(diagnostic)
  end
  return self.list
end

---Whether an error arose while a file from an earlier pass was being read.
---@param document quoin.Document
---@param journal quoin.Record[]
---@return boolean
function diagnostics.blames_auxiliary_file(document, journal)
  for _, record in ipairs(journal) do
    for _, place in ipairs(record[1] == "error" and places_in(record) or {}) do
      if document:is_auxiliary(place.file) then
        return true
      end
    end
  end
  return false
end

return diagnostics
