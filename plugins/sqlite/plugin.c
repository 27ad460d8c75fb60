/* optional.sqlite: the driver for SQLite files. A connection reaches no file but its own, which must pass the
 * job's file policy. */
#include <quoin/host.h>
#include <quoin/lua_options.h>
#include <quoin/sql.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <strings.h>

enum {
    OPTIONS = 2,
    USUAL_TIMEOUT = 30, /* seconds to wait for another process's lock */
    MAX_TIMEOUT = 86400
};

typedef struct {
    sqlite3_stmt *prepared;
    sqlite3_int64 changes_before;
} statement;

static const char in_memory[] = ":memory:";

static const quoin_host *host;
static const quoin_sql_service *sql;

static quoin_status fail_with(sqlite3 *database, quoin_message *message)
{
    const int code = sqlite3_errcode(database);
    const char *hint = code == SQLITE_AUTH       ? " (a statement may not reach other files)"
                       : code == SQLITE_READONLY ? " (open it with the option `write')"
                                                 : "";
    return quoin_fail(message, "%s%s", sqlite3_errmsg(database), hint);
}

/* VACUUM attaches a temporary file, which has an empty name. */
static int authorize(void *context, int action, const char *first, const char *second, const char *schema,
                     const char *trigger)
{
    (void)context, (void)second, (void)schema, (void)trigger;
    const bool names_a_file = action == SQLITE_ATTACH && (!first || first[0]);
    const bool names_a_folder = action == SQLITE_PRAGMA && strcasestr(first, "_store_directory");
    return names_a_file || names_a_folder ? SQLITE_DENY : SQLITE_OK;
}

/* The path, which the caller frees. A script, unlike a document, may use any file. */
static char *locate(const char *name, bool for_writing, quoin_message *message)
{
    const bool is_document = host->is_typesetting();
    char *path = is_document && !for_writing ? host->files->find(QUOIN_FILE_DATA, name) : NULL;
    if (!path)
        path = host->duplicate(name);
    if (!is_document || (host->files->may_read(path) && (!for_writing || host->files->may_write(path))))
        return path;
    quoin_fail(message, "cannot open the database `%s' (see %s)", path,
               for_writing ? "openout_any" : "openin_any");
    free(path);
    return NULL;
}

static sqlite3 *open_file(const char *path, int flags, int timeout, quoin_message *message)
{
    /* With "./" before it, a name such as "file:x" cannot pass for a URI. */
    char *literal = sqlite3_mprintf("%s%s", path[0] == '/' || path == in_memory ? "" : "./", path);
    sqlite3 *database = NULL;
    int status = literal ? sqlite3_open_v2(literal, &database, flags, NULL) : SQLITE_NOMEM;
    sqlite3_free(literal);
    if (status == SQLITE_OK) {
        sqlite3_db_config(database, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL);
        sqlite3_db_config(database, SQLITE_DBCONFIG_ENABLE_FTS3_TOKENIZER, 0, NULL);
        sqlite3_db_config(database, SQLITE_DBCONFIG_ENABLE_LOAD_EXTENSION, 0, NULL);
        sqlite3_set_authorizer(database, authorize, NULL);
        sqlite3_busy_timeout(database, timeout * 1000);
        /* SQLite reads nothing until it must, and a file of another kind should fail here. */
        status = sqlite3_exec(database, "pragma schema_version", NULL, NULL, NULL);
    }
    if (status == SQLITE_OK)
        return database;
    const int cause = database && status == SQLITE_CANTOPEN ? sqlite3_system_errno(database) : 0;
    quoin_fail(message, "cannot open the database `%s' (%s)", path,
               cause ? strerror(cause) : sqlite3_errstr(status));
    sqlite3_close(database);
    return NULL;
}

static void *open_database(lua_State *L, quoin_message *message)
{
    static const char *const names[] = {"write", "timeout", NULL};
    const char *name = quoin_check_text(L, 1);
    quoin_check_options(L, OPTIONS, names);
    const bool for_writing = quoin_flag_option(L, OPTIONS, "write", false);
    const int timeout = quoin_integer_option(L, OPTIONS, "timeout", USUAL_TIMEOUT, 0, MAX_TIMEOUT);
    const int writing = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE;
    if (strcmp(name, in_memory) == 0)
        return open_file(in_memory, writing, timeout, message);
    char *path = locate(name, for_writing, message);
    sqlite3 *database =
        path ? open_file(path, for_writing ? writing : SQLITE_OPEN_READONLY, timeout, message) : NULL;
    free(path);
    return database;
}

static void close_database(void *connection)
{
    sqlite3_close_v2(connection);
}

static bool has_statement(sqlite3 *database, const char *text)
{
    sqlite3_stmt *found = NULL;
    const bool is_empty = sqlite3_prepare_v2(database, text, -1, &found, NULL) == SQLITE_OK && !found;
    sqlite3_finalize(found);
    return !is_empty;
}

static void *prepare(void *connection, const char *text, quoin_message *message)
{
    sqlite3_stmt *prepared = NULL;
    const char *rest = NULL;
    if (sqlite3_prepare_v2(connection, text, -1, &prepared, &rest) != SQLITE_OK) {
        fail_with(connection, message);
        return NULL;
    }
    if (!prepared || has_statement(connection, rest)) {
        quoin_fail(message, prepared ? "give one statement at a time" : "the statement is empty");
        sqlite3_finalize(prepared);
        return NULL;
    }
    statement *self = host->allocate(1, sizeof *self);
    *self = (statement){prepared, sqlite3_total_changes64(connection)};
    return self;
}

static sqlite3_stmt *prepared_of(void *self)
{
    return ((statement *)self)->prepared;
}

static void drop(void *self)
{
    sqlite3_finalize(prepared_of(self));
    free(self);
}

static int32_t parameter_count(void *self)
{
    return sqlite3_bind_parameter_count(prepared_of(self));
}

static int bind_value(sqlite3_stmt *prepared, int place, const quoin_sql_value *value)
{
    switch (value->type) {
    case QUOIN_SQL_INTEGER:
        return sqlite3_bind_int64(prepared, place, value->integer);
    case QUOIN_SQL_REAL:
        return sqlite3_bind_double(prepared, place, value->real);
    case QUOIN_SQL_TEXT:
        return sqlite3_bind_text64(prepared, place, value->bytes, value->size, SQLITE_TRANSIENT, SQLITE_UTF8);
    case QUOIN_SQL_BLOB:
        return sqlite3_bind_blob64(prepared, place, value->bytes, value->size, SQLITE_TRANSIENT);
    default:
        return sqlite3_bind_null(prepared, place);
    }
}

static quoin_status start(void *self, const quoin_sql_value *values, quoin_message *message)
{
    for (int32_t i = 0; i < parameter_count(self); i++)
        if (bind_value(prepared_of(self), i + 1, &values[i]) != SQLITE_OK)
            return fail_with(sqlite3_db_handle(prepared_of(self)), message);
    return QUOIN_DONE;
}

static quoin_status step(void *self, bool *has_row, quoin_message *message)
{
    const int status = sqlite3_step(prepared_of(self));
    *has_row = status == SQLITE_ROW;
    return *has_row || status == SQLITE_DONE ? QUOIN_DONE
                                             : fail_with(sqlite3_db_handle(prepared_of(self)), message);
}

static int32_t column_count(void *self)
{
    return sqlite3_column_count(prepared_of(self));
}

static const char *column_name(void *self, int32_t column)
{
    const char *name = sqlite3_column_name(prepared_of(self), column);
    return name ? name : "";
}

static quoin_sql_value column_value(void *self, int32_t column)
{
    sqlite3_stmt *prepared = prepared_of(self);
    quoin_sql_value value = {0};
    switch (sqlite3_column_type(prepared, column)) {
    case SQLITE_INTEGER:
        return (quoin_sql_value){QUOIN_SQL_INTEGER, .integer = sqlite3_column_int64(prepared, column)};
    case SQLITE_FLOAT:
        return (quoin_sql_value){QUOIN_SQL_REAL, .real = sqlite3_column_double(prepared, column)};
    case SQLITE_TEXT:
        value =
            (quoin_sql_value){QUOIN_SQL_TEXT, .bytes = (const char *)sqlite3_column_text(prepared, column)};
        break;
    case SQLITE_BLOB:
        value = (quoin_sql_value){QUOIN_SQL_BLOB, .bytes = sqlite3_column_blob(prepared, column)};
        break;
    default:
        return value;
    }
    value.size = value.bytes ? (size_t)sqlite3_column_bytes(prepared, column) : 0;
    return value;
}

/* SQLite's count is that of the last statement that could change rows, which may be an earlier one. */
static void count_changes(void *self, int64_t *rows, int64_t *last_key)
{
    sqlite3 *database = sqlite3_db_handle(prepared_of(self));
    const bool has_changed = sqlite3_total_changes64(database) != ((statement *)self)->changes_before;
    *rows = has_changed ? sqlite3_changes64(database) : 0;
    *last_key = has_changed ? sqlite3_last_insert_rowid(database) : 0;
}

static const quoin_sql_driver driver = {
    .size = sizeof driver,
    .version = sqlite3_libversion,
    .connect = open_database,
    .disconnect = close_database,
    .prepare = prepare,
    .drop = drop,
    .parameter_count = parameter_count,
    .start = start,
    .step = step,
    .column_count = column_count,
    .column_name = column_name,
    .column_value = column_value,
    .count_changes = count_changes,
};

static int open_sqlite(lua_State *L)
{
    return sql->open_library(L, &driver);
}

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    host = given;
    sql = host->find(QUOIN_SERVICE, "sql", message);
    return sql ? QUOIN_DONE : QUOIN_FAILED;
}

static const quoin_lua_library library = {sizeof library, open_sqlite};
static const quoin_provision provides[] = {{QUOIN_OPTIONAL_LIBRARY, "sqlite", &library}, {0}};

QUOIN_PLUGIN(.name = "sqlite", .version = "0.1.0", .provides = provides, .init = init);
