# Fonts that share one embedded program but not their widths.
# shellcheck shell=bash source=t/support/pdf.sh
. "$TOP/t/support/pdf.sh"

cat >fonts.lua <<'END'
local file = kpse.find_file("lmmono10-regular.otf", "opentype fonts")
for name, width in pairs({ narrow = "10bp", wide = "20bp" }) do
  tex.definefont(name, font.define({
    name = name, fullname = "Mono", psname = "Mono", filename = file, format = "opentype", embedding = "subset",
    encodingbytes = 2, size = tex.sp("20bp"), characters = { [65] = { index = 27, width = tex.sp(width) } },
  }))
end
END
typeset_small shared <<<'\directlua{dofile("fonts.lua")}\shipout\vbox{\hbox{\narrow AAA}\kern30bp\hbox{\wide AAA}}'
is "each font's glyphs stand at its own widths" \
    "$(mutool draw -q -F trace -o - shared.pdf 2>/dev/null | sed -n 's/.*<g .* x="\([^"]*\)".*/\1/p' | xargs printf '%.1f ')" \
    "0.0 10.0 20.0 0.0 20.0 40.0 "

done_testing
