-- What to try next, for the mistakes that authors make most.

local records = require("quoin.builder.records")
local spelling = require("quoin.builder.spelling")
local system = require("quoin.builder.system")

---@class quoin.Hints
---@field private document quoin.Document
---@field private journal quoin.Record[]
---@field private commands table<string, true> those defined so far
---@field private known table<string, string|false> hints already worked out
local Hints = {}
Hints.__index = Hints

local hints = {}

local MOST_SEARCHES = 25 -- for near names; a document with more errors has another problem

local function by_name(packages)
  local package_of = {}
  for package, names in pairs(packages) do
    for name in names:gmatch("%S+") do
      package_of[name] = package
    end
  end
  return package_of
end

local package_of_command = by_name({
  amsmath = "text eqref dfrac tfrac binom operatorname DeclareMathOperator boldsymbol iint numberwithin tag",
  amssymb = "mathbb mathfrak varnothing leqslant geqslant checkmark therefore",
  amsthm = "theoremstyle qedhere",
  babel = "selectlanguage foreignlanguage",
  biblatex = "addbibresource printbibliography autocite parencite textcite",
  booktabs = "toprule midrule bottomrule cmidrule",
  cleveref = "cref Cref",
  csquotes = "enquote",
  fontspec = "setmainfont setsansfont setmonofont newfontfamily",
  graphicx = "includegraphics graphicspath rotatebox scalebox resizebox",
  hyperref = "href url hypersetup autoref texorpdfstring",
  lipsum = "lipsum",
  makeidx = "printindex",
  mathtools = "coloneqq DeclarePairedDelimiter",
  multirow = "multirow",
  natbib = "citep citet",
  siunitx = "SI si qty num unit",
  tikz = "usetikzlibrary tikz",
  xcolor = "color textcolor colorbox definecolor",
})

local package_of_environment = by_name({
  amsmath = "align align* equation* gather gather* multline split aligned cases matrix pmatrix bmatrix",
  amsthm = "proof",
  listings = "lstlisting",
  longtable = "longtable",
  multicol = "multicols",
  pgfplots = "axis",
  subcaption = "subfigure",
  tabularx = "tabularx",
  tikz = "tikzpicture",
})

local function missing_file_in(message)
  return message:match("File [`'](.-)' not found") or message:match("I can't find file `(.*)'")
end

local function environment_in(message)
  return message:match("^Environment (%S+) undefined")
end

local function key_in(message)
  local kind, key = message:match("(%u%a+) [`'](.-)' .-undefined")
  return (kind == "Reference" or kind == "Citation") and key or nil, kind
end

---What a message is about, as it may stand in the source; the likeliest first.
---@param message string
---@return string[]
function hints.names_in(message)
  local file = missing_file_in(message)
  if file then
    return { file, (file:gsub("%.%a+$", "")) }
  end
  return {
    environment_in(message) or key_in(message) or message:match("^Missing character: There is no (.-) %(U%+")
      or message:match('The font "(.-)" cannot be found') or message:match("Unknown option [`'](.-)'"),
  }
end

---@param document quoin.Document
---@param journal quoin.Record[]
---@return quoin.Hints
function hints.new(document, journal)
  return setmetatable({ document = document, journal = journal, commands = {}, known = {}, searches = 0 }, Hints)
end

---@param record quoin.Record
function Hints:learn_names(record)
  for index = 2, #record do
    self.commands[record[index]] = true
  end
end

---All the author's text, and what the pass wrote for the next.
function Hints:text_of(kind, pattern)
  self.texts = self.texts or {}
  if not self.texts[kind] then
    local texts = {}
    for _, path in ipairs(records.subjects(self.journal, kind)) do
      texts[#texts + 1] = path:find(pattern) and system.read_file(path) or nil
    end
    self.texts[kind] = table.concat(texts, "\n")
  end
  return self.texts[kind]
end

function Hints:nearest(typed, names)
  self.searches = self.searches + 1
  return self.searches <= MOST_SEARCHES and spelling.nearest(typed, names, function(name)
    return self:text_of("source", "%.tex$"):find(name, 1, true)
  end) or nil
end

local function meant(pattern, name)
  return name and ("Did you mean " .. pattern .. "?"):format(name)
end

local function from_package(package)
  return package and ("It comes with \\usepackage{%s}."):format(package)
end

function Hints:about_command(name)
  local is_latex = self.commands.documentclass
  return is_latex and from_package(package_of_command[name]) or meant("\\%s", self:nearest(name, self.commands))
end

function Hints:about_environment(name)
  local environments = { itemize = true, enumerate = true }
  for command in pairs(self.commands) do
    environments[command] = self.commands["end" .. command]
  end
  return from_package(package_of_environment[name]) or meant("%s", self:nearest(name, environments))
    or "Load the package that defines it, or define it with \\newenvironment or \\newtheorem."
end

function Hints:about_key(key, kind)
  local keys = {}
  if kind == "Reference" then
    for label in self:text_of("output", "%.aux$"):gmatch("\\newlabel{(.-)}") do
      keys[label] = true
    end
    return meant("%s", self:nearest(key, keys)) or ("No \\label{%s} was found."):format(key)
  end
  for name in lfs.dir(".") do
    local database = self.document.is_trusted and name:find("%.bib$") and system.read_file(name) or ""
    for entry in database:gmatch("@%a+%s*{%s*([^,%s]+)%s*,") do
      keys[entry] = true
    end
  end
  if keys[key] then
    return "A database here has that key; is it the one that the document names, and is the bibliography printed?"
  end
  return meant("%s", self:nearest(key, keys)) or "The bibliography has no entry with that key."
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
  for _, path in ipairs(system.file_databases()) do
    for stem in (system.read_file(path) or ""):gmatch("\n([^\n./]+)%." .. suffix .. "%f[\n]") do
      stems[stem] = true
    end
  end
  return stems
end

function Hints:about_file(file)
  local folder, name = file:match("^(.*/)([^/]*)$")
  local stem, suffix = (name or file):match("^(.*)%.(%a+)$")
  local is_shared = not folder and suffix and (" sty cls def ldf fd clo "):find(" " .. suffix .. " ", 1, true)
  local package = is_shared and package_with(file)
  if package then
    local advice = "It is in TeX Live's package %s: `tlmgr install %s', or on Debian see `apt-file search /%s'."
    return advice:format(package, package, file)
  end
  local stems = is_shared and installed_stems(suffix) or {}
  if (self.document.is_trusted or not folder) and lfs.isdir(folder or ".") then
    for neighbour in lfs.dir(folder or ".") do
      stems[neighbour:match("^([^.].*)%.%a+$") or "."] = true
    end
  end
  stems["."] = nil
  local near = self:nearest(stem or name or file, stems)
  return meant("%s", near and (folder or "") .. near)
    or ("It is neither in %s/ nor in the TeX trees."):format(self.document.folder)
end

local fixed_hints = {
  { "^Overfull \\hbox", "Something sticks out into the margin; reword it, or allow a break in it." },
  { "^Overfull \\vbox", "Something is taller than the room for it." },
  { "^Underfull \\hbox", "A line is too loose; \\\\ at the end of a paragraph does that too." },
  { "^Underfull \\vbox", "There is too little to fill the height; \\raggedbottom allows short pages." },
  { "^Missing character", "The character is left out; choose a font that has it." },
  { "^Missing %$ inserted", "This needs math mode, between $ and $; in text, write \\_ for an underscore." },
  { "^Misplaced alignment tab", "Write \\& for an ampersand." },
  { "^File ended while scanning", "A { is never closed, or an environment or \\if never ended." },
  { "^Paragraph ended before", "A { is not closed before the paragraph's end." },
  { "^TeX capacity exceeded", "Most often a macro calls itself without end; the log shows which." },
  { "no legal \\end found", "The document must end with \\end{document}, or in plain TeX with \\bye." },
  { 'The font ".*" cannot be found', "`luaotfload-tool --fuzzy --find=NAME' lists fonts with such names." },
}

local talk_at_the_prompt = {
  "Type ",
  "Try typing",
  "If that doesn't work",
  "Your command was ignored",
  "You're in trouble",
  "This error comes from",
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

function Hints:work_out(message, subject)
  if subject then
    return subject:find("^\\") and self:about_command(subject:sub(2))
  elseif environment_in(message) then
    return self:about_environment(environment_in(message))
  elseif missing_file_in(message) then
    return self:about_file(missing_file_in(message))
  elseif key_in(message) then
    return self:about_key(key_in(message))
  end
  for _, entry in ipairs(fixed_hints) do
    if message:find(entry[1]) then
      return entry[2]
    end
  end
end

---@param message string
---@param subject string? the undefined control sequence
---@param help string? the engine's or the package's
---@return string?
function Hints:hint_for(message, subject, help)
  if self.known[message] == nil then
    self.known[message] = self:work_out(message, subject) or false
  end
  if subject and not self.known[message] then
    return "Check its spelling, and that the package that defines it is loaded."
  end
  return self.known[message] or useful_help(help or "")
end

return hints
