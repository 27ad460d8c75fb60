-- Running one pass: from the start, or from the last checkpoint whose facts still hold.

local Checkpoints = require("quoin.builder.checkpoints")
local facts = require("quoin.builder.facts")
local records = require("quoin.builder.records")
local system = require("quoin.builder.system")
local trees = require("quoin.builder.trees")

---@class quoin.Pass
---@field status integer the engine's exit status, or minus the signal that killed it
---@field is_complete boolean the document was read to its end
---@field has_died boolean the engine did not even close its files
---@field is_interrupted boolean
---@field pages integer
---@field resumed_at integer? the pages that the checkpoint had shipped
---@field output string the end of what the engine printed

---@class quoin.PassListener
---@field on_record fun(record: quoin.Record)
---@field on_output fun(text: string)
---@field is_obsolete fun(has_folder_changed: boolean): boolean asked often; true ends the pass
---@field follows_save boolean? the pass is a build's first

---@class quoin.Engine
---@field journal quoin.Record[] of the latest pass, from the job's start even if the pass was resumed
---@field format string
---@field is_repeatable boolean? the latest complete pass did nothing but write to the auxiliary folder
---@field lacks_checkpoints boolean? a pass was hurried, and none has made up for it
---@field private document quoin.Document
---@field private options quoin.Options
---@field private process quoin.Process?
---@field private checkpoints quoin.Checkpoints?
local Engine = {}
Engine.__index = Engine

local USUAL_MEMORY, USUAL_INTERVAL = 1024, 80
local OUTPUT_KEPT = 2000
local SECONDS_BETWEEN_MEASUREMENTS, SECONDS_TO_STOP = 0.5, 0.5

---@param document quoin.Document
---@param options quoin.Options
---@param format string
---@return quoin.Engine
function Engine.new(document, options, format)
  return setmetatable({ document = document, options = options, format = format, journal = {} }, Engine)
end

---A job's limits belong to one process, and a sandbox allows no other.
local function checkpoint_flag(options)
  if not (options.no_checkpoints or options.sandbox or options.max_time or options.max_memory) then
    local interval = options.checkpoint_interval or USUAL_INTERVAL
    return "--with-checkpoints=" .. (options.is_watching and interval or "preamble")
  end
end

---@return string[] flags all that bear on the result
function Engine:settings()
  local document = self.document
  local flags = { "--fmt=" .. self.format, "--jobname=" .. document.job, "--output-directory=" .. document.aux }
  flags[#flags + 1] = self.options.synctex and "--synctex=1" or nil
  return table.move(self.options.engine_flags, 1, #self.options.engine_flags, #flags + 1, flags)
end

---Ends the checkpoints, so that the next pass starts afresh.
function Engine:reset()
  if self.process then
    system.dismiss(self.process)
  end
  self.process, self.checkpoints = nil, nil
end

function Engine:start()
  self:reset()
  local arguments = self:settings()
  table.insert(arguments, 1, self.format == "lualatex" and "quoinlatex" or "quointex")
  arguments[#arguments + 1] = "--interaction=" .. (self.options.verbose and "nonstopmode" or "batchmode")
  arguments[#arguments + 1] = "--with-journal=" .. system.journal_descriptor
  arguments[#arguments + 1] = checkpoint_flag(self.options)
  arguments[#arguments + 1] = "./" .. self.document.source
  self.journal, self.day = trees.facts(self.document), os.date("%F")
  self.process = system.start(system.executable, arguments, { "TEXMF_OUTPUT_DIRECTORY=" .. self.document.aux })
  self.checkpoints = Checkpoints.new(self.process.pid, self.options.checkpoint_memory or USUAL_MEMORY)
  return self.process.pid
end

---@param runner integer?
---@return integer? status of the runner, if it has ended
function Engine:reap(runner)
  local ending
  for child, status in system.reap do
    if not child then
      return ending
    elseif child == runner then
      ending = status
    elseif self.checkpoints then
      self.checkpoints:forget(child)
    end
  end
end

function Engine:resume(order)
  self:reap()
  if not self.checkpoints or self.day ~= os.date("%F") then -- \today is in the checkpoints
    return nil
  end
  local checkpoint = self.checkpoints:resume_before(facts.first_broken(self.journal) or math.maxinteger, order)
  for index = #self.journal, checkpoint and checkpoint.index or 1, -1 do
    self.journal[index] = nil
  end
  return checkpoint
end

---Brings the checkpoints within their memory. It takes some milliseconds for each.
function Engine:fit_memory()
  while self.checkpoints and not self.checkpoints:fit_memory() do
    system.pause(0.02) -- for those given up to go
    self:reap()
  end
end

---Makes the likeliest checkpoints quick to resume. No pass may be under way, since they answer in its journal.
function Engine:stand_by()
  self:fit_memory()
  if not self.checkpoints then
    return
  end
  self.checkpoints:stand_by(function(pid)
    while self:reap(pid) == nil do
      local answer = records.parse(system.take(self.process, "journal"))[1]
      if answer then
        return tonumber(answer[2])
      end
      system.pause(0.1, self.process)
    end
    self.checkpoints:forget(pid)
  end)
end

function Engine:take_news(pass, listener)
  local aux = self.document:aux_file(".aux")
  local news
  news, pass.unfinished_line = records.parse(pass.unfinished_line .. system.take(self.process, "journal"))
  for _, record in ipairs(news) do
    self.journal[#self.journal + 1] = record
    if record[1] == "checkpoint" then
      self.checkpoints:add(record, #self.journal)
    elseif record[1] == "page" then
      pass.pages = tonumber(record[2])
    elseif (record[1] == "present" or record[1] == "absent") and record[2] == aux and self.checkpoints[1] then
      self.checkpoints[#self.checkpoints].ends_preamble = true
    end
    listener.on_record(record)
  end
  local output = system.take(self.process, "output")
  if output ~= "" then
    pass.output = (pass.output .. output):sub(-OUTPUT_KEPT)
    listener.on_output(output)
  end
  return #news > 0 or output ~= ""
end

function Engine:follow(runner, pass, listener)
  local measured_at, stopped_at = os.gettimeofday(), nil
  while true do
    local has_folder_changed = system.pause(0.1, self.process)
    pass.status = self:reap(runner)
    while self:take_news(pass, listener) and pass.status do
    end
    local now = os.gettimeofday()
    if pass.status then
      return
    elseif stopped_at and now > stopped_at + SECONDS_TO_STOP then
      system.signal(runner, self.process.pid, "kill")
    elseif not stopped_at and listener.is_obsolete(has_folder_changed) then
      pass.is_interrupted, stopped_at = true, now
      system.signal(runner, self.process.pid, "stop")
    elseif now > measured_at + SECONDS_BETWEEN_MEASUREMENTS and self.checkpoints:may_exceed_memory() then
      self.checkpoints:fit_memory()
      measured_at = os.gettimeofday()
    end
  end
end

function Engine:writes_only_auxiliary_files()
  for _, path in ipairs(records.subjects(self.journal, "output")) do
    if not self.document:is_auxiliary(path) then
      return false
    end
  end
  return true
end

---@param listener quoin.PassListener
---@param is_hurried boolean? take no checkpoints, if the pass can be resumed from one
---@return quoin.Pass
function Engine:run(listener, is_hurried)
  local checkpoint = self:resume(is_hurried and "hurry" or "resume")
  local pass = { pages = checkpoint and checkpoint.pages or 0, output = "", unfinished_line = "" }
  pass.resumed_at = checkpoint and checkpoint.pages
  if checkpoint and listener.follows_save then
    self.checkpoints.edited_at = checkpoint.work
  end
  self:follow(checkpoint and checkpoint.pid or self:start(), pass, listener)
  local last = self.journal[#self.journal]
  pass.has_died = pass.status < 0 or not last or last[1] ~= "end"
  pass.is_complete = not pass.is_interrupted and not pass.has_died and last[2] == "complete"
  if pass.is_complete then
    self.is_repeatable = last[3] == "repeatable" and self:writes_only_auxiliary_files()
    self.lacks_checkpoints = is_hurried and checkpoint ~= nil
  end
  return pass
end

return Engine
