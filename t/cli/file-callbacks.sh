#!/bin/bash
# A job with no file finder, whose every file comes through the find_ and read_ callbacks.
# shellcheck source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

cat >start.lua <<'END'
texconfig.kpse_init = false
texconfig.max_print_line = 1000
kpse.set_program_name("luatex")
local calls = io.open("calls.txt", "w")
local function register(name, action)
  callback.register(name, function(...)
    calls:write(name, " ", tostring(select(-1, ...)):match("[^/]*$"), "\n")
    calls:flush()
    return action(...)
  end)
end

for kind, format in pairs({ font = "tfm", vf = "vf", map = "map", enc = "enc files", type1 = "type1 fonts",
  data = "tex", opentype = "opentype fonts", truetype = "truetype fonts" }) do
  register("find_" .. kind .. "_file", function(name) return kpse.find_file(name, format) end)
  register("read_" .. kind .. "_file", function(path)
    local data = io.open(path, "rb"):read("a")
    return true, data, #data
  end)
end
register("find_image_file", function(name) return name end)
register("find_read_file", function(_, name) return name == "inner" and "in memory" or name end)
register("open_read_file", function(path)
  local next_line = path == "in memory" and ("\\count1=7"):gmatch(".+") or io.lines(path)
  return { reader = function() return next_line() end }
end)
register("find_write_file", function(_, name) return "my-" .. name end)
register("find_output_file", function(name) return "my-" .. name end)
register("process_output_buffer", string.upper)
END
echo 'some data' >data.txt
cat >job.tex <<'END'
\catcode`\{=1 \catcode`\}=2 \directlua{tex.enableprimitives("", tex.extraprimitives())}
\outputmode=1 \pagewidth=100pt \pageheight=100pt \pdfvariable horigin 9pt \pdfvariable vorigin 9pt
\input inner
\immediate\openout3=notes.txt \immediate\write3{count \the\count1}
\immediate\pdfextension obj stream file {data.txt}
\font\virtual=ptmr8t \shipout\hbox{\virtual Found}\end
END
run "$TEX" --ini --lua=start.lua --interaction=nonstopmode job.tex
is "the job runs" "$status" 0
calls=$(cat calls.txt)
for call in 'find_write_file job.log' 'open_read_file in memory' 'find_output_file job.pdf' \
    'find_data_file data.txt' 'read_data_file data.txt' 'find_font_file ptmr8t' 'read_font_file ptmr8t.tfm' \
    'find_vf_file ptmr8t' 'read_vf_file ptmr8t.vf' 'read_font_file ptmr8r.tfm' 'find_map_file pdftex.map' \
    'read_map_file pdftex.map' 'find_enc_file 8r.enc' 'read_enc_file 8r.enc' 'find_type1_file utmr8a.pfb' \
    'read_type1_file utmr8a.pfb'; do
    like "$call" "$calls" "^$call\$"
done
is "\\openout and \\write go through theirs" "$(cat my-notes.txt)" "COUNT 7"
ok "the log is where the callback put it" test -s my-job.log
is "and so is the PDF" "$(pdf_text my-job.pdf)" Found

kpsewhich Lohit-Devanagari.ttf >/dev/null || skip_all 'the rest needs fonts-lohit-deva'

# LuaTeX asks the OpenType callbacks for the TrueType font too; the manual does not.
cat >fonts.lua <<'END'
local function watch(kind, find)
  callback.register("find_" .. kind .. "_file", function(name, ...)
    print("", "find", kind, name, ...)
    return find(name)
  end)
  callback.register("read_" .. kind .. "_file", function(path)
    local data = io.open(path, "rb"):read("a")
    print("", "read", kind)
    return true, data, #data
  end)
end
watch("pk", function() return kpse.find_file("cmr10", "pk", 600) end)
watch("opentype", function() return kpse.find_file("lmroman10-regular.otf", "opentype fonts") end)
watch("truetype", function() return kpse.find_file("Lohit-Devanagari.ttf", "truetype fonts") end)
for format, index in pairs({ opentype = 27, truetype = 36 }) do
  tex.definefont(format, font.define({ name = format, psname = format, filename = "my-" .. format, format = format,
    embedding = "subset", size = 655360, cidinfo = {}, characters = { [65] = { index = index, width = 500000 } } }))
end
END
typeset_plain programs <<<'\directlua{dofile("fonts.lua")}\pdfextension mapfile{}\nopagenumbers A \opentype A \truetype A\bye'
for call in 'find.pk.cmr10.600' 'read.pk' 'find.opentype.my-opentype' 'read.opentype' 'find.truetype.my-truetype' \
    'read.truetype'; do
    like "${call//./ }" "$output" "$call"
done
is "and the three fonts are embedded" "$status $(pdffonts programs.pdf | grep -c ' yes ')" "0 3"

run "$TEX" --ini --interaction=nonstopmode --jobname=tiny '\count1=42 \dump'
echo 'callback.register("find_format_file", function() return "./tiny.fmt" end)' >format.lua
run "$TEX" --lua=format.lua --fmt=other --interaction=nonstopmode '\showthe\count1 \end'
like "find_format_file" "$output" '> 42'

done_testing
