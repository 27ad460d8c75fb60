-- What to try next: the name that was probably meant, the package that is missing, or else stock advice.

local advice = require("quoin.builder.advice")
local host = require("quoin.host")
local records = require("quoin.builder.records")
local spelling = require("quoin.builder.spelling")
local system = require("quoin.builder.system")
local text = require("quoin.builder.text")
local trees = require("quoin.builder.trees")

---@class quoin.Hints
---@field private document quoin.Document
---@field private journal quoin.Record[]
---@field private sources quoin.Sources
---@field private commands table<string, true> those defined so far
---@field private known table<string, string|false> hints already worked out
---@field private searches integer
local Hints = {}
Hints.__index = Hints

local MOST_SEARCHES = 25 -- for near names; a document with more errors has another problem
local MOST_CHARACTERS_LISTED = 12

---@param document quoin.Document
---@param journal quoin.Record[]
---@param sources quoin.Sources
---@return quoin.Hints
function Hints.new(document, journal, sources)
  local self = { document = document, journal = journal, sources = sources, commands = {}, known = {}, searches = 0 }
  return setmetatable(self, Hints)
end

---@param record quoin.Record
function Hints:learn_names(record)
  for index = 2, #record do
    self.commands[record[index]] = true
  end
end

---Of two names that are equally near, the one that the author uses elsewhere wins.
function Hints:nearest(typed, names)
  self.searches = self.searches + 1
  return self.searches <= MOST_SEARCHES and spelling.nearest(typed, names, function(name)
    return self.sources:search(self.sources.tex, function(line)
      return line:find(name, 1, true)
    end)
  end) or nil
end

local function meant(pattern, name)
  return name and ("Did you mean " .. pattern .. "?"):format(name)
end

local function from_package(package)
  return package and ("It comes with \\usepackage{%s}."):format(package)
end

function Hints:about_command(name)
  local known
  if self.commands.documentclass then
    known = advice.for_command[name] or from_package(advice.package_of_command[name])
  elseif advice.format_of_command[name] then
    known = "It is LaTeX's, and there is no \\documentclass. A part can name its main file: % !TeX root = main.tex"
  end
  return known or meant("\\%s", self:nearest(name, self.commands))
end

function Hints:about_environment(name)
  local environments = { itemize = true, enumerate = true }
  for command in pairs(self.commands) do
    environments[command] = self.commands["end" .. command]
  end
  return from_package(advice.package_of_environment[name]) or meant("%s", self:nearest(name, environments))
    or "Load the package that defines it, or define it with \\newenvironment or \\newtheorem."
end

function Hints:about_label(key)
  if not self.labels then
    self.labels = {}
    for _, path in ipairs(records.subjects(self.journal, "output")) do
      for label in (path:find("%.aux$") and system.read_file(path) or ""):gmatch("\\newlabel{(.-)}") do
        self.labels[label] = true
      end
    end
  end
  return meant("%s", self:nearest(key, self.labels)) or ("No \\label{%s} was found."):format(key)
end

function Hints:about_citation(key)
  if not self.keys then
    self.keys = self.sources:database_keys()
    for _, path in ipairs(records.subjects(self.journal, "output")) do
      for entry in (path:find("%.aux$") and system.read_file(path) or ""):gmatch("\\bibcite{(.-)}") do
        self.keys[entry] = true
      end
    end
  end
  if not next(self.keys) then
    return "The document has no bibliography yet; \\bibliography{FILE} makes one from FILE.bib."
  end
  return meant("%s", self:nearest(key, self.keys)) or "The bibliography has no entry with that key."
end

---TeX Live's own database where there is one, or else the extract of it that Debian ships for texdoc.
local function package_with(file)
  local database = system.read_file((kpse.var_value("TEXMFROOT") or "") .. "/tlpkg/texlive.tlpdb")
  local at = database and database:find("/" .. file .. "\n", 1, true)
  if at then
    return database:sub(1, at):match(".*\nname (%S+)")
  end
  local extract = system.read_file((kpse.var_value("TEXMFDIST") or "") .. "/scripts/texdoc/Data.tlpdb.lua") or ""
  local _, stop = extract:find(('\n  ["%s"] = {["'):format((file:gsub("%.%a+$", ""))), 1, true)
  return stop and extract:match('^([^"]+)"%]=true', stop + 1)
end

local function installed_stems(suffix)
  local stems = {}
  for _, path in ipairs(trees.databases()) do
    for stem in (system.read_file(path) or ""):gmatch("\n([^\n./]+)%." .. suffix .. "%f[\n]") do
      stems[stem] = true
    end
  end
  return stems
end

local is_shared_suffix = { sty = true, cls = true, def = true, ldf = true, fd = true, clo = true, bst = true }

function Hints:about_file(file)
  if file:find("%-eps%-converted%-to%.pdf$") then
    return "repstopdf converts EPS figures, and has failed or could not run. On Debian: apt install texlive-font-utils"
  end
  local folder, name = file:match("^(.*/)([^/]*)$")
  local stem, suffix = (name or file):match("^(.*)%.(%a+)$")
  local is_shared = not folder and is_shared_suffix[suffix]
  local package = is_shared and package_with(file)
  if package then
    local where = "It is in TeX Live's package %s: `tlmgr install %s', or on Debian see `apt-file search /%s'."
    return where:format(package, package, file)
  end
  local stems = is_shared and installed_stems(suffix) or {}
  for neighbour in pairs((self.document.is_trusted or not folder) and system.stems_in(folder or ".", suffix) or {}) do
    stems[neighbour] = true
  end
  local near = self:nearest(stem or name or file, stems)
  if near and suffix == "bib" and near:gsub(" ", "") == stem then
    return "\\bibliography cannot take a name with a space in it; rename the file."
  end
  return meant("%s", near and (folder or "") .. near)
    or ("It is neither in %s/ nor in the TeX trees."):format(self.document.folder)
end

---@param span quoin.Span a byte that is not UTF-8
---@return string
function Hints:about_legacy_text(span)
  if span.file:find("%.bbl$") and self.document:is_auxiliary(span.file) then
    return "BibTeX has cut a letter in two to make an initial or a label. Write it as in {\\'E}mile, or use Biber."
  end
  local hint = "Byte 0x%02X is not UTF-8; the file may be in %s. Save it as UTF-8, or use `iconv -f %s -t UTF-8'."
  local encoding = host.likely_encoding(span.text)
  return hint:format(span.text:byte(span.first), encoding, encoding)
end

---@param others string[] the characters that a font lacks, besides the one in the message
---@return string
function Hints.about_characters(others)
  local listed = math.min(#others, MOST_CHARACTERS_LISTED)
  local more = #others > listed and (" and %d more"):format(#others - listed) or ""
  local list = table.concat(others, " ", 1, listed) .. more
  return ("It is left out, as are %s; choose a font that has them."):format(list)
end

local talk_at_the_prompt = {
  "Type ",
  "Try typing",
  "If that doesn't work",
  "Your command was ignored",
  "You're in trouble",
  "This error comes from",
  "LaTeX does not know anything more",
}

---A package's own help, without what it says about typing at TeX's prompt.
local function useful_help(help)
  help = help:gsub("%s+", " ")
  for _, start in ipairs(talk_at_the_prompt) do
    help = help:sub(1, (help:find(start, 1, true) or 0) - 1)
  end
  help = help:match("^ *(.-) *$")
  return help ~= "" and help or nil
end

function Hints:about_minted()
  return ("If the listing's file exists, tell minted where the auxiliary files are: \\usepackage[outputdir=%s]{minted}")
    :format(self.document.aux)
end

local searches = {
  { "^minted: Missing Pygments output", Hints.about_minted },
  { "^Environment (%S+) undefined", Hints.about_environment },
  { "File [`'](.-)' not found", Hints.about_file },
  { "I can't find file `(.*)'", Hints.about_file },
  { "^No file (.*%.tex)$", Hints.about_file },
  { "Reference [`'](.-)' .-undefined", Hints.about_label },
  { "Citation [`'](.-)' .-undefined", Hints.about_citation },
}

function Hints:work_out(message, subject)
  if subject then
    return subject:find("^\\") and self:about_command(subject:sub(2))
      or "Check its spelling, and that the package that defines it is loaded."
  end
  for _, entry in ipairs(searches) do
    if message:find(entry[1]) then
      return entry[2](self, message:match(entry[1]))
    end
  end
  for _, entry in ipairs(advice.for_message) do
    local capture = message:match(entry[1])
    if capture then
      return (entry[2]:gsub("%%([1%%])", { ["1"] = capture, ["%"] = "%" }))
    end
  end
end

---@param diagnostic quoin.Diagnostic
---@param subject string? the undefined control sequence
---@param help string? the engine's or the package's
---@return string?
function Hints:hint_for(diagnostic, subject, help)
  local message = diagnostic.message
  if message:find("^Missing %$ inserted") and diagnostic.source and not text.code(diagnostic.source):find("%S") then
    return "A formula cannot hold an empty line; remove it, or end the formula before it."
  elseif self.known[message] == nil then
    self.known[message] = self:work_out(message, subject) or false
  end
  return self.known[message] or useful_help(help or "")
end

return Hints
