-- makeindex: the runs that indexes, glossaries and nomenclatures call for, and what its transcript says.

local records = require("quoin.builder.records")
local system = require("quoin.builder.system")

local indexes = {}

local function read_transcript(_, transcript)
  local findings = {}
  local complaint = "[!#*][!#*] [^\n(]*%(%a+ = ([^\n]-), line = (%d+)[^\n]*\n%s*%-%- ([^\n]*)"
  for file, line, message in transcript:gmatch(complaint) do
    -- Styles in the TeX trees have words for other versions of makeindex, and the author cannot help that.
    if not (file:find("^/") and message:find("^Unknown specifier")) then
      local finding = { severity = "warning", message = message:gsub("%.$", ""), file = file, line = tonumber(line) }
      findings[#findings + 1] = finding
    end
  end
  return findings
end

local Planner = {}
Planner.__index = Planner

---@param files { input: string, product: string, transcript: string, style: string? }
---@param flags string[]?
---@return quoin.ToolRun
function Planner:add(files, flags)
  local run = { program = "makeindex", product = files.product, transcript = files.transcript }
  run.request, run.read_transcript = system.read_file(files.input) or "", read_transcript
  run.sources, run.prepared = {}, {}
  run.arguments = { "-q", "-o", files.product, "-t", files.transcript, table.unpack(flags or {}) }
  if files.style then
    run.sources[1] = self.document:find_input(files.style, "ist") or files.style
    table.insert(run.arguments, "-s")
    table.insert(run.arguments, run.sources[1])
  end
  table.insert(run.arguments, files.input)
  self.runs[#self.runs + 1] = run
  return run
end

local function words_of(line)
  local words = {}
  line = line:gsub('"(.-)"', function(quoted)
    return (quoted:gsub(" ", "\0"))
  end)
  for word in line:gmatch("%S+") do
    words[#words + 1] = word:gsub("\0", " ")
  end
  return words
end

---imakeidx runs a program itself, which cannot find the file in its folder, or else asks the author to. Either
---way the command shows the flags.
local function commands_by_file(journal)
  local commands = {}
  for _, record in ipairs(journal) do
    local line = record[1] == "command" and record[2]
      or record[1] == "printed" and record[2]:match("^%s*Package imakeidx Warning: .-`(.-)'")
    local words = words_of(line or "")
    commands[words[#words] or ""] = words
  end
  return commands
end

---@return string[] flags that are safe to hand on
---@return string? style
local function flags_in(words)
  local flags, style = {}, nil
  for index, word in ipairs(words[1] == "makeindex" and words or {}) do
    if words[index - 1] == "-s" then
      style = word
    elseif words[index - 1] == "-p" and word:find("^%d+$") then
      table.move({ "-p", word }, 1, 2, #flags + 1, flags)
    elseif word:find("^%-[cglrLT]+$") then
      flags[#flags + 1] = word
    end
  end
  return flags, style
end

---`kind` is the "i" of .idx, .ind and .ilg; the index package lets authors choose other letters.
function Planner:add_index(stem, kind)
  local name = stem:sub(#self.document.aux + 2)
  local command, usual_style = self.commands[("%s.%sdx"):format(name, kind)] or {}, name .. ".mst"
  local flags, style = flags_in(command)
  style = style or lfs.isfile(usual_style) and usual_style or self.uses_doc and "gind.ist" or nil
  local prefix = stem .. "." .. kind
  local files = { input = prefix .. "dx", product = prefix .. "nd", transcript = prefix .. "lg", style = style }
  local run = self:add(files, flags)
  table.insert(run.sources, usual_style)
  if command[1] and command[1] ~= "makeindex" then
    run.caveat = ("makeindex sorts %s.%sdx, since %s is never run"):format(name, kind, command[1])
  end
  return run
end

---The splitidx package, and imakeidx if asked, write all indexes to one file, each entry with its index's name.
---@return boolean was_joint
function Planner:add_joint_indexes(path, stem)
  local names, entries = {}, {}
  for name, rest in ("\n" .. (system.read_file(path) or "")):gmatch("\n\\indexentry%[([^]/\n]+)%]([^\n]*)") do
    names[#names + 1] = not entries[name] and name or nil
    entries[name] = entries[name] or {}
    table.insert(entries[name], "\\indexentry" .. rest .. "\n")
  end
  for _, name in ipairs(names) do
    local part = stem .. "-" .. name:gsub('"', "")
    local run = self:add_index(part, "i")
    run.request = table.concat(entries[name])
    run.prepared[part .. ".idx"] = run.request
  end
  return names[1] ~= nil
end

---The glossaries package names its files, and its style, in the .aux file.
function Planner:add_glossaries(is_output)
  local document = self.document
  local aux = system.read_file(document:aux_file(".aux")) or ""
  local style = (aux:match("\\@istfilename{([^}]*)}") or ""):gsub('"', "")
  local flags = { aux:find("\\@glsorder{letter}", 1, true) and "-l" or nil }
  for log, product, input in aux:gmatch("\\@newglossary{[^}]*}{([%w-]+)}{([%w-]+)}{([%w-]+)}") do
    local files = { input = document:aux_file("." .. input), product = document:aux_file("." .. product) }
    files.transcript, files.style = document:aux_file("." .. log), style
    local run = style ~= "" and is_output[files.input] and self:add(files, flags)
    if run and style:find("%.xdy$") then
      local advice = "xindy is never run; to sort the glossaries, run `makeglossaries -d %s %s' and build again"
      run.refusal = advice:format(document.aux, document.job)
    end
  end
end

---@param document quoin.Document
---@param journal quoin.Record[] of a pass
---@param was_sought table<string, true> the files that it looked for
---@return quoin.ToolRun[]
function indexes.plan(document, journal, was_sought)
  local self = setmetatable({ document = document, runs = {}, commands = commands_by_file(journal) }, Planner)
  for path in pairs(was_sought) do
    self.uses_doc = self.uses_doc or path:find("/doc%.sty$") ~= nil
  end
  local outputs, is_output = records.subjects(journal, "output")
  self:add_glossaries(is_output)
  local has_glossaries = self.runs[1] ~= nil
  for _, path in ipairs(outputs) do
    local stem, suffix = (document:is_auxiliary(path) and path or ""):match("^(.*)%.(%a+)$")
    local kind = suffix and suffix:match("^(%a+)dx$")
    if kind and not self:add_joint_indexes(path, stem) and (kind == "i" or was_sought[path:gsub("dx$", "nd")]) then
      self:add_index(stem, kind)
    elseif suffix == "nlo" then
      self:add({ input = path, product = stem .. ".nls", transcript = stem .. ".nlg", style = "nomencl.ist" })
    elseif suffix == "glo" and self.uses_doc and not has_glossaries then -- a package's history of changes
      self:add({ input = path, product = stem .. ".gls", transcript = stem .. ".glg", style = "gglo.ist" })
    end
  end
  return self.runs
end

return indexes
