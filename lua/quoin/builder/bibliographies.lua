-- BibTeX and Biber: the runs that an .aux or a .bcf file calls for, and what their transcripts say.

local host = require("quoin.host")
local system = require("quoin.builder.system")
local text = require("quoin.builder.text")

---@class quoin.BibliographyRun: quoin.ToolRun
---@field databases table<string, string> their paths, by the names that the program knows
---@field entries table<string, { [1]: string, [2]: integer }>? the file and line of each key

local bibliographies = {}

local function with_suffix(name, suffix)
  return name:sub(-#suffix) == suffix and name or name .. suffix
end

---@return quoin.BibliographyRun
local function new_run(program, stem, read_transcript)
  local run = { program = program, product = stem .. ".bbl", read_transcript = read_transcript }
  run.sources, run.prepared, run.databases = {}, {}, {}
  return run
end

---The programs read neither UTF-16 nor a name with its accents spelled otherwise, so those get a copy.
---@return string? copy the name by which the program is to know the database
local function add_database(document, run, name)
  local path = document:find_input(name, "bib")
  run.sources[#run.sources + 1], run.databases[name] = path or name, path
  -- Journals and archives send the .bbl file in place of the databases.
  run.is_needless = run.is_needless or not path and lfs.isfile(run.product:sub(#document.aux + 2))
  local bytes = path and system.read_file(path) or ""
  local is_respelled = path and name:find("[\x80-\xFF]") and not path:find(name:match("^[./]*(.*)"), 1, true)
  if is_respelled or bytes:find("\0", 1, true) or bytes:find("^\xFF\xFE") or bytes:find("^\xFE\xFF") then
    local copy = ("copy%s.bib"):format(system.digest(name))
    run.prepared[document.aux .. "/" .. copy], run.databases[copy] = host.decode_text(bytes), path
    return copy
  end
end

local function entries_in(paths)
  local entries = {}
  for _, path in ipairs(paths) do
    for number, line in ipairs(path:find("%.bib$") and text.lines(path) or {}) do
      local key = bibliographies.key_begun_in(line)
      if key and not entries[key] then
        entries[key] = { path, number }
      end
    end
  end
  return entries
end

---@return string? path
---@return integer? line
local function entry_place(run, key)
  run.entries = run.entries or entries_in(run.sources)
  return table.unpack(run.entries[key] or {})
end

local function missing_file(name, command)
  local message = ("File `%s' not found"):format(name)
  return { severity = "error", message = message, argument = name:gsub("%.%a+$", ""), command = command }
end

local function bibtex_finding(run, line)
  local message, number, file = line:match("^(.-)%-%-%-?line (%d+) of file (.*)$")
  message = message or line:match("^(.-)%-%-%-while reading") or line:match("^Warning%-%-.*") or ""
  local warning, missing = message:match("^Warning%-%-(.*)"), message:match("^I couldn't open %a+ file (.*)")
  if missing then
    return missing_file(missing, "bib")
  elseif message:find("^I found no \\bibstyle") then
    return { severity = "error", message = "the document has no \\bibliographystyle", command = "\\bibliography" }
  elseif message == "" or message:find("^I found no ") or message:find("I didn't find a database entry") then
    return nil -- the first follows from a missing file, and LaTeX says where the second is cited
  end
  local finding = { severity = warning and "warning" or "error", message = warning or message }
  if file and not file:find("%.aux$") then
    finding.file, finding.line = run.databases[file] or file, tonumber(number)
  elseif warning and warning:find(" in %S+$") then
    finding.file, finding.line = entry_place(run, warning:match("%S+$"))
  end
  return finding
end

local function read_bibtex_transcript(run, transcript)
  local findings = {}
  transcript = transcript:gsub("\n(%-%-%-?line %d+ of file)", "%1"):gsub("\n(%-%-%-while reading)", "%1")
  for line in transcript:gmatch("[^\n]+") do
    findings[#findings + 1] = bibtex_finding(run, line)
  end
  return findings
end

local function read_biber_transcript(run, transcript)
  local findings, database = {}, nil
  for level, message in transcript:gmatch("> (%u+) %- ([^\n]*)") do
    -- Biber parses a copy, whose name is of no use; it is reading the file that it found last.
    local found, missing = message:match("^Found BibTeX data source '(.*)'"), message:match("^Cannot find '(.*)'!")
    database = found and (run.databases[found] or run.databases[found:match("[^/]*$")] or found) or database
    if missing then
      findings[#findings + 1] = missing_file(missing, "bib")
    elseif (level == "WARN" or level == "ERROR") and not message:find("^I didn't find a database entry") then
      local number, rest = message:match("^BibTeX subsystem: .-, line (%d+), (.*)$")
      local finding = { severity = level == "WARN" and "warning" or "error", message = rest or message }
      local key = message:match("[Ee]ntry '(.-)'") or message:match("key:? '(.-)'")
      if number then
        finding.file, finding.line = database, tonumber(number)
      elseif key then
        finding.file, finding.line = entry_place(run, key)
      end
      finding.message = finding.message:gsub("^(Data file .* cannot be read in encoding '.-'):.*", "%1")
      findings[#findings + 1] = finding
    end
  end
  return findings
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
  if not (request:find("\\bibdata{") and request:find("\\citation{")) then
    return nil
  end
  local run = new_run("bibtex", stem, read_bibtex_transcript)
  run.request = request:gsub("\\bibdata{(.-)}\n", function(names)
    return ("\\bibdata{%s}\n"):format(names:gsub("[^,]+", function(name)
      return add_database(document, run, with_suffix(name, ".bib"))
    end))
  end)
  local style = with_suffix(request:match("\\bibstyle{(.-)}\n") or "", ".bst")
  run.sources[#run.sources + 1] = document:find_input(style, "bst") or style
  run.written, run.transcript = stem .. "-bibtex.bbl", stem .. "-bibtex.blg"
  run.arguments, run.prepared[stem .. "-bibtex.aux"] = { "-terse", stem .. "-bibtex.aux" }, run.request
  return run
end

local entities = { amp = "&", lt = "<", gt = ">", quot = '"', apos = "'" }

local function biber_run(document, path, stem)
  local request = system.read_file(path)
  if not request or not request:find("<bcf:citekey") then
    return nil
  end
  local run = new_run("biber", stem, read_biber_transcript)
  run.sources[1] = "biber.conf"
  run.request = request:gsub("(<bcf:datasource[^>]*>)(.-)%f[<]", function(tag, escaped_name)
    local name = escaped_name:gsub("&(%a+);", entities)
    run.needs_network = run.needs_network or name:find("^%s*%a+://") ~= nil
    return tag .. (add_database(document, run, name) or escaped_name)
  end)
  run.written, run.transcript = stem .. "-biber.bbl", stem .. "-biber.blg"
  run.arguments, run.prepared[stem .. "-biber.bcf"] = { "--onlylog", stem .. "-biber.bcf" }, run.request
  return run
end

---@param line string of a database
---@return string? key of the entry that begins there
function bibliographies.key_begun_in(line)
  return line:match("^%s*@%a+%s*[{(]%s*([^,%s]+)%s*,")
end

---@param document quoin.Document
---@param outputs string[] what a pass wrote
---@param is_wanted table<string, any> the products that are of use
---@return quoin.ToolRun[]
function bibliographies.plan(document, outputs, is_wanted)
  local runs, planners = {}, { aux = bibtex_run, bcf = biber_run }
  for _, path in ipairs(outputs) do
    local stem, suffix = path:match("^(.*)%.(%a+)$")
    if planners[suffix] and is_wanted[stem .. ".bbl"] and document:is_auxiliary(path) then
      runs[#runs + 1] = planners[suffix](document, path, stem)
    end
  end
  return runs
end

return bibliographies
