-- Lua 5.4 with what LuaTeX adds to it.
std = "lua54"
max_line_length = 120

globals = {
  "callback", "fio", "font", "fontloader", "gzip", "img", "kpse", "lang", "lfs", "lpeg", "ltn12", "lua", "md5", "mime",
  "mplib", "node", "optional", "pdf", "pdfe", "sha2", "sio", "socket", "status", "tex", "texconfig", "texio", "token",
  "pdfscanner", "unicode", "vf", "zip", "zlib",
}

local extended = { other_fields = true }
read_globals = {
  "bit32", "loadstring", "unpack",
  io = extended, math = extended, os = extended, package = extended, string = extended, table = extended,
}
