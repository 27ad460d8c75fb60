#!/bin/bash
# optional.curl, against web servers of the test's own on loopback.
. "$TOP/t/support/optional.sh"
needs_plugins curl
needs_programs openssl

echo secret >secret.txt
port=$(free_port)
start_server "$LUA" "$TOP/t/support/http_server.lua" "$port"
wait_for_port "$port"

make_certificate server
make_certificate stranger
printf 'HTTP/1.0 200 OK\r\n\r\nsafe' >page
printf 'HTTP/1.0 302 Found\r\nLocation: http://127.0.0.1:%d/hello\r\n\r\n' "$port" >downgrade
secure_port=$(free_port)
start_server openssl s_server -quiet -HTTP -accept "127.0.0.1:$secure_port" -cert server.pem -key server.key
wait_for_port "$secure_port"

cat >checks.lua <<'END'
local tap, curl = require("tap"), optional.curl
tap.ok(curl.initialize(), "it loads")
local site, secure = "http://127.0.0.1:" .. arg[1], "https://127.0.0.1:" .. arg[2]
local function refused(url, options, pattern, name)
  local body, reason = curl.fetch(url, options)
  tap.like(not body and reason, pattern, name)
end

local body, response = curl.fetch(site .. "/hello")
tap.is({ body, response.status, response.headers["x-twice"] }, { "hello\0world", 200, "a, b" }, "a page comes whole")
body = curl.fetch(site .. "/echo/" .. curl.escape("a b&ü"), { body = "x=\0", headers = { ["X-Token"] = "42" } })
tap.like(body, "^POST /echo/a%%20b%%26%%C3%%BC .*\nX%-Token: 42\n.*\nx=\0$", "a request has its body and headers")
tap.fails(function() curl.fetch(site, { headers = { A = "b\r\nC: d" } }) end, "one line", "a header cannot add another")
local _, reason, refusal = curl.fetch(site .. "/absent")
tap.is({ reason:match("status %d+"), refusal.body }, { "status 404", "no such page" }, "an error status is a failure")

tap.is(select(2, curl.fetch(site .. "/hop/4")).url, site .. "/hello", "five redirects are followed")
refused(site .. "/hop/5", nil, "max_redirects, 5", "six are not")
refused(site .. "/hop/0", { max_redirects = 0 }, "max_redirects, 0", "the limit is an option")

tap.is(#curl.fetch(site .. "/unannounced", { max_size = 5000 }), 5000, "a body may be as large as the limit")
refused(site .. "/unannounced", { max_size = 4999 }, "max_size, 4999", "and no larger")
refused(site .. "/announced", { max_size = 4999 }, "max_size", "an announced size counts")
refused(site .. "/packed", { max_size = 100000 }, "max_size", "and so does the inflated one")

refused(site .. "/silent", { timeout = 0.3 }, "timed out", "a silent server times out")
local deaf = assert(require("socket").bind("127.0.0.1", 0))
refused("https://127.0.0.1:" .. select(2, deaf:getsockname()), { connect_timeout = 0.3 }, "[Tt]ime", "so does a handshake")
tap.fails(function() curl.fetch(site, { timeout = 0 }) end, "'timeout' must lie", "no time-out is endless")

refused("file://" .. lfs.currentdir() .. "/secret.txt", nil, "only http:// and https://", "file: is refused")
refused("127.0.0.1:" .. arg[1] .. "/hello", nil, "only http:// and https://", "no scheme is guessed")
refused(site .. "/file", nil, "redirects to file:.*not allowed", "a redirect to a file is refused")
refused(site .. "/ftp", nil, "redirects to ftp:.*not allowed", "and one to another protocol")

tap.is(curl.fetch(secure .. "/page", { ca_file = "server.pem" }), "safe", "https works")
refused(secure .. "/page", nil, "certificate", "an unknown certificate is refused")
refused(secure .. "/page", { ca_file = "stranger.pem" }, "certificate", "so is one from another authority")
refused(secure:gsub("127.0.0.1", "localhost") .. "/page", { ca_file = "server.pem" }, "subject name",
  "and one for another name")
refused(secure .. "/downgrade", { ca_file = "server.pem" }, "redirects to http:", "https does not lead to http")
END
lua_checks --enable-library=curl checks.lua "$port" "$secure_port"

done_testing
