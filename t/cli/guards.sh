#!/bin/bash
# Where Quoin is stricter or more forgiving than LuaTeX about files.
. "$TOP/t/support/tap.sh"

mkdir -p job/part && cd job || exit

# openout_after LUA NAME
openout_after() {
    typeset_plain writer <<<"\\directlua{$1}\\immediate\\openout1=$2 \\end"
}

openout_after 'lfs.chdir("..")' escaped
like "changing the folder does not widen the policy" "$output" "not writing to .escaped.tex' \\(openout_any = p\\)"
openout_after 'os.setenv("openout_any", "a")' ../escaped
like "nor does changing the environment" "$output" "I can't write on file"
typeset_plain pages <<<'\directlua{lfs.chdir("..")}A page.\bye'
is "nothing appears outside the job's folder" "$(ls ..)" job
openout_after 'lfs.chdir("part")' inner
is "a folder inside it can be written" "$status $(ls part)" "0 inner.tex"

typeset_plain dumper --ini <<<'\catcode`\{=1 \catcode`\}=2 \directlua{lfs.chdir("..")}\dump'
is "nor does a format" "$status $(ls ..)" "1 job"
echo kept | tee ../quitter.pdf >../quitter.synctex
typeset_plain quitter --synctex=1 <<<'A page.\eject\directlua{lfs.chdir("..")}'
is "a failed job removes its own PDF, wherever it is then" "$(cat ../quitter.pdf) $(echo quitter.pdf*)" 'kept quitter.pdf*'
typeset_plain quitter --synctex=1 <<<'A page.\eject\directlua{lfs.chdir("..")}\end'
is "and SyncTeX its own old file" "$(cat ../quitter.synctex)" kept

mkdir ../bin && printf '#!/bin/sh\nexit 1\n' >../bin/mktextfm && chmod +x ../bin/mktextfm
PATH=$PWD/../bin:$PATH typeset_plain maker <<<'\directlua{lfs.chdir("../bin")}\font\f=absent \end'
is "no font is made, or noted as missing, in a folder that is not the job's" "$(ls ../bin)" mktextfm

# Each way to run a restricted command, with what a shell would act on.
printf '#!/bin/sh\nprintf "[%%s]" "$@" >>arguments; echo >>arguments\n' >../bin/listed && chmod +x ../bin/listed
cat >commands.lua <<'LUA'
local words = { "a;touch", "$(touch${IFS}b)", "`touch`", ">c", "&", "|d", "*", "\\" }
local line = "listed " .. table.concat(words, " ")
os.execute(line)
io.popen(line):close()
os.kpsepopen(line):close()
os.spawn({ "listed", table.unpack(words) })
token.set_macro("line", "listed a;touch.x")
for _, refused in ipairs({ "listed 'a", 'listed "a', "listed;touch b", "./listed", "A=b listed", "touch b" }) do
  assert(not os.execute(refused) and not io.popen(refused), refused)
end
LUA
PATH=$PWD/../bin:$PATH typeset_plain commands --shell-restricted --cnf-line=shell_escape_commands=listed \
    <<<'\directlua{dofile("commands.lua")}\input{|\line}\immediate\openout1={|\line}\end'
# shellcheck disable=SC2016
is "arguments stay arguments" "$status$(uniq -c arguments | tr -s ' \n' ' ')" \
    '0 4 [a;touch][$(touch${IFS}b)][`touch`][>c][&][|d][*][\] 2 [a;touch.x] '

# A shell starts its complaints with the name that it was called by.
typeset_plain alias --shell-restricted --cnf-line=shell_escape_commands=sh \
    <<<'\directlua{os.spawn{[0] = "sh", "other", "-c"}}\end'
like "a listed program runs under its listed name" "$output" 'sh: .*-c'
unlike "and under no other" "$output" other:

openin_any=p typeset_plain reader <<<'\directlua{print("[" .. tostring(zip.openfile("../quitter.pdf")) .. "]")}\end'
like "zip.openfile follows openin_any" "$output" '\[nil\]'

echo 'Outside.' >../outside.tex
# shellcheck disable=SC2016
ABOVE=$PWD/.. openin_any=p typeset_plain reader <<<'\input $ABOVE/outside \end'
like "so does a name with a variable in it" "$output" 'not reading from .*openin_any = p'

ln -s /dev/full full.txt
typeset_plain fills <<<'\immediate\openout1=full.txt \immediate\write1{lost}\end'
like "a write that fails is reported" "$output" "writing .full.txt' failed \\(No space left"
is "and fails the job" "$status" 1

printf '%s\r\n' 'Café.\bye' | iconv -f UTF-8 -t UTF-16 >wide.tex
run "$TEX" wide.tex
like "UTF-16 input is converted" "$status $(pdf_text wide.pdf)" '^0 Caf'

mkdir -p tree/tex/old
listing() {
    (cd tree && ls -R ./ >ls-R)
}
find_in_tree() {
    TEXMFDBS=$PWD/tree TEXINPUTS="!!$PWD/tree/tex//" QUOIN_CACHE=$PWD/cache "$LUA" find.lua "$1"
}
echo 'kpse.set_program_name("luatex") print(kpse.find_file(arg[1]))' >find.lua
touch tree/tex/old/first.tex && listing
is "a file in ls-R is found" "$(find_in_tree first)" "$PWD/tree/tex/old/first.tex"
touch tree/tex/old/second.tex
is "one that is not there is not" "$(find_in_tree second)" nil
listing
is "until ls-R changes" "$(find_in_tree second)" "$PWD/tree/tex/old/second.tex"
truncate -s 300000 cache/kpathsea/*.index
is "a damaged index is made again" "$(find_in_tree second)" "$PWD/tree/tex/old/second.tex"

done_testing
