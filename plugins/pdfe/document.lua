-- A PDF file as a tree of the objects that syntax.lua describes, parsed as they are asked for. A stream is a
-- dictionary of the kind "stream", whose `value` and `generation` name it.
local helpers = ...
local syntax = helpers.part("syntax")

local MAX_TREE_DEPTH = 64

---@class pdfe.Document
---@field size integer
---@field file userdata? nil while the document is locked, and once it is closed
---@field trailer pdfe.Object?
local Document = { NULL = { kind = "null" } }
Document.__index = Document

---Tries a password, and says whether the document is open afterwards.
---@param password string
---@return boolean is_open, string? fault, boolean? is_locked
function Document:unlock(password)
  if self.file or not self.bytes then
    return self.file ~= nil
  end
  local file, fault, is_locked = helpers.parse(self.bytes, password)
  if file then
    self.file, self.bytes, self.trailer = file, nil, syntax.read(file:trailer(), 1)
  end
  return file ~= nil, fault, is_locked
end

---A document, which may still be locked; or nil and the fault.
---@param bytes string
---@return pdfe.Document?, string?
function Document.new(bytes)
  local document = setmetatable({ bytes = bytes, size = #bytes, objects = {} }, Document)
  local is_open, fault, is_locked = document:unlock("")
  return (is_open or is_locked) and document or nil, fault
end

function Document:close()
  if self.file then
    self.file:close()
  end
  self.file, self.bytes, self.objects = nil, nil, {}
end

---The object itself, or the one that it refers to; null for nil.
---@param object pdfe.Object?
---@return pdfe.Object
function Document:resolve(object)
  if not object or object.kind ~= "reference" or not self.file then
    return object and object.kind ~= "reference" and object or Document.NULL
  end
  local key = object.value << 16 | object.generation
  if not self.objects[key] then
    local text, is_stream = self.file:object(object.value, object.generation)
    local found = syntax.read(text, 1)
    if is_stream then
      found.kind, found.value, found.generation = "stream", object.value, object.generation
    end
    self.objects[key] = found
  end
  return self.objects[key]
end

---Follows keys down from an object, resolving each step; null if one fails.
---@param object pdfe.Object?
---@param key string?
---@return pdfe.Object
function Document:get(object, key, ...)
  object = self:resolve(object)
  return key and self:get(object.entries and object.entries[key], ...) or object
end

---A page's own value for the key, or the one that it inherits.
---@return pdfe.Object
function Document:inherited(page, key)
  for _ = 1, MAX_TREE_DEPTH do
    local value = self:get(page, key)
    if value.kind ~= "null" then
      return value
    end
    page = self:get(page, "Parent")
  end
  return Document.NULL
end

---The four numbers of a page's box of that name.
---@return number[]?
function Document:box(page, name)
  local items, box = self:inherited(page, name).items or {}, {}
  for index = 1, 4 do
    local corner = self:resolve(items[index]).value
    if type(corner) ~= "number" then
      return nil
    end
    box[index] = corner + 0.0
  end
  return box
end

---@return integer
function Document:page_count()
  return self.file:page_count()
end

---A reference to the page of that number.
---@return pdfe.Object?
function Document:page(number)
  number = math.tointeger(tonumber(number))
  if number and number >= 1 and number <= self:page_count() then
    local object, generation = self.file:page(number)
    return { kind = "reference", value = object, generation = generation }
  end
end

---@return integer major, integer minor
function Document:version()
  local major, minor = self.file:version():match("(%d+)%.(%d+)")
  return tonumber(major) or 1, tonumber(minor) or 0
end

---A stream's data. A damaged one is empty, after a warning.
---@param stream pdfe.Object
---@param decode boolean?
---@return string
function Document:data(stream, decode)
  local data, fault = self.file:stream(stream.value, stream.generation, decode)
  if not data then
    helpers.warn(("the stream in object %d is damaged: %s"):format(stream.value, fault))
  end
  return data or ""
end

return Document
