-- The programs that run between passes: which a pass calls for, whether their input changed, and running them.

local bibliographies = require("quoin.builder.bibliographies")
local facts = require("quoin.builder.facts")
local indexes = require("quoin.builder.indexes")
local records = require("quoin.builder.records")
local system = require("quoin.builder.system")

---@class quoin.ToolRun
---@field program string
---@field arguments string[]
---@field product string the file that the next pass reads
---@field request string what the pass wrote for the program
---@field prepared table<string, string> the files that must be written for it first, with their texts
---@field sources string[] the other files that it reads, or would if they were there
---@field written string? what the program calls its product
---@field transcript string
---@field read_transcript fun(run: quoin.ToolRun, transcript: string): quoin.Finding[]
---@field is_needless boolean? the author has a product, which will do until its sources turn up
---@field needs_network boolean?
---@field refusal string? why it is not run
---@field caveat string? how it falls short of what the document asked for

---What a tool has to say. Without a file, it may name what to look for in the author's sources.
---@class quoin.Finding: quoin.Diagnostic
---@field command string? a part of the command's name
---@field argument string? how its argument begins

---@class quoin.ToolResult
---@field signature string
---@field diagnostics quoin.Finding[]
---@field is_fresh boolean? from this build

local tools = {}

---The runs that a pass calls for.
---@param document quoin.Document
---@param journal quoin.Record[]
---@return quoin.ToolRun[]
function tools.plan(document, journal)
  local was_sought = {}
  for _, record in ipairs(journal) do
    was_sought[facts.is_fact(record) and record[2] or ""] = true
  end
  local runs = bibliographies.plan(document, records.subjects(journal, "output"), was_sought)
  local more = indexes.plan(document, journal, was_sought)
  return table.move(more, 1, #more, #runs + 1, runs)
end

---The runs that made bibliographies last time. Where a database has changed since, running one first saves a pass.
---@param document quoin.Document
---@param earlier table<string, quoin.ToolResult> by their products
---@param outputs string[] of the last pass
---@return quoin.ToolRun[]
function tools.plan_ahead(document, earlier, outputs)
  return bibliographies.plan(document, outputs, earlier)
end

---The programs are not confined as the engine is.
---@param run quoin.ToolRun
---@param options quoin.Options
---@return string? reason not to run it
function tools.refusal(run, options)
  if options.sandbox then
    return run.program .. " is not run under --sandbox"
  elseif run.needs_network and not (options.socket or options.shell_escape) then
    return run.program .. " is not run without --socket, since it would fetch a database from the network"
  end
  return run.refusal
end

---@param run quoin.ToolRun
---@return string signature which changes with any of the run's input
---@return quoin.Record[] facts about its sources
function tools.signature(run)
  local parts, list = { run.program, table.concat(run.arguments, "\0"), run.request, run.caveat or "" }, {}
  for index, path in ipairs(run.sources) do
    list[index] = facts.of_file(path)
    parts[#parts + 1] = list[index][4] or list[index][1]
  end
  return system.digest(table.concat(parts, "\0")), list
end

---@param run quoin.ToolRun
---@return string[] paths of all that running it writes
function tools.files_made(run)
  local paths = { run.product, run.transcript, run.written }
  for path in pairs(run.prepared) do
    paths[#paths + 1] = path
  end
  return paths
end

local packages = { bibtex = "texlive-binaries", biber = "biber", makeindex = "texlive-binaries" }
local CANNOT_RUN = 127
local PROBE_BYTES = 8192

local function search_path(variable, folder)
  return ("%s=%s:%s"):format(variable, folder, os.getenv(variable) or "")
end

local function failure_of(document, run, status, output)
  if status == CANNOT_RUN then
    local hint = ("On Debian: apt install %s"):format(packages[run.program])
    return { severity = "error", message = "the program is not installed", hint = hint }
  end
  local hint = lfs.isfile(run.transcript) and ("See %s."):format(document:shown(run.transcript)) or nil
  local said = output:gsub("%s*Usage: .*", ""):match("([^\n]+)%s*$")
  return { severity = "error", message = said or "it failed", hint = hint }
end

---BibTeX and makeindex do not notice a full disk: they cut their product short, and succeed.
local function check_for_room(run)
  local probe = run.product .. ".room"
  local has_room, failure = pcall(system.write_file, probe, ("\n"):rep(PROBE_BYTES))
  os.remove(probe)
  if not has_room then
    system.fail("cannot write %s %s", run.product, failure.message:match("%b()$"))
  end
end

---@param document quoin.Document
---@param run quoin.ToolRun
---@return quoin.Finding[]
function tools.run(document, run)
  local arguments = { run.program }
  for index, word in ipairs(run.arguments) do
    arguments[index + 1] = document:is_auxiliary(word) and word:find("^%-") and "./" .. word or word
  end
  for path, text in pairs(run.prepared) do
    system.write_file(path, text)
  end
  os.remove(run.transcript)
  -- The programs write only the files named here, in a folder that the usual policy may not allow.
  local status, output = system.run(arguments, {
    "openout_any=a",
    search_path("BIBINPUTS", document.aux),
    search_path("BSTINPUTS", document.aux),
  })
  check_for_room(run)
  if run.written then
    os.rename(run.written, run.product)
  end

  local findings, has_error = run:read_transcript(system.read_file(run.transcript) or ""), false
  for _, finding in ipairs(findings) do
    has_error = has_error or finding.severity == "error"
  end
  findings[#findings + 1] = status ~= 0 and not has_error and failure_of(document, run, status, output) or nil
  for _, finding in ipairs(findings) do
    finding.message = run.program .. ": " .. finding.message
  end
  findings[#findings + 1] = run.caveat and { severity = "warning", message = run.caveat }
  return findings
end

return tools
