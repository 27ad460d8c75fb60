/* The core's side of <quoin/language.h>. */
#include <quoin/language.h>

#include "core/expand/extended_macro.h"
#include "core/paragraph/extensions.h"
#include "core/registry/callbacks.h"
#include "core/registry/host.h"
#include "core/registry/host_scanner.h"
#include "core/registry/plugin_primitives.h"

static bool is_integer(quoin_variable variable)
{
    return variable >= 0 && variable <= SLOT_LAST_INTEGER;
}

static bool define_numbered(quoin_token defined, const char *name, int32_t number, bool global)
{
    return define_numbered_primitive(definable_cs(defined), name, number, global);
}

static void mix_expansion(quoin_variable step, quoin_variable stretch, quoin_variable shrink)
{
    if (is_integer(step) && is_integer(stretch) && is_integer(shrink))
        allow_mixed_expansion((slot_id)step, (slot_id)stretch, (slot_id)shrink);
}

static void filter_lines(const char *name, quoin_variable when)
{
    if (is_integer(when))
        choose_line_filter(name, (slot_id)when);
}

static void call_lua(int (*function)(struct lua_State *state), void *data)
{
    scripting.call_native(function, data);
}

const quoin_language_api host_language_api = {
    .size = sizeof host_language_api,
    .define_primitives = define_requested_primitives,
    .define_numbered = define_numbered,
    .extend_macros = extend_macros,
    .mix_font_expansion = mix_expansion,
    .filter_lines = filter_lines,
    .call_lua = call_lua,
};
