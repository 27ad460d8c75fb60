-- `quoin formats`: makes, lists and removes the formats in Quoin's cache.

local usual_formats = { "luatex", "lualatex" }

local function complain(message)
  io.stderr:write("quoin formats: ", message, "\n")
  return 1
end

---The sorted names of the files in the cache's folder of formats, and that folder.
local function cached_files(host)
  local folder, names = host.cache_folder .. "/formats", {}
  if lfs.isdir(folder) then
    for name in lfs.dir(folder) do
      names[#names + 1] = lfs.isfile(folder .. "/" .. name) and name or nil
    end
  end
  table.sort(names)
  return names, folder
end

local function make(host, names)
  local status = 0
  for _, name in ipairs(names[1] and names or usual_formats) do
    local path, message = host.make_format(name)
    if path then
      print(("%-12s %s"):format(name, path))
    else
      status = complain(message)
    end
  end
  return status
end

local function remake(host, names)
  for _, name in ipairs(names[1] and names or usual_formats) do
    if not name:find("/", 1, true) then
      os.remove(host.format_path(name))
    end
  end
  return make(host, names)
end

local function list(host)
  local files, folder = cached_files(host)
  for _, file in ipairs(files) do
    local name, path = file:match("^(.+)%-%x+%.fmt$"), folder .. "/" .. file
    if name then
      local state = path ~= host.format_path(name) and "for another installation" or host.format_fault(path)
      print(("%-12s %s (%s)"):format(name, path, state or "ready"))
    end
  end
  return 0
end

-- Lock files stay, since another run may be holding one.
local function clean(host)
  local files, folder = cached_files(host)
  local status = 0
  for _, file in ipairs(files) do
    if file:find("%.fmt$") or file:find("%.log$") then
      local removed, message = os.remove(folder .. "/" .. file)
      status = removed and status or complain(message)
    end
  end
  return status
end

local actions = { ["--rebuild"] = remake, ["--list"] = list, ["--clean"] = clean }

---@type quoin.Command
return {
  usage = "formats [--rebuild] [NAME]... | --list | --clean",
  summary = "Make the formats that are missing or stale: luatex and lualatex, or those named.",
  details = table.concat({
    "  --rebuild   make them in any case",
    "  --list      show the formats in the cache, and whether each is ready",
    "  --clean     remove them",
  }, "\n"),
  examples = {
    { "quoin formats", "get ready for plain TeX and LaTeX, as after installing" },
    { "quoin formats --rebuild lualatex", "take up a file that now hides one of the format's inputs" },
  },
  run = function(host, arguments)
    local action = actions[arguments[1]] and actions[table.remove(arguments, 1)] or make
    for _, word in ipairs(arguments) do
      if word:find("^%-") or action == list or action == clean then
        return nil, ("unexpected argument `%s'"):format(word)
      end
    end
    if not host.cache_folder then
      return complain("there is no folder to keep formats in; set QUOIN_CACHE to one")
    end
    return action(host, arguments)
  end,
}
