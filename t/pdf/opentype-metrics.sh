# \font loads an OpenType font with no Lua loader. The expected numbers are the font's own, in thousandths.
# shellcheck shell=bash source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

typeset_plain job <<'EOF'
\font\f=lmroman10-regular.otf at 1000pt \font\g=lmroman10-italic.otf scaled 1200
\message{[\the\fontcharwd\f`A,\the\fontcharht\f`A,\the\fontchardp\f`p,\the\fontdimen2\f,\the\fontdimen5\f]}
\message{[\fontname\g,\the\fontdimen1\g]}
\showboxdepth1 \showboxbreadth9 \tracingonline1 \setbox0\hbox{\f AVffi}\showbox0
\nopagenumbers \g Café office \bye
EOF
like "dimensions and parameters" "$output" '\[750.0pt,716.0pt,194.0pt,333.0pt,431.0pt\]'
like "size and slant" "$output" '\[lmroman10-italic.otf at 12.0pt,0.25pt\]'
like "kerns" "$output" '\\kern-111.0 \(font\)'
like "ligatures of three letters" "$output" '\(ligature ffi\)'
is "the text comes back" "$(pdf_text job.pdf)" "Café office"
like "the font is embedded" "$(pdffonts job.pdf)" '\+LMRoman10-Italic +CID Type 0C'

echo 'just some text' >text.otf
typeset_plain bad <<<'\font\f=text.otf \bye'
like "a bad file is named, with its fault" "$(cat bad.log)" 'text\.otf: it does not start as an OpenType'

cat >rule.lua <<'EOF'
kpse.set_program_name("luatex")
local font = fontloader.open(kpse.find_file("lmroman10-regular.otf", "opentype fonts"))
local before = #font.gsub
print(fontloader.apply_featurefile(font, "rule.fea")[1], #font.gsub - before)
EOF
printf '%s\n' 'feature calt { sub a by b;' 'parameters 100 0; } calt;' >rule.fea
is "a feature file with a rule that is not built changes nothing" "$("$LUA" rule.lua)" \
    $'\'parameters\' is not supported on line 2\t0'

done_testing
