/* What a plugin is: a module that exports one descriptor, which lists what it provides. Each thing
 * provided is a table of functions under a kind and a name; the plugin's manifest repeats the list, so that
 * the module is opened only when one of them is wanted. doc/plugins.md is the guide.
 *
 * Every table that crosses the boundary starts with its own size and only ever grows at the end. */
#ifndef QUOIN_PLUGIN_H
#define QUOIN_PLUGIN_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define QUOIN_VERSION "0.1.0"

/* The major number changes when an old plugin would break, the minor when a table grows. */
#define QUOIN_ABI_MAJOR 1
#define QUOIN_ABI_MINOR 1

#define QUOIN_PRINTF_LIKE(pattern, first) __attribute__((format(printf, pattern, first)))

/* Whether `table`, which may come from an older header, reaches as far as `member` and has it set. */
#define QUOIN_HAS(table, member)                                                                             \
    ((table)->size > (size_t)((const char *)&(table)->member - (const char *)(table)) && (table)->member)

typedef enum {
    QUOIN_DONE,
    QUOIN_NOT_MINE, /* another plugin may know this file or request */
    QUOIN_FAILED    /* the call has filled in its quoin_message */
} quoin_status;

/* Why a call failed: a phrase with no full stop. */
typedef struct quoin_message {
    char text[512];
} quoin_message;

/* Fills in `message` and returns QUOIN_FAILED. */
QUOIN_PRINTF_LIKE(2, 3)
static inline quoin_status quoin_fail(quoin_message *message, const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    (void)vsnprintf(message->text, sizeof message->text, pattern, arguments);
    va_end(arguments);
    return QUOIN_FAILED;
}

/* The kinds of things that a plugin provides, each with the type of its table. */
#define QUOIN_BACKEND "backend"                   /* <quoin/backend.h>; named for the output format */
#define QUOIN_FONT_READER "font-reader"           /* <quoin/font.h> */
#define QUOIN_IMAGE_DECODER "image-decoder"       /* quoin_image_decoder, <quoin/image.h> */
#define QUOIN_FILE_FINDER "file-finder"           /* quoin_file_finder, <quoin/files.h> */
#define QUOIN_PRIMITIVE "primitive"               /* quoin_primitive; named without the backslash */
#define QUOIN_CALLBACK "callback"                 /* quoin_callback; named for the event */
#define QUOIN_LUA_LIBRARY "lua-library"           /* quoin_lua_library; the global NAME, and require(NAME) */
#define QUOIN_OPTIONAL_LIBRARY "optional-library" /* quoin_lua_library; optional.NAME */
#define QUOIN_LUA_MODULE_HOOK "lua-module-hook"   /* quoin_lua_library; runs once require has loaded NAME */
#define QUOIN_LINE_FILTER "line-filter"           /* quoin_line_filter, <quoin/language.h> */
#define QUOIN_SERVICE "service"                   /* a table that plugins agree on among themselves */

typedef struct quoin_provision {
    const char *kind, *name;
    const void *table; /* static; starts with a uint32_t that holds its size */
} quoin_provision;

struct quoin_value; /* <quoin/language.h> */

/* A primitive reads its arguments through the host's scanner. A trait on its manifest line says which
 * functions it has; without one, or with `expandable`, that is `run`. `number` is 0 unless the command was
 * made by define_numbered. */
typedef struct quoin_primitive {
    uint32_t size;
    quoin_status (*run)(quoin_message *message);
    /* `conditional`: not 0 is true. `case`: the branch to take, as for \ifcase. */
    quoin_status (*test)(int32_t number, int32_t *result, quoin_message *message);
    /* `assignment` and `value` */
    quoin_status (*assign)(int32_t number, bool global, quoin_message *message);
    /* `value`, where TeX wants a number or a length, and after \the */
    quoin_status (*fetch)(int32_t number, struct quoin_value *value, quoin_message *message);
} quoin_primitive;

/* The events are "pre_linebreak_filter", "post_linebreak_filter" and "pre_shipout_filter", where `*list`
 * is a node list that the function may replace, and "start_run" and "stop_run", where `list` is NULL. Every
 * plugin that provides an event is called, after Lua's callback of that name. */
typedef struct quoin_callback {
    uint32_t size;
    quoin_status (*run)(uint32_t *list, quoin_message *message);
} quoin_callback;

struct lua_State;

/* `open` is a lua_CFunction that gets the library's name and returns its table. It runs on first use. */
typedef struct quoin_lua_library {
    uint32_t size;
    int (*open)(struct lua_State *state);
} quoin_lua_library;

typedef struct quoin_host quoin_host;

typedef struct quoin_plugin {
    uint32_t size;
    uint16_t abi_major, abi_minor; /* the minor is the least that the plugin needs */
    const char *name, *version;
    const quoin_provision *provides; /* ends with a NULL kind */
    /* Runs once, before any table is used. `host` lasts for the whole run. May be NULL. */
    quoin_status (*init)(const quoin_host *host, quoin_message *message);
} quoin_plugin;

/* Defines the descriptor, the one symbol that a plugin exports:
 *
 *     QUOIN_PLUGIN(.name = "png", .version = "1.0", .provides = provides, .init = init);
 */
#define QUOIN_PLUGIN(...)                                                                                    \
    __attribute__((visibility("default")))                                                                   \
    const quoin_plugin quoin_plugin_descriptor = {.size = sizeof(quoin_plugin),                              \
                                                  .abi_major = QUOIN_ABI_MAJOR,                              \
                                                  .abi_minor = QUOIN_ABI_MINOR,                              \
                                                  __VA_ARGS__}

#endif
