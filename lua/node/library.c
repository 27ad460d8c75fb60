/* Puts `node` and `node.direct` together. */
#include "lua/libraries.h"
#include "lua/node/access.h"

enum {
    FUNCTIONS_IN_A_FORM = 128
};

static void push_form(lua_State *L, bool direct)
{
    static const node_function *const parts[] = {node_getters,
                                                 node_setters,
                                                 node_field_functions,
                                                 node_list_functions,
                                                 node_traversers,
                                                 node_attribute_functions,
                                                 node_typesetting_functions,
                                                 node_type_functions,
                                                 node_property_functions};
    lua_createtable(L, 0, FUNCTIONS_IN_A_FORM);
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        for (const node_function *entry = parts[i]; entry->name; entry++) {
            const lua_CFunction function = direct ? entry->direct : entry->userdata;
            if (function) {
                lua_pushcfunction(L, function);
                lua_setfield(L, -2, entry->name);
            }
        }
    }
}

int open_node_library(lua_State *L)
{
    prepare_node_userdata(L);
    prepare_properties(L);
    push_form(L, false);
    push_form(L, true);
    lua_setfield(L, -2, "direct");
    return 1;
}
