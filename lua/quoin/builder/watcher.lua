-- Noticing saves. The kernel tells of those in the document's folders; the rest, and those on file systems
-- that do not tell, are found by looking once a second.

local facts = require("quoin.builder.facts")
local system = require("quoin.builder.system")

---@class quoin.Watcher
---@field private document quoin.Document
---@field private stamps table<string, string> of the files that builds have asked about
---@field private is_source table<string, true>
---@field private is_output table<string, true>
---@field private is_listed table<string, true>
---@field private is_authors table<string, true>? under --shell-escape, the sources that no command is writing
local Watcher = {}
Watcher.__index = Watcher

local SECONDS_BETWEEN_LOOKS = 1
local QUIET_SECONDS = 0.005 -- an editor saves in several steps

---@param document quoin.Document
---@param options quoin.Options
---@return quoin.Watcher
function Watcher.new(document, options)
  local self = { document = document, stamps = {}, is_source = {}, is_output = {}, is_listed = {}, folders = {} }
  self.looked_at = 0
  self.is_authors = options.shell_escape and { [document.source] = true } or nil
  return setmetatable(self, Watcher)
end

---A folder's own time changes with every file that comes or goes, which matters only if it was listed.
function Watcher:stamp(path)
  local stamp = system.stamp(path)
  if stamp ~= self.stamps[path] and lfs.isdir(path) then
    return self.is_listed[path] and system.listing(path) or "folder"
  end
  return stamp
end

local function watch_folder_of(self, path)
  local folder = not path:find("^/") and (path:match("^(.*)/") or ".")
  if folder and not self.folders[folder] then
    self.folders[folder] = system.watch_folder(folder)
  end
end

---@param record quoin.Record
function Watcher:notice(record)
  local path = record[2]
  if record[1] == "output" then
    self.is_output[path], self.stamps[path], self.is_source[path] = true, nil, nil
  elseif facts.is_fact(record) and not self.is_output[path] and not self.document:is_auxiliary(path) then
    if record[1] == "listing" and not self.is_listed[path] then
      self.is_listed[path], self.stamps[path] = true, nil
    end
    self.stamps[path] = self.stamps[path] or self:stamp(path)
    self.is_source[path] = self.is_source[path] or record[1] == "source" or nil
    watch_folder_of(self, path)
  end
end

---Takes the files as they are now for seen.
function Watcher:catch_up()
  self.folders = {} -- one may have been replaced
  self:notice({ "source", self.document.source })
  for path in pairs(self.stamps) do
    self.stamps[path] = self:stamp(path)
    watch_folder_of(self, path)
  end
end

---What a build has changed, itself or through the document's commands, is no reason for another.
---@param output string? the PDF
function Watcher:excuse_build(output)
  if output then
    self:notice({ "output", output })
  end
  for path in pairs(self.is_authors and self.stamps or {}) do
    self.stamps[path] = self.is_authors[path] and self.stamps[path] or self:stamp(path)
  end
end

---For a pass under way.
---@param has_folder_changed boolean
---@return boolean
function Watcher:has_new_save(has_folder_changed)
  if not has_folder_changed and os.gettimeofday() < self.looked_at + SECONDS_BETWEEN_LOOKS then
    return false
  end
  self.looked_at = os.gettimeofday()
  for path in pairs(self.is_authors or self.is_source) do
    if self.stamps[path] and self:stamp(path) ~= self.stamps[path] then
      return true
    end
  end
  return false
end

---Returns once the folders are quiet and the main file is there.
function Watcher:let_save_finish()
  local deadline = os.gettimeofday() + 20 * QUIET_SECONDS
  repeat
    local is_busy = system.pause(QUIET_SECONDS) and os.gettimeofday() < deadline
  until not is_busy
  while not lfs.isfile(self.document.source) do
    system.pause(SECONDS_BETWEEN_LOOKS)
  end
end

---@return string? path
function Watcher:changed_file()
  for _, paths in ipairs({ self.is_source, self.stamps }) do
    for path in pairs(paths) do
      if self:stamp(path) ~= self.stamps[path] then
        return path
      end
    end
  end
end

---@return string path
function Watcher:await_save()
  local path = self:changed_file()
  while not path do
    system.pause(SECONDS_BETWEEN_LOOKS)
    path = self:changed_file()
  end
  if self.is_authors then
    self.is_authors[path] = true
  end
  return path
end

return Watcher
