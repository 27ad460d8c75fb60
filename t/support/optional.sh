# shellcheck shell=bash
# For tests of the optional libraries. Source it in place of tap.sh.
# shellcheck source=t/support/pdf.sh
. "$TOP/t/support/pdf.sh"

# The servers that these tests start are on this machine, and nothing else may be asked.
unset http_proxy https_proxy all_proxy HTTP_PROXY HTTPS_PROXY ALL_PROXY MYSQL_HOST MYSQL_TCP_PORT MYSQL_PWD
export no_proxy='*' PATH=$PATH:/usr/sbin

skip_all() {
    report 0 "# SKIP $1"
    done_testing
    exit 0
}

# needs_plugins NAME... and needs_programs NAME...: skip the whole test if one is absent.
needs_plugins() {
    local name
    for name; do
        [ -e "$BUILD/lib/quoin/plugins/$name.manifest" ] || skip_all "the $name plugin is not built"
    done
}

needs_programs() {
    local name
    for name; do
        command -v "$name" >/dev/null || skip_all "$name is not installed"
    done
}

# start_server COMMAND...: runs it in the background until the test ends, and for two minutes at most.
servers=()
start_server() {
    timeout --kill-after=5 120 "$@" </dev/null >>servers.log 2>&1 &
    servers+=($!)
    trap 'kill "${servers[@]}" 2>/dev/null; wait' EXIT
}

free_port() {
    echo 'print((select(2, assert(require("socket").bind("127.0.0.1", 0)):getsockname())))' >free-port.lua
    "$LUA" free-port.lua
}

# wait_for_port PORT: ends the test unless the latest server comes to listen there.
wait_for_port() {
    until (: <>"/dev/tcp/127.0.0.1/$1") 2>/dev/null; do
        if ! kill -0 "${servers[-1]}" 2>/dev/null; then
            report 1 "the server starts" "$(cat servers.log)"
            exit 1
        fi
        sleep 0.1
    done
}

# make_certificate NAME: NAME.pem and NAME.key, for 127.0.0.1 and signed by itself.
make_certificate() {
    openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=127.0.0.1 \
        -addext subjectAltName=IP:127.0.0.1 -keyout "$1.key" -out "$1.pem" 2>/dev/null
}

# lua_checks [FLAG]... SCRIPT [ARG]...: counts the checks of a script that prints TAP among this test's own.
lua_checks() {
    local line printed
    printed=$("$LUA" "$@" 2>&1)
    report $? "the script runs to its end" "$printed"
    while read -r line; do
        case $line in
        ok\ *) report 0 "${line#* - }" ;;
        not\ ok\ *) report 1 "${line#* - }" ;;
        \#*) echo "$line" ;;
        esac
    done <<<"$printed"
}

# scan_page FILE PAGE: what zbarimg reads there, as TYPE:TEXT.
scan_page() {
    pdftoppm -r 200 -gray -f "$2" -l "$2" -singlefile "$1" scanned
    zbarimg --quiet --nodbus scanned.pgm 2>/dev/null
}
