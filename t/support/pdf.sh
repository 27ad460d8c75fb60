# shellcheck shell=bash
# For tests of the PDF back end. Source it in place of tap.sh.
# shellcheck source=t/support/tap.sh
. "$TOP/t/support/tap.sh"

# typeset_small NAME [FLAG]...: as typeset_plain, on a page of 200bp square with no margins, where \P is
# \pdfextension. The input needs no \bye.
typeset_small() {
    local body
    body=$(cat)
    typeset_plain "$@" <<END
\\nopagenumbers \\parindent=0pt \\hsize=100bp \\pagewidth=200bp \\pageheight=200bp \\hbadness=10000
\\pdfvariable horigin=0pt \\pdfvariable vorigin=0pt \\def\\P{\\pdfextension}
$body
\\bye
END
}

# page_content FILE [PAGE]: the page's operators, on one line.
page_content() {
    local object
    object=$(qpdf --show-pages "$1" | awk -v page="${2-1}:" '$1 == "page" { ours = $2 == page } ours && $3 == "R" { print $1 }')
    qpdf --show-object="$object" --filtered-stream-data "$1" | tr '\n' ' ' | sed 's/ $//'
}

# pdf_objects FILE: each object on a line, with its keys sorted and its references as R.
pdf_objects() {
    pdf_source "$1" | tr -s ' \n' ' ' | sed -E 's/[0-9]+ 0 R/R/g; s/ endobj /\n/g'
}

# pixel FILE X Y: red, green and blue of the first page, at whole big points from its top left corner.
pixel() {
    pdftoppm -r 72 -f 1 -l 1 -x "$2" -y "$3" -W 1 -H 1 "$1" | tail -c 3 | od -An -tu1 | xargs
}
