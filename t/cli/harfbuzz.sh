# shellcheck shell=bash
# When the harfbuzz plugin maps HarfBuzz, and that it refuses the calls on which HarfBuzz would abort.
# shellcheck source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

typeset_latex lazy <<'END'
\directlua{
  local function report(when)
    texio.write_nl(when .. tostring(io.open("/proc/self/maps"):read("a"):find("libharfbuzz") and true))
  end
  report(luaotfload.harfbuzz and "with luaotfload: ")
  luaharfbuzz.Buffer.new()
  report("with a buffer: ")}
\stop
END
like "starting luaotfload does not map HarfBuzz" "$output" 'with luaotfload: nil'
like "using it does" "$output" 'with a buffer: true'

# misuse NAME LUA PATTERN
misuse() {
    cat >misuse.lua <<END
local hb = require("luaharfbuzz")
local font, buffer = hb.Font.new(hb.Face.new_from_blob(hb.Blob.new("x"))), hb.Buffer.new()
buffer:add_utf8("abc")
local function shape()
  buffer:guess_segment_properties()
  hb.shape_full(font, buffer, {}, {})
end
$2
END
    run "$LUA" misuse.lua
    like "$1" "$status $output" "^1 .*$3"
}

misuse "shaping without a direction" 'hb.shape_full(font, buffer, {}, {})' 'has no direction'
misuse "shaping twice" 'shape() hb.shape_full(font, buffer, {}, {})' 'shaped already'
misuse "adding to a shaped buffer" 'shape() buffer:add_utf8("d")' 'shaped already'
misuse "an offset past the text" 'buffer:add_utf8("d", 2)' 'outside the text'
misuse "a length past the text" 'buffer:add_codepoints({ 65 }, 0, 2)' 'outside the text'
misuse "a feature that is none" 'hb.shape_full(font, buffer, { "liga" }, {})' 'list of features'
misuse "an unknown cluster level" 'buffer:set_cluster_level(9)' 'out of range'
misuse "a freed font" 'font:__gc() shape()' 'only the collector'

done_testing
