#include "core/node/descriptor.h"

#include <string.h>

#include "core/font/font.h"
#include "core/math/parameters.h"
#include "core/node/node.h"

#define FIELD_TEXT(name) #name,
const char *const field_names[FIELD_NAME_COUNT] = {"", FOR_EACH_FIELD_NAME(FIELD_TEXT)};

/* clang-format off */
#define FIELD(name, kind, member) {FIELD_##name, KIND_##kind, offsetof(node_record, member), false}
#define UNLISTED(name, kind, member) {FIELD_##name, KIND_##kind, offsetof(node_record, member), true}

#define NEXT_AND_ID FIELD(next, LINK, next), FIELD(id, ID, type)
#define COMMON FIELD(prev, LINK, prev), NEXT_AND_ID, FIELD(subtype, SUBTYPE, subtype)
#define FIELDS(...) (const field_descriptor[]){__VA_ARGS__, {0}}
#define ATTRIBUTED COMMON, FIELD(attr, ATTRIBUTES, attributes)
#define UNLINKED NEXT_AND_ID, UNLISTED(subtype, SUBTYPE, subtype)

#define SIZES(of) FIELD(width, SCALED, of.width), FIELD(depth, SCALED, of.depth), FIELD(height, SCALED, of.height)
#define DIRECTION(of) FIELD(dir, DIRECTION_NAME, of.direction), UNLISTED(direction, DIRECTION, of.direction)
#define HEAD(of) FIELD(head, NODES, of.list), UNLISTED(list, NODES, of.list)
#define GLUE(AS, of) \
    AS(width, SCALED, of.width), AS(stretch, SCALED, of.stretch), AS(shrink, SCALED, of.shrink), \
    AS(stretch_order, ORDER, of.stretch_order), AS(shrink_order, ORDER, of.shrink_order)
#define SCRIPTS FIELD(nucleus, NODES, noad.nucleus), FIELD(sub, NODES, noad.sub), FIELD(sup, NODES, noad.sup)
#define INSERT_RECORD \
    COMMON, FIELD(height, SCALED, page_insert.height), FIELD(last_ins_ptr, LINK, page_insert.last_insert), \
    FIELD(best_ins_ptr, LINK, page_insert.best_insert)

static const field_descriptor bare[] = {COMMON, {0}};
static const field_descriptor plain[] = {ATTRIBUTED, {0}};
static const field_descriptor sublist[] = {ATTRIBUTED, HEAD(sublist), {0}};
static const field_descriptor box[] = {
    ATTRIBUTED, SIZES(box), DIRECTION(box), FIELD(shift, SCALED, box.shift),
    FIELD(glue_order, BYTE_ORDER, box.glue_order), FIELD(glue_sign, BYTE_ORDER, box.glue_sign),
    FIELD(glue_set, RATIO, box.glue_set), HEAD(box), {0}};
static const field_descriptor math_char[] = {
    ATTRIBUTED, FIELD(fam, INTEGER, math_char.family), FIELD(char, INTEGER, math_char.character),
    UNLISTED(font, FAMILY_FONT, math_char.family), {0}};
static const field_descriptor thread[] = {
    ATTRIBUTED, SIZES(annotation), FIELD(named_id, BYTE, annotation.named_id),
    FIELD(thread_id, IDENTIFIER, annotation.id), FIELD(thread_attr, TOKENS, annotation.data), {0}};

#define WHATSIT(kind) [NODE_TYPE_COUNT + WHATSIT_##kind]

node_descriptor node_descriptors[DESCRIPTOR_COUNT] = {
    [NODE_HLIST] = {.name = "hlist", box},
    [NODE_VLIST] = {.name = "vlist", box},
    [NODE_RULE] = {.name = "rule", FIELDS(ATTRIBUTED, SIZES(rule), DIRECTION(rule),
        FIELD(index, INTEGER, rule.index), FIELD(left, SCALED, rule.left), FIELD(right, SCALED, rule.right),
        UNLISTED(transform, SCALED, rule.transform))},
    [NODE_INSERT] = {.name = "ins", FIELDS(ATTRIBUTED, FIELD(cost, INTEGER, insert.cost),
        FIELD(depth, SCALED, insert.depth), FIELD(height, SCALED, insert.height), FIELD(spec, ABSENT, type),
        HEAD(insert), GLUE(UNLISTED, insert.split_top_skip))},
    [NODE_MARK] = {.name = "mark", FIELDS(ATTRIBUTED, FIELD(class, INTEGER, mark.class),
        FIELD(mark, MARK, mark.tokens))},
    [NODE_ADJUST] = {.name = "adjust", sublist},
    [NODE_BOUNDARY] = {.name = "boundary", FIELDS(ATTRIBUTED, FIELD(value, INTEGER, boundary.value))},
    [NODE_DISC] = {.name = "disc", FIELDS(ATTRIBUTED, FIELD(pre, NODES, disc.pre), FIELD(post, NODES, disc.post),
        FIELD(replace, NODES, disc.replace), FIELD(penalty, INTEGER, disc.penalty))},
    [NODE_WHATSIT] = {.name = "whatsit"},
    [NODE_LOCAL_PAR] = {.name = "local_par", FIELDS(ATTRIBUTED,
        FIELD(pen_inter, INTEGER, local_par.inter_line_penalty),
        FIELD(pen_broken, INTEGER, local_par.broken_penalty), DIRECTION(local_par),
        FIELD(box_left, NODES, local_par.left_box), FIELD(box_left_width, SCALED, local_par.left_width),
        FIELD(box_right, NODES, local_par.right_box), FIELD(box_right_width, SCALED, local_par.right_width))},
    [NODE_DIR] = {.name = "dir", FIELDS(ATTRIBUTED, FIELD(dir, DIR_NAME, dir.direction),
        UNLISTED(direction, DIRECTION, dir.direction), FIELD(level, INTEGER, dir.level))},
    [NODE_MATH] = {.name = "math", FIELDS(ATTRIBUTED, FIELD(surround, SCALED, math.surround),
        GLUE(FIELD, math.spec))},
    [NODE_GLUE] = {.name = "glue", FIELDS(ATTRIBUTED, FIELD(leader, NODES, glue.leader), GLUE(FIELD, glue.spec))},
    [NODE_KERN] = {.name = "kern", FIELDS(ATTRIBUTED, FIELD(kern, SCALED, kern.width),
        FIELD(expansion_factor, SCALED, kern.expansion))},
    [NODE_PENALTY] = {.name = "penalty", FIELDS(ATTRIBUTED, FIELD(penalty, INTEGER, penalty.amount))},
    [NODE_UNSET] = {.name = "unset", FIELDS(ATTRIBUTED, SIZES(box), DIRECTION(box),
        FIELD(shrink, SCALED, box.shrink), FIELD(glue_order, BYTE_ORDER, box.glue_order),
        FIELD(glue_sign, BYTE_ORDER, box.glue_sign), FIELD(stretch, SCALED, box.stretch),
        FIELD(span, ABSENT, type), UNLISTED(count, SHORT, subtype), HEAD(box))},
    [NODE_STYLE] = {.name = "style", FIELDS(ATTRIBUTED, FIELD(style, STYLE_NAME, subtype))},
    [NODE_CHOICE] = {.name = "choice", FIELDS(ATTRIBUTED, FIELD(display, NODES, choice.display),
        FIELD(text, NODES, choice.text), FIELD(script, NODES, choice.script),
        FIELD(scriptscript, NODES, choice.script_script))},
    [NODE_NOAD] = {.name = "noad", FIELDS(ATTRIBUTED, SCRIPTS, UNLISTED(options, INTEGER, noad.options))},
    [NODE_RADICAL] = {.name = "radical", FIELDS(ATTRIBUTED, SCRIPTS, FIELD(left, NODES, noad.delimiter),
        FIELD(degree, NODES, noad.degree), FIELD(width, SCALED, noad.width),
        FIELD(options, INTEGER, noad.options))},
    [NODE_FRACTION] = {.name = "fraction", FIELDS(ATTRIBUTED, FIELD(width, SCALED, fraction.thickness),
        FIELD(num, NODES, fraction.numerator), FIELD(denom, NODES, fraction.denominator),
        FIELD(left, NODES, fraction.left), FIELD(right, NODES, fraction.right),
        FIELD(middle, NODES, fraction.middle), FIELD(fam, INTEGER, fraction.family),
        FIELD(options, INTEGER, fraction.options))},
    [NODE_ACCENT] = {.name = "accent", FIELDS(ATTRIBUTED, SCRIPTS, FIELD(accent, NODES, noad.top_accent),
        FIELD(bot_accent, NODES, noad.bottom_accent), FIELD(top_accent, NODES, noad.top_accent),
        FIELD(overlay_accent, NODES, noad.overlay_accent), FIELD(fraction, SCALED, noad.fraction))},
    [NODE_FENCE] = {.name = "fence", FIELDS(ATTRIBUTED, FIELD(delim, NODES, fence.delimiter),
        FIELD(italic, SCALED, fence.italic), FIELD(height, SCALED, fence.height),
        FIELD(depth, SCALED, fence.depth), FIELD(options, INTEGER, fence.options),
        FIELD(class, INTEGER, fence.class))},
    [NODE_MATH_CHAR] = {.name = "math_char", math_char},
    [NODE_SUB_BOX] = {.name = "sub_box", sublist},
    [NODE_SUB_MLIST] = {.name = "sub_mlist", sublist},
    [NODE_MATH_TEXT_CHAR] = {.name = "math_text_char", math_char},
    [NODE_DELIMITER] = {.name = "delim", FIELDS(ATTRIBUTED, FIELD(small_fam, INTEGER, delimiter.small_family),
        FIELD(small_char, INTEGER, delimiter.small_character), FIELD(large_fam, INTEGER, delimiter.large_family),
        FIELD(large_char, INTEGER, delimiter.large_character))},
    [NODE_MARGIN_KERN] = {.name = "margin_kern", FIELDS(ATTRIBUTED, FIELD(width, SCALED, margin_kern.width),
        FIELD(glyph, NODES, margin_kern.glyph), UNLISTED(kern, SCALED, margin_kern.width))},
    [NODE_GLYPH] = {.name = "glyph", FIELDS(ATTRIBUTED, FIELD(char, INTEGER, glyph.character),
        FIELD(font, INTEGER, glyph.font), FIELD(lang, SHORT, glyph.language), FIELD(left, BYTE, glyph.left_min),
        FIELD(right, BYTE, glyph.right_min), FIELD(uchyph, BYTE, glyph.uc_hyph),
        FIELD(components, NODES, glyph.components), FIELD(xoffset, SCALED, glyph.x_offset),
        FIELD(yoffset, SCALED, glyph.y_offset), FIELD(width, GLYPH_SIZE, type), FIELD(height, GLYPH_SIZE, type),
        FIELD(depth, GLYPH_SIZE, type), FIELD(expansion_factor, SCALED, glyph.expansion),
        FIELD(data, INTEGER, glyph.data))},
    {.name = "align_record"}, {.name = "pseudo_file"}, {.name = "pseudo_line"},
    [NODE_PAGE_INSERT] = {.name = "page_insert", FIELDS(INSERT_RECORD, GLUE(FIELD, page_insert.spec))},
    [NODE_SPLIT_INSERT] = {.name = "split_insert", FIELDS(INSERT_RECORD,
        FIELD(broken_ptr, LINK, page_insert.broken_at), FIELD(broken_ins, LINK, page_insert.broken_insert))},
    {.name = "expr_stack"}, {.name = "nested_list"}, {.name = "span"},
    [NODE_ATTRIBUTE] = {.name = "attribute", FIELDS(UNLINKED, FIELD(number, INTEGER, attribute.number),
        FIELD(value, INTEGER, attribute.value))},
    [NODE_GLUE_SPEC] = {.name = "glue_spec", FIELDS(UNLINKED, GLUE(FIELD, glue.spec))},
    [NODE_ATTRIBUTE_LIST] = {.name = "attribute_list", FIELDS(UNLINKED)},
    [NODE_TEMP] = {.name = "temp"},
    {.name = "align_stack"}, {.name = "movement_stack"}, {.name = "if_stack"}, {.name = "unhyphenated"},
    {.name = "hyphenated"}, {.name = "delta"}, {.name = "passive"}, {.name = "shape"},

    WHATSIT(OPEN) = {.name = "open", FIELDS(ATTRIBUTED, FIELD(stream, INTEGER, file.stream),
        FIELD(name, STRING, file.name), FIELD(area, STRING, file.area), FIELD(ext, STRING, file.extension))},
    WHATSIT(WRITE) = {.name = "write", FIELDS(ATTRIBUTED, FIELD(stream, INTEGER, file.stream),
        FIELD(data, TOKENS, file.data))},
    WHATSIT(CLOSE) = {.name = "close", FIELDS(ATTRIBUTED, FIELD(stream, INTEGER, file.stream))},
    WHATSIT(SPECIAL) = {.name = "special", FIELDS(ATTRIBUTED, FIELD(data, TOKENS, literal.data))},
    WHATSIT(SAVE_POS) = {.name = "save_pos", plain},
    WHATSIT(LATE_LUA) = {.name = "late_lua", FIELDS(ATTRIBUTED, FIELD(reg, INTEGER, late_lua.name_index),
        FIELD(data, CODE, late_lua.data), FIELD(name, TOKENS, late_lua.name), FIELD(string, CODE, late_lua.data),
        UNLISTED(token, TOKENS, late_lua.data))},
    WHATSIT(USER_DEFINED) = {.name = "user_defined", FIELDS(ATTRIBUTED, FIELD(user_id, INTEGER, user.user_id),
        FIELD(type, USER_TYPE, user.type), FIELD(value, USER_VALUE, user.value))},
    WHATSIT(PDF_LITERAL) = {.name = "pdf_literal", FIELDS(ATTRIBUTED, FIELD(mode, INTEGER, literal.mode),
        FIELD(data, STRING, literal.data), UNLISTED(string, STRING, literal.data),
        UNLISTED(token, TOKENS, literal.data))},
    WHATSIT(PDF_REFOBJ) = {.name = "pdf_refobj", FIELDS(ATTRIBUTED, FIELD(objnum, INTEGER, annotation.object))},
    WHATSIT(PDF_ANNOT) = {.name = "pdf_annot", FIELDS(ATTRIBUTED, SIZES(annotation),
        FIELD(objnum, INTEGER, annotation.object), FIELD(data, TOKENS, annotation.data))},
    WHATSIT(PDF_START_LINK) = {.name = "pdf_start_link", FIELDS(ATTRIBUTED, SIZES(annotation),
        FIELD(objnum, INTEGER, annotation.object), FIELD(link_attr, TOKENS, annotation.data),
        FIELD(action, NODES, annotation.action))},
    WHATSIT(PDF_END_LINK) = {.name = "pdf_end_link", plain},
    WHATSIT(PDF_DEST) = {.name = "pdf_dest", FIELDS(ATTRIBUTED, SIZES(annotation),
        FIELD(named_id, BYTE, annotation.named_id), FIELD(dest_id, IDENTIFIER, annotation.id),
        FIELD(dest_type, BYTE, annotation.dest_type), FIELD(xyz_zoom, INTEGER, annotation.zoom),
        FIELD(objnum, INTEGER, annotation.object))},
    WHATSIT(PDF_ACTION) = {.name = "pdf_action", FIELDS(COMMON, FIELD(action_type, BYTE, action.type),
        FIELD(named_id, BYTE, action.named_id), FIELD(action_id, IDENTIFIER, action.id),
        FIELD(file, TOKENS, action.file), FIELD(new_window, BYTE, action.new_window),
        FIELD(data, TOKENS, action.data), FIELD(struct_id, IDENTIFIER, action.struct_id))},
    WHATSIT(PDF_THREAD) = {.name = "pdf_thread", thread},
    WHATSIT(PDF_START_THREAD) = {.name = "pdf_start_thread", thread},
    WHATSIT(PDF_END_THREAD) = {.name = "pdf_end_thread", plain},
    WHATSIT(PDF_THREAD_DATA) = {.name = "pdf_thread_data"},
    WHATSIT(PDF_LINK_DATA) = {.name = "pdf_link_data"},
    WHATSIT(PDF_COLORSTACK) = {.name = "pdf_colorstack", FIELDS(ATTRIBUTED,
        FIELD(stack, INTEGER, color_stack.stack), FIELD(cmd, INTEGER, color_stack.command),
        UNLISTED(command, INTEGER, color_stack.command), FIELD(data, TOKENS, color_stack.data))},
    WHATSIT(PDF_SETMATRIX) = {.name = "pdf_setmatrix", FIELDS(ATTRIBUTED, FIELD(data, TOKENS, literal.data))},
    WHATSIT(PDF_SAVE) = {.name = "pdf_save", plain},
    WHATSIT(PDF_RESTORE) = {.name = "pdf_restore", plain},
    WHATSIT(PDF_LINK_STATE) = {.name = "pdf_link_state", FIELDS(ATTRIBUTED,
        FIELD(value, INTEGER, link_state.value))},
    [DESCRIPTOR_COUNT - 1] = {.fields = plain},
};
/* clang-format on */

/* A field may have two names, but it is owned once. */
static void add_offset(uint8_t *offsets, uint8_t *count, uint8_t offset)
{
    if (!memchr(offsets, offset, *count))
        offsets[(*count)++] = offset;
}

static void derive_descriptor(node_descriptor *descriptor)
{
    if (!descriptor->fields)
        descriptor->fields = descriptor->name ? bare : plain;
    for (const field_descriptor *field = descriptor->fields; field->name; field++) {
        descriptor->places[field->name] = (uint8_t)(field - descriptor->fields + 1);
        descriptor->has_attributes |= field->kind == KIND_ATTRIBUTES;
        descriptor->has_mark |= field->kind == KIND_MARK;
        if (field->kind == KIND_NODES)
            add_offset(descriptor->lists, &descriptor->list_count, field->offset);
        else if (field_holds_value(field))
            add_offset(descriptor->values, &descriptor->value_count, field->offset);
    }
}

void derive_descriptors(void)
{
    for (size_t i = 0; i < DESCRIPTOR_COUNT; i++)
        derive_descriptor(&node_descriptors[i]);
}

field_name find_field_name(const char *name)
{
    for (field_name candidate = FIELD_next; candidate < FIELD_NAME_COUNT; candidate++)
        if (strcmp(field_names[candidate], name) == 0)
            return candidate;
    return NO_FIELD;
}

const char *node_type_name(int64_t type)
{
    return type >= 0 && type < NODE_TYPE_COUNT ? node_descriptors[type].name : NULL;
}

const char *whatsit_name(int64_t kind)
{
    return kind >= 0 && kind < WHATSIT_COUNT ? node_descriptors[NODE_TYPE_COUNT + kind].name : NULL;
}

static scaled size_in_font(node_ref glyph, field_name which)
{
    const glyph_info *metrics = glyph_metrics(as_glyph(glyph)->font, as_glyph(glyph)->character);
    return which == FIELD_width ? metrics->width : which == FIELD_height ? metrics->height : metrics->depth;
}

int32_t get_integer_field(node_ref node, const field_descriptor *field)
{
    const void *address = field_address(node, field->offset);
    switch (field->kind) {
    case KIND_SHORT:
    case KIND_ORDER:
    case KIND_STYLE_NAME:
    case KIND_SUBTYPE:
        return *(const uint16_t *)address;
    case KIND_BYTE:
    case KIND_BYTE_ORDER:
    case KIND_ID:
        return *(const uint8_t *)address;
    case KIND_DIRECTION:
    case KIND_DIRECTION_NAME:
    case KIND_DIR_NAME:
        return *(const int8_t *)address;
    case KIND_GLYPH_SIZE:
        return size_in_font(node, field->name);
    case KIND_FAMILY_FONT:
        return family_font(*(const int32_t *)address & 0xFF, SIZE_TEXT);
    default:
        return *(const int32_t *)address;
    }
}

/* Gives a whatsit the empty fields of another kind. */
static void change_whatsit(node_ref whatsit, unsigned kind)
{
    const node_ref old = new_node_with(NODE_WHATSIT, subtype_of(whatsit), NO_NODE);
    const size_t start = offsetof(node_record, box);
    memcpy(field_address(old, start), field_address(whatsit, start), sizeof(node_record) - start);
    memset(field_address(whatsit, start), 0, sizeof(node_record) - start);
    set_subtype(whatsit, kind);
    free_node(old);
}

static bool integer_fits(field_kind kind, int32_t value)
{
    switch (kind) {
    case KIND_ORDER:
    case KIND_BYTE_ORDER:
        return value >= 0 && value < ORDER_COUNT;
    case KIND_DIRECTION:
    case KIND_DIRECTION_NAME:
    case KIND_DIR_NAME:
        return value >= DIRECTION_TLT && value <= DIRECTION_RTT;
    case KIND_STYLE_NAME:
        return value >= 0 && value < STYLE_COUNT;
    case KIND_ID:
    case KIND_FAMILY_FONT:
        return false;
    default:
        return true;
    }
}

bool set_integer_field(node_ref node, const field_descriptor *field, int32_t value)
{
    void *address = field_address(node, field->offset);
    if (!integer_fits(field->kind, value))
        return false;
    switch (field->kind) {
    case KIND_SUBTYPE:
        if (type_of(node) == NODE_WHATSIT && subtype_of(node) != (uint16_t)value)
            change_whatsit(node, (uint16_t)value);
        set_subtype(node, (uint16_t)value);
        break;
    case KIND_SHORT:
    case KIND_ORDER:
    case KIND_STYLE_NAME:
        *(uint16_t *)address = (uint16_t)value;
        break;
    case KIND_BYTE:
    case KIND_BYTE_ORDER:
    case KIND_DIRECTION:
    case KIND_DIRECTION_NAME:
    case KIND_DIR_NAME:
        *(uint8_t *)address = (uint8_t)value;
        break;
    case KIND_GLYPH_SIZE:
        break;
    case KIND_USER_TYPE:
        if (as_user(node)->type != value && as_user(node)->value.kind != VALUE_NUMBER)
            replace_value(&as_user(node)->value, (node_value){0});
        as_user(node)->type = value;
        break;
    default:
        *(int32_t *)address = value;
    }
    if (UNLIKELY(type_of(node) == NODE_ATTRIBUTE))
        reread_attribute_list(as_attribute(node)->owner);
    return true;
}
