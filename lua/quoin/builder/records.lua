-- The lines of the engine's journal, and of the builder's own state: fields with tabs between them.

---A kind, then its fields.
---@class quoin.Record
---@field [integer] string
---@field is_about_trees boolean? a fact that no pass can change; this is not written down

local records = {}

local escapes = { ["\t"] = "%09", ["\n"] = "%0A", ["%"] = "%25" }
local escaped = { ["%09"] = "\t", ["%0A"] = "\n", ["%25"] = "%" }

---@param text string
---@return quoin.Record[] whole_lines
---@return string rest
function records.parse(text)
  local list, whole = {}, text:match("^.*\n") or ""
  for line in whole:gmatch("([^\n]*)\n") do
    local record = {}
    for field in (line .. "\t"):gmatch("([^\t]*)\t") do
      record[#record + 1] = field:find("%", 1, true) and field:gsub("%%%x%x", escaped) or field
    end
    list[#list + 1] = record
  end
  return list, text:sub(#whole + 1)
end

---@param list quoin.Record[]
---@return string
function records.format(list)
  local lines = {}
  for index, record in ipairs(list) do
    local fields = {}
    for place, field in ipairs(record) do
      fields[place] = tostring(field):gsub("[\t\n%%]", escapes)
    end
    lines[index] = table.concat(fields, "\t") .. "\n"
  end
  return table.concat(lines)
end

---The first fields of the records of one kind, in order, and as a set.
---@param list quoin.Record[]
---@param kind string
---@return string[]
---@return table<string, true>
function records.subjects(list, kind)
  local subjects, set = {}, {}
  for _, record in ipairs(list) do
    if record[1] == kind and record[2] and not set[record[2]] then
      subjects[#subjects + 1], set[record[2]] = record[2], true
    end
  end
  return subjects, set
end

return records
