-- Facts: the records by which a pass says what it found in files. Whether they still hold decides whether to
-- build at all, whether to run another pass, and which checkpoint to resume.

local system = require("quoin.builder.system")

local facts = {}

local SETTLING_SECONDS = 2 -- a younger file may change again and keep its time

---@type table<string, fun(fact: quoin.Record, contents: table<string, string|false>): boolean>
local tests = {}

function tests.absent(fact)
  return system.stamp(fact[2]) == "0"
end

function tests.present(fact)
  return system.stamp(fact[2]) ~= "0"
end

tests.source = tests.present

function tests.size(fact)
  return lfs.attributes(fact[2], "size") == tonumber(fact[3])
end

function tests.listing(fact)
  return system.listing(fact[2]) == fact[3]
end

function tests.file(fact, contents)
  if fact[3] ~= "0" and system.stamp(fact[2]) == fact[3] then
    return true
  end
  return fact[4] ~= nil and contents[fact[2]] and system.digest(contents[fact[2]]) == fact[4]
end

function tests.text(fact, contents)
  local text = contents[fact[2]]
  return text and system.digest(text, math.tointeger(fact[3]), math.tointeger(fact[4])) == fact[5]
end

local on_demand = {
  __index = function(contents, path)
    contents[path] = system.read_file(path) or false
    return contents[path]
  end,
}

---@param record quoin.Record
---@return boolean
function facts.is_fact(record)
  return tests[record[1]] ~= nil and record[2] ~= nil
end

---@param list quoin.Record[]
---@param matters (fun(path: string, fact: quoin.Record): boolean?)? only such facts count
---@return integer? index of the first fact that no longer holds
function facts.first_broken(list, matters)
  local contents = setmetatable({}, on_demand)
  for index, record in ipairs(list) do
    local counts = facts.is_fact(record) and (not matters or matters(record[2], record))
    if counts and not tests[record[1]](record, contents) then
      return index
    end
  end
end

---What is true of a file now.
---@param path string
---@return quoin.Record
function facts.of_file(path)
  local stamp, changed = system.stamp(path), lfs.attributes(path, "modification")
  local text = system.read_file(path)
  if not text then
    return { changed and "present" or "absent", path }
  end
  return { "file", path, changed and changed <= os.time() - SETTLING_SECONDS and stamp or "0", system.digest(text) }
end

---The same by size and time alone.
---@param path string
---@return quoin.Record
function facts.of_stamp(path)
  local stamp = system.stamp(path)
  return stamp == "0" and { "absent", path } or { "file", path, stamp }
end

return facts
