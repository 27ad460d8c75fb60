-- The `quoin` command: runs the subcommand that its first argument names, and returns the exit status.

---What lua/front_door.c provides.
---@class quoin.Host
---@field version string
---@field abi string the plugin interface's version
---@field executable string
---@field plugin_folder string
---@field data_folder string
---@field cache_folder string?
---@field plugins fun(): quoin.Plugin[]
---@field format_path fun(name: string): string?
---@field format_fault fun(path: string): string?
---@field make_format fun(name: string): string?, string?
---@field decode_text fun(bytes: string): string in UTF-8 if they were in UTF-16 or UTF-32, and without a mark
---@field likely_encoding fun(line: string): string of text that is not UTF-8
---@field system quoin.System
local host = ...

---Each lives in the file of its name, beside this one.
---@class quoin.Command
---@field usage string
---@field summary string
---@field details string? its flags, for --help
---@field examples string[][]? each a command and what it does
---@field run fun(host: quoin.Host, arguments: string[]): integer?, string? a status, or nil and a usage error

local command_names = { "build", "watch", "plugins", "new-plugin", "formats", "context" }

local USAGE_ERROR = 2

-- The commands' own modules come from the installation, never from the document's folder.
package.loaded["quoin.host"] = host
table.insert(package.searchers, 1, function(name)
  if name:find("^quoin%.builder%.") then
    return assert(loadfile(("%s/lua/%s.lua"):format(host.data_folder, name:gsub("%.", "/"))))
  end
end)

---@return quoin.Command
local function load_command(name)
  return dofile(("%s/lua/quoin/%s.lua"):format(host.data_folder, name))
end

local function show_usage(out)
  out:write("Usage: quoin COMMAND [ARGUMENT]...\n\n")
  for _, name in ipairs(command_names) do
    local command = load_command(name)
    out:write(("  %s\n      %s\n"):format(command.usage, command.summary))
  end
  out:write([[

Examples:
  quoin build paper.tex
      make paper.pdf
  quoin watch paper.tex
      and keep it up to date
  quoin build --help
      show a command's flags

For single passes with LuaTeX's flags and output, run quointex or quoinlatex.
]])
end

local function show_help(command)
  print(("Usage: quoin %s\n%s"):format(command.usage, command.summary))
  if command.details then
    print("\n" .. command.details)
  end
  for index, example in ipairs(command.examples or {}) do
    print(("%s  %s\n      %s"):format(index == 1 and "\nExamples:\n" or "", example[1], example[2]))
  end
end

local function asks_for_help(arguments)
  for _, word in ipairs(arguments) do
    if word == "--" or word == "--help" or word == "-h" then
      return word ~= "--"
    end
  end
  return false
end

local function run_command(name, arguments)
  local command = load_command(name)
  if asks_for_help(arguments) then
    show_help(command)
    return 0
  end
  local status, mistake = command.run(host, arguments)
  if not status then
    io.stderr:write(("quoin %s: %s\nUsage: quoin %s\n"):format(name, mistake, command.usage))
  end
  return status or USAGE_ERROR
end

local is_command = {}
for _, name in ipairs(command_names) do
  is_command[name] = true
end

local function refuse(word)
  local near = require("quoin.builder.spelling").nearest(word, is_command) or word:find("%.tex$") and "build " .. word
  local advice = near and ("did you mean `quoin %s'?"):format(near) or "`quoin --help' lists them"
  io.stderr:write(("quoin: there is no command `%s'; %s\n"):format(word, advice))
end

local wanted = arg[1]
if is_command[wanted] then
  return run_command(wanted, { table.unpack(arg, 2) })
elseif wanted == "help" and is_command[arg[2]] then
  return run_command(arg[2], { "--help" })
elseif wanted == "--version" then
  print("quoin " .. host.version)
  return 0
elseif wanted == "help" or asks_for_help({ wanted }) then
  show_usage(io.stdout)
  return 0
elseif wanted then
  refuse(wanted)
else
  show_usage(io.stderr)
end
return USAGE_ERROR
