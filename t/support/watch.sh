# shellcheck shell=bash
# Drives `quoin watch` from a test, in the folder "work".

# start_watch ARGUMENT...: leaves its process in $watcher, and waits for the first report.
start_watch() {
    rm -f reports && mkfifo reports
    (cd work && exec "$QUOIN" watch --json "$@") >reports &
    watcher=$!
    exec {reports}<reports
    next_report
}

# Leaves the next line of JSON in $report.
# shellcheck disable=SC2034
next_report() {
    read -r -t 120 -u "$reports" report || report="no report"
}

# The processes that the watcher has now.
checkpoints() {
    pgrep -P "$watcher"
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
