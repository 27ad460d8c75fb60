-- The functions of the `pdfe` library, as LuaTeX's manual describes them.
local helpers = ...
local syntax, Document = helpers.part("syntax"), helpers.part("document")

local access = {}

local codes = {
  null = 1, boolean = 2, integer = 3, real = 4, name = 5, string = 6, array = 7, dict = 8, stream = 9, reference = 10,
}
local type_names = {
  document = "pdfe", array = "pdfe.array", dict = "pdfe.dictionary", stream = "pdfe.stream",
  reference = "pdfe.reference",
}

---What each handle stands for.
---@type table<userdata, { kind: string, document: pdfe.Document, object: pdfe.Object?, unread: string? }>
local targets = setmetatable({}, { __mode = "k" })
local metatables = {}

local function wrap(document, kind, object)
  local handle = helpers.new_handle(metatables[kind])
  targets[handle] = { kind = kind, document = document, object = object }
  return handle
end

---Makes a function that takes a handle of one of the kinds; `action` gets its document and its object instead.
local function for_handle(kinds, action)
  return function(handle, ...)
    local target = targets[handle]
    if target and target.document.file and kinds:find(target.kind, 1, true) then
      return action(target.document, target.object, ...)
    elseif target and not target.document.file then
      helpers.warn("the document is closed or still encrypted")
    else
      helpers.warn(("lua <pdfe %s> expected"):format(kinds:match("%a+")))
    end
  end
end

---An object's value, and then its details.
local function describe(document, object)
  local kind = object.kind
  if kind == "string" then
    return object.value, object.is_hex
  elseif kind == "array" or kind == "dict" then
    return wrap(document, kind, object), #(object.items or object.keys)
  elseif kind == "stream" then
    return wrap(document, kind, object), wrap(document, "dict", object), #object.keys
  elseif kind == "reference" then
    return wrap(document, kind, object), object.value
  end
  return object.value
end

local function describe_with_code(document, object)
  if object then
    return codes[object.kind], describe(document, object)
  end
end

local function value_of(document, object)
  return (describe(document, document:resolve(object)))
end

local function member(container, key)
  if container.items then
    return container.items[key]
  end
  return container.entries[type(key) == "number" and container.keys[key] or key]
end

-- Documents

local function open_bytes(bytes, complaint)
  local document, fault = Document.new(bytes)
  if document then
    return wrap(document, "document")
  end
  helpers.warn(("%s (%s)"):format(complaint, fault))
end

---@param path string
---@return userdata?
function access.open(path)
  local complaint = ("no valid pdf file '%s'"):format(path)
  local bytes = helpers.read(path)
  if bytes then
    return open_bytes(bytes, complaint)
  end
  helpers.warn(complaint)
end

---With `name`, returns a file name for the data that `img` accepts, instead of a document.
---@param bytes string
---@param length integer
---@param name string?
---@return userdata|string?
function access.new(bytes, length, name)
  if type(bytes) ~= "string" or type(length) ~= "number" then
    error("pdfe.new takes a string and its length", 3)
  end
  bytes = bytes:sub(1, length)
  if not name then
    return open_bytes(bytes, "no valid pdf mem stream")
  end
  local file_name = ("data:application/pdf,%s%s"):format(name, md5.sumhexa(bytes):sub(1, 16))
  helpers.name_image(file_name, bytes)
  return file_name
end

local function document_of(handle)
  local target = targets[handle]
  if target and target.kind == "document" then
    return target.document
  end
  helpers.warn("lua <pdfe document> expected")
end

function access.close(handle)
  local document = document_of(handle)
  if document then
    document:close()
  end
end

function access.getstatus(handle)
  local document = document_of(handle)
  if document and document.file then
    return document.trailer.entries.Encrypt and 2 or 0
  end
  return document and (document.bytes and -1 or -2)
end

function access.unencrypt(handle, user_password, owner_password)
  local document = document_of(handle)
  if document and not document:unlock(user_password or "") then
    document:unlock(owner_password or "")
  end
  return document and access.getstatus(handle)
end

function access.type(handle)
  return targets[handle] and type_names[targets[handle].kind]
end

local function for_document(action)
  return for_handle("document", function(document, _, ...)
    return action(document, ...)
  end)
end

local function list_pages(document, describe_page)
  local pages = {}
  for number = 1, document:page_count() do
    pages[number] = describe_page(document, document:page(number))
  end
  return pages
end

access.getsize = for_document(function(document) return document.size end)
access.getmemoryusage = for_document(function(document) return document.size, 0 end)
access.getversion = for_document(Document.version)
access.getnofpages = for_document(Document.page_count)
access.getnofobjects = for_document(function(document)
  return (tonumber(document:get(document.trailer, "Size").value) or 1) - 1
end)
access.gettrailer = for_document(function(document) return value_of(document, document.trailer) end)
access.getcatalog = for_document(function(document) return value_of(document, document.trailer.entries.Root) end)
access.getinfo = for_document(function(document) return value_of(document, document.trailer.entries.Info) end)
access.getpage = for_document(function(document, number) return value_of(document, document:page(number)) end)
access.getpages = for_document(function(document)
  document.pages = document.pages or list_pages(document, value_of)
  return table.move(document.pages, 1, #document.pages, 1, {})
end)
access.pagestotable = for_document(function(document)
  return list_pages(document, function(_, reference)
    local page, size = describe(document, document:resolve(reference))
    return { page, size, reference.value }
  end)
end)
access.getbox = for_handle("dictionary", Document.box)

-- Members

---The typed getters count an array's items from 0, as LuaTeX's do.
local function typed_getter(kinds, convert)
  return for_handle("array dictionary reference", function(document, container, key, ...)
    container = document:resolve(container)
    if container.items or container.entries then
      local object = document:resolve(member(container, container.items and tonumber(key) and key + 1 or key))
      if kinds:find(object.kind, 1, true) then
        return convert(document, object, ...)
      end
    end
  end)
end

access.getboolean = typed_getter("boolean", value_of)
access.getinteger = typed_getter("integer", value_of)
access.getname = typed_getter("name", value_of)
access.getarray = typed_getter("array", value_of)
access.getdictionary = typed_getter("dict", value_of)
access.getnumber = typed_getter("integer real", function(_, object) return object.value + 0.0 end)
access.getstream = typed_getter("stream", function(document, object)
  return wrap(document, "stream", object), wrap(document, "dict", object)
end)
access.getstring = typed_getter("string", function(_, object, decode)
  if decode == false then
    return object.value, object.is_hex
  end
  return decode and syntax.decode(object) or object.value
end)

local function describe_entry(document, dictionary, key)
  if type(key) == "number" and dictionary.keys[key] then
    return dictionary.keys[key], describe_with_code(document, member(dictionary, key))
  end
  return describe_with_code(document, dictionary.entries[key])
end

access.getfromdictionary = for_handle("dictionary", describe_entry)
access.getfromstream = for_handle("stream", describe_entry)
access.getfromarray = for_handle("array", function(document, array, index)
  return describe_with_code(document, array.items[index])
end)
access.getfromreference = for_handle("reference", function(document, reference)
  return describe_with_code(document, document:resolve(reference))
end)

---With `flat`, an object that has no details is given by its bare value.
local function to_table(document, container, flat)
  local result = {}
  for key, object in pairs(container.items or container.entries) do
    if flat and codes[object.kind] < codes.string then
      result[key] = object.value
    else
      result[key] = { describe_with_code(document, object) }
    end
  end
  return result
end

access.arraytotable = for_handle("array", to_table)
access.dictionarytotable = for_handle("dictionary", to_table)

-- Streams

access.readwholestream = for_handle("stream", function(document, stream, decode)
  local data = document:data(stream, decode)
  return data, #data
end)

function access.openstream(handle, decode)
  local data = access.readwholestream(handle, decode)
  if data then
    targets[handle].unread = data
    return true
  end
end

function access.closestream(handle)
  if targets[handle] then
    targets[handle].unread = nil
  end
end

function access.readfromstream(handle)
  local data = targets[handle] and targets[handle].unread
  if data then
    targets[handle].unread = ""
    return data, #data
  end
end

-- Handles

local function show(handle)
  local target = targets[handle]
  local which = target.kind == "reference" and target.object.value or ("%p"):format(handle)
  return ("<%s %s>"):format(type_names[target.kind], which)
end

local roots = {
  catalog = access.getcatalog, info = access.getinfo, trailer = access.gettrailer, pages = access.getpages,
}

local index_container = for_handle("array dictionary stream", function(document, container, key)
  return value_of(document, member(container, key))
end)

local function count_members(handle)
  local object = targets[handle].object
  return #(object.items or object.keys)
end

metatables.array = { __index = index_container, __len = count_members, __tostring = show }
metatables.dict = metatables.array
metatables.stream = {
  __index = index_container, __len = count_members, __tostring = show, __call = access.readwholestream,
}
metatables.reference = { __tostring = show }
metatables.document = {
  __tostring = show,
  __index = function(handle, key)
    local getter = type(key) == "string" and roots[key:lower()]
    return getter and getter(handle) or nil
  end,
}

return access
