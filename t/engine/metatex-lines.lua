-- Line normalization and font expansion: chapters 5 and 6 of "Fun with LuaMetaTeX and ConTeXt".
local tap, typeset = require("tap"), require("typeset")

typeset.run([[\input quoin-metatex
\hbadness10000 \hfuzz\maxdimen \tolerance10000 \hsize200pt \def\ten#1{#1#1#1#1#1#1#1#1#1#1}
\def\text{\ten{some words to fill a line with }}]])
local glue_names, POINT = node.subtypes("glue"), 65536

local function lines_of(settings, text)
  typeset.run([[\global\setbox1\vbox{]] .. settings .. " " .. (text or [[\text]]) .. "}")
  local lines = {}
  for line in node.traverse_id(node.id("hlist"), tex.box[1].list) do
    lines[#lines + 1] = line
  end
  return lines
end

-- A line's width and shift, and all that is in it but its text.
local function parts_of(line)
  local parts = { line.width // POINT .. "+" .. line.shift // POINT }
  for item in node.traverse(line.list) do
    local kind = node.type(item.id)
    if kind == "glue" and glue_names[item.subtype] ~= "spaceskip" then
      parts[#parts + 1] = glue_names[item.subtype]:gsub("skip", "") .. item.width // POINT
    elseif kind == "local_par" or kind == "hlist" or kind == "dir" then
      parts[#parts + 1] = kind == "dir" and item.dir or kind
    end
  end
  return table.concat(parts, " ")
end

local function glyph_places(lines)
  local places = {}
  for _, line in ipairs(lines) do
    for glyph in node.traverse_id(node.id("glyph"), line.list) do
      places[#places + 1] = line.shift + node.rangedimensions(line, line.list, glyph)
    end
  end
  return places
end

local samples = {
  [[\parindent20pt \leftskip40pt \rightskip50pt \hangindent0pt \hangafter0]],
  [[\parindent0pt \hangindent-20pt \hangafter-3]],
  [[\parindent0pt \hangindent20pt \hangafter3]],
  [[\parindent0pt \leftskip10pt \rightskip30pt \hangindent20pt \hangafter3]],
  [[\hangindent20pt \hangafter0]],
  [[\hangindent-20pt \hangafter0]],
}
-- For each level and sample, the first line and the fourth.
local wanted = {
  [0] = {
    { "200+0 left40 local_par hlist right50", "200+0 left40 right50" },
    { "180+0 local_par hlist right0", "200+0 right0" },
    { "200+0 local_par hlist right0", "180+20 right0" },
    { "200+0 left10 local_par hlist right30", "180+20 left10 right30" },
    { "180+20 local_par hlist right0", "180+20 right0" },
    { "180+0 local_par hlist right0", "180+0 right0" },
  },
  {
    { "200+0 left40 hlist right50", "200+0 left40 right50" },
    { "180+0 left0 hlist right0", "200+0 left0 right0" },
    { "200+0 left0 hlist right0", "180+20 left0 right0" },
    { "200+0 left10 hlist right30", "180+20 left10 right30" },
  },
  {
    { "200+0 left40 indent20 right50", "200+0 left40 right50" },
    { "180+0 left0 indent0 right0", "200+0 left0 right0" },
    { "200+0 left0 indent0 right0", "180+20 left0 right0" },
    { "200+0 left10 indent0 right30", "180+20 left10 right30" },
  },
  {
    { "200+0 left40 lefthang0 indent20 righthang0 right50", "200+0 left40 lefthang0 righthang0 right50" },
    { "200+0 left0 lefthang0 indent0 righthang20 right0", "200+0 left0 lefthang0 righthang0 right0" },
    { "200+0 left0 lefthang0 indent0 righthang0 right0", "200+0 left0 lefthang20 righthang0 right0" },
    { "200+0 left10 lefthang0 indent0 righthang0 right30", "200+0 left10 lefthang20 righthang0 right30" },
  },
  {
    { "200+0 lefthang0 left40 indent20 right50 righthang0", "200+0 lefthang0 left40 right50 righthang0" },
    { "200+0 lefthang0 left0 indent0 right0 righthang20", "200+0 lefthang0 left0 right0 righthang0" },
    { "200+0 lefthang0 left0 indent0 right0 righthang0", "200+0 lefthang20 left0 right0 righthang0" },
    { "200+0 lefthang0 left10 indent0 right30 righthang0", "200+0 lefthang20 left10 right30 righthang0" },
    { "200+0 lefthang20 left0 indent20 right0 righthang0", "200+0 lefthang20 left0 right0 righthang0" },
    { "200+0 lefthang0 left0 indent20 right0 righthang20", "200+0 lefthang0 left0 right0 righthang20" },
  },
}
for level = 0, 4 do
  for sample, parts in ipairs(wanted[level]) do
    local places = glyph_places(lines_of(samples[sample]))
    local lines = lines_of([[\normalizelinemode]] .. level .. samples[sample])
    tap.is({ parts_of(lines[1]), parts_of(lines[4]), glyph_places(lines) }, { parts[1], parts[2], places },
      ("level %d, sample %d"):format(level, sample))
  end
end

local overfull = [[\overfullrule0pt \noindent\vrule width230pt]]
tap.is(parts_of(lines_of([[\normalizelinemode4]], overfull)[1]), "200+0 lefthang0 left0 parfill0 right0 righthang0",
  "level 4 leaves an overfull line")
tap.is(parts_of(lines_of([[\normalizelinemode5]], overfull)[1]),
  "200+0 lefthang0 left0 parfill0 correction-30 right0 righthang0", "level 5 corrects it")
tap.is(parts_of(lines_of([[\normalizelinemode5 \parshape1 30pt 150pt]], [[\noindent x]])[1]),
  "200+0 lefthang30 left0 parfill0 right0 righthang20", "a shape hangs on both sides")
tap.is(parts_of(lines_of([[\normalizelinemode4 \pardir TRT\hangindent20pt \hangafter0]],
  [[\noindent x]])[1]), "200+0 lefthang0 left0 +TRT +TLT -TLT parfill0 -TRT right0 righthang20", "right to left")

-- Font expansion

typeset.run([[\font\FontA=cmr10 at 10.1pt \font\FontB=cmr10 at 10.2pt \font\FontC=cmr10 at 10.3pt
\expandglyphsinfont\FontA 40 20 5 \expandglyphsinfont\FontB 80 40 5
\def\mixed{\adjustspacing2 \hsize120pt \ten{{\FontB test me,} {\FontC fixed,} \FontA \ten{test, }}}]])

-- The least and greatest expansion in each font, in thousandths.
local function extremes(settings, text)
  local found = {}
  for _, line in ipairs(lines_of(settings, text)) do
    for glyph in node.traverse_id(node.id("glyph"), line.list) do
      local name, amount = ("ABC"):sub(glyph.font - font.id("FontA") + 1):sub(1, 1), glyph.expansion_factor // 1000
      local known = found[name] or { 0, 0 }
      found[name] = { math.min(known[1], amount), math.max(known[2], amount) }
    end
  end
  return found
end

local extreme = [[\adjustspacing2 \parfillskip0pt \noindent\FontA a\FontB b\FontC c\break
  \FontA a\FontB b\FontC c\kern300pt\null]]
tap.is(extremes("", extreme), { A = { -20, 40 }, B = { -20, 40 }, C = { 0, 0 } }, "the smallest limits hold")
tap.is(extremes("", extreme:gsub([[\FontA a]], "")), { B = { -40, 80 }, C = { 0, 0 } }, "but only in that paragraph")
tap.is(extremes([[\adjustspacingstep1 \adjustspacingstretch50 \adjustspacingshrink21]], extreme),
  { A = { -21, 50 }, B = { -21, 50 }, C = { 0, 0 } }, "the parameters win over the fonts")
tap.is(extremes([[\adjustspacingstep500 \adjustspacingstretch5000 \adjustspacingshrink5000]], extreme).A,
  { -500, 1000 }, "within the engine's limits")

local mixed = glyph_places(lines_of("", [[\mixed]]))
tap.is(glyph_places(lines_of([[\adjustspacingstep5 \adjustspacingstretch40 \adjustspacingshrink20]], [[\mixed]])),
  mixed, "a long mixed paragraph breaks as one with the smallest limits")

tap.done()
