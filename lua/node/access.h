/* What the files of the node library share. Each function is written once, with a `direct` argument that
 * says whether its handles are integers or userdata; BOTH_FORMS makes the two C functions from it, and the
 * compiler removes the test. */
#ifndef QUOIN_LUA_NODE_ACCESS_H
#define QUOIN_LUA_NODE_ACCESS_H

#include "core/node/descriptor.h"
#include "lua/node/handles.h"

#define SHARED static inline __attribute__((always_inline)) int

#define BOTH_FORMS(name)                                                                                     \
    static int name##_userdata(lua_State *L)                                                                 \
    {                                                                                                        \
        return name(L, false);                                                                               \
    }                                                                                                        \
    static int name##_direct(lua_State *L)                                                                   \
    {                                                                                                        \
        return name(L, true);                                                                                \
    }

/* An entry of `node`, of `node.direct`, or of both. A table ends with {0}. */
typedef struct {
    const char *name;
    lua_CFunction userdata, direct;
} node_function;

#define IN_BOTH(name, function)                                                                              \
    {                                                                                                        \
        name, function##_userdata, function##_direct                                                         \
    }

extern const node_function node_getters[], node_setters[], node_field_functions[], node_list_functions[],
    node_traversers[], node_attribute_functions[], node_typesetting_functions[], node_type_functions[],
    node_property_functions[];

/* Raises the error for a number that is not a node in use. */
_Noreturn void raise_bad_handle(lua_State *L, lua_Integer number);
_Noreturn void raise_circular_list(lua_State *L);

/* The number in a node userdata, in use or not; 0 for any other value. */
node_ref userdata_number(lua_State *L, int index);

/* The argument's node. A value that is no handle at all gives NO_NODE; a bad handle raises an error. */
static inline node_ref node_argument(lua_State *L, int index, bool direct)
{
    const lua_Integer number = direct ? lua_tointegerx(L, index, NULL) : userdata_number(L, index);
    if (UNLIKELY(!node_is_live((uint64_t)number)) && number != NO_NODE)
        raise_bad_handle(L, number);
    return (node_ref)number;
}

node_ref stand_in_for(lua_State *L, lua_Integer number);

/* The same for a function that only reads fields: a node that has been freed gives its ghost. */
static inline node_ref readable_node(lua_State *L, int index, bool direct)
{
    const lua_Integer number = direct ? lua_tointegerx(L, index, NULL) : userdata_number(L, index);
    return LIKELY(node_is_live((uint64_t)number)) || number == NO_NODE ? (node_ref)number
                                                                       : stand_in_for(L, number);
}

/* As node_argument, but a userdata argument has to be a node or nil. */
static inline node_ref list_argument(lua_State *L, int index, bool direct)
{
    return direct ? node_argument(L, index, true) : optional_node(L, index);
}

static inline node_ref required_node(lua_State *L, int index, bool direct)
{
    return direct ? check_direct_node(L, index) : check_node(L, index);
}

/* These return 1, for `return result_node(...)`. */
static inline int result_node(lua_State *L, node_ref node, bool direct)
{
    if (!direct)
        push_node(L, node);
    else if (LIKELY(node))
        lua_pushinteger(L, node);
    else
        lua_pushnil(L);
    return 1;
}

static inline int result_integer(lua_State *L, lua_Integer value)
{
    lua_pushinteger(L, value);
    return 1;
}

static inline int result_boolean(lua_State *L, bool value)
{
    lua_pushboolean(L, value);
    return 1;
}

static inline int result_nil(lua_State *L)
{
    lua_pushnil(L);
    return 1;
}

/* A list that a node holds; its first node loses its `prev`. */
static inline int result_list(lua_State *L, node_ref first, bool direct)
{
    link_nodes(NO_NODE, first);
    return result_node(L, first, direct);
}

static inline int32_t integer_argument(lua_State *L, int index)
{
    return (int32_t)lua_tointegerx(L, index, NULL);
}

static inline bool is_number(lua_State *L, int index)
{
    return lua_type(L, index) == LUA_TNUMBER;
}

/* next_of for a walk whose faults are Lua errors. */
static inline node_ref step(lua_State *L, node_ref node, uint32_t *steps)
{
    const node_ref next = next_of(node);
    if (walked_in_circle(steps))
        raise_circular_list(L);
    if (UNLIKELY(type_of(next) == NODE_FREE) && next)
        raise_bad_handle(L, next);
    return next;
}

#define WALK(L, node, first)                                                                                 \
    for (node_ref node = (first), node##_steps = 0; node; node = step(L, node, &node##_steps))

node_ref find_tail(lua_State *L, node_ref first);

/* Fields by name: see fields.c. */
void prepare_field_names(lua_State *L);
field_name field_name_argument(lua_State *L, int index);
int push_field(lua_State *L, node_ref node, const field_descriptor *field, bool direct);
/* Stores the value at `index`. */
void store_field(lua_State *L, node_ref node, const field_descriptor *field, int index, bool direct);
int index_node(lua_State *L);
int assign_node_field(lua_State *L);

/* An attribute's value, or nil. */
int result_attribute(lua_State *L, int32_t value);
int result_attribute_list(lua_State *L, node_ref list, bool direct);
/* The attribute list that a node is or has. */
node_ref attribute_list_from(node_ref node);

/* A math style given by name or number. */
int check_math_style(lua_State *L, int index);

int describe_node(lua_State *L, node_ref node, bool direct);
void prepare_node_userdata(lua_State *L);
void prepare_properties(lua_State *L);
/* The glue of a glue, glue_spec, math or ins node, or NULL. */
glue_spec *glue_of(node_ref node);

#endif
