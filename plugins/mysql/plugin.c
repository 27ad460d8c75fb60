/* optional.mysql: the driver for MariaDB and MySQL servers, on MariaDB's Connector/C. Rows come through a
 * cursor on the server, so that they stream and other statements can still run between them. */
#include <mysql.h>
#include <quoin/host.h>
#include <quoin/lua_options.h>
#include <quoin/sql.h>
#include <stdlib.h>

enum {
    OPTIONS = 2,
    USUAL_TIMEOUT = 30, /* seconds to wait for the server at any one step */
    MAX_TIMEOUT = 86400,
    ROWS_IN_A_FETCH = 128,
    BINARY_CHARACTER_SET = 63,
    FIRST_BUFFER_SIZE = 512 /* holds any number or date as text */
};

/* Every column is fetched as bytes into its binding's buffer, which grows to hold the longest value. */
typedef struct {
    MYSQL_STMT *prepared;
    MYSQL_RES *description;
    MYSQL_BIND *columns;
    int32_t column_count;
} statement;

static const quoin_host *host;
static const quoin_sql_service *sql;

static const char *client_version(void)
{
    return mysql_get_client_info();
}

static void set_timeouts(MYSQL *server, unsigned seconds)
{
    mysql_options(server, MYSQL_OPT_CONNECT_TIMEOUT, &seconds);
    mysql_options(server, MYSQL_OPT_READ_TIMEOUT, &seconds);
    mysql_options(server, MYSQL_OPT_WRITE_TIMEOUT, &seconds);
}

static void require_tls(MYSQL *server, const char *authorities)
{
    const my_bool yes = true;
    mysql_options(server, MYSQL_OPT_SSL_ENFORCE, &yes);
    mysql_options(server, MYSQL_OPT_SSL_VERIFY_SERVER_CERT, &yes);
    if (authorities)
        mysql_options(server, MYSQL_OPT_SSL_CA, authorities);
}

static void *open_server(lua_State *L, quoin_message *message)
{
    static const char *const names[] = {"host",  "port",    "socket", "user",    "password",
                                        "group", "timeout", "tls",    "ca_file", NULL};
    const char *database = quoin_check_text(L, 1);
    quoin_check_options(L, OPTIONS, names);
    const char *machine = quoin_text_option(L, OPTIONS, "host", NULL);
    const char *socket = quoin_text_option(L, OPTIONS, "socket", NULL);
    const char *user = quoin_text_option(L, OPTIONS, "user", NULL);
    const char *password = quoin_text_option(L, OPTIONS, "password", NULL);
    const char *group = quoin_text_option(L, OPTIONS, "group", NULL);
    const char *authorities = quoin_text_option(L, OPTIONS, "ca_file", NULL);
    const int port = quoin_integer_option(L, OPTIONS, "port", 0, 1, UINT16_MAX);
    const int timeout = quoin_integer_option(L, OPTIONS, "timeout", USUAL_TIMEOUT, 1, MAX_TIMEOUT);
    const bool needs_tls = quoin_flag_option(L, OPTIONS, "tls", authorities != NULL);

    MYSQL *server = mysql_init(NULL);
    if (!server)
        luaL_error(L, "there is no memory for a connection");
    /* With LOAD DATA LOCAL a server could ask for any file of this machine's. */
    mysql_options(server, MYSQL_OPT_LOCAL_INFILE, &(unsigned){0});
    mysql_options(server, MYSQL_SET_CHARSET_NAME, "utf8mb4");
    set_timeouts(server, (unsigned)timeout);
    if (needs_tls)
        require_tls(server, authorities);
    if (group)
        mysql_options(server, MYSQL_READ_DEFAULT_GROUP, group);
    if (mysql_real_connect(server, machine, user, password, database[0] ? database : NULL, (unsigned)port,
                           socket, CLIENT_FOUND_ROWS))
        return server;
    quoin_fail(message, "cannot open the database `%s' (%s)", database, mysql_error(server));
    mysql_close(server);
    return NULL;
}

static void close_server(void *connection)
{
    mysql_close(connection);
}

static quoin_status fail_with(const statement *self, quoin_message *message)
{
    return quoin_fail(message, "%s", mysql_stmt_error(self->prepared));
}

static void drop(void *handle)
{
    statement *self = handle;
    mysql_free_result(self->description);
    mysql_stmt_close(self->prepared);
    for (int32_t i = 0; i < self->column_count; i++)
        free(self->columns[i].buffer);
    free(self->columns);
    free(self);
}

static void *prepare(void *connection, const char *text, quoin_message *message)
{
    MYSQL_STMT *prepared = mysql_stmt_init(connection);
    if (!prepared) {
        quoin_fail(message, "%s", mysql_error(connection));
        return NULL;
    }
    statement *self = host->allocate(1, sizeof *self);
    self->prepared = prepared;
    if (mysql_stmt_prepare(prepared, text, strlen(text)) == 0)
        return self;
    fail_with(self, message);
    drop(self);
    return NULL;
}

static int32_t parameter_count(void *handle)
{
    return (int32_t)mysql_stmt_param_count(((statement *)handle)->prepared);
}

/* The library only reads a parameter's buffer. */
static MYSQL_BIND binding_for(const quoin_sql_value *value)
{
    switch (value->type) {
    case QUOIN_SQL_INTEGER:
        return (MYSQL_BIND){.buffer_type = MYSQL_TYPE_LONGLONG, .buffer = (void *)&value->integer};
    case QUOIN_SQL_REAL:
        return (MYSQL_BIND){.buffer_type = MYSQL_TYPE_DOUBLE, .buffer = (void *)&value->real};
    case QUOIN_SQL_TEXT:
    case QUOIN_SQL_BLOB:
        return (MYSQL_BIND){.buffer_type =
                                value->type == QUOIN_SQL_TEXT ? MYSQL_TYPE_STRING : MYSQL_TYPE_BLOB,
                            .buffer = (void *)value->bytes,
                            .buffer_length = value->size};
    default:
        return (MYSQL_BIND){.buffer_type = MYSQL_TYPE_NULL};
    }
}

static bool run_with(statement *self, const quoin_sql_value *values)
{
    const int32_t count = parameter_count(self);
    MYSQL_BIND *parameters = host->allocate((size_t)count + 1, sizeof *parameters);
    for (int32_t i = 0; i < count; i++)
        parameters[i] = binding_for(&values[i]);
    const bool has_cursor = mysql_stmt_field_count(self->prepared) > 0;
    if (has_cursor) {
        mysql_stmt_attr_set(self->prepared, STMT_ATTR_CURSOR_TYPE, &(unsigned long){CURSOR_TYPE_READ_ONLY});
        mysql_stmt_attr_set(self->prepared, STMT_ATTR_PREFETCH_ROWS, &(unsigned long){ROWS_IN_A_FETCH});
    }
    const bool is_run = (count == 0 || mysql_stmt_bind_param(self->prepared, parameters) == 0) &&
                        mysql_stmt_execute(self->prepared) == 0;
    free(parameters);
    /* A procedure's rows come unannounced and with no cursor, so they are read at once. */
    const bool needs_storing = is_run && !has_cursor && mysql_stmt_field_count(self->prepared) > 0;
    return needs_storing ? mysql_stmt_store_result(self->prepared) == 0 : is_run;
}

static void make_room(MYSQL_BIND *column, unsigned long size)
{
    column->buffer = host->reallocate(column->buffer, size + 1);
    column->buffer_length = size + 1;
}

static quoin_status start(void *handle, const quoin_sql_value *values, quoin_message *message)
{
    statement *self = handle;
    if (!run_with(self, values))
        return fail_with(self, message);
    self->description = mysql_stmt_result_metadata(self->prepared);
    if (!self->description)
        return QUOIN_DONE;
    self->column_count = (int32_t)mysql_num_fields(self->description);
    self->columns = host->allocate((size_t)self->column_count, sizeof *self->columns);
    for (MYSQL_BIND *column = self->columns; column < self->columns + self->column_count; column++) {
        column->buffer_type = MYSQL_TYPE_STRING;
        column->length = &column->length_value;
        column->is_null = &column->is_null_value;
        make_room(column, FIRST_BUFFER_SIZE);
    }
    return mysql_stmt_bind_result(self->prepared, self->columns) == 0 ? QUOIN_DONE : fail_with(self, message);
}

static bool fetch_long_values(statement *self)
{
    bool has_grown = false, is_fetched = true;
    for (int32_t i = 0; i < self->column_count && is_fetched; i++) {
        MYSQL_BIND *column = &self->columns[i];
        if (column->is_null_value || column->length_value < column->buffer_length)
            continue;
        make_room(column, column->length_value);
        has_grown = true;
        is_fetched = mysql_stmt_fetch_column(self->prepared, column, (unsigned)i, 0) == 0;
    }
    return (!has_grown || mysql_stmt_bind_result(self->prepared, self->columns) == 0) && is_fetched;
}

static quoin_status step(void *handle, bool *has_row, quoin_message *message)
{
    statement *self = handle;
    const int status = self->description ? mysql_stmt_fetch(self->prepared) : MYSQL_NO_DATA;
    *has_row = status == 0 || status == MYSQL_DATA_TRUNCATED;
    return (*has_row ? fetch_long_values(self) : status == MYSQL_NO_DATA) ? QUOIN_DONE
                                                                          : fail_with(self, message);
}

static int32_t column_count(void *handle)
{
    return ((statement *)handle)->column_count;
}

static const MYSQL_FIELD *field_of(const statement *self, int32_t column)
{
    return mysql_fetch_field_direct(self->description, (unsigned)column);
}

static const char *column_name(void *handle, int32_t column)
{
    return field_of(handle, column)->name;
}

/* Decimals, dates, and integers too large for Lua stay text, which loses nothing. */
static quoin_sql_value column_value(void *handle, int32_t column)
{
    const statement *self = handle;
    const MYSQL_BIND *binding = &self->columns[column];
    if (binding->is_null_value)
        return (quoin_sql_value){0};
    char *bytes = binding->buffer;
    bytes[binding->length_value] = '\0';
    quoin_sql_value value = {QUOIN_SQL_TEXT, .bytes = bytes, .size = binding->length_value};
    const MYSQL_FIELD *field = field_of(self, column);
    switch (field->type) {
    case MYSQL_TYPE_TINY:
    case MYSQL_TYPE_SHORT:
    case MYSQL_TYPE_INT24:
    case MYSQL_TYPE_LONG:
    case MYSQL_TYPE_LONGLONG:
    case MYSQL_TYPE_YEAR:
        if (bytes[0] != '-' && strtoull(bytes, NULL, 10) > INT64_MAX)
            return value;
        return (quoin_sql_value){QUOIN_SQL_INTEGER, .integer = strtoll(bytes, NULL, 10)};
    case MYSQL_TYPE_FLOAT:
    case MYSQL_TYPE_DOUBLE:
        return (quoin_sql_value){QUOIN_SQL_REAL, .real = strtod(bytes, NULL)};
    case MYSQL_TYPE_DECIMAL:
    case MYSQL_TYPE_NEWDECIMAL:
    case MYSQL_TYPE_DATE:
    case MYSQL_TYPE_TIME:
    case MYSQL_TYPE_DATETIME:
    case MYSQL_TYPE_TIMESTAMP:
    case MYSQL_TYPE_JSON:
        return value;
    default:
        value.type = field->charsetnr == BINARY_CHARACTER_SET ? QUOIN_SQL_BLOB : QUOIN_SQL_TEXT;
        return value;
    }
}

static void count_changes(void *handle, int64_t *rows, int64_t *last_key)
{
    const statement *self = handle;
    *rows = self->description ? 0 : (int64_t)mysql_stmt_affected_rows(self->prepared);
    *last_key = self->description ? 0 : (int64_t)mysql_stmt_insert_id(self->prepared);
}

static const quoin_sql_driver driver = {
    .size = sizeof driver,
    .version = client_version,
    .connect = open_server,
    .disconnect = close_server,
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

static int open_mysql(lua_State *L)
{
    return sql->open_library(L, &driver);
}

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    host = given;
    if (mysql_library_init(0, NULL, NULL) != 0)
        return quoin_fail(message, "MariaDB's client library did not start");
    sql = host->find(QUOIN_SERVICE, "sql", message);
    return sql ? QUOIN_DONE : QUOIN_FAILED;
}

static const quoin_lua_library library = {sizeof library, open_mysql};
static const quoin_provision provides[] = {{QUOIN_OPTIONAL_LIBRARY, "mysql", &library}, {0}};

QUOIN_PLUGIN(.name = "mysql", .version = "0.1.0", .provides = provides, .init = init);
