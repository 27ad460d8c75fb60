-- The commands of the quoin-sql package. A value never passes through TeX's reading of input on its way to the
-- page, and never becomes part of a statement's text.
local arguments = require("quoin-arguments")

local BEGIN_GROUP, END_GROUP, SPACE, OTHER = 1, 2, 10, 12

local open_kinds = {
  driver = "text", name = "text", write = "flag", timeout = "number", host = "text", port = "number",
  socket = "text", user = "text", password = "text", group = "text", tls = "flag", ca_file = "text",
}
local use_kinds = { database = "text" }

---@class quoin.sql.Database
---@field library table
---@field connection userdata

---@class quoin.sql.Loop
---@field cursor userdata
---@field columns table<string, true>
---@field body quoin.Token[]
---@field number integer
---@field row table?
---@field blobs table?

---@type table<string, quoin.sql.Database>
local databases = {}
local latest -- the name of the database that was opened last
---@type quoin.sql.Loop[]
local loops = {}

local function define(name, action, is_protected)
  arguments.define("quoin-sql", name, action, is_protected)
end

-- Values

---@return any value
---@return boolean? is_blob
local function value_of(column)
  for index = #loops, 1, -1 do
    if loops[index].columns[column] then
      return loops[index].row[column], loops[index].blobs[column]
    end
  end
  error(loops[1] and ("the query has no column `%s'"):format(column)
    or ("the column `%s' is asked for outside \\sqlforeach"):format(column), 0)
end

local function scan_column()
  return arguments.to_text(arguments.scan())
end

local function scan_value_as_text()
  local column = scan_column()
  local value = value_of(column)
  local text = value == nil and "" or tostring(value)
  if not utf8.len(text) then
    error(("the column `%s' holds bytes that are not UTF-8 text"):format(column), 0)
  end
  return text
end

local special = {}
for character in ("\"#$%&'<>\\^_`{|}~"):gmatch(".") do
  special[character:byte()] = true
end
local makes_ligature = { [("-"):byte()] = true, [(","):byte()] = true }

-- Letters keep their category, so that a value compares equal to the same word in the document.
local function character_token(code)
  return token.create(code, code == (" "):byte() and SPACE or tex.getcatcode(code) == 11 and 11 or OTHER)
end

local function add_special(list, code)
  list[#list + 1] = token.create("sqlchar")
  list[#list + 1] = token.create(("{"):byte(), BEGIN_GROUP)
  for _, digit in utf8.codes(tostring(code)) do
    list[#list + 1] = token.create(digit, OTHER)
  end
  list[#list + 1] = token.create(("}"):byte(), END_GROUP)
end

define("sqlvalue", function()
  local list, previous = {}, nil
  for _, code in utf8.codes((scan_value_as_text():gsub("[\0-\31\127]+", " "))) do
    if special[code] or code == previous and makes_ligature[code] then
      add_special(list, code)
    else
      list[#list + 1] = character_token(code)
    end
    previous = code
  end
  token.put_next(list)
end)

define("sqlraw", function()
  local list = {}
  for _, code in utf8.codes(scan_value_as_text()) do
    list[#list + 1] = token.create(code, code == (" "):byte() and SPACE or OTHER)
  end
  token.put_next(list)
end)

define("sqlifnull", function()
  local found, value = pcall(value_of, scan_column())
  token.put_next(token.create(found and value ~= nil and "quoinsql@second" or "quoinsql@first"))
  return found or error(value, 0)
end)

define("sqlrownumber", function()
  tex.sprint(-2, tostring((loops[#loops] or error("\\sqlrownumber stands outside \\sqlforeach", 0)).number))
end)

-- Statements

-- The text of the statement, with a ? for each value in it, and those values.
local function to_statement(list, database)
  local values = { n = 0 }
  local function bind(value)
    values.n = values.n + 1
    values[values.n] = value
    return "?"
  end
  local function bind_column()
    local value, is_blob = value_of(scan_column())
    return bind(is_blob and database.library.blob(value) or value)
  end
  local text = arguments.to_text(list, {
    sqlvalue = bind_column,
    sqlraw = bind_column,
    sqltext = function()
      return bind(arguments.to_text(arguments.scan()))
    end,
    sqlnumber = function()
      local digits = arguments.to_text(arguments.scan())
      return bind(tonumber(digits) or error(("`%s' is not a number"):format(digits), 0))
    end,
  })
  return text, values
end

local function chosen_database(options)
  local name = arguments.apply_options(options, use_kinds, {}).database or latest
  return databases[name] or error(name and ("the database `%s' is not open"):format(name)
    or "no database is open; use \\sqlopen", 0), name
end

-- Called through pcall, a C function's message names no line of this file.
local function call(action, ...)
  local done, result, more = pcall(action, ...)
  if not done then
    error(result, 0)
  end
  return result, more
end

local function run(method, options, list)
  local database = chosen_database(options)
  local text, values = to_statement(list, database)
  return call(database.connection[method], database.connection, text, table.unpack(values, 1, values.n))
end

define("sqlexecute", function()
  run("execute", arguments.scan_options(), arguments.scan())
end, true)

local function next_row()
  local loop = table.remove(loops)
  loop.row, loop.blobs = call(loop.cursor.next, loop.cursor)
  if loop.row then
    loop.number = loop.number + 1
    loops[#loops + 1] = loop
    token.put_next(loop.body)
  end
end

define("quoinsql@next", next_row)

define("sqlforeach", function()
  local options, query, body = arguments.scan_options(), arguments.scan(), arguments.scan()
  local loop = { cursor = run("query", options, query), columns = {}, body = body, number = 0 }
  for _, column in ipairs(loop.cursor:columns()) do
    loop.columns[column] = true
  end
  body[#body + 1] = token.create("quoinsql@next")
  loops[#loops + 1] = loop
  next_row()
end)

-- Databases

define("sqlopen", function()
  local options, place = arguments.scan_options(), arguments.scan()
  local settings = arguments.apply_options(options, open_kinds, {})
  place = arguments.to_text(place)
  local driver, name = settings.driver or "sqlite", settings.name or place
  settings.driver, settings.name, latest = nil, nil, name
  local library = optional[driver] or error(("there is no database driver `%s'"):format(driver), 0)
  local connection, reason = library.initialize()
  if connection then
    local open = library.open or error(("`%s' is not a database driver"):format(driver), 0)
    connection, reason = call(open, place, settings)
  end
  databases[name] = connection and { library = library, connection = connection } or error(reason, 0)
end, true)

define("sqlclose", function()
  local database, name = chosen_database(arguments.scan_options())
  database.connection:close()
  databases[name] = nil
end, true)
