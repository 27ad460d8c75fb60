/* From a font to a Lua table. */
#include "lua/font/private.h"

static void set_unless(lua_State *L, const char *key, int32_t value, int32_t usual)
{
    if (value != usual)
        script_set_integer(L, key, value);
}

static void set_text(lua_State *L, const char *key, image_ref text)
{
    if (text)
        script_set_string(L, key, font_text(text));
}

/* Pops a value into the table below it, under a character. */
static void store_by_character(lua_State *L, int32_t character)
{
    if (character >= 0)
        lua_rawseti(L, -2, character);
    else
        lua_setfield(L, -2, character == LEFT_BOUNDARY ? "left_boundary" : "right_boundary");
}

static void set_pairs(lua_State *L, const glyph_info *glyph)
{
    if (glyph->kerns.count) {
        const font_kern *kerns = image_at(glyph->kerns.items);
        lua_createtable(L, 0, (int)glyph->kerns.count);
        for (uint32_t i = 0; i < glyph->kerns.count; i++) {
            lua_pushinteger(L, kerns[i].amount);
            store_by_character(L, kerns[i].next);
        }
        lua_setfield(L, -2, "kerns");
    }
    if (glyph->ligatures.count) {
        const font_ligature *ligatures = image_at(glyph->ligatures.items);
        lua_createtable(L, 0, (int)glyph->ligatures.count);
        for (uint32_t i = 0; i < glyph->ligatures.count; i++) {
            lua_createtable(L, 0, 2);
            script_set_integer(L, "type", ligatures[i].type);
            script_set_integer(L, "char", ligatures[i].result);
            store_by_character(L, ligatures[i].next);
        }
        lua_setfield(L, -2, "ligatures");
    }
}

static void set_parts(lua_State *L, const char *key, font_array array)
{
    if (!array.count)
        return;
    lua_createtable(L, (int)array.count, 0);
    for (uint32_t i = 0; i < array.count; i++) {
        const glyph_part part = glyph_parts(array)[i];
        lua_createtable(L, 0, 5);
        script_set_integer(L, "glyph", part.character);
        script_set_integer(L, "extender", part.extender);
        script_set_integer(L, "start", part.start_overlap);
        script_set_integer(L, "end", part.end_overlap);
        script_set_integer(L, "advance", part.advance);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, key);
}

static void set_math_kerns(lua_State *L, const glyph_math *math)
{
    for (size_t corner = 0; corner < CORNER_COUNT; corner++) {
        const font_array steps = math->kerns[corner];
        if (!steps.count)
            continue;
        luaL_getsubtable(L, -1, "mathkern");
        lua_createtable(L, (int)steps.count, 0);
        for (uint32_t i = 0; i < steps.count; i++) {
            lua_createtable(L, 0, 2);
            script_set_integer(L, "height", math_kern_steps(steps)[i].height);
            script_set_integer(L, "kern", math_kern_steps(steps)[i].kern);
            lua_rawseti(L, -2, i + 1);
        }
        lua_setfield(L, -2, corner_names[corner]);
        lua_pop(L, 1);
    }
}

static void set_math(lua_State *L, const glyph_info *glyph)
{
    const glyph_math *math = math_of_glyph(glyph);
    set_unless(L, "vert_italic", math->vertical_italic, 0);
    if (math->top_accent)
        set_unless(L, "top_accent", math->top_accent, UNSET_ACCENT);
    if (math->bottom_accent)
        set_unless(L, "bot_accent", math->bottom_accent, UNSET_ACCENT);
    if (glyph->tag == TAG_LIST)
        script_set_integer(L, "next", math->next_larger);
    if (glyph->tag == TAG_EXTENSIBLE) {
        set_parts(L, "vert_variants", math->vertical_parts);
        set_parts(L, "horiz_variants", math->horizontal_parts);
    }
    set_math_kerns(L, math);
}

void append_command(lua_State *L, const char *word, int operands)
{
    lua_createtable(L, operands + 1, 0);
    lua_insert(L, -operands - 1);
    for (int i = operands; i > 0; i--)
        lua_rawseti(L, -i - 1, i + 1);
    lua_pushstring(L, word);
    lua_rawseti(L, -2, 1);
    lua_rawseti(L, -2, (lua_Integer)lua_rawlen(L, -2) + 1);
}

static void append_stored_command(lua_State *L, const virtual_command *step)
{
    static const char *const words[] = {"char",    "push", "pop", "right", "down",  "rule",
                                        "special", "pdf",  "pdf", "node",  "image", "lua"};
    const int list = lua_gettop(L);
    if (step->kind == VIRTUAL_LITERAL_MODE)
        lua_pushliteral(L, "mode");
    if (step->kind == VIRTUAL_LITERAL || step->kind == VIRTUAL_LITERAL_MODE)
        lua_pushstring(L, virtual_mode_names[step->mode]);
    if (step->kind == VIRTUAL_LITERAL || step->kind == VIRTUAL_SPECIAL)
        lua_pushlstring(L, font_text(step->text), font_text_length(step->text));
    else if (step->kind != VIRTUAL_PUSH && step->kind != VIRTUAL_POP && step->kind != VIRTUAL_LITERAL_MODE)
        lua_pushinteger(L, step->amount);
    if (step->kind == VIRTUAL_RULE)
        lua_pushinteger(L, step->width);
    append_command(L, words[step->kind], lua_gettop(L) - list);
}

/* As in LuaTeX, a "font" command here has the font's own number, not a place in `fonts`. */
static void set_commands(lua_State *L, const glyph_info *glyph)
{
    size_t count;
    const virtual_command *commands = virtual_commands(glyph, &count);
    font_id selected = -1;
    lua_createtable(L, (int)count, 0);
    for (size_t i = 0; i < count; i++) {
        if (commands[i].kind == VIRTUAL_CHARACTER && commands[i].font != selected) {
            lua_pushinteger(L, selected = commands[i].font);
            append_command(L, "font", 1);
        }
        append_stored_command(L, &commands[i]);
    }
    lua_setfield(L, -2, "commands");
}

static void push_glyph(lua_State *L, const font *owner, const glyph_info *glyph)
{
    lua_createtable(L, 0, 4);
    script_set_integer(L, "width", glyph->width);
    script_set_integer(L, "height", glyph->height);
    script_set_integer(L, "depth", glyph->depth);
    set_unless(L, "italic", glyph->italic, 0);
    set_unless(L, "expansion_factor", glyph->expansion_factor, UNSCALED);
    set_unless(L, "left_protruding", glyph->left_protrusion, 0);
    set_unless(L, "right_protruding", glyph->right_protrusion, 0);
    if (owner->encoding_bytes == 2)
        script_set_integer(L, "index", glyph->index);
    if (glyph->used)
        script_set_boolean(L, "used", true);
    set_text(L, "name", glyph->name);
    set_text(L, "tounicode", glyph->to_unicode);
    set_pairs(L, glyph);
    if (glyph->math)
        set_math(L, glyph);
    if (glyph->commands)
        set_commands(L, glyph);
}

static void set_characters(lua_State *L, const font *source)
{
    lua_createtable(L, 0, (int)source->glyph_count);
    for (int32_t character = RIGHT_BOUNDARY; character != NO_CHARACTER;
         character = character < LEFT_BOUNDARY ? LEFT_BOUNDARY : next_character_in(source, character)) {
        const glyph_info *glyph = glyph_in(source, character);
        if (glyph) {
            push_glyph(L, source, glyph);
            store_by_character(L, character);
        }
    }
    lua_setfield(L, -2, "characters");
}

void push_font_parameters(lua_State *L, font_id id)
{
    lua_newtable(L);
    for (int32_t number = 1; (uint32_t)number <= font_at(id)->parameters.count; number++) {
        lua_pushinteger(L, font_parameter(id, number));
        if (number <= PLAIN_PARAMETER_COUNT)
            lua_setfield(L, -2, font_parameter_names[number - 1]);
        else
            lua_rawseti(L, -2, number);
    }
}

static void set_names(lua_State *L, const font *source)
{
    static const char *const keys[FONT_STRING_COUNT] = {
        [FONT_NAME] = "name",
        [FONT_AREA] = "area",
        [FONT_FILE_NAME] = "filename",
        [FONT_FULL_NAME] = "fullname",
        [FONT_POSTSCRIPT_NAME] = "psname",
        [FONT_ENCODING_NAME] = "encodingname",
        [FONT_ATTRIBUTES] = "attributes",
    };
    for (size_t i = 0; i < FONT_STRING_COUNT; i++)
        if (keys[i])
            set_text(L, keys[i], source->strings[i]);
    script_set_string(L, "type", font_type_names[source->type]);
    script_set_string(L, "format", font_format_names[source->format]);
    script_set_string(L, "embedding", font_embedding_names[source->embedding]);
    script_set_string(L, "writingmode", font_axis_names[source->writing_mode]);
    script_set_string(L, "identity", font_axis_names[source->identity]);
    if (source->strings[FONT_CID_REGISTRY]) {
        lua_newtable(L);
        set_text(L, "registry", source->strings[FONT_CID_REGISTRY]);
        set_text(L, "ordering", source->strings[FONT_CID_ORDERING]);
        script_set_integer(L, "version", source->cid_version);
        script_set_integer(L, "supplement", source->cid_supplement);
        lua_setfield(L, -2, "cidinfo");
    }
}

static void set_numbers(lua_State *L, const font *source)
{
    script_set_integer(L, "size", source->size);
    script_set_integer(L, "designsize", source->design_size);
    script_set_integer(L, "checksum", source->checksum);
    script_set_integer(L, "direction", source->direction);
    script_set_integer(L, "encodingbytes", source->encoding_bytes);
    script_set_integer(L, "subfont", source->subfont);
    script_set_integer(L, "streamprovider", source->stream_provider);
    script_set_integer(L, "units_per_em", source->units_per_em);
    script_set_integer(L, "tounicode", source->has_to_unicode);
    script_set_integer(L, "slant", source->slant);
    script_set_integer(L, "extend", source->extend);
    script_set_integer(L, "squeeze", source->squeeze);
    script_set_integer(L, "mode", source->render_mode);
    script_set_integer(L, "width", source->stroke_width);
    script_set_boolean(L, "used", source->used);
    script_set_boolean(L, "oldmath", source->old_math);
    set_unless(L, "stretch", source->max_stretch, 0);
    set_unless(L, "shrink", source->max_shrink, 0);
    set_unless(L, "step", source->expansion_step, 0);
}

void push_font_copy(lua_State *L, font_id id)
{
    const font *source = font_at(id);
    luaL_checkstack(L, LUA_MINSTACK, "copying a font");
    lua_createtable(L, 0, 32);
    set_names(L, source);
    set_numbers(L, source);
    push_font_parameters(L, id);
    lua_setfield(L, -2, "parameters");
    lua_newtable(L);
    for (uint32_t which = 1; which <= source->math_constants.count; which++)
        script_set_integer(L, math_constant_names[which - 1], font_math_constant(id, (math_constant)which));
    lua_setfield(L, -2, "MathConstants");
    set_characters(L, source);
}

void push_font_table(lua_State *L, font_id id)
{
    const int cached = push_cached_font(L, id);
    if (cached == LUA_TTABLE)
        return;
    lua_pop(L, 1);
    push_font_copy(L, id);
    if (cached == LUA_TBOOLEAN) {
        lua_pushvalue(L, -1);
        set_cached_font(L, id);
    }
}
