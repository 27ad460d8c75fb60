-- What the author sees: progress, messages with their source lines, and a summary; or all that as JSON.

local repaired = require("quoin.builder.text").repaired
local system = require("quoin.builder.system")

---@class quoin.Display
---@field document quoin.Document?
---@field private options quoin.Options
---@field private has_colour boolean
local Display = {}
Display.__index = Display

local SECONDS_BETWEEN_UPDATES = 0.05
local MOST_PLACES_SHOWN = 5 -- of one message
local NARROWEST_SOURCE, WIDEST_SOURCE = 20, 100

---@param options quoin.Options
---@return quoin.Display
function Display.new(options)
  local is_terminal = system.terminal_width() ~= nil and os.getenv("TERM") ~= "dumb"
  return setmetatable({
    options = options,
    shows_progress = is_terminal and not (options.json or options.quiet or options.verbose),
    has_colour = is_terminal and (os.getenv("NO_COLOR") or "") == "",
    updated_at = 0,
  }, Display)
end

---A document's text must not be able to command the terminal.
local function printable(text)
  return (repaired(text):gsub("\t", " "):gsub("[\0-\31\127]", "\u{FFFD}"):gsub("\xC2[\x80-\x9F]", "\u{FFFD}"))
end

local styles = { error = "1;31", warning = "1;33", place = "1", margin = "34", good = "32" }

function Display:paint(style, text)
  return self.has_colour and ("\27[%sm%s\27[m"):format(styles[style], text) or text
end

function Display:clear_progress()
  if self.progress_text then
    io.stderr:write("\r\27[K")
    self.progress_text = nil
  end
end

local function characters(text, first, last)
  return text:sub(utf8.offset(text, first) or #text + 1, (utf8.offset(text, last + 1) or #text + 1) - 1)
end

---@param text string
function Display:progress(text)
  local now, is_page = os.gettimeofday(), text:find(", page ")
  if self.options.verbose and not is_page and text ~= self.explained then
    self:explain(text)
  elseif self.shows_progress and (not is_page or now > self.updated_at + SECONDS_BETWEEN_UPDATES) then
    self.progress_text, self.updated_at = printable(self.document:shown(self.document.source) .. ": " .. text), now
    io.stderr:write("\r", characters(self.progress_text, 1, (system.terminal_width() or 80) - 1), "\27[K")
  end
end

---@param text string
function Display:explain(text)
  if self.options.verbose then
    self.explained = text
    io.stderr:write("quoin: ", printable(text), "\n")
  end
end

---@param text string
function Display:engine_output(text)
  if self.options.verbose then
    io.stderr:write(text)
  elseif text:find("making the format") then
    self:progress("making the format, which is done only once")
  elseif text:find("Font names database not found") then
    self:progress("listing the fonts, which is done only once")
  end
end

local wide_ranges = {
  { 0x1100, 0x115F },
  { 0x2E80, 0xA4CF },
  { 0xAC00, 0xD7A3 },
  { 0xF900, 0xFAFF },
  { 0xFF00, 0xFF60 },
  { 0x1F300, 0x1FAFF },
  { 0x20000, 0x3FFFD },
}

local function columns(text)
  local count = 0
  for _, code in utf8.codes(text) do
    count = count + (code >= 0x300 and code <= 0x36F and 0 or 1)
    for _, range in ipairs(wide_ranges) do
      count = count + (code >= range[1] and code <= range[2] and 1 or 0)
    end
  end
  return count
end

---The source line, cut to fit around the place, and the marks below it.
function Display:excerpt(diagnostic, room)
  local source, column = printable(diagnostic.source), diagnostic.column or 1
  local length = utf8.len(source)
  local first = math.max(1, math.min(column - room // 2, length - room + 1))
  local last = first + room - 1
  local head = first > 1 and "..." or ""
  local shown = head .. characters(source, first, last) .. (last < length and "..." or "")
  if not diagnostic.end_column then
    return shown
  end
  local width = math.max(1, columns(characters(source, column, math.min(diagnostic.end_column - 1, last))))
  local indent = (" "):rep(#head + columns(characters(source, first, column - 1)))
  return shown, indent .. self:paint(diagnostic.severity, ("^"):rep(width))
end

---@param diagnostic quoin.Diagnostic
function Display:show(diagnostic)
  local place = { diagnostic.file and self.document:shown(diagnostic.file) or "quoin" }
  place[2] = diagnostic.line
  place[3] = diagnostic.line and diagnostic.column
  local lines = {
    ("%s %s %s"):format(
      self:paint("place", printable(table.concat(place, ":")) .. ":"),
      self:paint(diagnostic.severity, diagnostic.severity .. ":"),
      printable(diagnostic.message)
    ),
  }
  if diagnostic.line and diagnostic.source then
    local room = (system.terminal_width() or math.maxinteger) - #"12345 | ... ..."
    local text, marks = self:excerpt(diagnostic, math.max(NARROWEST_SOURCE, math.min(WIDEST_SOURCE, room)))
    lines[2] = self:paint("margin", ("%5d |"):format(diagnostic.line)) .. " " .. text
    lines[3] = marks and self:paint("margin", "      |") .. " " .. marks
  end
  lines[#lines + 1] = diagnostic.hint and self:paint("margin", "      =") .. " " .. printable(diagnostic.hint)
  io.stderr:write(table.concat(lines, "\n"), "\n")
end

local function counted(count, noun, plural)
  return ("%d %s"):format(count, count == 1 and noun or plural or noun .. "s")
end

---@param list quoin.Diagnostic[]
---@param severity "error"|"warning"
---@return integer count of those in the list
function Display:show_all(list, severity)
  local chosen, total, seen = {}, {}, {}
  for _, diagnostic in ipairs(list) do
    if diagnostic.severity == severity then
      chosen[#chosen + 1], total[diagnostic.message] = diagnostic, (total[diagnostic.message] or 0) + 1
    end
  end
  for _, diagnostic in ipairs(chosen) do
    local message = diagnostic.message
    seen[message] = (seen[message] or 0) + 1
    if seen[message] <= MOST_PLACES_SHOWN then
      self:show(diagnostic)
    end
    if seen[message] == MOST_PLACES_SHOWN and total[message] > MOST_PLACES_SHOWN then
      local more = counted(total[message] - MOST_PLACES_SHOWN, "more place")
      io.stderr:write(self:paint("margin", "      ="), (" The same in %s; --json lists them.\n"):format(more))
    end
  end
  return #chosen
end

local json_escapes = { ['"'] = '\\"', ["\\"] = "\\\\", ["\n"] = "\\n", ["\t"] = "\\t" }

local function json(value)
  if type(value) ~= "string" then
    return value == nil and "null" or tostring(value)
  end
  return '"' .. repaired(value):gsub('[%c"\\]', function(byte)
    return json_escapes[byte] or ("\\u%04x"):format(byte:byte())
  end) .. '"'
end

local function json_members(object, keys)
  local members = {}
  for key in keys:gmatch("%S+") do
    members[#members + 1] = json(key) .. ":" .. json(object[key])
  end
  return table.concat(members, ",")
end

function Display:with_shown_path(object, key)
  return setmetatable({ [key] = object[key] and self.document:shown(object[key]) }, { __index = object })
end

function Display:write_json(result)
  local diagnostics, tools = {}, {}
  for index, diagnostic in ipairs(result.diagnostics) do
    local keys = "severity file line column end_column message source hint"
    diagnostics[index] = "{" .. json_members(self:with_shown_path(diagnostic, "file"), keys) .. "}"
  end
  for index, tool in ipairs(result.tools or {}) do
    tools[index] = json(tool)
  end
  local head = json_members(self:with_shown_path(result, "output"), "status output pages passes resumed_at seconds")
  local layout = '{%s,"tools":[%s],"diagnostics":[%s]}\n'
  io.stdout:write(layout:format(head, table.concat(tools, ","), table.concat(diagnostics, ",")))
end

function Display:summary(result, counts)
  local parts = {}
  if result.status == "failed" then
    parts[1] = counted(counts.error, "error")
  elseif result.status == "built" then
    parts[1], parts[2] = counted(result.pages, "page"), counted(result.passes, "pass", "passes")
    if result.resumed_at then
      parts[2] = parts[2] .. (result.resumed_at > 0 and " from page " .. result.resumed_at + 1 or " from a checkpoint")
    end
    local is_named = {}
    for _, tool in ipairs(result.tools) do
      parts[#parts + 1], is_named[tool] = not is_named[tool] and tool or nil, true
    end
  end
  parts[#parts + 1] = counts.warning > 0 and counted(counts.warning, "warning") or nil
  local details = table.concat(parts, ", ")
  if result.status == "failed" then
    local log = self.document:aux_file(".log")
    local pointer = lfs.isfile(log) and "; the log is " .. printable(self.document:shown(log)) or ""
    return ("%s %s%s"):format(self:paint("error", "Failed:"), details, pointer)
  end
  local name = printable(self.document:shown(result.output))
  if result.status == "unchanged" then
    return ("%s is up to date%s"):format(name, details ~= "" and ", with " .. details or "")
  end
  return ("%s %s in %.2f s: %s"):format(self:paint("good", "Wrote"), name, result.seconds, details)
end

---@param result quoin.Result
---@param seconds number
function Display:report(result, seconds)
  self:clear_progress()
  result.seconds = math.floor(seconds * 1000 + 0.5) / 1000
  if self.options.json then
    self:write_json(result)
  else
    local counts = { warning = self.options.quiet and 0 or self:show_all(result.diagnostics, "warning") }
    counts.error = self:show_all(result.diagnostics, "error") -- last, where a terminal leaves them in sight
    if self.document and (result.status == "failed" or not self.options.quiet) then
      io.stderr:write(self.options.is_watching and os.date("%T ") or "", self:summary(result, counts), "\n")
    end
  end
  io.stdout:flush()
end

---@param text string
function Display:say(text)
  if not (self.options.json or self.options.quiet) then
    io.stderr:write(printable(text), "\n")
  end
end

return Display
