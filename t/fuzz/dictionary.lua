-- Writes the words from which the fuzzer builds TeX input: every primitive, and what primitives scan for.
local file = assert(io.open("dictionary", "w"))
local function add(text)
  file:write('"', text:gsub('[\\"]', "\\%0"), '"\n')
end
for _, name in ipairs(tex.extraprimitives("tex", "etex", "luatex")) do
  add("\\" .. name .. " ")
end
for word in ([[to spread plus minus fil filll true pt sp mu at scaled width height depth by dir attr TRT RTT {} $$ #1
    2147483647 -2147483647 16383.99999pt \maxdimen 65535 "10FFFF \hbox{a} \vbox{a} literal dest annot startlink endlink
    colorstack setmatrix save restore obj refobj outline thread user goto name num]]):gmatch("%S+") do
  add(word)
end
file:close()
