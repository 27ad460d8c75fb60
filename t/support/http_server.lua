-- A web server for the tests of optional.curl: quoinlua http_server.lua PORT. Every redirect stays on it, or
-- names a file in its folder.
local port = assert(tonumber(arg[1]))
local listener = assert(require("socket").bind("127.0.0.1", port))
local silent = {} -- luacheck: ignore 241 (it keeps them from being collected, which would close them)

local function response(status, body, headers)
  return ("HTTP/1.1 %d Status\r\nConnection: close\r\n%s\r\n%s"):format(status, headers or "", body)
end

local function redirect(target)
  return response(302, "", "Content-Length: 0\r\nLocation: " .. target .. "\r\n")
end

local pages = {
  hello = function() return response(200, "hello\0world", "X-Twice: a\r\nx-twice: b\r\n") end,
  echo = function(_, request) return response(200, request) end,
  hop = function(left) return redirect(left == "0" and "/hello" or "/hop/" .. tonumber(left) - 1) end,
  file = function() return redirect("file://" .. lfs.currentdir() .. "/secret.txt") end,
  ftp = function() return redirect(("ftp://127.0.0.1:%d/hello"):format(port)) end,
  announced = function() return response(200, "x", "Content-Length: 5000\r\n") end,
  unannounced = function() return response(200, ("x"):rep(5000)) end,
  packed = function() return response(200, zlib.compress(("x"):rep(500000)), "Content-Encoding: deflate\r\n") end,
  silent = function() end,
}

local function read_request(client)
  local lines = {}
  repeat
    local line = client:receive("*l")
    lines[#lines + 1] = line
  until not line or line == ""
  local head = table.concat(lines, "\n")
  local length = tonumber(head:match("Content%-Length: (%d+)"))
  return head .. "\n" .. (length and client:receive(length) or "")
end

while true do
  local client = assert(listener:accept())
  client:settimeout(10)
  local request = read_request(client)
  local name, rest = request:match("^%u+ /(%l*)/?(%S*)")
  local answer = (pages[name] or function() return response(404, "no such page") end)(rest, request)
  if answer then
    client:send(answer)
    client:close()
  else
    table.insert(silent, client)
  end
end
