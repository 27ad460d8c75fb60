-- `quoin context`: runs the TeX tree's ConTeXt MkIV on Quoin. ConTeXt's own runner does the work. It starts
-- `luatex`, `texlua` and `mtxrun` by name, so a folder in which those names mean Quoin goes first on its PATH.

-- The runner takes the engine's name from the banner unless it is told.
local RUNNER = [[
#!/usr/bin/env texlua
environment = { ownmain = "luatex", ownpath = %q }
arg[0] = %q
dofile(arg[0])
]]

---As `assert`, but the message is for the user and so has no place in the source.
local function demand(value, message)
  return value or error(message, 0)
end

local function read_file(path)
  local file <close> = io.open(path, "rb")
  return file and file:read("a")
end

local function write_file(path, text)
  local file <close> = demand(io.open(path, "wb"))
  demand(file:write(text))
  demand(file:flush())
end

local function make_folder(path)
  local made, message = lfs.mkdir(path)
  demand(made or lfs.isdir(path), message and ("%s: %s"):format(path, message))
end

local function find_runner(home)
  for folder in (os.getenv("PATH") or ""):gmatch("[^:]+") do
    if folder:find("^/") and folder:sub(1, #home) ~= home and lfs.isfile(folder .. "/mtxrun") then
      return folder .. "/mtxrun"
    end
  end
end

---Each installation of Quoin has its own folder of commands, which is returned.
local function make_commands(host, home, runner)
  local folder = ("%s/commands-%s"):format(home, md5.sumhexa(host.executable .. "\0" .. runner):sub(1, 16))
  local script, text = folder .. "/mtxrun", RUNNER:format(folder, runner)
  if read_file(script) ~= text then
    make_folder(folder)
    for _, name in ipairs({ "luatex", "texlua" }) do
      os.remove(folder .. "/" .. name)
      demand(lfs.link(host.executable, folder .. "/" .. name, true))
    end
    write_file(script .. ".new", text)
    demand(os.spawn({ "chmod", "+x", script .. ".new" }) == 0, "cannot make " .. script .. " executable")
    demand(os.rename(script .. ".new", script))
  end
  return folder
end

local function runner_command(commands, ...)
  return { commands .. "/texlua", commands .. "/mtxrun", ... }
end

---A text that changes when a package is installed or removed.
local function state_of_trees()
  kpse.set_program_name("luatex")
  local lines = {}
  for tree in kpse.expand_braces("$TEXMFDBS"):gmatch("[^:!]+") do
    local list = lfs.attributes(tree .. "/ls-R")
    lines[#lines + 1] = list and ("%s %d %d\n"):format(tree, list.size, list.modification)
  end
  return table.concat(lines)
end

local function index_trees(home, commands)
  local stamp, state = home .. "/indexed-trees", state_of_trees()
  if read_file(stamp) ~= state then
    io.stderr:write("quoin context: indexing the TeX tree for ConTeXt; later runs will reuse that\n")
    demand(os.spawn(runner_command(commands, "--generate", "--silent")) == 0, "mtxrun --generate failed")
    write_file(stamp, state)
  end
end

---ConTeXt makes a missing format, but cannot tell that another version of Quoin dumped one.
---@return boolean whether the English format is ready
local function remove_stale_formats(host, home)
  local root, is_ready = home .. "/luatex-cache/context/", false
  demand(lfs.isdir(root), "ConTeXt has made no cache in " .. home .. "; is its texmfcnf.lua installed?")
  for configuration in lfs.dir(root) do
    local folder = root .. configuration .. "/formats/luatex/"
    if lfs.isdir(folder) then
      for name in lfs.dir(folder) do
        if name:find("%.fmt$") and host.format_fault(folder .. name) then
          os.remove(folder .. name)
        elseif name == "cont-en.fmt" then
          is_ready = true
        end
      end
    end
  end
  return is_ready
end

local function make_format(commands)
  io.stderr:write("quoin context: making the format cont-en; later runs will reuse it\n")
  local command = runner_command(commands, "--script", "context", "--make", "--fast", "--silent", "en")
  demand(os.spawn(command) == 0, "making the format failed")
end

local function wait_for_lock(file)
  while true do
    local is_locked, message = lfs.lock(file, "w")
    if is_locked then
      return
    end
    demand(message:find("temporarily unavailable") or message:find("denied"), message)
    os.sleep(0.1)
  end
end

---@return string the folder of commands
local function prepare(host)
  demand(host.cache_folder, "there is no folder to keep ConTeXt's cache in; set QUOIN_CACHE to one")
  local home = host.cache_folder .. "/context"
  local runner = demand(find_runner(home), "mtxrun is not on the PATH; install ConTeXt (on Debian, `context')")
  make_folder(home)
  local lock <close> = demand(io.open(home .. "/lock", "w"))
  wait_for_lock(lock)
  local commands = make_commands(host, home, runner)
  os.setenv("PATH", commands .. ":" .. os.getenv("PATH"))
  os.setenv("TEXMFCACHE", home)
  index_trees(home, commands)
  if not remove_stale_formats(host, home) then
    make_format(commands)
  end
  return commands
end

---@type quoin.Command
return {
  usage = "context [FLAG]... FILE...",
  summary = "Typeset with ConTeXt MkIV, as often as the document needs. The flags are those of `context'.",
  examples = {
    { "quoin context manual.tex", "write manual.pdf" },
  },
  run = function(host, arguments)
    if not arguments[1] then
      return nil, "name a file"
    end
    local is_prepared, result = pcall(prepare, host)
    if is_prepared then
      result = select(2, os.exec(runner_command(result, "--script", "context", table.unpack(arguments))))
    end
    io.stderr:write("quoin context: ", tostring(result), "\n")
    return 1
  end,
}
