-- Processes and files for the builder: the functions of lua/front_door_system.c, and some made from them.

---A program in a process group of its own, which is killed when `lifeline` is closed.
---@class quoin.Process
---@field pid integer
---@field lifeline integer
---@field output integer? its standard output and error; nil once they have ended
---@field journal integer?

---Stamps and digests are texts that only serve to be compared.
---@class quoin.System
---@field executable string
---@field journal_descriptor integer the number by which a child knows its journal
---@field spawn fun(program: string, arguments: string[], environment: string[]): quoin.Process
---@field read fun(descriptor: integer): string, boolean what is waiting, and whether that is the end
---@field close fun(descriptor: integer)
---@field signal fun(pid: integer, group: integer, what: "resume"|"hurry"|"stand by"|"stop"|"kill"): boolean
---@field reap fun(): integer|false, integer|boolean a child and its status or minus its signal; or whether any is left
---@field watch_folder fun(path: string): boolean
---@field wait fun(seconds: number, ...: integer): boolean, integer? whether a watched folder changed, and a signal
---@field sync fun(path: string): boolean?, string?
---@field digest fun(text: string, from: integer?, to: integer?): string? of the bytes between two offsets
---@field stamp fun(path: string): string of a file's size and time; "0" if there is none
---@field listing fun(folder: string): string
---@field terminal_width fun(): integer? nil unless the standard error is a terminal
local system = require("quoin.host").system

---Raised as an error, it ends the command with `status`.
---@class quoin.Failure
---@field message string?
---@field status integer

---@param pattern string
---@param ... any
function system.fail(pattern, ...)
  error({ message = pattern:format(...), status = 1 })
end

---Waits for a child, a watched folder, or the pipes of `process`. Raises a failure on Control-C.
---@param seconds number
---@param process quoin.Process?
---@return boolean has_folder_changed
function system.pause(seconds, process)
  local has_changed, signal = system.wait(seconds, process and process.output or -1, process and process.journal or -1)
  if signal then
    error({ status = 128 + signal })
  end
  return has_changed
end

---@param process quoin.Process
---@param pipe "output"|"journal"
---@return string
function system.take(process, pipe)
  if not process[pipe] then
    return ""
  end
  local text, has_ended = system.read(process[pipe])
  if has_ended then
    system.close(process[pipe])
    process[pipe] = nil
  end
  return text
end

---@type table<quoin.Process, true>
local running = {}

---@param program string
---@param arguments string[] from the program's own name on
---@param environment string[] NAME=VALUE
---@return quoin.Process
function system.start(program, arguments, environment)
  local process = system.spawn(program, arguments, environment)
  running[process] = true
  return process
end

---Kills whatever is left of the process and its descendants.
---@param process quoin.Process
function system.dismiss(process)
  running[process] = nil
  for _, descriptor in ipairs({ "lifeline", "output", "journal" }) do
    if process[descriptor] then
      system.close(process[descriptor])
      process[descriptor] = nil
    end
  end
end

---Kills every child and waits for them, though not for long: a document's command may have left its group.
function system.dismiss_all()
  for process in pairs(running) do
    system.dismiss(process)
  end
  local deadline = os.gettimeofday() + 2
  repeat
    local child, is_any_left = system.reap()
    if not child and is_any_left then
      system.wait(0.05)
    end
  until not child and not is_any_left or os.gettimeofday() > deadline
end

---Runs a program to its end.
---@param arguments string[]
---@param environment string[]
---@return integer status
---@return string output
function system.run(arguments, environment)
  local process, output = system.start(arguments[1], arguments, environment), {}
  while true do
    local child, status = system.reap()
    output[#output + 1] = system.take(process, "output")
    system.take(process, "journal")
    if child == process.pid then
      system.dismiss(process)
      return status, table.concat(output)
    elseif not child then
      system.pause(1, process)
    end
  end
end

---@param path string
---@return string?
function system.read_file(path)
  local file <close> = lfs.isfile(path) and io.open(path, "rb") or nil
  return file and file:read("a")
end

local function write_whole(path, text)
  os.remove(path) -- it might be a link
  local file, message = io.open(path, "wb")
  if not file then
    return nil, message
  end
  local is_written, cause = file:write(text)
  local is_closed, later_cause = file:close()
  return is_written and is_closed, cause or later_cause
end

local function cause_in(message)
  return message:match("([^:]*)$"):gsub("^ ", "")
end

---Replaces a file in one step, or raises a failure and leaves it as it was.
---@param path string
---@param text string
---@param is_precious boolean? it must be on the disk before it takes the old one's place
function system.write_file(path, text, is_precious)
  local temporary = path .. ".part"
  local is_done, message = write_whole(temporary, text)
  if is_done and is_precious then
    is_done, message = system.sync(temporary)
  end
  if is_done then
    is_done, message = os.rename(temporary, path)
  end
  if not is_done then
    os.remove(temporary)
    system.fail("cannot write %s (%s)", path, cause_in(message))
  end
end

---The same for a file that is to move, perhaps to another file system.
---@param from string
---@param to string
function system.move_file(from, to)
  local is_safe, message = system.sync(from)
  if not is_safe then
    system.fail("cannot write %s (%s)", to, cause_in(message))
  elseif not os.rename(from, to) then
    system.write_file(to, system.read_file(from) or system.fail("cannot read %s", from), true)
    os.remove(from)
  end
end

---@param path string
function system.make_folders(path)
  for stop in (path .. "/"):gmatch(".()/") do
    local folder = path:sub(1, stop - 1)
    local is_made, message = lfs.mkdir(folder)
    if not is_made and not lfs.isdir(folder) then
      system.fail("cannot make the folder %s (%s)", folder, cause_in(message))
    end
  end
end

---@param folder string
---@param suffix string? without its dot; any, if there is none
---@return table<string, true> stems of the files there; none if the folder cannot be read
function system.stems_in(folder, suffix)
  local stems = {}
  pcall(function()
    for name in lfs.dir(folder) do
      local stem, found = name:match("^([^.].*)%.(%a+)$")
      if stem and found == (suffix or found) then
        stems[stem] = true
      end
    end
  end)
  return stems
end

return system
