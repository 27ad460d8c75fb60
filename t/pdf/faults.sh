# shellcheck shell=bash
# Faults that end LuaTeX's run, or worse. Quoin names each and keeps the document.
# shellcheck source=t/support/pdf.sh
. "$TOP/t/support/pdf.sh"

# survives NAME MESSAGE: the standard input, between two words.
survives() {
    rm -f fault.pdf
    typeset_small fault <<<"before $(cat) after"
    like "$1: named" "$output" "$2"
    is "$1: status and text" "$status $(pdf_text fault.pdf)" '1 before after'
    ok "$1: a sound file" qpdf --check fault.pdf
}

typeset_small whole <<<'picture'
pdftoppm -r 50 -jpeg -singlefile whole.pdf whole
pdftoppm -r 50 -png -singlefile whole.pdf whole
head -c 100 whole.jpg >cut.jpg
head -c 120 whole.png >cut.png
head -c 200 whole.pdf >cut.pdf
for name in cut.jpg cut.png cut.pdf absent.png; do
    survives "$name" "^! .*$name" <<<"\\saveimageresource width 20bp{$name}\\useimageresource\\lastsavedimageresourceindex{}"
    like "$name: a frame" "$(pdf_source fault.pdf)" '0 0 1 1 re S'
done

survives 'no such form' 'cannot find referenced object 99' <<<'\useboxresource 99 '
survives 'a void box' 'void box' <<<'\saveboxresource 7 '
survives 'no such object' 'cannot find referenced object 99' <<<'\P refobj 99 '
survives 'no such data' 'absent.txt' <<<'\immediate\P obj stream file{absent.txt}'
survives 'a lone endlink' "'endlink' used without 'startlink'" <<<'\P endlink{}'
survives 'a link that ends deeper' 'different nesting level' <<<'\P startlink user{}\hbox{\P endlink}'
survives 'a lone save' "1 unmatched 'save'" <<<'\P save{}'
survives 'a forged image' 'the image 5, which does not exist' <<'END'
\directlua{local rule = node.new("rule", 2) rule.index = 5 rule.width = 9 node.write(rule)}
END
survives 'pdf.print too early' 'only while a page is shipped' <<<'\directlua{pdf.print("x")}'

typeset_small thread <<'END'
\shipout\vbox{\vbox{\P startthread name{story}\hbox{a}}\vbox{\hbox{b}\P endthread}}
END
is 'a running thread has a bead in each box' "$(pdf_objects thread.pdf | grep -ac '/N R /P R')" 2

typeset_small title <<<'\P outline goto page 1{/Fit}{1) first (and :-(}text'
like 'unpaired brackets stay text' "$(qpdf --json --json-key=outlines title.pdf)" '"1\) first \(and :-\("'

typeset_small deep <<'END'
\setbox0\hbox{x}\loop \setbox0\hbox{\box0}\advance\count1 1 \ifnum\count1<20000 \repeat \box0
END
like 'boxes nested too deeply' "$status $output" 'capacity exceeded, sorry \[box nesting=10000\]'
ok 'leave no broken file' test ! -e deep.pdf

typeset_small cycle <<'END'
\directlua{local id = font.nextid()
  tex.definefont("cycle", font.define {name = "cycle", type = "virtual", size = 655360, fonts = {{id = id}},
    characters = {[65] = {commands = {{"char", 66}}}, [66] = {commands = {{"char", 65}}}}})}
\cycle A
END
like 'virtual characters made of each other' "$output" 'font cycle is made of itself'

done_testing
