# The Unicode modules that fastshape keeps in the cache hold what luaotfload computes without it.
# shellcheck shell=bash source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

cat >describe.lua <<'EOF'
local function describe(value)
  if type(value) ~= "table" then
    return type(value) == "function" and "function" or tostring(value)
  end
  local items = {}
  for key, item in pairs(value) do
    items[#items + 1] = describe(key) .. "=" .. describe(item)
  end
  table.sort(items)
  return "{" .. table.concat(items, ",") .. "}"
end
local unicode, normalize = require("luaotfload-unicode"), require("lua-uni-normalize")
local characters = {}
for code = 0x20, 0x1FFFF do
  characters[#characters + 1] = (code < 0xD800 or code > 0xDFFF) and utf8.char(code) or nil
end
local all = table.concat(characters, " ")
local results = describe(unicode) .. unicode.alphnum_only(all)
  .. normalize.NFKD(all) .. normalize.NFC(normalize.NFD(all))
print("\ndigest " .. md5.sumhexa(results))
print("composed " .. normalize.NFC("e\u{301}"))
EOF
job='\documentclass{article}\directlua{dofile("describe.lua")}\begin{document}\end{document}'
typeset_latex job --no-plugin=fastshape <<<"$job"
wanted=$(grep '^digest' <<<"$output")
like "luaotfload's own values" "$wanted" '^digest [0-9a-f]{32}$'

typeset_latex job <<<"$job"
typeset_latex job --recorder <<<"$job"
is "both modules are kept" "$(find "$QUOIN_CACHE/fastshape" -size +10k | head -n 2 | wc -l)" 2
is "with the same values" "$(grep '^digest' <<<"$output")" "$wanted"
like "and working functions" "$output" '^composed é$'
like "their data still counts as read" "$(cat job.fls)" '^INPUT .*/SpecialCasing\.txt$'

data=$(kpsewhich UnicodeData.txt)
sed '/^00E9;/s/0065 0301//' "$data" >UnicodeData.txt
typeset_latex job <<<"$job"
like "other data gives other values" "$output" $'^composed e\xcc\x81$'

done_testing
