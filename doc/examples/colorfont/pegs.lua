-- A bitmap alphabet of three pegs by five, and the features that turn digits into dice and dominoes.
local colorfont = require("colorfont")

-- An octal digit a row, from the top.
local rows = [[
  A25755 B65656 C34443 D65556 E74647 F74644 G34553 H55755 I72227 J11152 K55655 L44447 M57755 N65555 O25552 P65644
  Q25563 R65655 S34216 T72222 U55557 V55552 W55775 X55255 Y55222 Z71247
  075557 126227 261247 361216 455711 574616 634757 771222 875757 975716]]

colorfont.metapost([[
  vardef peg(expr x, y) =
    save shape, ink, outline; string shape, ink; path outline;
    shape = glyphoption("shape", "circle");
    ink = glyphoption("color", "text");
    outline = if shape = "square": unitsquare shifted (-.5,-.5)
      elseif shape = "diamond": (right -- up -- left -- down -- cycle) scaled .6
      else: fullcircle fi scaled .92 shifted (x + .5, y + .5);
    fill outline
      if ink = "random": withcolor .8(uniformdeviate 1, uniformdeviate 1, uniformdeviate 1)
      elseif ink <> "text": withcolor scantokens ink fi;
  enddef;]])

colorfont.registerglyphs({ name = "pegs", units = 7, width = 3, height = 5 })
for character, digits in rows:gmatch("(%w)(%d+)") do
  local pegs = {}
  for row = 1, 5 do
    for column = 0, 2 do
      if tonumber(digits:sub(row, row)) & 4 >> column ~= 0 then
        pegs[#pegs + 1] = ("peg(%d,%d);"):format(column, 5 - row)
      end
    end
  end
  colorfont.registerglyph({ category = "pegs", unicode = character:byte(), code = table.concat(pegs) })
end

local ZERO, FIRST_DIE, SPOILED_DIE, FIRST_DOMINO = 0x30, 0x2680, 0x2612, 0x1F031
local dice, dominoes = {}, {}
for digit = 0, 9 do
  dice[ZERO + digit] = digit >= 1 and digit <= 6 and FIRST_DIE + digit - 1 or SPOILED_DIE
end
for left = 0, 6 do
  for right = 0, 6 do
    dominoes[FIRST_DOMINO + 7 * left + right] = { ZERO + left, ZERO + right }
  end
end
colorfont.addfeature("dice", "substitution", dice)
colorfont.addfeature("dominoes", "ligature", dominoes)
