/* The Lua side of every database: connections, cursors and blobs, over a quoin_sql_driver. Lua code runs only
 * between a driver's calls, and may close anything there, so each step checks its handles afresh. */
#include <quoin/lua_options.h>
#include <quoin/sql.h>
#include <stdlib.h>

enum {
    MAX_DRIVERS = 16,
    FIRST_PARAMETER = 3 /* after the connection and the statement's text */
};

static const char connection_type[] = "quoin.sql_connection", cursor_type[] = "quoin.sql_cursor",
                  blob_type[] = "quoin.sql_blob";

typedef struct cursor cursor;

typedef struct {
    const quoin_sql_driver *driver;
    void *handle;    /* NULL once closed */
    cursor *cursors; /* those that are open */
} connection;

struct cursor {
    connection *owner; /* NULL once closed */
    cursor *next;
    void *statement;
    bool has_row;
    bool is_row_taken;
    bool has_ended; /* it closed itself, after its last row */
};

/* Lua holds the places in this table rather than pointers, which the debug library could replace. */
static const quoin_sql_driver *drivers[MAX_DRIVERS];

static const quoin_sql_driver *own_driver(lua_State *L)
{
    const quoin_sql_driver *driver =
        drivers[(lua_Unsigned)lua_tointeger(L, lua_upvalueindex(1)) % MAX_DRIVERS];
    if (!driver)
        luaL_error(L, "not a database driver");
    return driver;
}

/* Blobs */

static int new_blob(lua_State *L)
{
    size_t size = 0;
    const char *bytes = luaL_checklstring(L, 1, &size);
    memcpy(lua_newuserdatauv(L, size, 0), bytes, size);
    luaL_setmetatable(L, blob_type);
    return 1;
}

static quoin_sql_value check_value(lua_State *L, int index)
{
    quoin_sql_value value = {0};
    switch (lua_type(L, index)) {
    case LUA_TNIL:
        return value;
    case LUA_TBOOLEAN:
        return (quoin_sql_value){QUOIN_SQL_INTEGER, .integer = lua_toboolean(L, index)};
    case LUA_TNUMBER:
        return lua_isinteger(L, index)
                   ? (quoin_sql_value){QUOIN_SQL_INTEGER, .integer = lua_tointeger(L, index)}
                   : (quoin_sql_value){QUOIN_SQL_REAL, .real = lua_tonumber(L, index)};
    case LUA_TSTRING:
        value.type = QUOIN_SQL_TEXT;
        value.bytes = lua_tolstring(L, index, &value.size);
        return value;
    default:
        value = (quoin_sql_value){QUOIN_SQL_BLOB, .bytes = luaL_testudata(L, index, blob_type)};
        if (!value.bytes)
            luaL_error(L, "parameter %d is a %s, which SQL has no type for", index - FIRST_PARAMETER + 1,
                       luaL_typename(L, index));
        value.size = lua_rawlen(L, index);
        return value;
    }
}

static void push_value(lua_State *L, quoin_sql_value value)
{
    if (value.type == QUOIN_SQL_NULL)
        lua_pushnil(L);
    else if (value.type == QUOIN_SQL_INTEGER)
        lua_pushinteger(L, value.integer);
    else if (value.type == QUOIN_SQL_REAL)
        lua_pushnumber(L, value.real);
    else
        lua_pushlstring(L, value.size ? value.bytes : "", value.size);
}

/* Cursors */

static void release_cursor(cursor *self)
{
    if (!self->owner)
        return;
    cursor **link = &self->owner->cursors;
    while (*link != self)
        link = &(*link)->next;
    *link = self->next;
    self->owner->driver->drop(self->statement);
    self->owner = NULL;
}

static int close_cursor(lua_State *L)
{
    release_cursor(luaL_checkudata(L, 1, cursor_type));
    return 0;
}

static const quoin_sql_driver *driver_of(lua_State *L, const cursor *self)
{
    if (!self->owner)
        luaL_error(L, "the cursor is closed");
    return self->owner->driver;
}

static void fail_cursor(lua_State *L, cursor *self, const quoin_message *message)
{
    release_cursor(self);
    luaL_error(L, "%s", message->text);
}

static void step_cursor(lua_State *L, cursor *self)
{
    quoin_message message;
    if (driver_of(L, self)->step(self->statement, &self->has_row, &message) != QUOIN_DONE)
        fail_cursor(L, self, &message);
    self->is_row_taken = false;
}

/* Gives the row, by column name and by number, and then the same keys for the columns that hold blobs. */
static int next_row(lua_State *L)
{
    cursor *self = luaL_checkudata(L, 1, cursor_type);
    if (!self->has_ended && self->is_row_taken)
        step_cursor(L, self);
    if (!self->has_row) {
        release_cursor(self);
        self->has_ended = true;
        lua_pushnil(L);
        return 1;
    }
    self->is_row_taken = true;
    const int32_t count = driver_of(L, self)->column_count(self->statement);
    lua_settop(L, 1);
    lua_createtable(L, count, count);
    lua_newtable(L);
    for (int32_t column = 0; column < count; column++) {
        lua_pushstring(L, driver_of(L, self)->column_name(self->statement, column));
        const quoin_sql_value value = driver_of(L, self)->column_value(self->statement, column);
        push_value(L, value);
        if (value.type == QUOIN_SQL_BLOB) {
            lua_pushboolean(L, true);
            lua_rawseti(L, 3, column + 1);
            lua_pushvalue(L, -2);
            lua_pushboolean(L, true);
            lua_rawset(L, 3);
        }
        lua_pushvalue(L, -1);
        lua_rawseti(L, 2, column + 1);
        lua_rawset(L, 2);
    }
    return 2;
}

static int list_columns(lua_State *L)
{
    const cursor *self = luaL_checkudata(L, 1, cursor_type);
    const int32_t count = driver_of(L, self)->column_count(self->statement);
    lua_createtable(L, count, 0);
    for (int32_t column = 0; column < count; column++) {
        lua_pushstring(L, driver_of(L, self)->column_name(self->statement, column));
        lua_rawseti(L, -2, column + 1);
    }
    return 1;
}

/* Connections */

static connection *check_connection(lua_State *L)
{
    connection *self = luaL_checkudata(L, 1, connection_type);
    if (!self->handle)
        luaL_error(L, "the database is closed");
    return self;
}

/* Takes a connection, a statement and its parameters. Pushes a cursor that has made its first step. */
static cursor *push_cursor(lua_State *L)
{
    const char *text = quoin_check_text(L, 2);
    const int count = lua_gettop(L) - FIRST_PARAMETER + 1;
    quoin_sql_value *values = lua_newuserdatauv(L, (size_t)count * sizeof *values, 0);
    for (int i = 0; i < count; i++)
        values[i] = check_value(L, FIRST_PARAMETER + i);
    cursor *self = lua_newuserdatauv(L, sizeof *self, 1);
    *self = (cursor){0};
    luaL_setmetatable(L, cursor_type);
    lua_pushvalue(L, 1);
    lua_setiuservalue(L, -2, 1); /* the connection lives as long */

    connection *owner = check_connection(L);
    quoin_message message;
    void *statement = owner->driver->prepare(owner->handle, text, &message);
    if (!statement)
        luaL_error(L, "%s", message.text);
    *self = (cursor){.owner = owner, .next = owner->cursors, .statement = statement};
    owner->cursors = self;
    const int32_t wanted = owner->driver->parameter_count(statement);
    const quoin_status status =
        wanted == count ? owner->driver->start(statement, values, &message)
                        : quoin_fail(&message, "the statement has %d parameter%s but got %d value%s", wanted,
                                     wanted == 1 ? "" : "s", count, count == 1 ? "" : "s");
    if (status != QUOIN_DONE)
        fail_cursor(L, self, &message);
    step_cursor(L, self);
    return self;
}

static int query(lua_State *L)
{
    push_cursor(L);
    return 1;
}

/* The fourth value has `for` close the cursor when the loop is left early. */
static int iterate_rows(lua_State *L)
{
    push_cursor(L);
    lua_pushcfunction(L, next_row);
    lua_pushvalue(L, -2);
    lua_pushnil(L);
    lua_pushvalue(L, -2);
    return 4;
}

static int execute(lua_State *L)
{
    cursor *self = push_cursor(L);
    while (self->has_row)
        step_cursor(L, self);
    int64_t rows = 0, last_key = 0;
    driver_of(L, self)->count_changes(self->statement, &rows, &last_key);
    release_cursor(self);
    lua_pushinteger(L, rows);
    lua_pushinteger(L, last_key);
    return 2;
}

static int close_connection(lua_State *L)
{
    connection *self = luaL_checkudata(L, 1, connection_type);
    while (self->cursors)
        release_cursor(self->cursors);
    if (self->handle)
        self->driver->disconnect(self->handle);
    self->handle = NULL;
    return 0;
}

static int open_connection(lua_State *L)
{
    const quoin_sql_driver *driver = own_driver(L);
    quoin_message message;
    void *handle = driver->connect(L, &message);
    if (!handle)
        return quoin_return_failure(L, message.text);
    connection *self = lua_newuserdatauv(L, sizeof *self, 0);
    *self = (connection){driver, handle, NULL};
    luaL_setmetatable(L, connection_type);
    return 1;
}

static int version(lua_State *L)
{
    lua_pushstring(L, own_driver(L)->version());
    return 1;
}

/* Cursors and connections point to each other, so Lua code may not get at the finalizers to remove them. */
static void define_type(lua_State *L, const char *name, const luaL_Reg *methods, lua_CFunction close)
{
    if (luaL_newmetatable(L, name) && methods) {
        luaL_setfuncs(L, (const luaL_Reg[]){{"__gc", close}, {"__close", close}, {NULL, NULL}}, 0);
        lua_newtable(L);
        luaL_setfuncs(L, methods, 0);
        lua_setfield(L, -2, "__index");
        lua_pushstring(L, name);
        lua_setfield(L, -2, "__metatable");
    }
    lua_pop(L, 1);
}

static int open_library(lua_State *L, const quoin_sql_driver *driver)
{
    static const luaL_Reg connection_methods[] = {{"execute", execute},
                                                  {"query", query},
                                                  {"rows", iterate_rows},
                                                  {"close", close_connection},
                                                  {NULL, NULL}};
    static const luaL_Reg cursor_methods[] = {
        {"next", next_row}, {"columns", list_columns}, {"close", close_cursor}, {NULL, NULL}};
    static const luaL_Reg functions[] = {
        {"open", open_connection}, {"blob", new_blob}, {"version", version}, {NULL, NULL}};
    int place = 0;
    while (place < MAX_DRIVERS && drivers[place] && drivers[place] != driver)
        place++;
    if (place == MAX_DRIVERS || !QUOIN_HAS(driver, count_changes))
        return luaL_error(L, place == MAX_DRIVERS ? "too many database drivers" : "its driver is incomplete");
    drivers[place] = driver;
    define_type(L, connection_type, connection_methods, close_connection);
    define_type(L, cursor_type, cursor_methods, close_cursor);
    define_type(L, blob_type, NULL, NULL);
    lua_newtable(L);
    lua_pushinteger(L, place);
    luaL_setfuncs(L, functions, 1);
    return 1;
}

static const quoin_sql_service service = {sizeof service, open_library};
static const quoin_provision provides[] = {{QUOIN_SERVICE, "sql", &service}, {0}};

QUOIN_PLUGIN(.name = "sql", .version = "0.1.0", .provides = provides);
