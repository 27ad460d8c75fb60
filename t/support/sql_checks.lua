-- What every database library must do, given its table and a connection to an empty database.
local tap = require("tap")

local function all(cursor)
  local rows, width = {}, #cursor:columns()
  for row in cursor.next, cursor do
    rows[#rows + 1] = table.move(row, 1, width, 1, {})
  end
  return rows
end

return function(library, db)
  local function rows(...)
    return all(db:query(...))
  end
  db:execute("create table t (id integer primary key, words text, amount double, data blob)")

  local hostile, bytes = "'); drop table t; -- 50% & \\bad_{ ünï 🙂", "\0\1\255\0tail"
  local insert = "insert into t values (?, ?, ?, ?)"
  tap.is(db:execute(insert, 1, hostile, 0.1 + 0.2, library.blob(bytes)), 1, "execute counts the rows")
  db:execute(insert, 2, nil, nil, nil)
  db:execute(insert, 3, "", -1e300, library.blob(""))
  tap.is(rows("select * from t order by id"), { { 1, hostile, 0.1 + 0.2, bytes }, { 2 }, { 3, "", -1e300, "" } },
    "text, numbers, blobs and NULLs come back as they went in")
  tap.ok(rows("select amount from t where id = 1")[1][1] == 0.1 + 0.2, "a float keeps every bit")
  tap.is(rows("select id from t where words is null and data is null"), { { 2 } }, "nil is NULL, and empty is not")
  tap.is(rows("select id from t where words = ?", "x' or '1' = '1"), {}, "a parameter is never SQL")
  tap.is(rows("select ?, ?, ?", math.maxinteger, math.mininteger, true), { { math.maxinteger, math.mininteger, 1 } },
    "integers have 64 bits, and true is 1")
  tap.is(db:execute("update t set amount = 1 where id > ?", 1), 2, "an update counts the rows")
  tap.is(db:execute("create table u (n integer)"), 0, "and another statement does not inherit that count")

  local cursor = db:query("select id, data as picture from t where id = 1")
  tap.is(cursor:columns(), { "id", "picture" }, "a cursor names its columns")
  local row, blobs = cursor:next()
  tap.is({ row.id, row.picture, blobs }, { 1, bytes, { [2] = true, picture = true } },
    "a row has names, and blobs are told")
  tap.is({ cursor:next(), cursor:next() }, {}, "after the last row there is none")

  local long = ("0123456789"):rep(6000)
  db:execute(insert, 4, long, nil, library.blob(long))
  tap.ok(rows("select words, data from t where id >= 3 order by id")[2][2] == long, "a long value comes whole")

  db:execute([[insert into u
    with recursive c(n) as (select 1 union all select n + 1 from c where n < 300) select n from c]])
  local sum = 0
  for outer in db:rows("select n from u order by n") do
    if outer.n % 100 == 0 then
      for inner in db:rows("select count(*) as below from u where n < ?", outer.n) do
        sum = sum + inner.below
      end
    end
  end
  tap.is(sum, 99 + 199 + 299, "queries nest")

  local count, most = 0, 0
  collectgarbage()
  local before = collectgarbage("count")
  for _ in db:rows("select a.n, b.n from u as a, u as b") do
    count = count + 1
    if count % 30000 == 1 then
      collectgarbage()
      most = math.max(most, collectgarbage("count") - before)
    end
  end
  tap.ok(count == 90000 and most < 100, "rows stream", ("%d rows, %d KB"):format(count, most // 1))

  for first in db:rows("select n from u") do
    if first.n then
      break
    end
  end
  tap.ok(pcall(db.execute, db, "drop table u"), "leaving a loop frees its table")

  tap.fails(function() db:execute("select * from absent") end, "absent", "an error names its cause")
  local _, broken = pcall(db.execute, db, insert, 1, nil, nil, nil)
  tap.ok(broken:find("UNIQUE constraint") or broken:find("Duplicate entry"), "so does a broken constraint", broken)
  tap.fails(function() db:execute("select ?") end, "1 parameter but got 0 values", "a missing value is an error")
  tap.fails(function() db:execute("select ?", {}) end, "parameter 1 is a table", "so is one of no SQL type")
  tap.fails(function() db:execute("select 1\0; drop table t") end, "NUL", "and a NUL in the statement")
  tap.ok(not pcall(db.execute, db, "select 1; drop table t") and #rows("select id from t") == 4,
    "a second statement does not run")

  cursor = db:query("select id from t")
  cursor:next()
  db:close()
  tap.fails(function() cursor:next() end, "cursor is closed", "closing a database closes its cursors")
  tap.fails(function() db:execute("select 1") end, "database is closed", "and ends its use")
end
