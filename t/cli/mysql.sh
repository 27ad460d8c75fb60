#!/bin/bash
# optional.mysql and quoin-sql, against a MariaDB server of the test's own on loopback.
. "$TOP/t/support/optional.sh"
needs_plugins sql mysql
needs_programs mariadbd openssl

make_certificate server
make_certificate stranger
mkdir data
# A small server with only the tables of accounts; mariadb-install-db would need the whole server package.
server=(mariadbd --no-defaults --user="$(id -un)" --datadir="$PWD/data" --tmpdir="$PWD" --skip-innodb
    --default-storage-engine=Aria --character-set-server=utf8mb4)
{
    printf '%s\n' 'create database mysql;' 'use mysql;'
    cat /usr/share/{mariadb,mysql}/m*_system_tables.sql 2>/dev/null
} | timeout 100 "${server[@]}" --bootstrap >>servers.log 2>&1
printf '%s\n' 'create database shop;' "create user clerk@'127.0.0.1' identified by 'se cret';" \
    "grant all on shop.* to clerk@'127.0.0.1';" >accounts.sql
port=$(free_port)
start_server "${server[@]}" --bind-address=127.0.0.1 --port="$port" --socket=server.socket --skip-name-resolve \
    --init-file="$PWD/accounts.sql" --ssl-cert="$PWD/server.pem" --ssl-key="$PWD/server.key"
wait_for_port "$port"

export HOME=$PWD MYSQL_HOME=$PWD
printf '%s\n' '[shop]' 'host=127.0.0.1' "port=$port" 'user=clerk' 'password="se cret"' >.my.cnf
cat >checks.lua <<'END'
local tap, mysql = require("tap"), optional.mysql
tap.ok(mysql.initialize(), "it loads")
local function open(options)
  options.host, options.port, options.user = "127.0.0.1", tonumber(arg[1]), "clerk"
  options.password = options.password or "se cret"
  return mysql.open("shop", options)
end
require("sql_checks")(mysql, assert(open({})))

local db = assert(open({}))
db:execute("create table k (id int auto_increment primary key, price decimal(20, 2), day date, big bigint unsigned)")
tap.is({ db:execute("insert into k values (null, ?, ?, 18446744073709551615)", "123456789012345678.90", "2024-02-29") },
  { 1, 1 }, "an insert gives its key")
local row, blobs = db:query("select * from k"):next()
tap.is({ row.price, row.day, row.big, blobs }, { "123456789012345678.90", "2024-02-29", "18446744073709551615", {} },
  "decimals, dates and huge integers are exact text")
local names = {}
for name in db:rows("show tables") do
  names[#names + 1] = name[1] .. db:query("select count(*) from " .. name[1]):next()[1]
end
tap.is(names, { "k1", "t4" }, "statements that have no cursor on the server nest too")
db:execute("create procedure twice(n int) select n * 2 as result union all select n * 4")
tap.is({ db:query("call twice(?)", 21):next().result }, { 42 }, "a procedure gives rows")
collectgarbage()
tap.is(db:query("insert into k (price) values (1) returning id"):next().id, 2, "so does RETURNING")
collectgarbage()
db:execute("delete from k where id = 2")
db:execute("create table loaded (line text)")
tap.ok(not pcall(db.execute, db, "load data local infile 'accounts.sql' into table loaded")
  and not db:query("select * from loaded"):next(), "the server cannot have the client's files")

tap.like(select(2, open({ password = "wrong" })), "Access denied", "a wrong password is named")
tap.like(assert(open({ ca_file = "server.pem" })):query("show status like 'Ssl_cipher'"):next()[2], "%w", "TLS works")
tap.like(select(2, open({ ca_file = "stranger.pem" })), "TLS", "and checks the certificate")
db = assert(open({ timeout = 2 }))
tap.fails(function() db:execute("select sleep(30)") end, "Lost connection", "a silent server times out")
END
lua_checks --enable-library=mysql checks.lua "$port"

typeset_plain shop --enable-library=mysql <<'END'
\input quoin-sql \nopagenumbers
\sqlopen[driver=mysql, group=shop]{shop}
\sqlforeach{select id, price from k}{\sqlvalue{price}
  \sqlforeach{select count(*) as n from t where id > \sqlvalue{id}}{and \sqlvalue{n}}}
\bye
END
is "quoin-sql loops over it, with the account in ~/.my.cnf" "$status $(pdf_text shop.pdf)" "0 123456789012345678.90 and 3"

done_testing
