-- The flags of `quoin build` and `quoin watch`.

---@class quoin.Flag
---@field name string
---@field value string? what stands for its value in the help
---@field help string
---@field only "build"|"watch"?
---@field is_number boolean?
---@field is_passed boolean? the engine gets it as it is

---Each flag under its name with `_` for `-`.
---@class quoin.Options
---@field file string?
---@field engine_flags string[]
---@field [string] any

local spelling = require("quoin.builder.spelling")

local options = {}

---@type quoin.Flag[]
local flags = {
  { name = "output", value = "FILE", help = "the PDF, or its folder; the default is beside the source" },
  { name = "aux-directory", value = "FOLDER", help = "where the other files go; the default is JOB.build" },
  { name = "fmt", value = "NAME", help = "use that format, whatever the source looks like" },
  { name = "jobname", value = "NAME", help = "name the job, and so the PDF and the folder" },
  { name = "synctex", help = "put JOB.synctex.gz beside the PDF, for editors" },
  { name = "json", help = "report as one line of JSON for each build" },
  { name = "quiet", help = "report only errors" },
  { name = "verbose", help = "show why each pass is run, and what the engine prints" },
  { name = "force", help = "start afresh, even if nothing has changed" },
  { name = "clean", only = "build", help = "remove the auxiliary files, and do not build" },
  { name = "max-passes", value = "N", is_number = true, help = "give up on settling after that many passes (6)" },
  { name = "no-checkpoints", help = "run every pass from its start" },
  { name = "checkpoint-memory", value = "MB", is_number = true, only = "watch", help = "their limit in all (1024)" },
  { name = "checkpoint-interval", value = "MS", is_number = true, only = "watch", help = "work between them (80)" },
  { name = "shell-escape", is_passed = true, help = "let the document run any command" },
  { name = "no-shell-escape", is_passed = true, help = "let it run none" },
  { name = "socket", is_passed = true, help = "let Lua use the network" },
  { name = "luadebug", is_passed = true, help = "give Lua its debug library" },
  { name = "sandbox", is_passed = true, help = "confine a document that is not trusted" },
  { name = "max-time", value = "SECONDS", is_passed = true, help = "end a pass that takes longer" },
  { name = "max-memory", value = "SIZE", is_passed = true, help = "end a pass that needs more" },
  { name = "enable-library", value = "NAME", is_passed = true, help = "let Lua use that optional library" },
  { name = "no-plugin", value = "NAME", is_passed = true, help = "do without that plugin" },
  { name = "no-cache", is_passed = true, help = "do without the engine's caches" },
}

local function flags_of(command)
  local chosen = {}
  for _, flag in ipairs(flags) do
    if (flag.only or command) == command then
      chosen[#chosen + 1], chosen[flag.name] = flag, flag
    end
  end
  return chosen
end

---@param command "build"|"watch"
---@return string
function options.describe(command)
  local lines = {}
  for index, flag in ipairs(flags_of(command)) do
    lines[index] = ("  %-28s%s"):format("--" .. flag.name .. (flag.value and "=" .. flag.value or ""), flag.help)
  end
  return table.concat(lines, "\n")
end

local function apply(chosen, flag, value)
  if flag.value and (value or "") == "" then
    return ("--%s needs a value"):format(flag.name)
  elseif value and not flag.value then
    return ("--%s takes no value"):format(flag.name)
  elseif flag.is_number and (not value:find("^%d+$") or #value > 7) then
    return ("--%s needs a whole number of up to 7 digits, not `%s'"):format(flag.name, value)
  elseif flag.name:find("^max%-") and not value:find("^%.?%d") then -- the engine knows the units
    return ("--%s needs an amount, not `%s'"):format(flag.name, value)
  end
  chosen[flag.name:gsub("-", "_")] = flag.is_number and tonumber(value) or value or true
  if flag.is_passed then
    table.insert(chosen.engine_flags, "--" .. flag.name .. (value and "=" .. value or ""))
  end
end

local function unknown_flag(word, known)
  local names = {}
  for _, flag in ipairs(known) do
    names[flag.name] = true
  end
  local name = word:match("^%-*([^=]*)")
  local near = name == "output-directory" and "output" or spelling.nearest(name, names)
  return ("there is no flag `%s'%s"):format(word, near and ("; did you mean --%s?"):format(near) or "")
end

---@param command "build"|"watch"
---@param arguments string[]
---@return quoin.Options?
---@return string? mistake
function options.parse(command, arguments)
  local known, chosen, takes_flags = flags_of(command), { engine_flags = {}, is_watching = command == "watch" }, true
  while arguments[1] do
    local word = table.remove(arguments, 1)
    local name, value = word:match("^%-%-?([^=]+)=(.*)$")
    local flag, mistake = known[name or word:match("^%-%-?(.+)$")], nil
    if takes_flags and word == "--" then
      takes_flags = false
    elseif takes_flags and flag then
      mistake = apply(chosen, flag, value or flag.value and table.remove(arguments, 1))
    elseif takes_flags and word:find("^%-.") then
      mistake = unknown_flag(word, known)
    elseif chosen.file then
      mistake = ("it takes one file, not both `%s' and `%s'"):format(chosen.file, word)
    else
      chosen.file = word
    end
    if mistake then
      return nil, mistake
    end
  end
  if chosen.max_passes == 0 then
    return nil, "--max-passes must be at least 1"
  elseif chosen.jobname and chosen.jobname:find("/") then
    return nil, "--jobname takes a name, not a path; see --output"
  end
  return chosen
end

return options
