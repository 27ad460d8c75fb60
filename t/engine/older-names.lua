-- What the manual of LuaTeX 0.95 has and LuaTeX 1.15 lacks. Each must agree with what replaced it.
local tap = require("tap")

tap.is(tex.pdfrandomseed, tex.randomseed, "a renamed quantity")
tap.is(tex.pdffontsize(font.current()), 655360, "a function that moved to pdf")
local number = pdf.reserveobj()
tap.is(tex.pdflastobj, number, "a quantity that moved to pdf")
tex.pdfpageattr = "/Rotate 90"
tap.is({ pdf.getpageattributes(), tex.pdfpageattr }, { "/Rotate 90", "/Rotate 90" }, "a setting that moved to pdf")
tap.is(tex.pdfoutput, nil, "packages tell LuaTeX's versions apart by tex.pdfoutput")

pdf.info = "/Title (old)"
tap.is({ pdf.getinfo(), pdf.info, pdf.lastobj, pdf.h }, { "/Title (old)", "/Title (old)", number, pdf.gethpos() },
  "the variables of pdf")
pdf.mine = 1
tap.is(pdf.mine, 1, "its other fields are the script's")

local line = tex.getlinenumber()
tap.is(line, tex.inputlineno, "getlinenumber")
tex.setlinenumber(40)
tex.setlinenumber(2, true)
tap.is(tex.inputlineno, 42, "setlinenumber, and by a difference")

tap.done()
