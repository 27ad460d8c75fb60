-- `quoin plugins`: lists each plugin with its version, what it provides and its file.

---@class quoin.Plugin
---@field name string empty if the manifest gives none
---@field version string
---@field summary string
---@field manifest string
---@field module string
---@field provides { kind: string, name: string, clash: string? }[] `clash` says why a primitive is left out
---@field reaches_outside boolean
---@field is_hidden boolean an earlier plugin has the same name
---@field is_turned_off boolean by the configuration file
---@field library_to_enable string? the name that --enable-library needs
---@field is_enabled boolean
---@field fault string? why it cannot be used

local function print_field(label, text)
  print(("  %-9s %s"):format(label, text))
end

---@param plugin quoin.Plugin
local function describe(plugin)
  if plugin.name == "" then
    print(plugin.manifest)
  else
    print(plugin.name .. " " .. plugin.version .. (plugin.summary ~= "" and ": " .. plugin.summary or ""))
    local offers = {}
    for index, offer in ipairs(plugin.provides) do
      offers[index] = offer.kind .. " " .. offer.name
    end
    print_field("provides", table.concat(offers, ", "))
    print_field("file", plugin.module)
  end
  if plugin.reaches_outside then
    print_field("note", "it can reach outside the job")
  end
  if plugin.library_to_enable and not plugin.fault then
    print_field("state", plugin.is_enabled and "enabled" or "off until --enable-library=" .. plugin.library_to_enable)
  end
  if plugin.fault then
    print_field(plugin.is_turned_off and "state" or "unusable", plugin.fault)
  end
end

---@type quoin.Command
return {
  usage = "plugins",
  summary = "List the plugins, and check that each one loads.",
  examples = {
    { "quoin plugins", "see what is installed, and why a plugin is not used" },
  },
  run = function(host, arguments)
    if arguments[1] then
      return nil, "it takes no arguments"
    end
    local status = 0
    for _, plugin in ipairs(host.plugins()) do
      describe(plugin)
      if plugin.fault and not plugin.is_hidden and not plugin.is_turned_off then
        status = 1
      end
      for _, offer in ipairs(plugin.provides) do
        if offer.clash then
          print_field("clash", offer.clash)
          status = 1
        end
      end
    end
    return status
  end,
}
