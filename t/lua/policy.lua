-- What a document's Lua code may do. The refusals of commands are worded as in LuaTeX; those of writing are
-- Quoin's own, so this test does not run under texlua.
local expect = require("expect")
local values = expect.values
if not expect.in_quoin then return print("ok 1 # SKIP LuaTeX has no such rules\n1..1") end

lfs.mkdir("job")
lfs.chdir("job")

-- The values of `expressions` in a document, as text.
local function evaluate(expressions, flags)
  expect.write_file("probe.lua", ([[
    local results = table.pack(%s)
    for i = 1, results.n do results[i] = io.type(results[i]) or tostring(results[i]) end
    print("\n<<" .. table.concat(results, "|") .. ">>")]]):format(expressions))
  expect.write_file("probe.tex", [[\catcode`\{=1 \catcode`\}=2 \directlua{dofile("probe.lua")}\end]])
  local command = "openout_any=p '%s' --ini --interaction=nonstopmode %s probe.tex"
  local output = expect.run(command:format(os.getenv("TEX"), flags or "--shell-restricted"))
  return output:match("<<(.*)>>") or output
end

local function refusal(path)
  return "nil|" .. path .. ": not allowed to write there (see openout_any and --shell-escape)|13"
end

values(evaluate("io.open('inside', 'w'), io.open(lfs.currentdir() .. '/inside', 'a')"))("file|file")
values(evaluate("io.open('../outside', 'w')"))(refusal("../outside"))
values(evaluate("io.open('.hidden', 'w')"))(refusal(".hidden"))
values(evaluate("os.rename('inside', '../outside')"))(refusal("../outside"))
values(evaluate("lfs.mkdir('../outside')"))(refusal("../outside"))
values(evaluate("lfs.link('..', 'up', true)"))(refusal(".."))
values(evaluate("lfs.link('inside', 'link', true)"))(refusal("link"))
values(evaluate("lfs.chdir('..') and io.open('outside', 'w'), io.open('job/inside', 'w')"))("nil|file")
values(evaluate("gzip.open('../outside', 'w'), (pcall(io.output, '../outside'))"))("nil|false")
values(lfs.attributes("../outside") == nil)(true)
values(evaluate("io.open('../outside', 'w')", "--shell-escape"))("file")
values(evaluate("(io.open('inside', 'w')), os.execute()", "--safer"))(
  'nil|nil|safer option set, function "os.execute" is disabled'
)
values(evaluate("os.remove(os.tmpname()), os.rename(kpse.var_value('TEXMFVAR'), kpse.var_value('TEXMFCACHE'))"))(
  "true|true"
)

values(evaluate("os.execute(), os.execute('ls')"))("2|nil|Command execution disabled via shell_escape='p'")
values(evaluate("os.spawn({ [0] = 'ls', 'kpsewhich' })"))("nil|Command execution disabled via shell_escape='p'")
values(evaluate("io.popen('ls')"))("nil|specific command execution disabled")
values(evaluate([[kpse.check_permission('kpsewhich a "b c"')]]))("true|kpsewhich 'a' 'b c'")
values(evaluate("os.execute('ls')", "--no-shell-escape"))("nil|All command execution disabled.")
values(evaluate("socket, #package.searchers, os.setenv('A', 'b'), os.getenv('A')"))("nil|2|nil|nil")
values(evaluate("type(socket.tcp), #package.searchers", "--shell-escape"))("function|4")

values(evaluate("lfs.chdir('..') and os.execute('kpsewhich --version')"))("nil")
values(evaluate("next(debug), next(debug, 'traceback'), require('debug').getregistry"))("traceback|nil|nil")
values(evaluate("type(debug.getupvalue)", "--luadebug"))("function")
values(evaluate("type(debug.getupvalue)", "--shell-escape"))("function")
values(evaluate("pcall(require, 'socket.core') or (pcall(package.preload['mime.core'], 'socket.core'))"))("false")
values(evaluate("(function() package.loaded.lfs, package.loaded.io = nil end)(), (pcall(require, 'lfs'))"))("nil|false")

expect.write_file("ends", "a\rb\r\nc")
values(evaluate("(function() local s = '' for l in io.lines('ends') do s = s .. l .. '/' end return s end)()"))(
  "a/b/c/"
)

expect.done()
