-- pdfe, pdfscanner and epdf. Up to the marked line this passes under texlua too; the rest follows the manuals.
local tap = require("tap")

local bytes = require("make_pdf")({
  "<< /Dests << /top [3 0 R /XYZ 10 20 null] >> /Pages 2 0 R /Type /Catalog"
    .. " /V [null true 12 1.5 /A#20b (a\\(b\\)c) <00ff01fe> [1 2] << /K 1 >> 4 0 R 5 0 R] >>",
  "<< /Count 1 /Kids [3 0 R] /MediaBox [0 0 100.5 200] /Type /Pages >>",
  "<< /Contents 4 0 R /Parent 2 0 R /Type /Page >>",
  "<< /Filter /ASCIIHexDecode /Length 7 >>\nstream\n712051>\nendstream",
  "42",
  "<< /Title (T) >>",
})
assert(io.open("sample.pdf", "wb")):write(bytes):close()

local document = pdfe.open("sample.pdf")
local values, page = document.Catalog.V, document.Pages[1]
local stream = page.Contents

tap.is({ pdfe.getstatus(document), pdfe.getsize(document), pdfe.getnofobjects(document), pdfe.getnofpages(document),
  pdfe.getversion(document) }, { 0, #bytes, 6, 1, 1, 6 }, "a document's facts")
tap.is({ pdfe.type(document), pdfe.type(values), pdfe.type(page), pdfe.type(stream), type(page), pdfe.type({}) },
  { "pdfe", "pdfe.array", "pdfe.dictionary", "pdfe.stream", "userdata" }, "types")
tap.is({ #values, values[1], values[2], values[3], values[4], values[5], values[6], values[7], values[11] },
  { 11, nil, true, 12, 1.5, "A b", "a\\(b\\)c", "00ff01fe", 42 }, "indexing gives plain values and follows references")
tap.is({ pdfe.getboolean(values, 1), pdfe.getinteger(values, 2), pdfe.getnumber(values, 2), pdfe.getname(values, 4) },
  { true, 12, 12.0, "A b" }, "the typed getters count from 0")
tap.is(select("#", pdfe.getinteger(values, 3)), 0, "and give nothing for another type")
tap.is({ pdfe.getstring(values, 5, true), pdfe.getstring(values, 6, true), pdfe.getstring(values, 6, false) },
  { "a(b)c", "\0\255\1\254", "00ff01fe", true }, "strings, decoded and not")
tap.is({ #pdfe.getarray(values, 7), pdfe.getdictionary(values, 8).K, pdfe.getinfo(document).Title }, { 2, 1, "T" },
  "containers")
tap.is(pdfe.getbox(page, "MediaBox"), { 0.0, 0.0, 100.5, 200.0 }, "an inherited box")
tap.is({ pdfe.getfromdictionary(page, 3) }, { "Type", 5, "Page" }, "an entry by its place")
tap.is({ pdfe.getfromstream(stream, "Length") }, { 3, 7 }, "and by its key")
local code, reference, number = pdfe.getfromarray(values, 11)
tap.is({ code, number, pdfe.getfromreference(reference) }, { 10, 5, 3, 42 }, "a reference")
tap.is({ pdfe.dictionarytotable(page).Type, pdfe.dictionarytotable(page, true).Type, pdfe.arraytotable(values)[6] },
  { { 5, "Page" }, "Page", { 6, "a\\(b\\)c", false } }, "tables")
tap.is({ table.unpack(pdfe.pagestotable(document)[1], 2) }, { 3, 3 }, "the table of pages")
tap.is({ (stream()), stream(true) }, { "712051>", "q Q", 3 }, "a stream, raw and decoded")
tap.is({ pdfe.openstream(stream, true), (pdfe.readfromstream(stream)), pdfe.readfromstream(stream) },
  { true, "q Q", "", 0 }, "a stream in parts")
tap.is(pdfe.new(bytes, #bytes).Catalog.Type, "Catalog", "a document in memory")
tap.is({ pdfe.open("absent.pdf"), (pdfe.new("junk", 4)) }, {}, "what is not a PDF file gives nil")

local function scan(source, method)
  local seen = {}
  pdfscanner.scan(source, setmetatable({}, {
    __index = function(_, operator)
      return function(scanner, list)
        list[#list + 1] = operator
        list[#list + 1] = scanner[method or "pop"](scanner)
        if operator == "last" then scanner:done() end
      end
    end,
  }), seen)
  return seen
end

if not status.banner:find("Quoin") then -- LuaTeX crashes on, or misreads, much of what follows.
  tap.done()
  return
end

tap.is(scan(stream), { "q", "Q" }, "pdfscanner takes a stream")
tap.is(scan("1 a -.5 b/N#41 c(x\\051\\n(y)\\\n)d<4 15>e%f\ntrue last g"),
  { "a", { "integer", 1.0 }, "b", { "real", -0.5 }, "c", { "name", "NA" }, "d", { "string", "x)\n(y)" },
    "e", { "string", "AP" }, "last", { "boolean", true } }, "each kind of operand, and done")
tap.is(scan("[/x[]]a<</K(v)>>b"), { "a", { "array", { { "name", "x" }, { "array", {} } } },
  "b", { "dict", { K = { "string", "v" } } } }, "containers as operands")
tap.is(scan("BI /W 1 ID a\\(EI] EI Q", "popString"), { "BI", "ID", "EI", "a\\(EI]", "Q" }, "an inline image")
tap.is(scan("1 a /x b", "popnumber"), { "a", 1.0, "b" }, "a typed pop")
tap.is(scan("a (open [ << \\"), { "a" }, "unfinished input")
tap.fails(function() scan(("["):rep(100000)) end, "nested too deeply", "deep nesting")

os.execute("qpdf --encrypt user owner 256 -- sample.pdf locked.pdf")
local locked = pdfe.open("locked.pdf")
tap.is({ pdfe.getstatus(locked), pdfe.unencrypt(locked, "wrong"), pdfe.unencrypt(locked, nil, "owner"),
  locked.Info.Title }, { -1, -1, 2, "T" }, "an encrypted document")

pdfe.close(document)
tap.is({ pdfe.getstatus(document), values[3], (stream()) }, { -2 }, "a closed document's objects give nothing")

tap.is(rawget(_G, "epdf"), nil, "epdf is not a global")
local old = require("epdf").open("sample.pdf")
local catalog = old:getCatalog()
local first = catalog:getPageRef(1)
tap.is({ old:getNumPages(), old:getPDFMinorVersion(), first.num, old:findPage(3, 0), old:getPageCropWidth(1) },
  { 1, 6, 3, 1, 100.5 }, "epdf: a document's facts")
local items = old:getXRef():getCatalog():dictLookup("V")
tap.is({ items:arrayGetLength(), items:arrayGet(6):getString(), items:arrayGet(11):getInt(),
  items:arrayGetNF(11):getRefNum(), items:arrayGet(9):getTypeName() }, { 11, "a(b)c", 42, 5, "dictionary" },
  "epdf: objects")
local contents = catalog:getPage(1):getContents()
contents:streamReset()
tap.is({ contents:streamGetChar(), contents:streamGetChar(), contents:streamGetChar(), contents:streamGetChar() },
  { 113, 32, 81, -1 }, "epdf: a stream")
local top = old:findDest("top")
tap.is({ top:getKindName(), top:getTop(), top:getChangeZoom(), top:getPageRef().num }, { "XYZ", 20, false, 3 },
  "epdf: a destination")

assert(io.open("annotated.pdf", "wb")):write(require("make_pdf")({
  "<< /Names << /EmbeddedFiles << /Names [(a) << /Desc (notes) /EF << /F 5 0 R >> /F (a.txt) >>] >> >>"
    .. " /Pages 2 0 R /Type /Catalog >>",
  "<< /Count 1 /Kids [3 0 R] /MediaBox [0 0 100 200] /Type /Pages >>",
  "<< /Annots [<< /Subtype /Text >> 4 0 R] /Parent 2 0 R /Type /Page >>",
  "<< /Border [0 0 2] /Rect [10 20 30 40] /Subtype /Link >>",
  "<< /Length 2 /Params << /Size 2 >> /Subtype /text#2Fplain >>\nstream\nhi\nendstream",
  "<< >>",
})):close()
old = require("epdf").open("annotated.pdf")
catalog = old:getCatalog()
local annotations = require("epdf").Annots(old:getXRef(), catalog, catalog:getPage(1):getAnnots())
tap.is({ annotations:getNumAnnots(), annotations:getAnnot(1):getBorder():getWidth(),
  annotations:getAnnot(2):getBorder():getWidth() == 2, annotations:getAnnot(2):match({ num = 4, gen = 0 }) },
  { 2, 1, true, true }, "epdf: annotations")
local links = old:getLinks(1)
tap.is({ links:getNumLinks(), links:getLink(1):inRect(15, 25), links:getLink(1):inRect(15, 45) }, { 1, true, false },
  "epdf: links")
local attached = catalog:embeddedFile(1)
tap.is({ catalog:numEmbeddedFiles(), attached:name(), attached:description(), attached:mimeType(), attached:size(),
  attached:streamObject():isStream() }, { 1, "a.txt", "notes", "text/plain", 2, true }, "epdf: an embedded file")
tap.is(require("epdf").open("absent.pdf"), nil, "epdf: a missing file")
tap.done()
