# shellcheck shell=bash
# Drives `quoin watch` from a test, in the folder "work".

# start_watch ARGUMENT...: leaves its process in $watcher, and waits for the first report.
start_watch() {
    rm -f reports && mkfifo reports
    (cd work && exec "$QUOIN" watch --json --verbose "$@") >reports 2>doings &
    watcher=$!
    exec {reports}<reports
    next_report
}

# Leaves the next line of JSON in $report.
# shellcheck disable=SC2034
next_report() {
    read -r -t 120 -u "$reports" report || report="no report"
}

# await_doing TEXT: waits until that is the last thing that the watcher has said.
await_doing() {
    local tries
    for ((tries = 0; tries < 2400; tries++)); do
        [[ $(grep -a '^quoin: ' doings | tail -n 1) != *"$1"* ]] || return 0
        sleep 0.05
    done
    return 1
}

await_rest() {
    await_doing "ready for the next save"
}

# The processes that the watcher has now.
checkpoints() {
    local children
    children=$(pgrep -d, -P "$watcher") || return
    pgrep -P "$watcher,$children"
}

# stop_watch SIGNAL
stop_watch() {
    { kill "-$1" "$watcher" && wait "$watcher"; } 2>/dev/null
    exec {reports}<&-
}

# save FILE: replaces it by the standard input in one step, as editors do.
save() {
    cat >saving && mv saving "work/$1"
}

# equals_fresh_build ENGINE JOB: typesets a copy of the sources with the bare engine, until the files that
# it writes stay the same, and compares the PDFs byte for byte.
equals_fresh_build() {
    local before after=none
    rm -rf fresh && mkdir fresh && cp work/*.{tex,lua} fresh
    until [ "$after" = "${before-}" ]; do
        before=$after
        (cd fresh && "$1" --interaction=batchmode "$2.tex") >/dev/null || return
        after=$(cat fresh/*.{aux,toc,lof} 2>/dev/null | cksum)
    done
    cmp "fresh/$2.pdf" "work/$2.pdf"
}
