#!/bin/bash
# quoin watch resumes from the last checkpoint that an edit did not touch, and leaves nothing running.
. "$TOP/t/support/tap.sh"
. "$TOP/t/support/watch.sh"
export SOURCE_DATE_EPOCH=1

mkdir work
echo '\def\word{old}' >work/macros.tex
echo 'return "first"' >work/data.lua
cat >work/story.tex <<'TEX'
\input macros \directlua{notes = io.open("notes.txt", "w") notes:write("begun ") left_open = lfs.dir("/")}
One \word.\vfill\eject
Two \directlua{tex.print((dofile("data.lua")))}.\vfill\eject
\openin1=late \ifeof1 \else\input late \fi Three.\vfill\eject
Four.\vfill\eject
Five.\directlua{notes:write("ended") notes:close()}
\bye
TEX

# edit NAME FILE SED-SCRIPT REPORT-PATTERN
edit() {
    sed "$3" "work/$2" | save "$2"
    next_report
    like "$1" "$report" "$4"
}

fresh() {
    ok "and the PDF is that of a fresh build" equals_fresh_build "$TEX" story
}

start_watch --checkpoint-interval=0 --synctex story.tex
like "it builds at the start" "$report" '"status":"built".*"pages":5'
edit "an edit on the last page resumes after the others" story.tex 's/Five/Fifth/' '"built".*"resumed_at":4,'
fresh
is "a file that Lua had open is whole" "$(cat work/notes.txt)" "begun ended"
is "so is SyncTeX's" "$(zcat work/story.synctex.gz | grep -c '^{')" 5
edit "the same checkpoint serves again" story.tex 's/Fifth/Last/' '"built".*"resumed_at":4,'
edit "a Lua file takes it back to where that was read" data.lua 's/first/second/' '"built".*"resumed_at":1,'
fresh
echo Late | save late.tex
next_report
like "so does a file that was missing" "$report" '"built".*"resumed_at":2,'
fresh
edit "and the macros take it to the start" macros.tex 's/old/new/' '"built".*"resumed_at":(0|null),'
fresh
edit "a save that changes nothing is no work" story.tex '' '"unchanged"'

cp work/story.pdf good.pdf
edit "an error is reported" story.tex 's/Four/\\oops Four/' '"failed".*"line":5,"column":1'
edit "and a fatal one" story.tex 's/\\oops/\\input nothing/' '"failed".*nothing'
ok "while the last good PDF stays" cmp good.pdf work/story.pdf
sed 's/\\input nothing/\\directlua{io.open("looping", "w"):close()}\\def\\a{\\a}\\a/' work/story.tex | save story.tex
timeout 60 bash -c 'until [ -e work/looping ]; do sleep 0.05; done'
edit "a save ends a pass that would never end" story.tex 's/^.*Four/Fourth/' '"built".*"resumed_at":3,'
fresh

checkpoints | xargs kill -KILL
edit "it does without checkpoints that were killed" story.tex 's/Last/Final/' '"built"'
fresh

sleepers=$(checkpoints | paste -sd,)
stop_watch INT
is "Control-C leaves no checkpoint" "${sleepers:+some,} $(ps -o pid= -p "$sleepers")" "some, "

{ yes 'Line.' | head -n 200 && echo '\bye'; } >work/story.tex
start_watch --checkpoint-interval=0 story.tex
ok "their number is bounded" timeout 10 bash -c "until [ \$(pgrep -c -P $watcher) -le 48 ]; do sleep 0.05; done"
await_rest
sleepers=$(checkpoints | paste -sd,)
stop_watch KILL
ok "none outlives even a killed command" timeout 10 bash -c \
    "[ -n '$sleepers' ] && while ps -o stat= -p $sleepers | grep -qv Z; do sleep 0.05; done"

# The kilobytes that the checkpoints hold, once there are few enough.
memory_within() {
    local total pid
    for _ in {1..100}; do
        total=$(for pid in $(checkpoints); do cat "/proc/$pid/smaps_rollup"; done 2>/dev/null |
            awk '/^Pss:/ { sum += $2 } END { print sum + 0 }')
        [ "$total" -gt "$1" ] || return 0
        sleep 0.1
    done
    echo "$total kB" && false
}
{ yes '\directlua{ballast = ("x"):rep(3e6) collectgarbage()}Line.' | head -n 20 && echo '\bye'; } >work/story.tex
start_watch --checkpoint-interval=0 --checkpoint-memory=30 story.tex
ok "and so is their memory" memory_within $((30 * 1024))
stop_watch TERM

# A job that writes only auxiliary files is hurried, and its pass is repeated for the checkpoints.
printf '%s\n' '\newwrite\list \immediate\openout\list=story.aux' {One,Two,Three}'.\vfill\eject' \
    'Four.\immediate\write\list{whole}' '\bye' >work/story.tex
start_watch --checkpoint-interval=0 story.tex
edit "an edit on the first page" story.tex 's/One/First/' '"built".*"resumed_at":0,'
fresh
await_rest
like "is followed by a pass for the checkpoints" "$(cat doings)" 'repeating the pass'
ok "which leaves no second PDF" test ! -e work/story.build/story.pdf
edit "which serve the next edit" story.tex 's/Four/Fourth/' '"built".*"resumed_at":3,'
fresh
await_rest
edit "and the one after that" story.tex 's/Fourth/&\directlua{os.sleep(1)}/' '"built".*"resumed_at":3,'
await_doing "repeating the pass"
stop_watch INT
is "Control-C during that pass leaves the auxiliary files whole" "$(cat work/story.build/story.aux)" whole
like "and nothing to do" "$(cd work && "$QUOIN" build --json story.tex)" '"unchanged"'

printf '%s\n' '\documentclass{article}' '\begin{document}Text.\end{document}' >work/paper.tex
start_watch --checkpoint-interval=1000000 paper.tex
sed 's/{article}/[12pt]&/' work/paper.tex | save paper.tex
next_report
like "an edit of the first line resumes too" "$report" '"built".*"resumed_at":0,'
ok "with the result of a fresh build" equals_fresh_build "$LATEX" paper
is "and without LaTeX's start-up, whose last line was printed once" "$(grep -ac '^ *L3 programming layer' doings)" 1
stop_watch TERM

printf '%s\n' 'One.' '\directlua{local runs = io.open("runs.txt", "a") runs:write("x") runs:close()}\bye' >work/story.tex
start_watch --checkpoint-interval=0 story.tex
runs=$(cat work/runs.txt)
edit "a job that writes elsewhere" story.tex 's/One/First/' '"built".*"passes":1,'
await_rest
is "is not repeated" "$(cat work/runs.txt)" "${runs}x"
stop_watch TERM

mkdir -p home/tex/plain/old
printf '%s\n' 'One.\vfill\eject' '\openin1=mine \ifeof1 \else\input mine \fi\vfill\eject' 'End.\bye' >work/story.tex
TEXMFHOME=$PWD/home start_watch --checkpoint-interval=0 story.tex
mkdir home/tex/plain/new && echo Mine. >home/tex/plain/new/mine.tex
edit "a package that is installed meanwhile" story.tex 's/End/Stop/' '"built"'
is "is found at the next save" "$(pdf_text work/story.pdf)" "One. 1 Mine. 2 Stop. 3"
stop_watch TERM

echo one >work/input.txt
printf '%s\n' 'Start.\vfill\eject' '\input"|cat input.txt" \vfill\eject' 'End.' '\bye' >work/story.tex
start_watch --checkpoint-interval=0 --shell-escape story.tex
echo two >work/input.txt
edit "no checkpoint follows a command" story.tex 's/End/Stop/' '"built".*"resumed_at":1,'
is "which is therefore run again" "$(pdf_text work/story.pdf)" "Start. 1 two 2 Stop. 3"
stop_watch TERM

done_testing
