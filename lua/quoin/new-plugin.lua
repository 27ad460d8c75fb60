-- `quoin new-plugin`: writes a folder that builds, tests and installs a small working plugin.

-- The files of plugin-template, and what each is called in the new folder.
local templates = {
  ["Makefile.template"] = "Makefile",
  ["README.md.template"] = "README.md",
  ["gitignore.template"] = ".gitignore",
  ["plugin.c.template"] = "@name@.c",
  ["plugin.manifest.template"] = "@name@.manifest",
  ["test.sh.template"] = "test.sh",
}

local function complain(message)
  io.stderr:write("quoin new-plugin: ", message, "\n")
  return 1
end

local function read_file(path)
  local file <close> = assert(io.open(path, "rb"))
  return file:read("a")
end

local function write_file(path, text)
  local file = assert(io.open(path, "wb"))
  assert(file:write(text))
  assert(file:close())
end

local function parent_of(path)
  return path:match("^(.*)/[^/]*$")
end

---Settings that lead make to this very Quoin, which pkg-config need not know; nil if its headers are elsewhere.
local function local_settings(host)
  local programs = parent_of(host.executable)
  local headers = (parent_of(programs) or "") .. "/include"
  if not lfs.isfile(headers .. "/quoin/plugin.h") then
    return nil
  end
  local lines = { "# The Quoin that wrote this folder. Without this file, the Makefile asks pkg-config.\n" }
  for _, setting in ipairs({ { "BIN", programs }, { "INCLUDE", headers }, { "PLUGIN", host.plugin_folder } }) do
    local value = setting[2]:gsub("[$#]", { ["$"] = "\\$$", ["#"] = "\\#" })
    lines[#lines + 1] = ("QUOIN_%sDIR = %s\n"):format(setting[1], value)
  end
  return table.concat(lines)
end

---The text of each file, by its name.
local function make_files(host, name)
  local words = { name = name, primitive = name:gsub("%A", "") .. "greeting", abi = host.abi }
  local files = { ["local.mk"] = local_settings(host) }
  for template, file in pairs(templates) do
    local text = read_file(("%s/lua/quoin/plugin-template/%s"):format(host.data_folder, template))
    files[file:gsub("@(%l+)@", words)] = text:gsub("@(%l+)@", words)
  end
  return files
end

---@type quoin.Command
return {
  usage = "new-plugin NAME",
  summary = "Write a folder NAME with a working plugin; `make check' there builds and tests it.",
  examples = {
    { "quoin new-plugin greeter && make -C greeter check", "write a plugin, build it and test it" },
  },
  run = function(host, arguments)
    if #arguments ~= 1 then
      return nil, "it takes one name"
    end
    local folder = arguments[1]:gsub("/+$", "")
    local name = folder:match("[^/]*$")
    if not name:find("^[a-z][a-z0-9_-]*$") then
      return nil, ("`%s' is no name for a plugin: use a lower-case letter, then such letters, digits, - and _")
        :format(name)
    elseif lfs.isfile(("%s/%s.manifest"):format(host.plugin_folder, name)) then
      return complain(("a plugin `%s' is installed already, and the new one would hide it"):format(name))
    end
    local files = make_files(host, name)
    local is_made, cause = lfs.mkdir(folder)
    if not is_made then
      return complain(("cannot make the folder %s: %s"):format(folder, cause))
    end
    for file, text in pairs(files) do
      write_file(folder .. "/" .. file, text)
    end
    print(("Wrote %s. Run `make check' there; README.md says how to go on."):format(folder))
    return 0
  end,
}
