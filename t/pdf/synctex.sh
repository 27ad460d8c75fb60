# shellcheck shell=bash
# SyncTeX data, as the synctex command reads it.
# shellcheck source=t/support/pdf.sh
. "$TOP/t/support/pdf.sh"

mkdir 'un été' && cd 'un été' || exit 1
printf '%s\n' '%' '%' 'Included words and more words' '' >'deux mots é.tex'
typeset_small main --synctex=1 <<'END'
First words and more words

\vfil\break
\input "deux mots é"
\vskip 50bp
Last words and more words
END
like 'it says what it wrote' "$output" '^SyncTeX written on main.synctex.gz'
is 'and leaves nothing else' "$(echo main.synctex*)" main.synctex.gz

# source_at PAGE X Y
source_at() {
    synctex edit -o "$1:$2:$3:main.pdf" | sed -n 's,^Input:.*/,,p; s/^Line://p' | head -n 2 | paste -sd:
}
is 'from the first page' "$(source_at 1 30 8)" main.tex:3
is 'from an included file' "$(source_at 2 50 8)" 'deux mots é.tex:3'
is 'from after it' "$(source_at 2 30 82)" main.tex:8
like 'to the page' "$(synctex view -i "3:0:$PWD/./deux mots é.tex" -o main.pdf)" '^Page:2'
like 'to the line' "$(synctex view -i "8:0:$PWD/./main.tex" -o main.pdf)" '^v:8[0-9]\.'

run "$TEX" --synctex=-1 main.tex
is 'a negative number leaves plain text in its place' "$(echo main.synctex*) $(head -n 1 main.synctex)" \
    'main.synctex SyncTeX Version:1'

typeset_small asked <<<'\synctex=1 text'
ok 'the document can ask for it' test -s asked.synctex.gz
typeset_small refused --synctex=0 <<<'\synctex=1 text'
ok 'unless the command line forbids it' test ! -e refused.synctex.gz

typeset_small steered --synctex=1 <<'END'
\directlua{tex.set_synctex_mode(2) tex.set_synctex_tag(1) tex.set_synctex_line(70)}Set words and more words\par\eject
\directlua{tex.force_synctex_line(80)}Forced words and more\par\eject
END
is 'a script sets and forces the line' "$(for page in 1 2; do synctex edit -o "$page:30:8:steered.pdf"; done |
    sed -n 's/^Line://p' | xargs)" '70 80'
typeset_small own <<'END'
\directlua{tex.set_synctex_mode(1) tex.set_synctex_no_files(1)
  callback.register("finish_synctex", function() print("my turn") end)}
\synctex=1 text
END
like 'or takes over the writing' "$output" 'my turn'
# LuaTeX still writes one, which names only the first input.
ok 'and then there is no file' test ! -e own.synctex.gz

done_testing
