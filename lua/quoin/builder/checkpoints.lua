-- The checkpoints of one engine, and which to give up so that they stay within their limits.

local system = require("quoin.builder.system")

---@class quoin.Checkpoint
---@field pid integer
---@field index integer of its record in the journal
---@field work integer microseconds that the job had taken
---@field pages integer
---@field ends_preamble boolean? it is the last before the .aux file is looked for

---In the order of the job.
---@class quoin.Checkpoints
---@field group integer
---@field memory_limit integer kilobytes
---@field memory_bound integer the latest measurement, and all the memory of each checkpoint since
---@field [integer] quoin.Checkpoint
local Checkpoints = {}
Checkpoints.__index = Checkpoints

local MOST_CHECKPOINTS = 48

---@param group integer the engine's process group
---@param megabytes integer
---@return quoin.Checkpoints
function Checkpoints.new(group, megabytes)
  return setmetatable({ group = group, memory_limit = megabytes * 1024, memory_bound = 0 }, Checkpoints)
end

function Checkpoints:drop(place)
  system.signal(table.remove(self, place).pid, self.group, "kill")
end

---Gives up the one that would be missed least: that with the least work between its neighbours. The last and
---the one after the preamble, which every second pass needs, go only when no other is left.
function Checkpoints:drop_one()
  local choice, least = 1, math.huge
  for place, checkpoint in ipairs(self) do
    local before, after = self[place - 1], self[place + 1]
    local loss = after and after.work - (before and before.work or 0) or 1e14
    loss = loss + (checkpoint.ends_preamble and 1e15 or 0)
    if loss < least then
      choice, least = place, loss
    end
  end
  self:drop(choice)
end

local function kilobytes(pid, file_name, label)
  local file <close> = io.open(("/proc/%d/%s"):format(pid, file_name))
  return tonumber((file and file:read("a") or ""):match("\n" .. label .. ":%s*(%d+)")) or 0
end

---@param record quoin.Record
---@param index integer
function Checkpoints:add(record, index)
  self.memory_bound = self.memory_bound + kilobytes(tonumber(record[2]), "status", "VmRSS")
  self[#self + 1] = {
    pid = tonumber(record[2]),
    index = index,
    work = tonumber(record[3]),
    pages = tonumber(record[4]),
  }
  if #self > MOST_CHECKPOINTS then
    self:drop_one()
  end
end

---@param pid integer a process that has ended
function Checkpoints:forget(pid)
  for place = #self, 1, -1 do
    if self[place].pid == pid then
      table.remove(self, place)
    end
  end
end

---@return boolean
function Checkpoints:may_exceed_memory()
  return self.memory_bound > self.memory_limit
end

---Measures the checkpoints, and gives up as many as their limit requires.
---@return boolean is_within false if some were given up; their pages then count for the others, so ask again
function Checkpoints:fit_memory()
  local total = 0
  for _, checkpoint in ipairs(self) do
    total = total + kilobytes(checkpoint.pid, "smaps_rollup", "Pss") -- shared pages are divided among their owners
  end
  self.memory_bound = total
  if total <= self.memory_limit then
    return true
  end
  for _ = 1, math.ceil(#self * (1 - self.memory_limit / total)) do
    self:drop_one()
  end
  return false
end

---Resumes the last checkpoint before a record of the journal, and gives up those after it.
---@param index integer
---@return quoin.Checkpoint? resumed it is the job now, and will announce a new checkpoint in its place
function Checkpoints:resume_before(index)
  while #self > 0 do
    if self[#self].index < index and system.signal(self[#self].pid, self.group, "resume") then
      return table.remove(self)
    end
    self:drop(#self)
  end
end

return Checkpoints
