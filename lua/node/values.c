#include "lua/node/values.h"

#include "core/report/print_tokens.h"
#include "core/state/meanings.h"

enum {
    NAMED_STRUCTURE = 2 /* in an action's `named_id` */
};

static void add_triplet(lua_State *L, lua_Integer place, lua_Integer code, lua_Integer modifier,
                        lua_Integer cs)
{
    const lua_Integer parts[] = {code, modifier, cs};
    lua_createtable(L, 3, 0);
    for (int i = 0; i < 3; i++) {
        lua_pushinteger(L, parts[i]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_rawseti(L, -2, place);
}

/* LuaTeX's tables begin with an entry that is no token. */
void push_token_table(lua_State *L, token_list tokens)
{
    const uint32_t length = token_list_length(tokens);
    lua_newtable(L);
    if (length > 0)
        add_triplet(L, 1, 0, 0, 0);
    for (uint32_t i = 0; i < length; i++) {
        const token item = tokens_of(tokens)[i];
        const command meaning = command_of_token(item);
        add_triplet(L, (lua_Integer)i + 2, meaning.code, meaning.modifier,
                    is_cs_token(item) ? token_cs(item) : 0);
    }
}

static bool is_character_code(lua_Integer code)
{
    return (code >= CMD_LEFT_BRACE && code <= CMD_TAB_MARK) ||
           (code >= CMD_MAC_PARAM && code <= CMD_SUB_MARK) || (code >= CMD_SPACER && code <= CMD_OTHER_CHAR);
}

/* The token for the triplet on top of the stack, or 0 if there is none. */
static token token_of_triplet(lua_State *L)
{
    lua_Integer parts[3] = {0};
    for (int i = 0; i < 3 && lua_istable(L, -1); i++) {
        lua_rawgeti(L, -1, i + 1);
        parts[i] = lua_tointeger(L, -1);
        lua_pop(L, 1);
    }
    if (parts[2] > 0 && parts[2] < cs_count())
        return cs_token((cs_id)parts[2]);
    if (is_character_code(parts[0]) && parts[1] >= 0 && parts[1] <= MAX_CHARACTER)
        return CHARACTER_TOKEN(parts[0], parts[1]);
    return 0;
}

token_list tokens_argument(lua_State *L, int index)
{
    if (!lua_istable(L, index)) {
        size_t length = 0;
        const char *text = lua_tolstring(L, index, &length);
        return text ? new_token_list_from_text(text, length) : EMPTY_TOKEN_LIST;
    }
    token_buffer tokens = {0};
    for (lua_Integer place = 1; lua_rawgeti(L, index, place) != LUA_TNIL; place++) {
        const token item = token_of_triplet(L);
        if (item)
            token_buffer_add(&tokens, item);
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
    return token_buffer_finish(&tokens);
}

static void push_token_text(lua_State *L, token_list tokens)
{
    static text_buffer text;
    text.length = 0;
    tokens_to_lua_text(tokens_of(tokens), token_list_length(tokens), true, &text);
    lua_pushlstring(L, text_buffer_string(&text), text.length);
}

static void push_value(lua_State *L, node_value value, bool direct)
{
    switch (value.kind) {
    case VALUE_NUMBER:
        lua_pushinteger(L, value.number);
        break;
    case VALUE_TOKENS:
        push_token_text(L, value.tokens);
        break;
    case VALUE_STRING:
        lua_pushlstring(L, value_string(value), image_size(value.string) - 1);
        break;
    case VALUE_NODES:
        result_node(L, value.nodes, direct);
        break;
    case VALUE_ATTRIBUTES:
        result_attribute_list(L, value.nodes, direct);
        break;
    case VALUE_SCRIPT:
        lua_rawgeti(L, LUA_REGISTRYINDEX, value.script);
        break;
    default:
        lua_pushnil(L);
    }
}

void push_node_value(lua_State *L, node_value value)
{
    push_value(L, value, false);
}

static bool identifier_is_named(node_ref node, field_name name)
{
    if (subtype_of(node) != WHATSIT_PDF_ACTION)
        return as_annotation(node)->named_id != 0;
    return as_action(node)->named_id & (name == FIELD_struct_id ? NAMED_STRUCTURE : 1);
}

/* What a field gives before anything is stored in it. */
static void push_unset_value(lua_State *L, node_ref node, const field_descriptor *field)
{
    int32_t type = 's';
    if (field->kind == KIND_USER_VALUE)
        type = as_user(node)->type;
    else if (field->kind == KIND_IDENTIFIER)
        type = field->name == FIELD_struct_id ? 'l' : identifier_is_named(node, field->name) ? 's' : 'd';
    if (type == 's')
        lua_pushliteral(L, "");
    else if (type == 'a' || type == 'l' || type == 'n')
        lua_pushnil(L);
    else
        lua_pushinteger(L, 0);
}

void push_value_field(lua_State *L, node_ref node, const field_descriptor *field, bool direct)
{
    const node_value value = *(const node_value *)field_address(node, field->offset);
    if (field->kind == KIND_USER_VALUE && as_user(node)->type == 't')
        push_token_table(L, value_tokens(value));
    else if (value.kind == VALUE_NONE)
        push_unset_value(L, node, field);
    else
        push_value(L, value, direct);
}

static node_value string_argument(lua_State *L, int index)
{
    if (lua_istable(L, index))
        return tokens_value(tokens_argument(L, index));
    size_t length = 0;
    const char *text = lua_tolstring(L, index, &length);
    return text ? string_value(text, length) : (node_value){0};
}

static node_value script_argument(lua_State *L, int index)
{
    if (lua_isnoneornil(L, index))
        return (node_value){0};
    lua_pushvalue(L, index);
    return (node_value){.kind = VALUE_SCRIPT, .script = luaL_ref(L, LUA_REGISTRYINDEX)};
}

/* LuaTeX wants a userdata here even in node.direct. */
static node_ref node_in_either_form(lua_State *L, int index, bool direct)
{
    return node_argument(L, index, direct && is_number(L, index));
}

static node_value user_argument(lua_State *L, int32_t type, int index, bool direct)
{
    switch (type) {
    case 'a':
        return (node_value){.kind = VALUE_ATTRIBUTES,
                            .nodes =
                                keep_attributes(attribute_list_from(node_in_either_form(L, index, direct)))};
    case 'l':
        return script_argument(L, index);
    case 'n':
        return (node_value){.kind = VALUE_NODES, .nodes = node_in_either_form(L, index, direct)};
    case 's':
        return string_argument(L, index);
    case 't':
        return tokens_value(tokens_argument(L, index));
    default:
        return number_value(script_to_rounded(L, index));
    }
}

static node_value identifier_argument(lua_State *L, node_ref node, field_name name, int index)
{
    if (lua_isnoneornil(L, index))
        return (node_value){0};
    if (identifier_is_named(node, name) || !lua_isnumber(L, index))
        return string_argument(L, index);
    return number_value(integer_argument(L, index));
}

static node_value value_argument(lua_State *L, node_ref node, const field_descriptor *field, int index,
                                 bool direct)
{
    switch (field->kind) {
    case KIND_TOKENS:
        return tokens_value(tokens_argument(L, index));
    case KIND_CODE:
        return lua_isfunction(L, index) ? script_argument(L, index) : string_argument(L, index);
    case KIND_IDENTIFIER:
        return identifier_argument(L, node, field->name, index);
    case KIND_USER_VALUE:
        return user_argument(L, as_user(node)->type, index, direct);
    default:
        return string_argument(L, index);
    }
}

void store_value_field(lua_State *L, node_ref node, const field_descriptor *field, int index, bool direct)
{
    const node_value value = value_argument(L, node, field, index, direct);
    node_value *stored = field_address(node, field->offset);
    if (is_whatsit(node, WHATSIT_PDF_LITERAL))
        as_literal(node)->is_from_script = value.kind == VALUE_STRING;
    /* As with any field that holds nodes, those that were there become the caller's. */
    if (stored->kind == VALUE_NODES)
        *stored = value;
    else
        replace_value(stored, value);
}
