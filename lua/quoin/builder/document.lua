-- The document to build: its main file, its format, and where its files go. The builder works in the main
-- file's folder, so relative paths start there.

local spelling = require("quoin.builder.spelling")
local system = require("quoin.builder.system")
local text = require("quoin.builder.text")

---@class quoin.Document
---@field source string the main file's name
---@field job string
---@field folder string absolute
---@field started_in string the folder where the command was given
---@field aux string the folder of auxiliary files
---@field output string? what --output names
---@field is_trusted boolean false under --sandbox: then no file is read on its word alone
local Document = {}
Document.__index = Document

local MOST_FILES_SCANNED = 20

local function split_path(path)
  local folder, name = path:match("^(.*)/([^/]*)$")
  return folder == "" and "/" or folder or ".", name or path
end

local function absolute(path, base)
  local parts = {}
  for part in (path:find("^/") and path or base .. "/" .. path):gmatch("[^/]+") do
    if part == ".." then
      parts[#parts] = nil
    elseif part ~= "." then
      parts[#parts + 1] = part
    end
  end
  return "/" .. table.concat(parts, "/")
end

local function relative(path, base)
  local prefix = base == "/" and base or base .. "/"
  return path:sub(1, #prefix) == prefix and path:sub(#prefix + 1) or path
end

local function magic_comment(source, key)
  for name, value in ("\n" .. source:sub(1, 2000)):gmatch("\n%%+ *! *[Tt][Ee][Xx] +([%w-]+) *= *([^\n]*)") do
    if name:lower():gsub("^ts%-", "") == key then
      return value:match("^(.-)%s*$")
    end
  end
end

local function without_comments(source)
  return (source:gsub("\\[\\%%]", ""):gsub("%%[^\n]*", ""))
end

local signs = {
  documentclass = "lualatex",
  documentstyle = "lualatex",
  DocumentMetadata = "lualatex",
  RequirePackage = "lualatex",
  usepackage = "lualatex",
  starttext = "context",
  startcomponent = "context",
  startproduct = "context",
  startdocument = "context",
  bye = "luatex",
}

---The file of that name, whose accents may be spelled otherwise on the disk.
local function on_disk(name)
  local found = not lfs.isfile(name) and name:find("[\x80-\xFF]") and kpse.find_file((name:gsub("^[^/]", "./%0")))
  return found or lfs.isfile(name) and name or nil
end

local function existing(name)
  return on_disk(name .. ".tex") or on_disk(name)
end

---The first command that only one format has decides, in the file or in those that it inputs.
local function format_shown_by(path, budget)
  local code = without_comments(text.read(path))
  for command, rest in code:gmatch("\\(%a+)()") do
    local included = command == "input" and (code:match("^%s*{([^}]+)}", rest) or code:match("^%s*([^%s\\]+)", rest))
    local format = signs[command] or command == "begin" and code:find("^%s*{document}", rest) and "lualatex"
    if included and budget.files > 0 and existing(included) then
      budget.files = budget.files - 1
      format = format_shown_by(existing(included), budget)
    end
    if format then
      return format
    end
  end
end

---@return string name `context`, or a format of Quoin's
function Document:choose_format()
  local head = text.read(self.source):sub(1, 2000)
  local named = (head:match("^%%& *([%w-]+)") or magic_comment(head, "program") or ""):lower()
  if named:find("latex%-dev$") then
    return "lualatex-dev"
  elseif named:find("latex$") then
    return "lualatex"
  elseif named == "optex" or named == "context" then
    return named
  end
  return format_shown_by(self.source, { files = MOST_FILES_SCANNED }) or "luatex"
end

local function is_part(path)
  local source = text.read(path)
  local root = magic_comment(source, "root")
  return root and root:gsub("^%./", "") ~= path
    or without_comments(source):find("\\documentclass%s*%b[]%s*{subfiles}")
end

local function only_main_file()
  local found = {}
  for name in lfs.dir(".") do
    if name:find("^[^.].*%.tex$") and format_shown_by(name, { files = 0 }) and not is_part(name) then
      found[#found + 1] = name
    end
  end
  table.sort(found)
  if found[2] then
    system.fail("name the file to build; it could be %s", table.concat(found, " or "))
  end
  return found[1] or system.fail("name the file to build; this folder has no main .tex file")
end

local function fail_to_find(name)
  local folder, typed = split_path(name)
  if lfs.isdir(name) then
    system.fail("%s is a folder, not a file", name)
  end
  local near = spelling.nearest(typed:match("^(.*)%.tex$") or typed, system.stems_in(folder, "tex"))
  system.fail("there is no file %s%s", name, near and ("; did you mean %s.tex?"):format(near) or "")
end

-- Completing a name in the shell easily ends in one of these.
local is_never_source = { pdf = true, dvi = true, log = true, aux = true, bib = true, bbl = true, build = true }

local function locate(name)
  local stem, suffix = name:match("^(.+)%.(%a*)/?$")
  if is_never_source[suffix] and not on_disk(name .. ".tex") then
    name = stem .. ".tex"
  end
  local path = suffix == "tex" and on_disk(name) or existing(name) or suffix == "" and existing(stem)
  if not path then
    fail_to_find(name)
  end
  local file, message = io.open(path, "rb")
  if not file then
    system.fail("cannot read %s", message)
  end
  file:close()
  return path
end

local function main_file_of(path, options)
  local root = not options.sandbox and magic_comment(text.read(path), "root")
  return root and locate(root:find("^/") and root or split_path(path) .. "/" .. root) or path
end

---Finds the main file and moves to its folder.
---@param options quoin.Options
---@return quoin.Document
function Document.open(options)
  kpse.set_program_name("quointex", "luatex")
  local started_in = lfs.currentdir() or system.fail("the current folder no longer exists")
  local folder, source = split_path(main_file_of(locate(options.file or only_main_file()), options))
  if not lfs.chdir(folder) then
    system.fail("cannot enter the folder %s", folder)
  end
  local job = (options.jobname or source:gsub("(.)%.[^.]*$", "%1")):gsub('"', "")
  local self = { source = source, job = job, folder = lfs.currentdir(), started_in = started_in }
  self.aux = relative(absolute(options.aux_directory or self.folder .. "/" .. job .. ".build", started_in), self.folder)
  if (self.folder .. "/"):sub(1, #self.aux + 1) == self.aux .. "/" or self.aux == "/" then
    system.fail("the auxiliary files need a folder of their own, not one that holds the source")
  end
  self.is_trusted = not options.sandbox
  if not self.is_trusted and not options.aux_directory and lfs.readlink(self.aux) then
    system.fail("%s is a symbolic link, which --sandbox does not follow", self.aux)
  end
  if options.output then
    local path = absolute(options.output, started_in)
    local is_folder = lfs.isdir(path) or options.output:find("/$")
    self.output = relative(is_folder and path .. "/" .. job .. ".pdf" or path, self.folder)
    local is_result = self.output:find("%.pdf$") or self.output:find("%.dvi$")
    if not is_result and lfs.attributes(self.output) and not (system.read_file(self.output) or ""):find("^%%PDF") then
      system.fail("--output would replace %s, which is not a PDF file", options.output)
    end
  end
  return setmetatable(self, Document)
end

---@param suffix string
---@return string path of the job's auxiliary file
function Document:aux_file(suffix)
  return self.aux .. "/" .. self.job .. suffix
end

---@param suffix string
---@return string path where the finished file goes
function Document:result_file(suffix)
  if self.output and suffix ~= ".synctex.gz" then
    return self.output
  end
  return (self.output and self.output:gsub("%.[^./]*$", "") or self.job) .. suffix
end

---Whether a path lies in the auxiliary folder, and does not lead out of it again.
---@param path string
---@return boolean
function Document:is_auxiliary(path)
  if path:sub(1, #self.aux + 1) ~= self.aux .. "/" or path:find("/../", #self.aux, true) then
    return false
  end
  for stop in path:gmatch("()/", #self.aux + 2) do
    if lfs.readlink(path:sub(1, stop - 1)) then
      return false
    end
  end
  return true
end

---Finds a file for a tool: one that the pass wrote, or else one on the search path.
---@param name string
---@param format string as for kpse.find_file
---@return string? path
function Document:find_input(name, format)
  local own = self.aux .. "/" .. name
  local path = lfs.isfile(own) and own or kpse.find_file(name, format)
  return path and (path:gsub("^%./", ""))
end

---@param path string
---@return string path as the user would type it where the command was given
function Document:shown(path)
  return relative(absolute(path, self.folder), self.started_in)
end

return Document
