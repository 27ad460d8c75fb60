/* What a plugin's primitive may do: read TeX's input, put text back, and keep
 * variables. Scanning functions report their own errors and then return a harmless value. */
#ifndef QUOIN_SCANNER_H
#define QUOIN_SCANNER_H

#include <quoin/backend.h>

typedef enum {
    QUOIN_VARIABLE_INTEGER,
    QUOIN_VARIABLE_DIMENSION,
    QUOIN_VARIABLE_TOKENS
} quoin_variable_kind;

/* A parameter of the engine or a plugin's variable; negative for none. Assignments obey grouping. */
typedef int32_t quoin_variable;

typedef enum {
    QUOIN_IN_VERTICAL_MODE,
    QUOIN_IN_HORIZONTAL_MODE,
    QUOIN_IN_MATH_MODE
} quoin_list_mode;

/* A `char *` that comes back has a NUL after it and is the caller's to `free`. `length` may be NULL. */
typedef struct quoin_scanner_api {
    uint32_t size;

    /* `keyword` is lower-case ASCII; upper case in the input matches too. */
    bool (*keyword)(const char *keyword);
    void (*optional_equals)(void);
    void (*optional_space)(void);
    int32_t (*integer)(void);
    int32_t (*dimension)(void);
    int32_t (*font)(void);
    /* Any of "width", "height" and "depth" with their dimensions; the others are QUOIN_RUNNING. */
    quoin_extent (*rule_extent)(void);
    /* {Balanced text}, expanded. */
    char *(*text)(size_t *length);
    /* The number of a register, such as the box that <quoin/node.h> can then take. */
    int32_t (*register_number)(void);

    /* Makes text the next input, as \number does. */
    void (*push_text)(const char *text, size_t length);
    /* The same for a length, as \the gives it. */
    void (*push_dimension)(int32_t length);
    /* Makes the variable the next input: it can be assigned or read like a parameter. */
    void (*push_variable)(quoin_variable variable);

    quoin_list_mode (*mode)(void);

    /* Formats keep a variable by its name; `first_value` is for a number that no format has kept. */
    quoin_variable (*define_variable)(const char *name, quoin_variable_kind kind, int32_t first_value);
    /* The engine's integer, dimension or tokens parameter of that name, such as "mag". */
    quoin_variable (*find_parameter)(const char *name);
    int32_t (*number_of)(quoin_variable variable);
    char *(*text_of)(quoin_variable variable, size_t *length);
    void (*set_number)(quoin_variable variable, int32_t value, bool global);
    void (*set_text)(quoin_variable variable, const char *text, size_t length, bool global);

    /* Adds to the bytes that \dump keeps under `name`. */
    void (*keep_bytes)(const char *name, const void *bytes, size_t length);
    /* All that was kept under `name`, by this run or its format, or NULL. Good until more is kept. */
    const void *(*kept_bytes)(const char *name, size_t *length);
    /* Whether this run can end in \dump. */
    bool (*is_making_format)(void);
} quoin_scanner_api;

#endif
