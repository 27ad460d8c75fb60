-- require("epdf"): the reading interface of LuaTeX 0.95, on the same documents as `pdfe`. It covers documents,
-- pages, objects, streams, destinations, annotations and embedded files. Methods that change objects are absent,
-- as are the classes for the structure tree, whose objects can be reached through the catalog.
local helpers = ...
local syntax, Document = helpers.part("syntax"), helpers.part("document")

local MAX_NAME_TREE_DEPTH = 64

local function class(name)
  local methods = {}
  methods.__index = methods
  function methods.__tostring() return name end
  function methods.isOK() return true end
  methods.isOk = methods.isOK
  return setmetatable(methods, {
    __call = function(_, document, object, more)
      local instance = more or {}
      instance.document, instance.object = document, object
      return setmetatable(instance, methods)
    end,
  })
end

local Object, Array, Dict, Stream = class("Object"), class("Array"), class("Dict"), class("Stream")
local Page, Catalog, XRef, PDFDoc = class("Page"), class("Catalog"), class("XRef"), class("PDFDoc")
local PDFRectangle, LinkDest = class("PDFRectangle"), class("LinkDest")

local function resolved(self, object) return Object(self.document, self.document:resolve(object)) end
local function unresolved(self, object) return Object(self.document, object or Document.NULL) end
local function ref(reference) return reference and { num = reference.value, gen = reference.generation } end

-- Arrays and dictionaries count from 1.

function Array:getLength() return #self.object.items end
function Array:get(index) return self.object.items[index] and resolved(self, self.object.items[index]) end
function Array:getNF(index) return self.object.items[index] and unresolved(self, self.object.items[index]) end
function Array:getString(index) return resolved(self, self.object.items[index]):getString() end

function Dict:getLength() return #self.object.keys end
function Dict:hasKey(key) return self.object.entries[key] ~= nil end
function Dict:lookup(key) return resolved(self, self.object.entries[key]) end
function Dict:lookupNF(key) return unresolved(self, self.object.entries[key]) end
function Dict:lookupInt(key, other) return self:lookup(key):getInt() or self:lookup(other):getInt() end
function Dict:is(type_name) return self:lookup("Type"):getName() == type_name end
function Dict:getKey(index) return self.object.keys[index] end
function Dict:getVal(index) return self:getKey(index) and self:lookup(self:getKey(index)) end
function Dict:getValNF(index) return self:getKey(index) and self:lookupNF(self:getKey(index)) end

-- A stream's place is kept with its object, which an Object and its Stream share.

function Stream:reset() self.object.data, self.object.place = self.document:data(self.object, not self.is_raw), 0 end
function Stream:close() self.object.data, self.object.place = nil, nil end
function Stream:getPos() return self.object.place or 0 end
function Stream:setPos(place) self.object.place = place end
function Stream:lookChar() return self.object.data and self.object.data:byte(self:getPos() + 1) or -1 end
function Stream:getDict() return Dict(self.document, self.object) end
function Stream:is(type_name) return self:getDict():is(type_name) end
function Stream:getUndecodedStream() return Stream(self.document, self.object, { is_raw = true }) end
function Stream:unfilteredReset() self:getUndecodedStream():reset() end

function Stream:getChar()
  local byte = self:lookChar()
  self:setPos(self:getPos() + (byte < 0 and 0 or 1))
  return byte
end
Stream.getUnfilteredChar = Stream.getChar

local function plain(_, object) return object.value end

-- Each kind's name in methods, its number, its type name, and what its getter returns.
local kinds = {
  boolean = { "Bool", 0, "boolean", plain },
  integer = { "Int", 1, "integer", plain },
  real = { "Real", 2, "real", plain },
  string = { "String", 3, "string", function(_, object) return syntax.decode(object) end },
  name = { "Name", 4, "name", plain },
  null = { "Null", 5, "null", plain },
  array = { "Array", 6, "array", Array },
  dict = { "Dict", 7, "dictionary", Dict },
  stream = { "Stream", 8, "stream", Stream },
  reference = { "Ref", 9, "ref", function(_, object) return ref(object) end },
}

for kind, facts in pairs(kinds) do
  Object["is" .. facts[1]] = function(self) return self.object.kind == kind end
  Object["get" .. facts[1]] = function(self)
    if self.object.kind == kind then
      return facts[4](self.document, self.object)
    end
  end
end

function Object:getType() return kinds[self.object.kind][2] end
function Object:getTypeName() return kinds[self.object.kind][3] end
function Object:isNum() return self:isInt() or self:isReal() end
function Object:getNum() return self:isNum() and self.object.value or nil end
function Object:getRefNum() return self:isRef() and self.object.value or nil end
function Object:getRefGen() return self:isRef() and self.object.generation or nil end
function Object:fetch() return resolved(self, self.object) end

-- Object:dictLookup is Object:getDict():lookup, and so on.
for kind, methods in pairs({ Array = Array, Dict = Dict, Stream = Stream }) do
  for name, method in pairs(methods) do
    Object[kind:lower() .. name:gsub("^%l", string.upper)] = name:find("^%l") and function(self, ...)
      local inner = self["get" .. kind](self)
      return inner and method(inner, ...)
    end or nil
  end
end

function PDFRectangle:isValid() return self.x1 ~= 0 or self.y1 ~= 0 or self.x2 ~= 0 or self.y2 ~= 0 end

local function rectangle(box)
  return PDFRectangle(nil, nil, { x1 = box[1], y1 = box[2], x2 = box[3], y2 = box[4] })
end

for _, name in ipairs({ "Media", "Crop", "Bleed", "Trim", "Art" }) do
  Page["get" .. name .. "Box"] = function(self)
    local function box(which) return self.document:box(self.object, which .. "Box") end
    return rectangle(box(name) or name ~= "Media" and box("Crop") or box("Media") or { 0, 0, 612, 792 })
  end
end

for _, name in ipairs({ "Media", "Crop" }) do
  for side, axis in pairs({ Width = "x", Height = "y" }) do
    Page["get" .. name .. side] = function(self)
      local box = self["get" .. name .. "Box"](self)
      return box[axis .. 2] - box[axis .. 1]
    end
    PDFDoc["getPage" .. name .. side] = function(self, number)
      local page = self:getCatalog():getPage(number)
      return page and page["get" .. name .. side](page)
    end
  end
end

local function entry(self, ...) return Object(self.document, self.document:get(self.object, ...)) end

function Page:getNum() return self.number end
function Page:isCropped() return self.document:box(self.object, "CropBox") ~= nil end
function Page:getRotate() return (tonumber(self.document:inherited(self.object, "Rotate").value) or 0) % 360 end
function Page:getResourceDict() return resolved(self, self.document:inherited(self.object, "Resources")):getDict() end
function Page:getLastModified() return entry(self, "LastModified"):getString() end
function Page:getMetadata() return entry(self, "Metadata"):getStream() end
function Page:getAnnots() return entry(self, "Annots") end
function Page:getContents() return entry(self, "Contents") end
for _, key in ipairs({ "BoxColorInfo", "Group", "PieceInfo", "SeparationInfo" }) do
  Page["get" .. key] = function(self) return entry(self, key):getDict() end
end

-- Each kind of destination: its number, and what its array holds after the page and the kind.
local destination_kinds = {
  XYZ = { 0, "Left", "Top", "Zoom" }, Fit = { 1 }, FitH = { 2, "Top" }, FitV = { 3, "Left" },
  FitR = { 4, "Left", "Bottom", "Right", "Top" }, FitB = { 5 }, FitBH = { 6, "Top" }, FitBV = { 7, "Left" },
}

local function coordinate(self, name)
  for index, held in ipairs(destination_kinds[self:getKindName()]) do
    if held == name then
      return resolved(self, self.object.items[index + 1]):getNum()
    end
  end
end

function LinkDest:getKindName() return resolved(self, self.object.items[2]):getName() end
function LinkDest:getKind() return destination_kinds[self:getKindName()][1] end
function LinkDest:isPageRef() return self.object.items[1].kind == "reference" end
function LinkDest:getPageRef() return self:isPageRef() and ref(self.object.items[1]) or nil end
function LinkDest:getPageNum() return not self:isPageRef() and self.object.items[1].value + 1 or nil end
for _, name in ipairs({ "Left", "Bottom", "Right", "Top", "Zoom" }) do
  LinkDest["get" .. name] = function(self) return coordinate(self, name) or 0 end
  LinkDest["getChange" .. name] = function(self) return coordinate(self, name) ~= nil end
end

-- Calls `visit` with each name of a name tree and its value, until that returns something.
local function walk_names(document, node, visit, seen, depth)
  node = document:resolve(node)
  if seen[node] or depth > MAX_NAME_TREE_DEPTH then
    return nil
  end
  seen[node] = true
  local names = document:get(node, "Names").items or {}
  for index = 2, #names, 2 do
    local found = visit(Object(document, document:resolve(names[index - 1])):getString(), names[index])
    if found then
      return found
    end
  end
  for _, kid in ipairs(document:get(node, "Kids").items or {}) do
    local found = walk_names(document, kid, visit, seen, depth + 1)
    if found then
      return found
    end
  end
end

function Catalog:findDest(name)
  local document = self.document
  local found = walk_names(document, document:get(self.object, "Names", "Dests"),
    function(key, value) return key == name and value end, {}, 0)
  found = document:resolve(found or document:get(self.object, "Dests", name))
  found = found.entries and document:get(found, "D") or found
  local destination = found.items and LinkDest(document, found)
  return destination and destination_kinds[destination:getKindName()] and destination or nil
end

function Catalog:findPage(number, generation)
  for page = 1, self:getNumPages() do
    local reference = self:getPageRef(page)
    if reference.num == number and reference.gen == generation then
      return page
    end
  end
end

function Catalog:getPage(number)
  local reference = self.document:page(number)
  return reference and Page(self.document, reference, { number = number })
end

function Catalog:readMetadata()
  local stream = entry(self, "Metadata"):getStream()
  return stream and self.document:data(stream.object, true)
end

function Catalog:getNumPages() return self.document:page_count() end
function Catalog:getPageRef(number) return ref(self.document:page(number)) end
function Catalog:getBaseURI() return entry(self, "URI", "Base"):getString() end
for name, key in pairs({ Dests = "Dests", Outline = "Outlines", AcroForm = "AcroForm",
  StructTreeRoot = "StructTreeRoot" }) do
  Catalog["get" .. name] = function(self) return entry(self, key) end
end

-- An Annot's object is the reference to it, if it has one.

local Annots, Annot, AnnotBorder = class("Annots"), class("Annot"), class("AnnotBorder")
local Links, Link, EmbFile = class("Links"), class("Link"), class("EmbFile")

function Annots:getNumAnnots() return #self.object end
function Annots:getAnnot(index) return self.object[index] and Annot(self.document, self.object[index]) end
function Annot:getAppearance() return entry(self, "AP", "N") end
function Annot:getBorder() return AnnotBorder(self.document, self.object) end

function Annot:match(wanted)
  return self.object.kind == "reference" and self.object.value == wanted.num and self.object.generation == wanted.gen
end

function AnnotBorder:getWidth()
  return entry(self, "BS", "W"):getNum() or resolved(self, (entry(self, "Border").object.items or {})[3]):getNum() or 1
end

function Links:getNumLinks() return #self.object end
function Links:getLink(index) return self.object[index] and Link(self.document, self.object[index]) end

function Link:inRect(x, y)
  local corners = entry(self, "Rect").object.items or {}
  local function is_between(value, first)
    local one, other = resolved(self, corners[first]):getNum() or 0, resolved(self, corners[first + 2]):getNum() or 0
    return math.min(one, other) <= value and value <= math.max(one, other)
  end
  return is_between(x, 1) and is_between(y, 2)
end

function Page:getLinks()
  local links = {}
  for _, item in ipairs(entry(self, "Annots").object.items or {}) do
    links[#links + 1] = entry(Link(self.document, item), "Subtype"):getName() == "Link" and item or nil
  end
  return Links(self.document, links)
end

function PDFDoc:getLinks(number)
  local page = self:getCatalog():getPage(number)
  return page and page:getLinks()
end

local function embedded_files(catalog)
  local files = {}
  walk_names(catalog.document, entry(catalog, "Names", "EmbeddedFiles").object,
    function(_, value) files[#files + 1] = EmbFile(catalog.document, value) end, {}, 0)
  return files
end

function Catalog:numEmbeddedFiles() return #embedded_files(self) end
function Catalog:embeddedFile(index) return embedded_files(self)[index] end
function EmbFile:name() return entry(self, "F"):getString() or entry(self, "UF"):getString() end
function EmbFile:description() return entry(self, "Desc"):getString() end
function EmbFile:streamObject() return entry(self, "EF", "F") end
function EmbFile:mimeType() return entry(self, "EF", "F", "Subtype"):getName() end
function EmbFile:size() return entry(self, "EF", "F", "Params", "Size"):getInt() or -1 end
for name, key in pairs({ modDate = "ModDate", createDate = "CreationDate", checksum = "CheckSum" }) do
  EmbFile[name] = function(self) return entry(self, "EF", "F", "Params", key):getString() end
end

-- A PDFDoc's and an XRef's object is the trailer.

function XRef:fetch(number, generation)
  return resolved(self, { kind = "reference", value = number, generation = generation })
end

function XRef:getCatalog() return entry(self, "Root") end
function XRef:getTrailerDict() return Object(self.document, self.object) end
function XRef:getNumObjects() return entry(self, "Size"):getInt() end
function XRef:getRootNum() return self.object.entries.Root.value end
function XRef:getRootGen() return self.object.entries.Root.generation end
function XRef:getDocInfo() return entry(self, "Info") end
function XRef:getDocInfoNF() return unresolved(self, self.object.entries.Info) end
function XRef:isEncrypted() return self.object.entries.Encrypt ~= nil end
XRef.getSize = XRef.getNumObjects
PDFDoc.getDocInfo, PDFDoc.getDocInfoNF, PDFDoc.isEncrypted = XRef.getDocInfo, XRef.getDocInfoNF, XRef.isEncrypted

for name, bit in pairs({ Print = 3, Change = 4, Copy = 5, AddNotes = 6, FillForm = 9, Accessibility = 10,
  Assemble = 11, PrintHighRes = 12 }) do
  XRef["okTo" .. name] = function(self) return (entry(self, "Encrypt", "P"):getInt() or -1) >> bit - 1 & 1 == 1 end
  PDFDoc["okTo" .. name] = XRef["okTo" .. name]
end

function PDFDoc:getFileName() return self.name end
function PDFDoc:getXRef() return XRef(self.document, self.object) end
function PDFDoc:getCatalog() return Catalog(self.document, self.object.entries.Root) end
function PDFDoc:getPDFMajorVersion() return (self.document:version()) end
function PDFDoc:getPDFMinorVersion() return (select(2, self.document:version())) end
for _, name in ipairs({ "getNumPages", "readMetadata", "getStructTreeRoot", "findPage", "findDest" }) do
  PDFDoc[name] = function(self, ...) return Catalog[name](self:getCatalog(), ...) end
end

local epdf = {}

local function open_bytes(bytes, name)
  local document = bytes and Document.new(bytes)
  return document and document.file and PDFDoc(document, document.trailer, { name = name }) or nil
end

---@param path string
---@return table? document nil if the file cannot be read
function epdf.open(path)
  return open_bytes(helpers.read(path), path)
end

---@param bytes string
---@param length integer
---@param name string
---@return table? document, string file_name a name that `img` accepts
function epdf.openMemStream(bytes, length, name)
  local file_name = helpers.part("access").new(bytes, length, name)
  return open_bytes(bytes:sub(1, length), file_name), file_name
end

---@param xref table
---@param array table what a page's getAnnots gives
---@return table
function epdf.Annots(xref, _, array)
  return Annots(xref.document, array.object.items or {})
end

---@param xref table
---@param dictionary table
---@param reference { num: integer, gen: integer }?
---@return table
function epdf.Annot(xref, dictionary, _, reference)
  return Annot(xref.document,
    reference and { kind = "reference", value = reference.num, generation = reference.gen } or dictionary.object)
end

---@return table
function epdf.PDFRectangle()
  return rectangle({ 0, 0, 0, 0 })
end

return epdf
