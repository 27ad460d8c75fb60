/* The metatex plugin: LuaMetaTeX's additions to TeX's language. doc/metatex.md is the reference. */
#include "metatex.h"

const quoin_host *host;

/* These primitives report their own errors, so the functions of their tables cannot fail. */
/* clang-format off */
#define DEFINE_RUN(name) \
    static quoin_status call_##name(quoin_message *message) \
        { (void)message; run_##name(); return QUOIN_DONE; } \
    static const quoin_primitive table_##name = {.size = sizeof(quoin_primitive), .run = call_##name};
#define DEFINE_TEST(name) \
    static quoin_status call_##name(int32_t number, int32_t *result, quoin_message *message) \
        { (void)number; (void)message; *result = test_##name(); return QUOIN_DONE; } \
    static const quoin_primitive table_##name = {.size = sizeof(quoin_primitive), .test = call_##name};
#define DEFINE_ASSIGN(name) \
    static quoin_status call_##name(int32_t number, bool global, quoin_message *message) \
        { (void)number; (void)message; assign_##name(global); return QUOIN_DONE; } \
    static const quoin_primitive table_##name = {.size = sizeof(quoin_primitive), .assign = call_##name};
#define PROVIDE(name) {QUOIN_PRIMITIVE, #name, &table_##name},

FOR_EACH_EXPANSION(DEFINE_RUN)
FOR_EACH_COMMAND(DEFINE_RUN)
FOR_EACH_TEST(DEFINE_TEST)
FOR_EACH_DEFINITION(DEFINE_ASSIGN)

static quoin_status fetch_last_arguments(int32_t number, quoin_value *value, quoin_message *message)
{
    (void)number;
    (void)message;
    value->number = host->tokens->last_argument_count();
    return QUOIN_DONE;
}

static quoin_status refuse_assignment(int32_t number, bool global, quoin_message *message)
{
    (void)number;
    (void)global;
    return quoin_fail(message, "it can only be read, as after \\the");
}

static const quoin_primitive last_arguments = {
    .size = sizeof last_arguments, .assign = refuse_assignment, .fetch = fetch_last_arguments};
/* For those whose trait tells the engine all that it needs. */
static const quoin_primitive by_engine = {.size = sizeof by_engine};
static const quoin_line_filter line_filter = {sizeof line_filter, normalize_line};
static const quoin_lua_library library = {sizeof library, open_metatex};

static const quoin_provision provides[] = {
    FOR_EACH_EXPANSION(PROVIDE)
    FOR_EACH_COMMAND(PROVIDE)
    FOR_EACH_TEST(PROVIDE)
    FOR_EACH_DEFINITION(PROVIDE)
    {QUOIN_PRIMITIVE, "lastarguments", &last_arguments},
    {QUOIN_PRIMITIVE, "luavaluefunction", &lua_value_primitive},
    {QUOIN_PRIMITIVE, "ifluafunction", &lua_condition_primitive},
    {QUOIN_PRIMITIVE, "frozen", &by_engine},
    {QUOIN_PRIMITIVE, "orelse", &by_engine},
    {QUOIN_PRIMITIVE, "ignorearguments", &by_engine},
    {QUOIN_PRIMITIVE, "normalizelinemode", &by_engine},
    {QUOIN_PRIMITIVE, "adjustspacingstep", &by_engine},
    {QUOIN_PRIMITIVE, "adjustspacingstretch", &by_engine},
    {QUOIN_PRIMITIVE, "adjustspacingshrink", &by_engine},
    {QUOIN_LINE_FILTER, "normalize", &line_filter},
    {QUOIN_LUA_LIBRARY, "metatex", &library},
    {0},
};
/* clang-format on */

static quoin_status init(const quoin_host *given, quoin_message *message)
{
    host = given;
    return QUOIN_HAS(host, language) ? QUOIN_DONE : quoin_fail(message, "the engine is too old for it");
}

QUOIN_PLUGIN(.name = "metatex", .version = "0.1.0", .provides = provides, .init = init);
