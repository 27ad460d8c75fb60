-- The additions to `os` and `lfs`, `kpse`, and the interpreter's command line.
local expect = require("expect")
local values = expect.values

local run, lua = expect.run, "'" .. expect.interpreter .. "' "

values(os.execute("exit 3"), os.execute(), os.spawn("sh -c 'exit 3'"))(768, 1, 3)
values(os.spawn({ [0] = "sh", "name", "-c", [[test "$0" = 'a b;$c']], "a b;$c" }))(0)
values(os.spawn({ "quoin-absent" }))(nil, "quoin-absent: No such file or directory", 144)
values(os.spawn({}))(nil, "invalid command line passed")
values(os.setenv("QUOIN_A", "b"), os.getenv("QUOIN_A"), os.env.QUOIN_A, os.type)(true, "b", nil, "unix")
values(os.tmpdir("a"))(nil, "Invalid argument to os.tmpdir()")
values(math.abs(os.gettimeofday() - os.time()) < 2, os.uname().sysname .. "\n")(true, (run("uname")))

expect.write_file("a.lua", "#!shebang\nprint(arg[0], arg[1], #arg) error('x')")
lfs.link("a.lua", "link", true)
values(lfs.isdir("."), lfs.isfile("."), lfs.isfile("link"), lfs.isdir("absent"))(true, false, true, false)
values(lfs.readlink("link"), lfs.readlink("a.lua"), lfs.shortname("a"))("a.lua", nil, "a")

values(run(lua .. "a.lua --flag b"))("a.lua\t--flag\t2\na.lua:2: x\n", 1)
values(run(lua .. "absent"))("Script file absent not found\n", 1)
expect.write_file("b.lua", "os.exec('echo \"a  b\"')")
values(run(lua .. "b.lua"))("a  b\n", 0)

expect.error("Please call kpse.set_program_name()", kpse.find_file, "plain.tex")
kpse.set_program_name("luatex")
local plain = run("kpsewhich plain.tex"):sub(1, -2)
values(kpse.find_file("plain"), kpse.find_file("quoin-absent"), kpse.readable_file(plain))(plain, nil, plain)
values(kpse.find_file("cmr10", "tfm", true) .. "\n")((run("kpsewhich cmr10.tfm")))
values(kpse.lookup("a.lua", { path = "." }), kpse.var_value("QUOIN_A"), kpse.expand_var("$QUOIN_A"))(
  "./a.lua", "b", "b"
)
values(kpse.new("tex"):find_file("plain"), kpse.expand_braces("a{b,c}"))(plain, "ab:ac")
expect.error("invalid option 'bad'", kpse.find_file, "a", "bad")
expect.error("\n\t[kpse lua searcher] file not found: 'no.pe'", require, "no.pe")
lfs.mkdir("sub")
expect.write_file("sub/m.lua", "return ...")
values(require("sub.m"))("sub.m")

if expect.in_quoin then
  values(kpse.lookup("plain.tex", { subdir = "base" }), kpse.lookup("plain.tex", { subdir = { "x" } }))(plain, nil)
  expect.write_file("one.lua", "shared = 1")
  expect.write_file("two.lua", "print(shared + 1)")
  values(run(lua .. "--luaconly -s -o both.luc one.lua two.lua && " .. lua .. "both.luc"))("2\n", 0)
end

expect.done()
