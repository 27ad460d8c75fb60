-- quoinlua seeds.lua TARGET: writes the seeds that cannot be taken from the TeX tree.
local function write(name, ...)
  assert(io.open(name, "wb")):write(...):close()
end

local OPERATORS = { hstem = "\1", vstem = "\3", rlineto = "\5", rrcurveto = "\8", closepath = "\9", callsubr = "\10",
  back = "\11", hsbw = "\13", endchar = "\14", rmoveto = "\21", vhcurveto = "\30", seac = "\12\6", sbw = "\12\7",
  div = "\12\12", other = "\12\16", pop = "\12\17", setpoint = "\12\33" }

local function charstring(text)
  local code = text:gsub("(%S+) ?", function(word)
    return OPERATORS[word] or string.pack(">Bi4", 255, tonumber(word))
  end)
  return #code .. " RD " .. code
end

local makers = {}

-- In the clear: the target encrypts it.
function makers.type1()
  write("clear.pfa", [[
%!PS-AdobeFont-1.0: Seed
/FontName /Seed def /ItalicAngle -14.04 def /FontBBox {0 -10 500 700} def /FontMatrix [0.001 0 0 0.001 0 0] def
/Encoding 256 array dup 65 /A put dup 8#102 /Aacute put readonly def
currentfile eexec
seed dup /Private 8 dict dup begin /lenIV -1 def /StdVW [69] def /BlueValues [-22 0 683 705] def /Subrs 4 array
]], "dup 0 ", charstring("3 0 other pop pop setpoint back"), " NP\ndup 1 ", charstring("0 1 other back"),
    " NP\ndup 2 ", charstring("0 2 other back"), " NP\ndup 3 ", charstring("0 20 hstem back"),
    " NP\nND 2 index /CharStrings 4 dict dup begin\n/.notdef ", charstring("0 500 hsbw endchar"), " ND\n/A ",
    charstring("5 900 2 div hsbw 3 1 3 other pop callsubr 1 1 rmoveto 1 callsubr "
      .. ("9 1 rmoveto 2 callsubr "):rep(7) .. "50 9 9 0 callsubr 1 2 3 4 vhcurveto closepath endchar"),
    " ND\n/acute ", charstring("1 2 3 4 sbw 1 2 vstem 0 0 rmoveto 5 5 rlineto 1 2 3 4 5 6 rrcurveto endchar"),
    " ND\n/Aacute ", charstring("0 500 hsbw 0 10 10 65 194 seac"), " ND\nend end readonly put closefile\n")
end

function makers.image()
  require("make_rare_images")
  for color_type, samples in pairs({ [0] = { 1 }, [2] = { 1, 2, 3 }, [3] = { 0 }, [6] = { 1, 2, 3, 4 } }) do
    write(color_type .. ".png", require("make_png")({
      size = 8, bits = 8, color_type = color_type, interlaced = color_type == 2,
      pixel = function() return samples end,
      chunks = { { "pHYs", "\0\0\1\0\0\0\1\0\1" }, { "PLTE", "abcdef" }, { "tRNS", "\0\0" } },
    }))
  end
  kpse.set_program_name("luatex")
  local jpeg = assert(io.open(kpse.find_file("example-image.jpg"), "rb")):read("a")
  local exif = "Exif\0\0MM" .. string.pack(">I2I4I2" .. ("I2I2I4I4"):rep(3) .. "I4I4I4", 42, 8, 3,
    0x112, 3, 1, 6 << 16, 0x11A, 5, 1, 50, 0x128, 3, 1, 2 << 16, 0, 144, 1)
  write("exif.jpg", "\255\216\255\225", string.pack(">I2", #exif + 2), exif, jpeg:sub(3, 1000), "\255\217")
end

function makers.lua()
  math.randomseed(1)
  for number = 1, 100 do
    write("choices" .. number, (("."):rep(1000):gsub(".", function() return string.char(math.random(0, 255)) end)))
  end
end

makers[arg[1]]()
