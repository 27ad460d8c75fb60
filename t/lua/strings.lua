-- The additions to `string`, and the `unicode` library.
local expect = require("expect")
local values = expect.values

local yields, u, g = expect.yields, unicode.utf8, unicode.grapheme

values(("  a b  c "):explode(), ("a,b,,c,"):explode(","))({ "a", "b", "c" }, { "a", "b", "", "c", "" })
values(("abc"):explode(""), (""):explode(), ("  "):explode())({ "a", "b", "c" }, { "" }, {})
values(yields(("abc"):bytepairs()), yields(("abc"):characterpairs()))({ 97, 98, 99 }, { "a", "b", "c", "" })
values(yields(("ab"):bytes()), yields(("ab"):characters()), ("ab"):bytetable())({ 97, 98 }, { "a", "b" }, { 97, 98 })
values(yields(("é\x80a"):utfvalues()), yields(("é\xc3a"):utfcharacters()))(
  { 233, 0xfffd, 97 }, { "é", "\u{fffd}", "a" }
)
values(("aé€"):utflength(), string.utfcharacter(233, 0x1f600), ("aé€"):utfvalue())(3, "é😀", 97, 233, 8364)

values(u.len("a\xffé\xc3"), u.sub("aéb€", 2, -2), u.sub("aé", 0), u.sub("aé", 5))(4, "éb", "aé", "")
values(u.reverse("aé€"), u.upper("aéßÿ𐐨"), u.lower("İÉΣ"))("€éa", "AÉßŸ𐐨", "iéσ")
values(u.char(65, 0x110041), u.byte("é\xf4\x90\x81\x81\xff", 1, -1))("A\xf4\x90\x81\x81", 233, 0x110041, 255)
values(u.format("%d|%5s|%x", 3.7, "é", 255))("3|   é|ff")
values(u.find("aéb€", "b"))(4, 4)
values(u.find("aéb€", "(.)", -3))(5, 7, "€")
values(u.find("a.é", ".", 1, true))(2, 2)
values(u.find("à", "%s"))(nil)
values(u.match("aéb€", "()b()"))(4, 5)
values(u.match("aé", "(.*)(.)"))("a", "é")
values(u.match("aéü€", "[à-ü]+"), u.match("ééé", "^é-$"), u.match("aé", "[^%l]"))("éü", "ééé", nil)
values(u.match("x(é(b))", "%b()"), u.match("éaéa", "(é.)%1"), u.match("ab", "é?b"))("(é(b))", "éa", "b")
values(u.match("]-", "[%]-]+"), u.match("a«٠$", "%p%d"), u.match("a\u{a0}", "%S+"))("]-", "«٠", "a")
values(u.gsub("aéb", "%w*", "-"))("--", 2)
values(u.gsub("aéb", "(é)", "%1%0%%"))("aéé%b", 1)
values(u.gsub("éé é", "é", { ["é"] = "e" }, 2))("ee é", 2)
values(u.gsub("é a", "%a", function(c) return c == "é" and "E" end))("E a", 2)
values(u.gsub("aa", "^a", "b"))("ba", 1)
values(yields(u.gmatch("aé b", "%a*")))({ "aé", "", "b", "" })
expect.error("missing ']'", u.find, "a", "[a")
expect.error("ends with '%'", u.find, "a", "a%")
expect.error("unfinished capture", u.match, "a", "(a")
expect.error("invalid capture index", u.gsub, "a", "a", "%2")

values(g.len("e\u{301}a"), g.reverse("e\u{301}a"), g.match("e\u{301}a", "%a"))(2, "ae\u{301}", "e\u{301}")
values(g.match("e\u{301}", "e"), g.match("e\u{301}", "[e]"))("e", nil)
values(unicode.latin1.upper("a\xe9"), unicode.ascii.upper("a\xe9"))("A\xc9", "A\xe9")
values(unicode.latin1.match("\xe9", "%a"), unicode.ascii.match("\xe9", "%a"))("\xe9", nil)

if expect.in_quoin then
  values(u.gsub("à b", "%s", "_"))("à_b", 1)
  values(u.gsub("éa bé", "%f[%a].", "X"))("Xa Xé", 2)
  expect.error("pattern too complex", u.find, ("a"):rep(999), ("a?"):rep(999))
end

expect.done()
