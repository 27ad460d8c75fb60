#!/bin/bash
# --max-time and --max-memory end a job wherever it is.
# shellcheck source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

# ends NAME FLAG MESSAGE INPUT
ends() {
    typeset_plain runaway --sandbox "$2" <<<"A page.\\eject $4\\bye"
    like "$1" "$status $(tr '\n' ' ' <<<"$output")" "^1 .*! $3 limit exceeded \\($2\\)"
}

ends "a macro without end" --max-time=0.3 Time '\def\a{\a}\a'
ends "a Lua loop that catches errors" --max-time=0.3s Time '\directlua{while true do pcall(function() repeat until false end) end}'
ends "one pattern match" --max-time=0.3 Time '\directlua{("a"):rep(1e5):find(".-.-.-.-b")}'
ends "sleep" --max-time=0.3 Time '\directlua{os.sleep(1000)}'
figure='\directlua{mplib.new{ini_version = true}:execute'
ends "a MetaPost loop" --max-time=0.3 Time "$figure'forever: endfor'}"
ends "a MetaPost string that doubles" --max-memory=200 Memory "$figure'string s; s = \"x\"; forever: s := s & s; endfor'}"
cat >image.lua <<'LUA'
local function chunk(data)
  return string.pack(">I4", #data - 4) .. data .. string.pack(">I4", zlib.crc32(0, data) // 1)
end
io.open("large.png", "wb"):write("\137PNG\r\n\26\n", chunk(string.pack(">c4I4I4BBBBB", "IHDR", 16000, 16000, 1, 3, 0, 0, 0)),
  chunk("PLTEabcdef"), chunk("tRNS\0"), chunk("IDAT" .. zlib.compress(("\0"):rep(2001 * 16000), 1)), chunk("IEND")):close()
LUA
"$LUA" image.lua
image='\immediate\saveimageresource width 1cm{large.png}'
ends "decoding an image" --max-time=0.3 Time "$image"
ends "its pixels" --max-memory=200 Memory "$image"
rm image.lua large.png
ends "a list without end" --max-memory=300 Memory '\def\a{\kern1pt\a}\hbox{\a}'
like "the log has the message and the place" "$(tail -n 2 runaway.log | tr '\n' ' ')" 'Memory limit.*runaway.tex:1\.'
is "neither half a PDF nor the job's cache is left" "$(ls)" $'runaway.log\nrunaway.tex'
ends "a macro that doubles" --max-memory=300M Memory '\def\a{x}\loop\edef\a{\a\a}\iftrue\repeat'
ends "a Lua table" --max-memory=0.3G Memory '\directlua{local t = {} for i = 1, 1e9 do t[i] = ("x"):rep(999) end}'
ends "one huge string" --max-memory=300M Memory '\directlua{pcall(string.rep, "x", 2e9)}'

typeset_plain modest --max-time=5m --max-memory=2G <<<'Fine.\bye'
is "a job within its limits is not disturbed" "$status $(pdf_text modest.pdf)" "0 Fine. 1"
echo 'repeat until false' >loop.lua
run "$LUA" --max-time=0.1 loop.lua
like "a script has limits too" "$status$(tr '\n' ' ' <<<"$output")" '^1 ! Time limit'
for flag in --max-time=soon --max-time=-1 --max-time=0 --max-memory=5x --max-memory=; do
    run "$TEX" "$flag" modest.tex
    like "$flag is refused" "$status $output" "^1 .*${flag%=*} needs a"
done

done_testing
