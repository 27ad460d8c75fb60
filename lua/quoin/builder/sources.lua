-- The author's own files that a pass and its tools read, and searches in them.

local bibliographies = require("quoin.builder.bibliographies")
local text = require("quoin.builder.text")

---Bytes `first` to `last` of a line. Without `last`, only the start is known, and without either, only the line.
---@class quoin.Span
---@field file string
---@field line integer
---@field text string?
---@field first integer?
---@field last integer?

---@class quoin.Sources
---@field tex string[]
---@field scripts string[]
---@field databases string[]
---@field private read table<string, string[]>
---@field private by_text table<string, quoin.Span>?
local Sources = {}
Sources.__index = Sources

---@param document quoin.Document
---@param journal quoin.Record[]
---@param tool_facts quoin.Record[]
---@return quoin.Sources
function Sources.new(document, journal, tool_facts)
  local self, is_listed = { tex = {}, scripts = {}, databases = {}, read = {} }, {}
  for _, group in ipairs({ journal, tool_facts }) do
    for _, record in ipairs(group) do
      local path, is_whole = record[2], record[1] == "file" and document.is_trusted
      local list = record[1] == "source" and not document:is_auxiliary(path) and self.tex
        or is_whole and path:find("%.bib$") and self.databases
        or is_whole and path:find("^[^/].*%.lua$") and self.scripts
        or is_whole and path:find("^[^/].*%.tex$") and not document:is_auxiliary(path) and self.tex
      if list and not is_listed[path] then
        list[#list + 1], is_listed[path] = path, true
      end
    end
  end
  return setmetatable(self, Sources)
end

---@param path string
---@return string[]
function Sources:lines(path)
  self.read[path] = self.read[path] or text.lines(path)
  return self.read[path]
end

---@param path string
---@param line integer
---@param first integer?
---@param last integer?
---@return quoin.Span
function Sources:span(path, line, first, last)
  return { file = path, line = line, text = self:lines(path)[line], first = first, last = last }
end

---@param paths string[]
---@param find fun(line: string): integer?, integer? the bytes to mark
---@return quoin.Span? first
function Sources:search(paths, find)
  for _, path in ipairs(paths) do
    for number, line in ipairs(self:lines(path)) do
      local first, last = find(line)
      if first then
        return self:span(path, number, first, last)
      end
    end
  end
end

---@param copy string a line without its trailing spaces
---@return quoin.Span? original the first such line in the TeX sources
function Sources:find_line(copy)
  if not self.by_text then
    self.by_text = {}
    for _, path in ipairs(self.tex) do
      for number, line in ipairs(self:lines(path)) do
        local trimmed = line:match("^.*[^ ]") or ""
        self.by_text[trimmed] = self.by_text[trimmed] or self:span(path, number)
      end
    end
  end
  return self.by_text[copy]
end

---@param command string a part of its name
---@param argument string? one of those in its braces, perhaps without its suffix
---@return quoin.Span?
function Sources:find_command(command, argument)
  return self:search(self.tex, function(line)
    local start, stop = text.code(line):find(command, 1, true)
    if not (start and argument) then
      return start, stop
    end
    for first, found in line:gmatch("[{,]%s*()([^{},]+)", stop) do
      local bare = found:gsub(" ", "") -- as LaTeX hands names on
      if found == argument or found:gsub("%.%a+$", "") == argument or bare == argument then
        return first, first + #found - 1
      end
    end
  end)
end

local is_verbatim_field = { url = true, doi = true, file = true, eprint = true, abstract = true }

---@param keys table<string, any> the entries to look in
---@param find fun(line: string): integer?, integer?
---@return quoin.Span?
function Sources:search_entries(keys, find)
  local is_inside = false
  return self:search(self.databases, function(line)
    local key, after_key = bibliographies.key_begun_in(line), 0
    if key then
      is_inside, after_key = keys[key], line:find(",")
    end
    if is_inside and not is_verbatim_field[line:match("^%s*(%a*)"):lower()] then
      return find((" "):rep(after_key) .. line:sub(after_key + 1))
    end
  end)
end

---@return table<string, true>
function Sources:database_keys()
  local keys = {}
  for _, path in ipairs(self.databases) do
    for _, line in ipairs(self:lines(path)) do
      keys[bibliographies.key_begun_in(line) or ""] = true
    end
  end
  keys[""] = nil
  return keys
end

return Sources
