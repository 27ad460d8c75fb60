-- What one build leaves for the next in the folder of auxiliary files: the facts that its result rests on,
-- its messages, and the files that it made. A document can write there too, so nothing in it is trusted.

local facts = require("quoin.builder.facts")
local records = require("quoin.builder.records")
local system = require("quoin.builder.system")

---@class quoin.State
---@field made table<string, true> the auxiliary files
---@field tools table<string, quoin.ToolResult> by their products
---@field outputs string[] what the last complete pass wrote
---@field private document quoin.Document
---@field private good quoin.Record[] the result and facts of the last build, if it succeeded
local State = {}
State.__index = State

local diagnostic_fields = { "severity", "message", "file", "line", "column", "end_column", "source", "hint" }
local is_number = { line = true, column = true, end_column = true }

local function record_of(diagnostic, owner)
  local record = { "diagnostic", owner }
  for index, field in ipairs(diagnostic_fields) do
    record[index + 2] = diagnostic[field] or ""
  end
  return record
end

local function diagnostic_of(record)
  local diagnostic = {}
  for index, field in ipairs(diagnostic_fields) do
    local text = record[index + 2] or ""
    if is_number[field] then
      diagnostic[field] = text:find("^%d+$") and math.tointeger(text) or nil
    elseif text ~= "" then
      diagnostic[field] = text
    end
  end
  diagnostic.severity, diagnostic.message = "warning", diagnostic.message or ""
  return diagnostic
end

---@param document quoin.Document
---@return quoin.State
function State.new(document)
  return setmetatable({ document = document }, State)
end

function State:path(name)
  return self.document:aux_file(".quoin-" .. name)
end

---Waits until no other build of the job is under way.
---@param on_wait fun()
function State:lock(on_wait)
  local folder = self.document.aux
  if not lfs.isdir(folder) then
    system.make_folders(folder)
    system.write_file(folder .. "/.gitignore", "*\n")
  end
  if lfs.readlink(self:path("lock")) then
    os.remove(self:path("lock"))
  end
  local message
  self.lock_file, message = io.open(self:path("lock"), "a")
  if not self.lock_file then
    system.fail("cannot write %s", message)
  end
  while true do
    local is_locked, cause = lfs.lock(self.lock_file, "w")
    if is_locked or not (cause:find("temporarily unavailable") or cause:find("Permission denied")) then
      return -- some file systems have no locks
    end
    on_wait()
    system.pause(0.1)
  end
end

function State:unlock()
  if self.lock_file then
    self.lock_file:close()
    self.lock_file = nil
  end
end

function State:load()
  self.made, self.tools, self.outputs, self.good = {}, {}, {}, {}
  for _, record in ipairs(records.parse(system.read_file(self:path("state")) or "")) do
    local kind, path = record[1], record[2] or ""
    if kind == "made" or kind == "output" then
      self.made[path] = self.document:is_auxiliary(path) or nil
      self.outputs[#self.outputs + 1] = kind == "output" and path or nil
    elseif kind == "tool" then
      self.tools[path] = { signature = record[3], diagnostics = {} }
    elseif kind == "diagnostic" and self.tools[path] then
      table.insert(self.tools[path].diagnostics, diagnostic_of(record))
    else
      self.good[#self.good + 1] = record
    end
  end
  -- A build that was killed has left its files cut short.
  local unfinished = system.read_file(self:path("unfinished"))
  if unfinished then
    for _, path in ipairs(records.subjects(records.parse(unfinished), "made")) do
      self.made[path] = self.document:is_auxiliary(path) or nil
    end
    self:remove_made()
  end
end

---@param settings string
---@return quoin.Result? result of the last build, if building again would give the same
function State:current_result(settings)
  local head = self.good[1]
  if not head or head[1] ~= "result" or head[2] ~= settings or not head[4] or facts.first_broken(self.good) then
    return nil
  end
  local result = { status = "unchanged", output = head[3], pages = math.tointeger(head[4]), passes = 0 }
  result.diagnostics = {}
  for _, record in ipairs(self.good) do
    result.diagnostics[#result.diagnostics + 1] = record[1] == "diagnostic" and diagnostic_of(record) or nil
  end
  return result
end

function State:begin_build()
  os.remove(self:path("unfinished"))
  self.unfinished = io.open(self:path("unfinished"), "w")
end

function State:close_unfinished()
  if self.unfinished then
    self.unfinished:close()
    self.unfinished = nil
  end
end

---Ends a build that has changed nothing.
function State:withdraw_build()
  self:close_unfinished()
  os.remove(self:path("unfinished"))
end

---@param path string
function State:note_made(path)
  if self.document:is_auxiliary(path) and not self.made[path] then
    self.made[path] = true
    if self.unfinished then
      self.unfinished:write(records.format({ { "made", path } }))
      self.unfinished:flush()
    end
  end
end

function State:remove_made()
  for path in pairs(self.made) do
    os.remove(path)
  end
  self.tools, self.outputs, self.good = {}, {}, {}
end

local function add_tools(list, tools)
  for product, tool in pairs(tools) do
    local is_good = true
    for _, diagnostic in ipairs(tool.diagnostics) do
      is_good = is_good and diagnostic.severity ~= "error"
    end
    list[#list + 1] = { "tool", product, is_good and tool.signature or "" }
    for _, diagnostic in ipairs(is_good and tool.diagnostics or {}) do
      list[#list + 1] = record_of(diagnostic, product)
    end
  end
end

---@param good { settings: string, result: quoin.Result, facts: quoin.Record[] }? only after a success
function State:end_build(good)
  local list = {}
  if good then
    list[1] = { "result", good.settings, good.result.output, good.result.pages }
    table.move(good.facts, 1, #good.facts, 2, list)
    for _, diagnostic in ipairs(good.result.diagnostics) do
      list[#list + 1] = record_of(diagnostic, "")
    end
  end
  add_tools(list, self.tools)
  for _, path in ipairs(self.outputs) do
    list[#list + 1] = { "output", path }
  end
  for path in pairs(self.made) do
    list[#list + 1] = { "made", path }
  end
  self:close_unfinished()
  -- On a full disk the build stays marked as unfinished, and the next one starts afresh.
  if pcall(system.write_file, self:path("state"), records.format(list)) then
    os.remove(self:path("unfinished"))
  end
end

---Removes what builds have made, and the folder if nothing else is in it.
function State:clean()
  self:remove_made()
  for _, name in ipairs({ "state", "unfinished", "lock" }) do
    os.remove(self:path(name))
  end
  local folder = self.document.aux
  for path in pairs(self.made) do
    repeat
      path = path:match("^(.*)/")
    until #path <= #folder or not lfs.rmdir(path)
  end
  for name in lfs.dir(folder) do
    if name ~= "." and name ~= ".." and name ~= ".gitignore" then
      return
    end
  end
  os.remove(folder .. "/.gitignore")
  lfs.rmdir(folder)
end

return State
