# shellcheck shell=bash
# Forms and images on the page.
# shellcheck source=t/support/pdf.sh
. "$TOP/t/support/pdf.sh"

# Red at the top left, and white elsewhere.
typeset_small corner <<'END'
\pagewidth=40bp \pageheight=20bp
\shipout\hbox{\P literal{1 0 0 rg}\vrule width 20bp height 10bp}
END
pdftoppm -r 72 -png -singlefile corner.pdf corner
pdftoppm -r 144 -jpeg -singlefile corner.pdf corner

typeset_small sizes <<'END'
\def\image#1#2{\saveimageresource #1{corner.#2}\setbox0\hbox{\useimageresource\lastsavedimageresourceindex}
  \immediate\write16{#2 #1: \the\wd0,\the\ht0,\the\dp0}}
\image{}{pdf}\image{}{jpg}\image{width 80pt}{png}\image{height 9pt depth 1pt}{png}\image{width 20pt depth 1pt}{png}
\setbox0\hbox{\vrule width 10pt height 6pt depth 2pt}\saveboxresource0
\def\form#1{\setbox0\hbox{\useboxresource #1\lastsavedboxresourceindex}\immediate\write16{form #1: \the\wd0,\the\ht0,\the\dp0}}
\form{height 12pt}\form{depth 3pt}\form{width 20pt depth 1pt}
END
for size in 'pdf : 40.15pt,20.075pt,0.0pt' 'jpg : 40.15pt,20.075pt,0.0pt' 'png width 80pt: 80.0pt,40.0pt,0.0pt' \
    'png height 9pt depth 1pt: 20.0pt,9.0pt,1.0pt' 'png width 20pt depth 1pt: 20.0pt,9.0pt,1.0pt' \
    'form height 12pt: 20.0pt,12.0pt,4.0pt' 'form depth 3pt: 10.0pt,5.0pt,3.0pt' \
    'form width 20pt depth 1pt: 20.0pt,15.0pt,1.0pt'; do
    like "size of ${size%:*}" "$output" "^$size"
done

# The corner that is red, of an image 40bp square.
red_corner() {
    local name x y
    for name in top-left:5:5 top-right:35:5 bottom-left:5:35 bottom-right:35:35; do
        IFS=: read -r name x y <<<"$name"
        if [[ $(pixel "$1" "$x" "$y") =~ ^25[0-9]\ [0-9]\ [0-9]$ ]]; then echo "$name"; fi
    done
}

corners=(top-left bottom-left bottom-right top-right top-right top-left bottom-left bottom-right)
for type in png pdf; do
    for transform in "${!corners[@]}"; do
        typeset_small turn <<<"\\shipout\\hbox{\\directlua{
            img.write{filename = 'corner.$type', width = '40bp', height = '40bp', transform = $transform}}}"
        is "$type under transform $transform" "$(red_corner turn.pdf)" "${corners[transform]}"
    done
done

qpdf --rotate=90 corner.pdf rotated.pdf
typeset_small turn <<<'\saveimageresource width 40bp height 40bp{rotated.pdf}\shipout\hbox{\useimageresource\lastsavedimageresourceindex}'
is 'a page with /Rotate' "$(red_corner turn.pdf)" top-right

typeset_small nested <<'END'
\saveimageresource width 40bp height 40bp{corner.jpg}
\setbox0\hbox{\useimageresource\lastsavedimageresourceindex}\saveboxresource0
\setbox0\hbox{\useboxresource\lastsavedboxresourceindex word}\immediate\saveboxresource attr{/Mine 1}0
\shipout\hbox{\useboxresource\lastsavedboxresourceindex}\shipout\hbox{\useboxresource\lastsavedboxresourceindex}
END
ok 'forms in forms are sound' qpdf --check nested.pdf
is 'they show the image' "$(red_corner nested.pdf)" top-left
is 'and the text, on both pages' "$(pdf_text nested.pdf)" 'word word'
is 'the image is stored once' "$(pdf_objects nested.pdf | grep -ac '/Subtype /Image')" 1

typeset_small library <<'END'
\directlua{
  local image = img.scan{filename = "corner.png"}
  local double = img.copy(image) * 2
  texio.write_nl(table.concat({image.imagetype, image.xsize, image.ysize, image.pages, double.width // image.width}, " "))
  node.write(img.node{stream = "1 0 0 rg 0 20 20 20 re f", bbox = {0, 0, "40bp", "40bp"}})}
END
like 'img.scan' "$output" '^png 40 20 1 2'
is 'an image from a stream' "$(red_corner library.pdf)" top-left

typeset_small streams <<'END'
\directlua{local box = {0, 0, "1bp", "1bp"}
  img.immediatewrite{stream = "", bbox = box, nobbox = true, attr = "/Mine 1"}
  img.immediatewrite{stream = "", bbox = box, notype = true, attr = "/Mine 2"}
  pdf.setcatalog("/A " .. (pdf.getmaxobjnum() - 1) .. " 0 R /B " .. pdf.getmaxobjnum() .. " 0 R")}x
END
like 'nobbox leaves out the box' "$(pdf_objects streams.pdf)" '<< /FormType 1 /Mine 1 /Subtype /Form /Type /XObject'
like 'notype leaves out the type' "$(pdf_objects streams.pdf)" '<< /BBox \[[^]]*\] /Mine 2 /Length'

cat >parts.lua <<'END'
local objects = { "<< /Type /Catalog /Pages 2 0 R >>", "<< /Type /Pages /Count 1 /Kids [3 0 R] >>",
  "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 9 9] /Resources << /Properties 4 0 R >> /Contents 6 0 R >>",
  "<< /Outer 5 0 R >>", "<< /Inner 7 >>", "<< /Length 1 >>\nstream\nn\nendstream" }
for number = 0, 5 do
  objects[7] = ("<< /Title (%d) >>"):format(number)
  io.open(("part%d.pdf"):format(number), "wb"):write(require("make_pdf")(objects)):close()
end
END
"$LUA" parts.lua
# As the manual has it: LuaTeX 1.15 writes nothing here.
typeset_small copied <<'END'
\directlua{pdf.setcatalog("/Mine " .. img.immediatewriteobject({filename = "part0.pdf"}, 4) .. " 0 R")}x
END
like 'immediatewriteobject copies an object with what it refers to' \
    "$(pdf_objects copied.pdf | grep -Eo '/(Mine R|Outer R|Inner 7)' | xargs)" '^/Mine R /Outer R /Inner 7$'
typeset_small kept <<'END'
\def\part#1#2{\saveimageresource{part#2.pdf}\shipout\hbox{\useimageresource #1\lastsavedimageresourceindex}}
\part{keepopen}0\part{}1\part{}2\part{}3\part{}4\part{}5\part{}0
END
is 'with keepopen a file shares its objects after many others' "$(pdf_objects kept.pdf | grep -c /Inner)" 6

typeset_small glyphs <<'END'
\directlua{local image, characters = img.scan{filename = "corner.png"}, {}
  for code, size in pairs{[65] = "10bp", [66] = "30bp"} do
    local sized = img.copy(image)
    sized.width, sized.height = size, size
    characters[code] = {width = tex.sp(size), commands = {{"image", sized}}}
  end
  font.current(font.define{name = "pictures", type = "virtual", fonts = {{id = font.current()}}, characters = characters})}
AB
END
like 'virtual characters show an image, each at its own size' "$(page_content glyphs.pdf)" \
    'q (10|9\.99+[0-9]*) 0 0 .* Do Q .*q (30|29\.99+[0-9]*) 0 0 .* Do'

done_testing
