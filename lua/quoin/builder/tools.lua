-- BibTeX, Biber and makeindex: which runs a pass calls for, whether their input changed, and what they report.

local facts = require("quoin.builder.facts")
local records = require("quoin.builder.records")
local system = require("quoin.builder.system")

---@class quoin.ToolRun
---@field program string
---@field arguments string[]
---@field product string the file that the next pass reads
---@field request string what the pass wrote for the program
---@field request_file string? where the request must be put first
---@field sources string[] the other files that it reads, or would if they were there
---@field written string? what the program calls its product
---@field transcript string

---@class quoin.ToolResult
---@field signature string
---@field diagnostics quoin.Diagnostic[]
---@field is_fresh boolean? from this build

local tools = {}

local function add_source(run, name, format)
  local path = name ~= "" and kpse.find_file(name, format)
  run.sources[#run.sources + 1] = path and path:gsub("^%./", "") or name
  return path
end

local function with_suffix(name, suffix)
  return name:sub(-#suffix) == suffix and name or name .. suffix
end

---The lines that BibTeX acts on, from an .aux file and those that it inputs.
local function gather_citations(document, path, lines, seen)
  seen[path] = true
  for line in (system.read_file(path) or ""):gmatch("[^\n]+") do
    local command, argument = line:match("^\\([@%a]+)%s*{(.*)}")
    if command == "citation" or command == "bibdata" or command == "bibstyle" then
      lines[#lines + 1] = ("\\%s{%s}\n"):format(command, argument)
    elseif command == "@input" and not seen[document.aux .. "/" .. argument] then
      gather_citations(document, document.aux .. "/" .. argument, lines, seen)
    end
  end
  return lines
end

-- BibTeX runs in the source's folder, where names such as ../works mean what the author meant, on one
-- gathered file; so it need not find the chapters' .aux files.
local function bibtex_run(document, path, stem)
  local request = table.concat(gather_citations(document, path, {}, {}))
  local databases = request:match("\\bibdata{(.-)}\n")
  if not databases or not request:find("\\citation{") then
    return nil
  end
  local run = { program = "bibtex", request = request, product = stem .. ".bbl", sources = {} }
  run.request_file, run.written, run.transcript = stem .. "-bibtex.aux", stem .. "-bibtex.bbl", stem .. "-bibtex.blg"
  run.arguments = { "-terse", run.request_file }
  local is_whole = true
  for name in databases:gmatch("[^,]+") do
    local own = document.aux .. "/" .. with_suffix(name, ".bib")
    is_whole = add_source(run, lfs.isfile(own) and own or with_suffix(name, ".bib"), "bib") and is_whole
  end
  add_source(run, with_suffix(request:match("\\bibstyle{(.-)}\n") or "", ".bst"), "bst")
  -- Journals and archives send the .bbl file in place of the databases.
  return (is_whole or not lfs.isfile(run.product:sub(#document.aux + 2))) and run or nil
end

local entities = { amp = "&", lt = "<", gt = ">", quot = '"', apos = "'" }

local function biber_run(document, path, stem)
  local request = system.read_file(path)
  if not request or not request:find("<bcf:citekey") then
    return nil
  end
  local run = { program = "biber", request = request, product = stem .. ".bbl", transcript = stem .. ".blg" }
  run.arguments, run.sources = { "--onlylog", path }, { "biber.conf" }
  local is_whole = true
  for name in request:gmatch("<bcf:datasource[^>]*>(.-)</bcf:datasource>") do
    name = name:gsub("&(%a+);", entities)
    local own = document.aux .. "/" .. name
    is_whole = add_source(run, lfs.isfile(own) and own or name, "bib") and is_whole
  end
  return (is_whole or not lfs.isfile(run.product:sub(#document.aux + 2))) and run or nil
end

local function makeindex_run(document, path, product, transcript, style)
  local request = system.read_file(path)
  if not request then
    return nil
  end
  local run = { program = "makeindex", request = request, product = product, transcript = transcript, sources = {} }
  run.arguments = { "-q", "-o", product, "-t", transcript }
  if style then
    local own = document.aux .. "/" .. style
    table.insert(run.arguments, "-s")
    table.insert(run.arguments, add_source(run, lfs.isfile(own) and own or style, "ist") or style)
  end
  table.insert(run.arguments, path)
  return run
end

---imakeidx runs makeindex itself, which cannot find the file in its folder; but the command shows the flags.
local function flags_asked_for(name, journal)
  for _, line in ipairs(records.subjects(journal, "command")) do
    local flags = line:sub(-#name - 1) == " " .. name and line:sub(1, -#name - 1):match("^%s*makeindex(%s.*)")
    if flags then
      return flags
    end
  end
  return ""
end

local function index_run(document, path, stem, journal)
  local name = stem:sub(#document.aux + 2)
  local flags, usual_style = flags_asked_for(name .. ".idx", journal), name .. ".mst"
  local style = flags:match('%s%-s%s+"?([^%s"]+)') or lfs.isfile(usual_style) and usual_style or nil
  local run = makeindex_run(document, path, stem .. ".ind", stem .. ".ilg", style)
  if run then
    table.insert(run.sources, usual_style)
    for flag in flags:gmatch("%s(%-[cglrLT]+)%f[%s]") do
      table.insert(run.arguments, 1, flag)
    end
  end
  return run
end

local function nomenclature_run(document, path, stem)
  return makeindex_run(document, path, stem .. ".nls", stem .. ".nlg", "nomencl.ist")
end

local planners = { aux = bibtex_run, bcf = biber_run, idx = index_run, nlo = nomenclature_run }

---The glossaries package names its files, and its style, in the .aux file.
local function add_glossary_runs(document, runs, is_output)
  local aux = system.read_file(document:aux_file(".aux")) or ""
  local style = aux:match('\\@istfilename{"?([^}"]*%.ist)"?}')
  for log, product, input in (style and aux or ""):gmatch("\\@newglossary{[^}]*}{([%w-]+)}{([%w-]+)}{([%w-]+)}") do
    local path = document:aux_file("." .. input)
    local run = is_output[path]
      and makeindex_run(document, path, document:aux_file("." .. product), document:aux_file("." .. log), style)
    if run and aux:find("\\@glsorder{letter}", 1, true) then
      table.insert(run.arguments, 1, "-l")
    end
    runs[#runs + 1] = run or nil
  end
end

---The runs that a pass calls for.
---@param document quoin.Document
---@param journal quoin.Record[]
---@return quoin.ToolRun[]
function tools.plan(document, journal)
  local runs, was_sought = {}, {}
  local outputs, is_output = records.subjects(journal, "output")
  for _, record in ipairs(journal) do
    was_sought[facts.is_fact(record) and record[2] or ""] = true
  end
  for _, path in ipairs(outputs) do
    local stem, suffix = path:match("^(.*)%.(%a+)$")
    if planners[suffix] and document:is_auxiliary(path) and (suffix ~= "aux" or was_sought[stem .. ".bbl"]) then
      runs[#runs + 1] = planners[suffix](document, path, stem, journal)
    end
  end
  add_glossary_runs(document, runs, is_output)
  return runs
end

---The runs that made bibliographies last time. Where a database has changed since, running one first saves a pass.
---@param document quoin.Document
---@param earlier table<string, quoin.ToolResult> by their products
---@param outputs string[] of the last pass
---@return quoin.ToolRun[]
function tools.plan_ahead(document, earlier, outputs)
  local runs = {}
  for _, path in ipairs(outputs) do
    local stem, suffix = path:match("^(.*)%.(%a+)$")
    if (suffix == "aux" or suffix == "bcf") and document:is_auxiliary(path) and earlier[stem .. ".bbl"] then
      runs[#runs + 1] = planners[suffix](document, path, stem)
    end
  end
  return runs
end

---@param run quoin.ToolRun
---@return string signature which changes with any of the run's input
---@return quoin.Record[] facts about its sources
function tools.signature(run)
  local parts, list = { run.program, table.concat(run.arguments, "\0"), run.request }, {}
  for index, path in ipairs(run.sources) do
    list[index] = facts.of_file(path)
    parts[#parts + 1] = list[index][4] or list[index][1]
  end
  return system.digest(table.concat(parts, "\0")), list
end

local readers = {}

function readers.bibtex(transcript, add)
  transcript = transcript:gsub("\n(%-%-%-?line %d+ of file)", "%1"):gsub("\n(%-%-%-while reading)", "%1")
  for line in transcript:gmatch("[^\n]+") do
    local text, number, file = line:match("^(.-)%-%-%-?line (%d+) of file (.*)$")
    text = text or line:match("^(.-)%-%-%-while reading") or line:match("^Warning%-%-.*")
    local warning = text and text:match("^Warning%-%-(.*)")
    if text and not (warning or ""):find("^I didn't find a database entry") then -- LaTeX says where it is cited
      add(warning and "warning" or "error", warning or text, file and not file:find("%.aux$") and file, number)
    end
  end
end

function readers.biber(transcript, add)
  for level, text in transcript:gmatch("> (%u+) %- ([^\n]*)") do
    local copy, number, rest = text:match("^BibTeX subsystem: (.-), line (%d+), (.*)$")
    if (level == "WARN" or level == "ERROR") and not text:find("^I didn't find a database entry") then
      -- Biber parses a copy, whose name is of no use; it is reading the file that it found last.
      local before = copy and transcript:sub(1, (transcript:find(text, 1, true)))
      local file = copy and before:match(".*Found BibTeX data source '([^\n]*)'")
      add(level == "WARN" and "warning" or "error", rest or text, file, number)
    end
  end
end

function readers.makeindex(transcript, add)
  local complaint = "[!#*][!#*] [^\n(]*%(%a+ = ([^\n]-), line = (%d+)[^\n]*\n%s*%-%- ([^\n]*)"
  for file, number, text in transcript:gmatch(complaint) do
    add("warning", text, file, number)
  end
end

local packages = { bibtex = "texlive-binaries", biber = "biber", makeindex = "texlive-binaries" }
local CANNOT_RUN = 127

local function search_path(variable, folder)
  return ("%s=%s:%s"):format(variable, folder, os.getenv(variable) or "")
end

---@param document quoin.Document
---@param run quoin.ToolRun
---@return quoin.Diagnostic[]
function tools.run(document, run)
  local arguments = { run.program }
  for index, word in ipairs(run.arguments) do
    arguments[index + 1] = document:is_auxiliary(word) and word:find("^%-") and "./" .. word or word
  end
  if run.request_file then
    system.write_file(run.request_file, run.request)
  end
  os.remove(run.transcript)
  -- The programs write only the files named here, in a folder that the usual policy may not allow.
  local status, output = system.run(arguments, { "openout_any=a", search_path("BIBINPUTS", document.aux) })
  if run.written then
    os.rename(run.written, run.product)
  end

  local found, has_error = {}, false
  local function add(severity, message, file, line, hint)
    has_error = has_error or severity == "error"
    found[#found + 1] =
      { severity = severity, message = run.program .. ": " .. message, file = file or nil, hint = hint }
    found[#found].line = file and tonumber(line) or nil
  end
  readers[run.program](system.read_file(run.transcript) or "", add)
  if status == CANNOT_RUN then
    add("error", "the program is not installed", nil, nil, ("On Debian: apt install %s"):format(packages[run.program]))
  elseif status ~= 0 and not has_error then
    add("error", output:match("([^\n]+)%s*$") or "it failed", nil, nil, "See " .. document:shown(run.transcript) .. ".")
  end
  return found
end

return tools
