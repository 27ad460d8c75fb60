-- Hashes, binary readers, compression and MIME.
local expect = require("expect")
local values = expect.values

local function hex(bytes) return (bytes:gsub(".", function(c) return ("%02x"):format(c:byte()) end)) end

values(md5.sumhexa("a"), md5.sumHEXA(""))("0cc175b9c0f1b6a831c399e269772661", "D41D8CD98F00B204E9800998ECF8427E")
values(hex(md5.sum("a")), md5.exor("ab", "  "))("0cc175b9c0f1b6a831c399e269772661", "AB")
local secret = "hello world, this is more than 16"
values(hex(md5.crypt(secret, "key", "seed")))(
  "0473656564c78025b74eeaf25687f4eaabf911327da70e275df478b8f40cd6b42fb63df352ad"
)
values(md5.decrypt(md5.crypt(secret, "key"), "key"))(secret)
expect.error("invalid cyphered string", md5.decrypt, "", "key")
values(hex(sha2.digest256("abc")))("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad")
values(hex(sha2.digest384("abc"):sub(-4)), hex(sha2.digest512("abc"):sub(-4)))("34c825a7", "a54ca49f")

values(sio.readcardinal2("\1\2\3", 1), sio.readcardinal2("\1\2\3", 3), sio.readcardinal1("a", 0))(258, nil, nil)
values(sio.readinteger3le("\1\2\255", 1), sio.readcardinal4("\127\255\255\255", 1))(-65023, 0x7fffffff)
values(sio.readfixed4("\255\254\128\0", 1), sio.read2dot14("\112\0", 1))(-1.5, 1.75)
values(sio.readcardinaltable("\0\1\0\2\0", 1, 3, 2), sio.readbytes("abc", 2, 5))({ 1, 2 }, 98, 99)
expect.write_file("bytes", "\255\128abc\rd\r\n\ne")
local file = assert(io.open("bytes", "rb"))
values(fio.readinteger2(file), fio.getposition(file), fio.readbytetable(file, 2))(-128, 2, { 97, 98 })
values(expect.yields(fio.readline, file), fio.readcardinal1(file))({ "c", "d", "", "e" }, nil)
values(fio.setposition(file, 0), fio.readfixed2(file), fio.skipposition(file, 2), file:read(1))(0, 255.5, 0, "c")
file:close()
expect.error("closed file", fio.readcardinal1, file)

values(zlib.adler32(), zlib.crc32(0, "a"), zlib.compress("aaa"))(1.0, 3904355907.0, "x\x9cKLL\4\0\2I\1$", 1.0)
local long = ("0123456789"):rep(50000)
values(zlib.decompress(zlib.compress(long, 9, 8, -15), -15) == long)(true)
values(zlib.decompress("junk"))("", -3.0)
values(zlib.decompress(zlib.compress("aaabcdefg"):sub(1, 8)))("aaabc", -5.0)
local deflater = zlib.compressobj()
values(zlib.decompressobj():decompress(deflater:compress("abc") .. deflater:flush()))("abc")

file = assert(gzip.open("text.gz", "wb9"))
file:write("a\nb\n", 12)
file:close()
values(expect.run("gzip -dc text.gz"))("a\nb\n12", 0)
file = assert(gzip.open("text.gz"))
values(file:read("*l"), file:read(1), file:seek(), file:read("*a"), file:read("*l"))("a", "b", 3, "\n12", nil)
values(file:seek("set", 2), file:read(1), gzip.close(file))(2, "b", true)
values(expect.yields(gzip.lines("text.gz")))({ "a", "b", "12" })
values(gzip.open("absent.gz"))(nil, "absent.gz: No such file or directory", 2)

-- An archive that stores "one\ntwo\n" as d/a.txt.
local text, name = "one\ntwo\n", "d/a.txt"
local facts = ("<I2I2I2I4I4I4I4I2I2"):pack(10, 0, 0, 0, zlib.crc32(0, text), #text, #text, #name, 0)
local member = "PK\3\4" .. facts .. name .. text
local index = "PK\1\2\10\0" .. facts .. ("\0"):rep(14) .. name
expect.write_file("x.zip", member .. index .. "PK\5\6" .. ("<I4I2I2I4I4I2"):pack(0, 1, 1, #index, #member, 0))
local archive = assert(zip.open("x.zip"))
local listed = archive:files()()
values(listed.filename, listed.uncompressed_size, listed.compression_method)(name, 8, 0)
values(expect.yields(archive:open(name):lines()), zip.openfile("x/d/a.txt"):read(3))({ "one", "two" }, "one")
values(archive:open("absent"))(nil, "could not open file `absent'")
values(zip.type(archive), archive:close(), zip.type(archive))("zip file", true, "closed zip file")
values(zip.open("bytes"))(nil, "could not open file `bytes'")

values(mime.b64("abcd"), require("mime") == mime, ltn12.source.string("a")())("YWJjZA==", true, "a")
values(socket.url.parse("x://y/z").path, require("socket.url") == socket.url)("/z", true)

expect.done()
