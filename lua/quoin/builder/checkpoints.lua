-- The checkpoints of one engine: which to resume, which to keep ready, and which to give up so that they stay
-- within their limits.

local system = require("quoin.builder.system")

---@class quoin.Checkpoint
---@field pid integer
---@field heir integer? while `pid` stands by, the process that will sleep in its place
---@field index integer of its record in the journal
---@field work integer microseconds that the job had taken
---@field pages integer
---@field ends_preamble boolean? it is the last before the .aux file is looked for

---In the order of the job.
---@class quoin.Checkpoints
---@field group integer
---@field memory_limit integer kilobytes
---@field memory_bound integer the latest measurement, and all the memory of each checkpoint since
---@field edited_at integer the work of the checkpoint that the latest save resumed
---@field [integer] quoin.Checkpoint
local Checkpoints = {}
Checkpoints.__index = Checkpoints

local MOST_CHECKPOINTS, MOST_STANDING_BY = 48, 6
local MAPPED_KILOBYTES = 32 * 1024 -- of the format and the libraries, which a sleeper has not touched yet

---@param group integer the engine's process group
---@param megabytes integer
---@return quoin.Checkpoints
function Checkpoints.new(group, megabytes)
  return setmetatable({ group = group, memory_limit = megabytes * 1024, memory_bound = 0, edited_at = 0 }, Checkpoints)
end

function Checkpoints:stand_down(checkpoint)
  if checkpoint.heir then
    system.signal(checkpoint.pid, self.group, "kill")
    checkpoint.pid, checkpoint.heir = checkpoint.heir, nil
  end
end

function Checkpoints:drop(place)
  self:stand_down(self[place])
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
    if self[place].pid == pid and self[place].heir then
      self[place].pid, self[place].heir = self[place].heir, nil
    elseif self[place].pid == pid then
      table.remove(self, place)
    end
  end
end

---@return boolean
function Checkpoints:may_exceed_memory()
  return self.memory_bound > self.memory_limit
end

local function share_of_memory(pid)
  return pid and kilobytes(pid, "smaps_rollup", "Pss") or 0 -- shared pages are divided among their owners
end

---Measures the checkpoints, and gives up as many as their limit requires.
---@return boolean is_within false if some were given up; their pages then count for the others, so ask again
function Checkpoints:fit_memory()
  local total, standing_by = 0, nil
  for _, checkpoint in ipairs(self) do
    total = total + share_of_memory(checkpoint.pid) + share_of_memory(checkpoint.heir)
    standing_by = checkpoint.heir and checkpoint or standing_by
  end
  self.memory_bound = total
  if total <= self.memory_limit then
    return true
  elseif standing_by then
    self:stand_down(standing_by)
    return false
  end
  for _ = 1, math.ceil(#self * (1 - self.memory_limit / total)) do
    self:drop_one()
  end
  return false
end

---The likeliest first: the two at the latest edit, the start of the job, the end of its preamble, and then the
---others by their distance from that edit.
function Checkpoints:by_likelihood()
  local edited, preamble = 1, 1
  for place, checkpoint in ipairs(self) do
    edited = checkpoint.work <= self.edited_at and place or edited
    preamble = checkpoint.ends_preamble and place or preamble
  end
  local places, order, is_listed = { edited, edited + 1, 1, preamble }, {}, {}
  for distance = 1, #self do
    table.move({ edited - distance, edited + 1 + distance }, 1, 2, #places + 1, places)
  end
  for _, place in ipairs(places) do
    order[#order + 1] = not is_listed[place] and self[place] or nil
    is_listed[place] = true
  end
  return order
end

---Has the likeliest checkpoints copy their memory beforehand, as far as the limit has room.
---@param await_heir fun(pid: integer): integer? nil if the process has ended instead
function Checkpoints:stand_by(await_heir)
  for rank, checkpoint in ipairs(self:by_likelihood()) do
    if rank > MOST_STANDING_BY then
      self:stand_down(checkpoint)
    elseif not checkpoint.heir then
      local bound = self.memory_bound + kilobytes(checkpoint.pid, "status", "VmRSS") + MAPPED_KILOBYTES
      if bound <= self.memory_limit and system.signal(checkpoint.pid, self.group, "stand by") then
        self.memory_bound, checkpoint.heir = bound, await_heir(checkpoint.pid)
      end
    end
  end
end

---Resumes the last checkpoint before a record of the journal, and gives up those after it.
---@param index integer
---@param order "resume"|"hurry"
---@return quoin.Checkpoint? resumed it is the job now, and will announce a new checkpoint in its place
function Checkpoints:resume_before(index, order)
  for place = #self, 1, -1 do
    local checkpoint = self[place]
    if checkpoint.index < index and system.signal(checkpoint.pid, self.group, order) then
      for later = #self, place + 1, -1 do
        self:drop(later)
      end
      return table.remove(self)
    end
  end
  while #self > 0 do
    self:drop(#self)
  end
end

return Checkpoints
