# Joins the TAP streams of several tests, which lie between "@start NAME" and "@stop STATUS", into one.
# A test that dies, or does not keep to its plan, is one more failure.

function report(ok, text) {
    print (ok ? "ok " : "not ok ") ++total " - " name ": " text
    if (ok) passed++; else { failed++; failed_here++ }
    fflush()
}

/^@start / { name = substr($0, 8); count = failed_here = 0; plan = -1; next }

/^(not )?ok( |$)/ {
    text = $0
    sub(/^(not )?ok *[0-9]* *(- *)?/, "", text)
    count++
    report($1 == "ok", text)
    next
}

/^1\.\.[0-9]+/ { plan = substr($1, 4) + 0; next }

/^@stop / {
    if ($2 != 0 && !failed_here) report(0, "ended with status " $2)
    else if (plan != count || count == 0) report(0, "ran " count " checks, with " (plan < 0 ? "no plan" : "a plan of " plan))
    if (failed_here) failures = failures "# failed: " name "\n"
    next
}

/./ { print (/^#/ ? "" : "# ") $0 }

END {
    printf "1..%d\n%s%d passed, %d failed\n", total, failures, passed, failed
    exit failed > 0 || total == 0
}
