# shellcheck shell=bash
# An OFM and OVF pair, as ovp2ovf makes them: a virtual font with codes beyond 255.
# shellcheck source=t/support/pdf.sh
. "$TOP/t/support/pdf.sh"

# LuaTeX 1.15 refuses the OFM file of level 1.
for level in 0 1; do
    cat >"omega$level.ovp" <<END
(OFMLEVEL D $level) (DESIGNSIZE R 10.0) (FONTDIMEN (QUAD R 1.0))
(MAPFONT D 0 (FONTNAME cmr10)) (MAPFONT D 1 (FONTNAME cmbx10) (FONTAT R 2.0))
(LIGTABLE (LABEL H 3B1) (KRN H 4E00 R 0.25) (LIG H 3B1 H 4E00) (STOP))
(CHARACTER H 3B1 (CHARWD R 0.5) (CHARHT R 0.4) (MAP (SETCHAR C a)))
(CHARACTER H 4E00 (CHARWD R 2.0) (MAP (SELECTFONT D 1) (SETCHAR C B) (MOVERIGHT R 0.1) (SETRULE R 0.5 R 0.2)))
END
    ovp2ovf "omega$level.ovp" "omega$level.ovf" "omega$level.ofm" >/dev/null 2>&1
    typeset_small "text$level" <<END
\\font\\wide=omega$level \\setbox0\\hbox{\\wide α一 αα}\\message{[\\the\\wd0]}\\box0
END
    like "level $level has its widths, kerns and ligatures" "$output" '\[47\.5pt\]'
    is 'and draws from its local fonts' "$(pdf_text "text$level.pdf" | tr -d ' ')" aBB
    like 'at their sizes, with its rules' "$(page_content "text$level.pdf")" ' 19\.92528 Tf .* 1\.993 4\.981 re f'
done

done_testing
