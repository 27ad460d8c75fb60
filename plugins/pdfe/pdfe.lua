-- The `pdfe` library. Font loaders take functions from it in every run, and seldom call them, so each
-- function loads the library proper, access.lua, when it is first called.
local helpers = ...

local names = [[
  arraytotable close closestream dictionarytotable getarray getboolean getbox getcatalog getdictionary
  getfromarray getfromdictionary getfromreference getfromstream getinfo getinteger getmemoryusage getname
  getnofobjects getnofpages getnumber getpage getpages getsize getstatus getstream getstring gettrailer
  getversion new open openstream pagestotable readfromstream readwholestream type unencrypt]]

local library = {}
for name in names:gmatch("%a+") do
  local action
  library[name] = function(...)
    action = action or helpers.part("access")[name]
    return action(...)
  end
end
return library
