#!/bin/bash
# optional.zint and the quoin-barcode package. zbarimg reads the barcodes back from the rendered pages.
. "$TOP/t/support/optional.sh"
needs_plugins zint
needs_programs zbarimg

cat >checks.lua <<'END'
local tap, zint = require("tap"), optional.zint
tap.is(zint.initialize(), true, "zint needs no enabling")

local symbol = zint.encode("EAN-13", "400638133393", { quietzone = false, text = false })
tap.is({ symbol.width, #symbol.rectangles, symbol.text }, { 95.0, 30, "4006381333931" },
  "an EAN-13 has 95 modules, 30 bars and its check digit")
symbol = zint.encode("qrcode", "A")
tap.is({ symbol.width, symbol.height }, { 29.0, 29.0 }, "a small QR code has 21 modules and a margin of 4")
symbol = zint.encode("maxicode", "A")
tap.ok(#symbol.hexagons > 100 and #symbol.circles == 3, "a MaxiCode has hexagons and three rings")
tap.is(zint.encode("ean8", "96385074").text, "96385074", "eight digits are an EAN-8 with its check digit")
tap.like(select(2, zint.encode("ean13", "4006381333930")), "check digit", "a wrong check digit is named")
tap.like(select(2, zint.encode("ean13", "123")), "takes 12 digits", "so is a wrong length")
tap.like(select(2, zint.encode("qrcod", "A")), "no barcode type `qrcod'", "and an unknown type")
END
lua_checks checks.lua

typeset_latex codes <<'END'
\documentclass{article}
\usepackage[papersize={9cm,5cm}, margin=5mm]{geometry}
\usepackage{quoin-barcode}
\pagestyle{empty}\setlength\parindent{0pt}
\newcommand\serial{A-17}
\begin{document}
\barcode[type=ean13]{400638133393}\newpage
\barcode[type=code128, width=0.9\linewidth, height=1cm]{No. \serial\ \{50\%\}}\newpage
\barcode[type=qrcode]{https://example.org/~a_b?c=1%20&d=$2#e}\newpage
{\barcodesetup{type=code39, text=false}\barcode{GROUPED}}\newpage
\fbox{\barcode[width=3cm]{one\\two \textbackslash}}
\sbox0{\barcode[width=3cm]{x}}\typeout{size \the\wd0 \space\the\ht0 \space\the\dp0}
\end{document}
END
is "LaTeX typesets them" "$status" 0
is "an EAN-13 reads back" "$(scan_page codes.pdf 1)" EAN-13:4006381333931
is "a Code 128 does, with its macros expanded" "$(scan_page codes.pdf 2)" 'CODE-128:No. A-17 {50%}'
# shellcheck disable=SC2016
is "a QR code does, with every character of a URL" "$(scan_page codes.pdf 3)" \
    'QR-Code:https://example.org/~a_b?c=1%20&d=$2#e'
is "\\barcodesetup sets options" "$(scan_page codes.pdf 4)" CODE-39:GROUPED
is "until its group ends" "$(scan_page codes.pdf 5)" $'QR-Code:one\ntwo \\'
like "the box has the width that was asked for" "$output" 'size 85.35826pt 85.35826pt 0.0pt'
is "the text under the bars is text" "$(pdf_text codes.pdf)" '4 006381 333931 No. A-17 {50%}'
is "nothing is a bitmap" "$(pdfimages -list codes.pdf | tail -n +3)" ''

typeset_small plain <<'END'
\input quoin-barcode
\barcode[type=qrcode]{plain TeX}\par\bigskip\barcode[type=ean13]{978020113447}
END
is "plain TeX has the same command" "$status $(scan_page plain.pdf 1 | sort | tr '\n' ,)" \
    '0 EAN-13:9780201134476,QR-Code:plain TeX,'

cat >every.lua <<'END'
local gs1, gtin = "[01]12345678901231", "1234567890123"
local samples = {
  codabar = "A123B", fim = "A", daft = "DAFT", gs1_128 = gs1, dbar_exp = gs1, dbar_expstk = gs1, postnet = "12345",
  planet = "12345678901", cepnet = "12345678", auspost = "12345678", isbnx = "9780201134476", vin = "1M8GDM9AXKP042788",
  usps_imail = "01234567094987654321", azrune = "42", eanx_chk = "4006381333931",
  upca_chk = "036000291452", upce_chk = "01234565", mailmark = "1100000000000XY11", bc412 = "1234567", channel = "42",
  dpd = "0081827099800000200281012760",
}
local primaries = { eanx_cc = "123456789012", gs1_128_cc = gs1, dbar_exp_cc = gs1, dbar_expstk_cc = gs1,
  upca_cc = "12345678901", upce_cc = "123456" }
optional.zint.initialize()
for _, name in ipairs(optional.zint.symbologies()) do
  local is_composite = name:find("_cc$")
  tex.print(([[\shipout\hbox{\barcode[type=%s, primary={%s}]{%s}}]]):format(name,
    is_composite and (primaries[name] or gtin) or "", is_composite and "[10]ABC" or samples[name] or "123456"))
end
texio.write_nl("types " .. #optional.zint.symbologies())
END
typeset_small every <<'END'
\input quoin-barcode \directlua{dofile("every.lua")}
END
types=$(sed -n 's/^types \([0-9]*\).*/\1/p' <<<"$output")
report $((status != 0 || types < 90 || types != $(pdf_pages every.pdf))) "every symbology is drawn" "$(grep -A3 '^!' every.log)"
unlike "with nothing that a reader refuses" "$(pdftoppm -r 5 every.pdf 2>&1 >/dev/null)" .

typeset_small faults <<'END'
\input quoin-barcode
\barcode[type=ean13]{12x456789012} \barcode[colour=red]{a} \barcode{\hbox{a}} \barcode[width=0pt]{a} Still here.
END
like "bad data is an error" "$output" "Package quoin-barcode Error: cannot make the barcode .12x456789012': Invalid char"
like "so is an unknown option" "$output" "no option .colour'"
like "and a command in the text" "$output" 'hbox does not stand for text'
like "and an impossible size" "$output" 'size must be above zero'
is "the document goes on" "$status $(pdf_text faults.pdf)" '1 Still here.'

run "$TEX" --interaction=nonstopmode --no-plugin=zint plain.tex
like "without the plugin, the package says why" "$output" 'quoin-barcode Error: .*--no-plugin=zint'

echo '\input quoin-barcode \nopagenumbers \barcode[type=ean13, text=false]{400638133393}\bye' >rules.tex
run "$TEX" --output-format=dvi rules.tex
is "in DVI the bars are rules" "$status $(dvitype rules.dvi | grep -E '(set|put)rule' | grep -vc invisible)" '0 30'

done_testing
