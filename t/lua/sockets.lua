-- LuaSocket, over the loopback interface alone, and its MIME filters.
local expect = require("expect")
local values = expect.values

local server = assert(socket.bind("127.0.0.1", 0))
local client = assert(socket.connect("127.0.0.1", (select(2, server:getsockname()))))
local peer = assert(server:accept())
client:settimeout(10)
peer:settimeout(10)
assert(client:send("one\r\ntwo"))
values(socket.select({ peer }, nil, 10)[1] == peer, (peer:receive("*l")))(true, "one")
client:close()
values((peer:receive("*a")))("two")
values((select(2, peer:receive(1))))("closed")
peer:close()
server:close()

local receiver, sender = assert(socket.udp()), assert(socket.udp())
assert(receiver:setsockname("127.0.0.1", 0))
receiver:settimeout(10)
assert(sender:sendto("datagram", "127.0.0.1", (select(2, receiver:getsockname()))))
values((receiver:receive()))("datagram")

values(socket.url.escape("a b"), socket.url.absolute("x://y/a/b", "../c"))("a%20b", "x://y/c")
values(type(socket.http.request), type(socket.smtp.message), type(socket.ftp.get))("function", "function", "function")

local function filtered(text, ...)
  local parts = {}
  local source = ltn12.source.chain(ltn12.source.string(text), ltn12.filter.chain(...))
  assert(ltn12.pump.all(source, (ltn12.sink.table(parts))))
  return table.concat(parts)
end

values(filtered("abcdefgh", mime.encode("base64"), mime.wrap("text", 8)))("YWJjZGVm\r\nZ2g=\r\n")
values(filtered("é=", mime.encode("quoted-printable")))("=C3=A9=3D")
values(filtered("=C3=A9", mime.decode("quoted-printable")))("é")
values(filtered("a\n.b\n", mime.normalize(), mime.stuff()))("a\r\n..b\r\n")

expect.done()
