/* optional.curl: fetches over HTTP and HTTPS, on libcurl. Every transfer has limits, and no option turns off
 * the check of a certificate. */
#include <ctype.h>
#include <curl/curl.h>
#include <quoin/lua_options.h>
#include <quoin/plugin.h>
#include <stdlib.h>
#include <strings.h>

enum {
    OPTIONS = 2,
    USUAL_TIMEOUT = 60,
    USUAL_CONNECT_TIMEOUT = 10,
    MAX_TIMEOUT = 86400,
    USUAL_SIZE_LIMIT = 32 << 20,
    USUAL_REDIRECT_LIMIT = 5,
    MAX_REDIRECT_LIMIT = 100,
    FIRST_ERROR_STATUS = 400
};

static const char transfer_type[] = "quoin.curl_transfer";

typedef struct {
    CURL *handle;
    struct curl_slist *headers;
    char *body;
    size_t size, capacity, size_limit;
    bool is_too_large;
    int redirect_limit;
    char error[CURL_ERROR_SIZE];
} transfer;

static int end_transfer(lua_State *L)
{
    transfer *self = luaL_checkudata(L, 1, transfer_type);
    curl_easy_cleanup(self->handle);
    curl_slist_free_all(self->headers);
    free(self->body);
    *self = (transfer){0};
    return 0;
}

/* Lua owns the transfer, and ends it when the calling function returns or fails. */
static transfer *push_transfer(lua_State *L)
{
    transfer *self = lua_newuserdatauv(L, sizeof *self, 0);
    *self = (transfer){0};
    if (luaL_newmetatable(L, transfer_type)) {
        lua_pushcfunction(L, end_transfer);
        lua_setfield(L, -2, "__close");
    }
    lua_setmetatable(L, -2);
    lua_toclose(L, -1);
    if (!(self->handle = curl_easy_init()))
        luaL_error(L, "libcurl cannot start a transfer");
    return self;
}

/* This sees the data once it is inflated, whatever length the server has announced. */
static size_t take_data(char *data, size_t one, size_t size, void *context)
{
    (void)one;
    transfer *self = context;
    self->is_too_large = size > self->size_limit - self->size;
    if (self->is_too_large || size == 0)
        return 0;
    if (size > self->capacity - self->size) {
        char *larger = realloc(self->body, 2 * (self->size + size));
        if (!larger)
            return 0;
        self->body = larger;
        self->capacity = 2 * (self->size + size);
    }
    memcpy(self->body + self->size, data, size);
    self->size += size;
    return size;
}

static bool is_token(const char *text)
{
    const char *end = text;
    while (isalnum((unsigned char)*end) || (*end && strchr("!#$%&'*+-.^_`|~", *end)))
        end++;
    return end > text && !*end;
}

static bool is_text_without(lua_State *L, int index, const char *forbidden)
{
    size_t length = 0;
    const char *text = lua_type(L, index) == LUA_TSTRING ? lua_tolstring(L, index, &length) : NULL;
    return text && strcspn(text, forbidden) == length;
}

static void set_headers(lua_State *L, transfer *self)
{
    if (!quoin_push_option(L, OPTIONS, "headers", LUA_TTABLE))
        return;
    for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 2)) {
        if (!is_text_without(L, -2, "") || !is_token(lua_tostring(L, -2)) || !is_text_without(L, -1, "\r\n"))
            luaL_error(L, "the header '%s' needs a plain name and a string of one line",
                       luaL_tolstring(L, -2, NULL));
        const char *line = lua_pushfstring(L, "%s: %s", lua_tostring(L, -2), lua_tostring(L, -1));
        struct curl_slist *longer = curl_slist_append(self->headers, line);
        if (!longer)
            luaL_error(L, "there is no memory for a header");
        self->headers = longer;
    }
    curl_easy_setopt(self->handle, CURLOPT_HTTPHEADER, self->headers);
}

static void set_request(lua_State *L, transfer *self)
{
    set_headers(L, self);
    if (quoin_push_option(L, OPTIONS, "body", LUA_TSTRING)) {
        curl_easy_setopt(self->handle, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)lua_rawlen(L, -1));
        curl_easy_setopt(self->handle, CURLOPT_COPYPOSTFIELDS, lua_tostring(L, -1));
    }
    const char *authorities = quoin_text_option(L, OPTIONS, "ca_file", NULL);
    if (authorities) {
        curl_easy_setopt(self->handle, CURLOPT_CAINFO, authorities);
        curl_easy_setopt(self->handle, CURLOPT_CAPATH, NULL);
    }
    curl_easy_setopt(self->handle, CURLOPT_USERAGENT, "Quoin/" QUOIN_VERSION);
    curl_easy_setopt(self->handle, CURLOPT_ACCEPT_ENCODING, "");
    curl_easy_setopt(self->handle, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(self->handle, CURLOPT_ERRORBUFFER, self->error);
    curl_easy_setopt(self->handle, CURLOPT_WRITEFUNCTION, take_data);
    curl_easy_setopt(self->handle, CURLOPT_WRITEDATA, self);
}

static long milliseconds_option(lua_State *L, const char *name, int fallback)
{
    return (long)(1000 * quoin_number_option(L, OPTIONS, name, fallback, 0.001, MAX_TIMEOUT));
}

static void set_limits(lua_State *L, transfer *self, bool is_secure)
{
    self->size_limit = (size_t)quoin_integer_option(L, OPTIONS, "max_size", USUAL_SIZE_LIMIT, 1, INT32_MAX);
    self->redirect_limit =
        quoin_integer_option(L, OPTIONS, "max_redirects", USUAL_REDIRECT_LIMIT, 0, MAX_REDIRECT_LIMIT);
    const long timeout = milliseconds_option(L, "timeout", USUAL_TIMEOUT);
    const long connect_timeout = milliseconds_option(L, "connect_timeout", USUAL_CONNECT_TIMEOUT);
    CURL *handle = self->handle;
    if (curl_easy_setopt(handle, CURLOPT_PROTOCOLS_STR, "http,https") ||
        curl_easy_setopt(handle, CURLOPT_REDIR_PROTOCOLS_STR, is_secure ? "https" : "http,https") ||
        curl_easy_setopt(handle, CURLOPT_FOLLOWLOCATION, 1L) ||
        curl_easy_setopt(handle, CURLOPT_MAXREDIRS, (long)self->redirect_limit) ||
        curl_easy_setopt(handle, CURLOPT_MAXFILESIZE_LARGE, (curl_off_t)self->size_limit) ||
        curl_easy_setopt(handle, CURLOPT_TIMEOUT_MS, timeout) ||
        curl_easy_setopt(handle, CURLOPT_CONNECTTIMEOUT_MS, connect_timeout) ||
        curl_easy_setopt(handle, CURLOPT_SSL_VERIFYPEER, 1L) ||
        curl_easy_setopt(handle, CURLOPT_SSL_VERIFYHOST, 2L))
        luaL_error(L, "this libcurl cannot set the limits of a transfer");
}

static const char *describe_failure(lua_State *L, const transfer *self, CURLcode code)
{
    if (self->is_too_large || code == CURLE_FILESIZE_EXCEEDED)
        return lua_pushfstring(L, "it is larger than max_size, %I bytes", (lua_Integer)self->size_limit);
    if (code == CURLE_TOO_MANY_REDIRECTS)
        return lua_pushfstring(L, "it redirects more often than max_redirects, %d times",
                               self->redirect_limit);
    char *last = NULL;
    curl_easy_getinfo(self->handle, CURLINFO_EFFECTIVE_URL, &last);
    if (code == CURLE_UNSUPPORTED_PROTOCOL && strstr(self->error, "Protocol \""))
        return lua_pushfstring(L, "it redirects to %s, a scheme that is not allowed here", last ? last : "?");
    return self->error[0] ? self->error : curl_easy_strerror(code);
}

/* Names are in lower case, and the values of a repeated header are joined with commas. */
static void push_response_headers(lua_State *L, CURL *handle)
{
    lua_newtable(L);
    for (struct curl_header *header = NULL;
         (header = curl_easy_nextheader(handle, CURLH_HEADER, -1, header));) {
        luaL_Buffer name;
        luaL_buffinit(L, &name);
        for (const char *letter = header->name; *letter; letter++)
            luaL_addchar(&name, (char)tolower((unsigned char)*letter));
        luaL_pushresult(&name);
        lua_pushvalue(L, -1);
        const bool is_repeated = lua_rawget(L, -3) == LUA_TSTRING;
        lua_pushfstring(L, "%s%s%s", is_repeated ? lua_tostring(L, -1) : "", is_repeated ? ", " : "",
                        header->value);
        lua_remove(L, -2);
        lua_rawset(L, -3);
    }
}

static void push_response(lua_State *L, CURL *handle, long status)
{
    char *url = NULL;
    curl_easy_getinfo(handle, CURLINFO_EFFECTIVE_URL, &url);
    lua_newtable(L);
    lua_pushinteger(L, status);
    lua_setfield(L, -2, "status");
    lua_pushstring(L, url);
    lua_setfield(L, -2, "url");
    push_response_headers(L, handle);
    lua_setfield(L, -2, "headers");
}

static int fail_for(lua_State *L, const char *url, const char *cause)
{
    return quoin_return_failure(L, lua_pushfstring(L, "cannot fetch %s: %s", url, cause));
}

static int fetch(lua_State *L)
{
    static const char *const names[] = {"timeout", "connect_timeout", "max_size", "max_redirects",
                                        "ca_file", "headers",         "body",     NULL};
    const char *url = quoin_check_text(L, 1);
    quoin_check_options(L, OPTIONS, names);
    const bool is_secure = strncasecmp(url, "https://", strlen("https://")) == 0;
    if (!is_secure && strncasecmp(url, "http://", strlen("http://")) != 0)
        return fail_for(L, url, "only http:// and https:// are allowed");
    transfer *self = push_transfer(L);
    set_limits(L, self, is_secure);
    set_request(L, self);
    CURLcode code = curl_easy_setopt(self->handle, CURLOPT_URL, url);
    if (code != CURLE_OK || (code = curl_easy_perform(self->handle)) != CURLE_OK)
        return fail_for(L, url, describe_failure(L, self, code));
    long status = 0;
    curl_easy_getinfo(self->handle, CURLINFO_RESPONSE_CODE, &status);
    if (status < FIRST_ERROR_STATUS) {
        lua_pushlstring(L, self->size ? self->body : "", self->size);
        push_response(L, self->handle, status);
        return 2;
    }
    fail_for(L, url, lua_pushfstring(L, "the server answers with status %d", (int)status));
    push_response(L, self->handle, status);
    lua_pushlstring(L, self->size ? self->body : "", self->size);
    lua_setfield(L, -2, "body");
    return 3;
}

static int escape(lua_State *L)
{
    size_t size = 0;
    const char *text = luaL_checklstring(L, 1, &size);
    char *escaped = size <= INT32_MAX ? curl_easy_escape(NULL, text, (int)size) : NULL;
    luaL_argcheck(L, escaped, 1, "it is too long");
    lua_pushstring(L, escaped);
    curl_free(escaped);
    return 1;
}

static int version(lua_State *L)
{
    lua_pushstring(L, curl_version_info(CURLVERSION_NOW)->version);
    return 1;
}

static int open_curl(lua_State *L)
{
    static const luaL_Reg functions[] = {
        {"fetch", fetch}, {"escape", escape}, {"version", version}, {NULL, NULL}};
    luaL_newlib(L, functions);
    return 1;
}

static quoin_status init(const quoin_host *host, quoin_message *message)
{
    (void)host;
    const CURLcode code = curl_global_init(CURL_GLOBAL_DEFAULT);
    return code == CURLE_OK ? QUOIN_DONE
                            : quoin_fail(message, "libcurl did not start: %s", curl_easy_strerror(code));
}

static const quoin_lua_library library = {sizeof library, open_curl};
static const quoin_provision provides[] = {{QUOIN_OPTIONAL_LIBRARY, "curl", &library}, {0}};

QUOIN_PLUGIN(.name = "curl", .version = "0.1.0", .provides = provides, .init = init);
