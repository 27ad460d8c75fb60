#!/bin/bash
# The command line, the job's name, its files and its exit status. All of this holds for luatex too.
. "$TOP/t/support/tap.sh"

echo '\message{[\jobname]}\end' >one.two.tex
cp one.two.tex 'with space.tex'

run "$TEX" one.two
like "the job is named after the file that is found" "$output" '\[one\.two\]'
run "$TEX" ./one.two.tex
like "without its folder" "$output" '\[one\.two\]'
run "$TEX" 'with space.tex'
like "it may have a space" "$output" '\[with space\]'
like "which the messages quote" "$output" 'Transcript written on "with space.log"'
run "$TEX" -jobname other one.two.tex
like "a flag takes one dash, and its value as the next word" "$output" '\[other\]'
run "$TEX" --job=short --no-such-flag one.two.tex
like "it may be shortened" "$output" '\[short\]'
like "an unknown one is only a warning" "$status $output" '^0 .*unrecognized option'
run "$TEX" '\message{[\jobname]}' '\end'
like "with no file the job is texput" "$output" '\[texput\]'
run "$TEX" <<<'one.two.tex'
like "with no argument the first line is asked for" "$output" '^\*\*.*\[one\.two\]'
run "$TEX"
is "and the job fails if none comes" "$status" 1
run "$TEX" --interaction=nonstopmode absent.tex
like "a missing file is named" "$output" "I can't find file .absent.tex'"
is "and fails the job" "$status" 1
printf '%s\n' '\input absent' >asks.tex
run "$TEX" asks.tex <<<'one.two.tex'
like "another name can be typed" "$output" '\./one\.two\.tex \[asks\]'

printf '%s\n' '\undefined' '\message{[after]}\end' >wrong.tex
run "$TEX" --interaction=batchmode wrong.tex
unlike "batchmode is silent" "$output" 'Undefined|Transcript'
is "an error fails the job" "$status" 1
run "$TEX" --interaction=nonstopmode --file-line-error wrong.tex
like "--file-line-error" "$output" '^\./wrong\.tex:1: Undefined control sequence'
run "$TEX" --interaction=nonstopmode --halt-on-error wrong.tex
unlike "--halt-on-error" "$output" '^\[after\]'
run "$TEX" --cnf-line=colour=green '\directlua{print(kpse.var_value("colour"))}\end'
like "--cnf-line" "$output" 'green'

mkdir out
typeset_plain writes --output-directory=out --recorder <<'TEX'
\immediate\openout1=note.txt \immediate\write1{Noted.}\immediate\closeout1
\input note.txt \bye
TEX
is "--output-directory takes every file" "$(echo out/*)" "out/note.txt out/writes.fls out/writes.log out/writes.pdf"
like "messages leave the folder out" "$(tr '\n' ' ' <<<"$output")" 'on writes\.pdf .*on writes\.log'
is "the files can be read back" "$(pdf_text out/writes.pdf)" "Noted. 1"
is "--recorder lists them" "$(grep -E '^PWD|writes|note' out/writes.fls | sed 's| \./| |' | sort -u | tr '\n' ,)" \
    "INPUT out/note.txt,INPUT writes.tex,OUTPUT out/note.txt,OUTPUT out/writes.log,OUTPUT out/writes.pdf,PWD $PWD,"
run "$TEX" --output-directory=absent --interaction=nonstopmode one.two.tex
like "a missing output directory" "$status $(tr '\n' ' ' <<<"$output")" "^1 .*I can't write on file .one.two.log'"

date='\message{[\the\year-\the\month-\the\day:\the\time]}\end'
SOURCE_DATE_EPOCH=86460 TZ=EST5 run "$TEX" --utc "$date"
like "SOURCE_DATE_EPOCH sets the date" "$output" '\[1970-1-2:1\]'
SOURCE_DATE_EPOCH=86460 TZ=EST5 run "$TEX" "$date"
like "in local time without --utc" "$output" '\[1970-1-1:1141\]'

mkdir inner && cd inner || exit
for name in ../above .hidden "$PWD/../absolute"; do
    run "$TEX" --interaction=nonstopmode "\\immediate\\openout1=$name \\end"
    like "a document cannot write ${name##*/}" "$output" "I can't write on file"
done
is "and no such file appears" "$(find .. -name 'above*' -o -name '.hidden*' -o -name 'absolute*')" ""
openin_any=p run "$TEX" '\openin1=../wrong.tex \message{[\ifeof1 closed\fi]}\end'
like "openin_any limits reading" "$output" '\[closed\]'

pipe='\openin1="|echo piped" \ifeof1 \def\x{closed }\else\read1 to\x\fi\message{[\x]}\end'
run "$TEX" "$pipe"
like "a command that is not listed does not run" "$output" '\[closed \]'
run "$TEX" --shell-escape "$pipe"
like "unless --shell-escape is given" "$output" '\[piped \]'
run "$TEX" "${pipe/echo piped/kpsewhich -var-value=openout_any}"
like "a listed one does" "$output" '\[p \]'
run "$TEX" --no-shell-escape "${pipe/echo piped/kpsewhich -var-value=openout_any}"
like "unless --no-shell-escape is given" "$output" '\[closed \]'

echo 'print(arg[1]) os.exit(3)' >script.lua
run "$TEX" --luaonly script.lua --word
is "--luaonly runs a script" "$status $output" "3 --word"
run "$TEX" --version
like "--version" "$status $output" '^0 This is .*, Version'
run "$TEX" --help
like "--help" "$status $output" '^0 Usage: '

done_testing
