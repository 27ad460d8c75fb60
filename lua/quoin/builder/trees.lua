-- The facts that change when a package is installed or removed. No checkpoint outlives them, since the engine
-- learns the shape of the TeX trees only once.

local facts = require("quoin.builder.facts")
local system = require("quoin.builder.system")

local trees = {}

local MOST_FOLDERS = 3000 -- each costs a look at every save

---@return string[] paths of the TeX trees' lists of files, whether they exist or not
function trees.databases()
  local paths = {}
  for folder in kpse.expand_braces(kpse.var_value("TEXMFDBS") or ""):gmatch("[^:]+") do
    paths[#paths + 1] = folder:gsub("^!!", "") .. "/ls-R"
  end
  return paths
end

local function is_within(path, folder)
  return (path .. "/"):sub(1, #folder + 1) == folder .. "/"
end

---The elements of the search paths that are not in a list of files. Those around the document are left out: they
---change at each save.
local function unlisted_elements(document)
  local paths = { kpse.show_path("tex"), kpse.show_path("lua"), kpse.expand_braces("{$TEXMFHOME}/fonts//") }
  local elements, home = {}, document.folder
  for element in table.concat(paths, ":"):gmatch("[^:]+") do
    local top = element:gsub("//.*", ""):gsub("/$", "")
    if element:find("^/") and not (is_within(home, top) or is_within(top, home) or is_within(document.aux, top)) then
      elements[#elements + 1] = { top = top, is_tree = element:find("//") ~= nil }
    end
  end
  return elements
end

local function add_folder(folders, path, is_tree)
  if folders[path] == nil then
    folders[#folders + 1] = path
  elseif folders[path] or not is_tree then
    return
  end
  folders[path] = is_tree
  -- A folder with two links has none below it.
  if not is_tree or lfs.attributes(path, "nlink") == 2 then
    return
  end
  local is_open, next_name, listing = pcall(lfs.dir, path)
  if not is_open then
    return
  end
  for name in next_name, listing do
    if #folders < MOST_FOLDERS and not name:find("^%.") and lfs.isdir(path .. "/" .. name) then
      add_folder(folders, path .. "/" .. name, true)
    end
  end
end

---@param document quoin.Document
---@return quoin.Record[]
function trees.facts(document)
  local paths = trees.databases()
  paths[#paths + 1] = system.executable
  for _, element in ipairs(unlisted_elements(document)) do
    add_folder(paths, element.top, element.is_tree)
  end
  local list = {}
  for index, path in ipairs(paths) do
    list[index] = facts.of_stamp(path)
    list[index].is_about_trees = true
  end
  return list
end

return trees
