#!/bin/bash
# optional.sqlite, and the files that a document may reach through it.
. "$TOP/t/support/optional.sh"
needs_plugins sql sqlite

cat >checks.lua <<'END'
local tap, sqlite = require("tap"), optional.sqlite
tap.ok(sqlite.initialize(), "it loads")
require("sql_checks")(sqlite, assert(sqlite.open("test.db", { write = true })))

local db = assert(sqlite.open("test.db"))
tap.fails(function() db:execute("delete from t") end, "readonly.*option `write'", "a file is read-only unless asked")
local endless = db:query("with recursive c(n) as (select 1 union all select n + 1 from c) select n from c")
tap.is({ endless:next().n, endless:next().n }, { 1, 2 }, "a query with no end gives its first rows")
tap.like(select(2, sqlite.open("absent.db")), "absent.db.*No such file", "a missing file is named")
tap.like(select(2, sqlite.open("checks.lua")), "not a database", "so is one of another kind")
tap.fails(function() sqlite.open("test.db", { wirte = true }) end, "unknown option 'wirte'", "and a misspelt option")

db = assert(sqlite.open(":memory:"))
db:execute("create table t (id integer primary key, x)")
tap.is({ db:execute("insert into t values (41, 0), (null, 0)") }, { 2, 42 }, "an insert gives its last key")
tap.fails(function() db:execute("attach 'other.db' as other") end, "other files", "ATTACH is refused")
tap.fails(function() db:execute("vacuum into 'copy.db'") end, "other files", "so is VACUUM INTO")
tap.fails(function() db:execute("select load_extension('x')") end, "not authorized", "and an extension")
tap.ok(pcall(db.execute, db, "vacuum"), "VACUUM itself works")
assert(sqlite.open("file:uri.db?mode=memory", { write = true })):execute("create table t (x)")
tap.ok(lfs.attributes("file:uri.db?mode=memory"), "a name is never a URI")
END
lua_checks --enable-library=sqlite checks.lua

mkdir job && cd job || exit
try='\directlua{optional.sqlite.initialize() print(optional.sqlite.open("../test.db", {write = WRITE}))}\end'
run "$TEX" --enable-library=sqlite "${try/WRITE/true}"
like "a document writes only where openout_any lets it" "$output" 'nil.cannot open .*see openout_any'
openin_any=p run "$TEX" --enable-library=sqlite "${try/WRITE/false}"
like "and reads only where openin_any does" "$output" 'nil.cannot open .*see openin_any'
run "$TEX" --enable-library=sqlite --recorder --jobname=reader "${try/WRITE/false}"
like "what it reads is recorded" "$(cat reader.fls)" '^INPUT \.\./test\.db'

done_testing
