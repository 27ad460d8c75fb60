-- The document to build: its main file, its format, and where its files go. The builder works in the main
-- file's folder, so relative paths start there.

local system = require("quoin.builder.system")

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

---A source as far as its ASCII goes, which is enough to find commands in UTF-16 too.
local function read_roughly(path)
  local text = system.read_file(path) or ""
  return (text:gsub("\0", ""):gsub("^\xEF\xBB\xBF", ""):gsub("^[\xFE\xFF][\xFE\xFF]", ""):gsub("\r\n?", "\n"))
end

local function magic_comment(text, key)
  for name, value in ("\n" .. text:sub(1, 2000)):gmatch("\n%%+ *! *[Tt][Ee][Xx] +([%w-]+) *= *([^\n]*)") do
    if name:lower():gsub("^ts%-", "") == key then
      return value:match("^(.-)%s*$")
    end
  end
end

local function without_comments(text)
  return (text:gsub("\\[\\%%]", ""):gsub("%%[^\n]*", ""))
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

local function existing(name)
  return lfs.isfile(name .. ".tex") and name .. ".tex" or lfs.isfile(name) and name or nil
end

---The first command that only one format has decides, in the file or in those that it inputs.
local function format_shown_by(path, budget)
  local text = without_comments(read_roughly(path))
  for command, rest in text:gmatch("\\(%a+)()") do
    local included = command == "input" and (text:match("^%s*{([^}]+)}", rest) or text:match("^%s*([^%s\\]+)", rest))
    local format = signs[command] or command == "begin" and text:find("^%s*{document}", rest) and "lualatex"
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
  local head = read_roughly(self.source):sub(1, 2000)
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

local function only_main_file()
  local found = {}
  for name in lfs.dir(".") do
    if name:find("^[^.].*%.tex$") and format_shown_by(name, { files = 0 }) then
      found[#found + 1] = name
    end
  end
  table.sort(found)
  if found[2] then
    system.fail("name the file to build; it could be %s", table.concat(found, " or "))
  end
  return found[1] or system.fail("name the file to build; this folder has no main .tex file")
end

local function locate(name)
  local path = name:find("%.tex$") and lfs.isfile(name) and name or existing(name) or existing((name:gsub("%.$", "")))
  if not path then
    system.fail(lfs.isdir(name) and "%s is a folder, not a file" or "there is no file %s", name)
  end
  local file, message = io.open(path, "rb")
  if not file then
    system.fail("cannot read %s", message)
  end
  file:close()
  return path
end

local function main_file_of(path, options)
  local root = not options.sandbox and magic_comment(read_roughly(path), "root")
  return root and locate(root:find("^/") and root or split_path(path) .. "/" .. root) or path
end

---Finds the main file and moves to its folder.
---@param options quoin.Options
---@return quoin.Document
function Document.open(options)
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
    if self.output == source then
      system.fail("--output names the source itself")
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

---@param path string
---@return string path as the user would type it where the command was given
function Document:shown(path)
  return relative(absolute(path, self.folder), self.started_in)
end

return Document
