/* The service "sql", which makes a Lua library of a database driver, so that every database has the same
 * connections and cursors and works with the quoin-sql package. The sqlite and mysql plugins are drivers. */
#ifndef QUOIN_SQL_H
#define QUOIN_SQL_H

#include <quoin/plugin.h>

typedef enum {
    QUOIN_SQL_NULL,
    QUOIN_SQL_INTEGER,
    QUOIN_SQL_REAL,
    QUOIN_SQL_TEXT,
    QUOIN_SQL_BLOB
} quoin_sql_type;

typedef struct quoin_sql_value {
    quoin_sql_type type;
    int64_t integer;
    double real;
    const char *bytes; /* of text or a blob */
    size_t size;
} quoin_sql_value;

/* A connection and a statement are the driver's own. Each statement is dropped before its connection. */
typedef struct quoin_sql_driver {
    uint32_t size;
    const char *(*version)(void);
    /* Reads the arguments of Lua's `open`, and may raise a Lua error about them. NULL on any other failure.
     */
    void *(*connect)(struct lua_State *state, quoin_message *message);
    void (*disconnect)(void *connection);

    /* Takes exactly one statement. NULL on failure. */
    void *(*prepare)(void *connection, const char *text, quoin_message *message);
    void (*drop)(void *statement);
    int32_t (*parameter_count)(void *statement);
    /* Starts the statement, with a value for each parameter. The values last only for this call. */
    quoin_status (*start)(void *statement, const quoin_sql_value *values, quoin_message *message);
    /* Moves to the next row, and holds no more than a few in memory. Not called again after the last. */
    quoin_status (*step)(void *statement, bool *has_row, quoin_message *message);

    /* Columns count from 0, and are known after the first step. A value's bytes last until the next. */
    int32_t (*column_count)(void *statement);
    const char *(*column_name)(void *statement, int32_t column);
    quoin_sql_value (*column_value)(void *statement, int32_t column);
    /* After the last step: how many rows it changed, and the key of the last that it inserted. */
    void (*count_changes)(void *statement, int64_t *rows, int64_t *last_key);
} quoin_sql_driver;

typedef struct quoin_sql_service {
    uint32_t size;
    /* Pushes the library's table and returns 1. `driver` is static. */
    int (*open_library)(struct lua_State *state, const quoin_sql_driver *driver);
} quoin_sql_service;

#endif
