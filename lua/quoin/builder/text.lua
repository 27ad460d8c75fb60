-- An author's files as text, however they were saved.

local host = require("quoin.host")
local system = require("quoin.builder.system")

local text = {}

---@param path string
---@return string text as the engine reads it, with line feeds; empty if there is no such file
function text.read(path)
  return (host.decode_text(system.read_file(path) or ""):gsub("\r\n?", "\n"))
end

---@param path string
---@return string[]
function text.lines(path)
  local lines = {}
  for line in text.read(path):gsub("[^\n]$", "%0\n"):gmatch("([^\n]*)\n") do
    lines[#lines + 1] = line
  end
  return lines
end

---@param bytes string
---@param start integer?
---@return integer? offset of the first byte that is not UTF-8
function text.first_invalid(bytes, start)
  local _, invalid = utf8.len(bytes, start)
  local surrogate = bytes:sub(start or 1, invalid):find("\xED[\xA0-\xBF]") -- utf8.len lets it pass, as in LuaTeX
  return surrogate and (start or 1) + surrogate - 1 or invalid
end

---@param bytes string
---@return string text with U+FFFD for each byte that is not UTF-8
function text.repaired(bytes)
  local parts, start = {}, 1
  repeat
    local invalid = text.first_invalid(bytes, start)
    parts[#parts + 1] = bytes:sub(start, invalid and invalid - 1 or -1)
    start = invalid and invalid + 1
  until not start
  return table.concat(parts, "\u{FFFD}")
end

---@param line string of TeX
---@return string line with its offsets kept, but no comment, and dots for escaped signs and for verbatim text
function text.code(line)
  local function dots(part)
    return ("."):rep(#part)
  end
  line = line:gsub("(\\verb%*?([^%a%s*]).-%2)", dots):gsub("\\[\\%%$&#_^{}]", dots)
  return (line:gsub("\\url%b{}", dots):gsub("%%.*", ""))
end

return text
