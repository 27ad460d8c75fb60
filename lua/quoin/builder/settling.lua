-- Whether a pass has left the document settled, and which facts must hold for it to stay so.

local facts = require("quoin.builder.facts")
local records = require("quoin.builder.records")
local system = require("quoin.builder.system")

local settling = {}

---LaTeX notes the number of pages in every .aux file. If that is all, and nothing asks for it, it changes nothing.
local function lacked_only_page_count(builder)
  local aux, journal = builder.document:aux_file(".aux"), builder.engine.journal
  local is_bare = (system.read_file(aux) or ""):find("^\\relax \n\\gdef \\@abspage@last{%d+}\n$")
  if not is_bare or facts.first_broken(journal, function(path) return path ~= aux end) then
    return false
  end
  for _, record in ipairs(journal) do
    local is_text = record[1] == "source" or record[1] == "file" and not record[2]:find("%.[ot]tf$")
    local text = is_text and system.read_file(record[2]) or ""
    local uses_count = text:find("PreviousTotalPages", 1, true) or text:find("abspage@last", 1, true)
    if uses_count or is_text and record[2] == aux or record[1] == "printed" and record[2]:find("Rerun") then
      return false
    end
  end
  return true
end

---The files that the document's commands made for a moment and removed again, as those of ifplatform do.
---@return table<string, true>
local function scratch_files(journal)
  local is_scratch = {}
  for _, record in ipairs(journal[#journal][3] == "commands" and journal or {}) do
    if facts.is_fact(record) and record[1] ~= "absent" and system.stamp(record[2]) == "0" then
      is_scratch[record[2]] = true
    end
  end
  return is_scratch
end

---@param builder quoin.Builder
---@return string? path a file that is no longer as the last pass found it
function settling.unsettled_file(builder)
  local is_scratch = scratch_files(builder.engine.journal)
  -- Packages such as hyperxmp look at the last PDF or log, which no number of passes would settle.
  local broken = facts.first_broken(builder.engine.journal, function(path, fact)
    local is_result = builder:is_final(path) or path == builder.document:result_file(".pdf")
    return not (is_result or is_scratch[path] or fact.is_about_trees)
  end)
  -- A watcher needs checkpoints that have read the real .aux file.
  if broken and (builder.watcher or not lacked_only_page_count(builder)) then
    return builder.engine.journal[broken][2]
  end
end

---What must stay true for the result to stand. Files that the build makes count as they are now.
---@param builder quoin.Builder
---@param result quoin.Result
---@return quoin.Record[]
function settling.lasting_facts(builder, result)
  local _, is_output = records.subjects(builder.engine.journal, "output")
  local list, is_listed, is_scratch = { facts.of_stamp(result.output) }, {}, scratch_files(builder.engine.journal)
  list[2] = builder.options.synctex and facts.of_stamp(builder.document:result_file(".synctex.gz")) or nil
  for _, group in ipairs({ builder.engine.journal, builder.tool_facts }) do
    for _, record in ipairs(group) do
      local path = facts.is_fact(record) and record[2]
      if path and not (is_output[path] or builder.state.made[path] or is_scratch[path] or path == result.output) then
        list[#list + 1] = record[1] == "listing" and { "listing", path, system.listing(path) } or record
      elseif path and not is_listed[path] then
        list[#list + 1], is_listed[path] = facts.of_file(path), true
      end
    end
  end
  return list
end

return settling
