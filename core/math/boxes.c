/* The parameters, glyphs, rules and boxes that every math construct is made from. */
#include "core/math/layout.h"

#include "core/report/error.h"
#include "core/report/print.h"
#include "core/state/codes.h"

static font_id latest_font;

/* LuaTeX's message spells the name with underscores. */
static void report_unset_parameter(math_parameter parameter, math_style style)
{
#define PARAMETER_WORDS(code, name) #code,
    static const char *const words[] = {FOR_EACH_MATH_PARAMETER(PARAMETER_WORDS)};
#undef PARAMETER_WORDS
    begin_error("Math error: parameter \\Umath");
    for (const char *letter = words[parameter]; *letter; letter++)
        print_character(*letter == '_' ? '_' : *letter - 'A' + 'a');
    print_format("\\%sstyle is not set", math_style_name(style));
    finish_error("The fonts of the math families do not give this parameter, so zero is used.\n"
                 "Families 2 and 3 need TeX's symbol and extension fonts, unless some family has\n"
                 "an OpenType math font.");
}

scaled required_parameter(math_parameter parameter, math_style style)
{
    const scaled value = math_parameter_value(parameter, style);
    if (LIKELY(value != UNSET_MATH_PARAMETER))
        return value;
    report_unset_parameter(parameter, style);
    return 0;
}

scaled axis_height(math_style style)
{
    return required_parameter(MATH_AXIS, style_of_size(size_of_style(style)));
}

bool is_opentype_math(font_id id)
{
    return font_has_math_constants(id) && !font_at(id)->old_math && integer_parameter(INT_MATH_OLD) == 0;
}

math_glyph fetch_glyph(node_ref field, math_style style)
{
    static const char *const size_names[SIZE_COUNT] = {"textfont", "scriptfont", "scriptscriptfont"};
    const math_char_fields wanted = *as_math_char(field);
    const font_id id = latest_font = family_font(wanted.family, size_of_style(style));
    if (id == NULL_FONT)
        report_error("The formula that has just ended uses a family that has no font in this size.\n"
                     "The character is left out.",
                     "\\%s%d is undefined (character %d)", size_names[size_of_style(style)], wanted.family,
                     wanted.character);
    else if (!character_exists(id, wanted.character))
        report_missing_character(id, wanted.character);
    return (math_glyph){id, wanted.character, find_glyph(id, wanted.character)};
}

font_id latest_math_font(void)
{
    return latest_font;
}

node_ref math_kern(scaled width, kern_subtype subtype, node_ref model)
{
    const node_ref kern = new_node_with(NODE_KERN, subtype, attributes_of(model));
    as_kern(kern)->width = width;
    return kern;
}

node_ref math_glyph_node(font_id id, int32_t character, node_ref model)
{
    const node_ref glyph = new_node_with(NODE_GLYPH, GLYPH_PROTECTED, attributes_of(model));
    as_glyph(glyph)->font = id;
    as_glyph(glyph)->character = character;
    return glyph;
}

static node_ref label_box(node_ref box, list_subtype subtype, node_ref model)
{
    set_subtype(box, subtype);
    copy_attributes(box, model);
    return box;
}

node_ref math_box(node_type type, list_subtype subtype, node_ref model)
{
    return label_box(new_box(type, subtype), subtype, model);
}

node_ref math_hpack(node_ref list, list_subtype subtype, node_ref model)
{
    return label_box(hpack_natural(list), subtype, model);
}

node_ref math_vpack(node_ref list, list_subtype subtype, node_ref model)
{
    return label_box(vpack(list, 0, PACK_ADDITIONAL, MAX_DIMENSION, integer_parameter(INT_MATH_DIRECTION)),
                     subtype, model);
}

node_ref glyph_box(font_id id, int32_t character, node_ref model)
{
    const glyph_info *glyph = glyph_metrics(id, character);
    const node_ref box = math_box(NODE_HLIST, LIST_MATH_CHAR, model);
    as_box(box)->width = glyph->width + (is_opentype_math(id) ? 0 : glyph->italic);
    as_box(box)->height = glyph->height;
    as_box(box)->depth = glyph->depth;
    as_box(box)->list = math_glyph_node(id, character, model);
    return box;
}

node_ref chain_nodes(const node_ref *nodes)
{
    for (size_t i = 0; nodes[i]; i++)
        link_nodes(nodes[i], nodes[i + 1]);
    return nodes[0];
}

math_rule choose_rule(scaled thickness, int32_t family, math_constant constant, math_style style)
{
    const math_rule usual = {thickness, integer_parameter(INT_MATH_RULES_FAM)};
    if (integer_parameter(INT_MATH_RULE_THICKNESS_MODE) <= 0 || family < 0 || family > MAX_MATH_FAMILY)
        return usual;
    const font_id id = family_font(family, size_of_style(style));
    const scaled own = font_math_constant(id, constant);
    return is_opentype_math(id) && own != UNDEFINED_MATH_CONSTANT ? (math_rule){own, family} : usual;
}

node_ref math_rule_node(math_rule rule, rule_subtype subtype, math_style style, node_ref model)
{
    const bool is_marked = integer_parameter(INT_MATH_RULES_MODE) != 0;
    const node_ref node = new_node_with(NODE_RULE, is_marked ? subtype : RULE_NORMAL, attributes_of(model));
    rule_fields *fields = as_rule(node);
    fields->height = rule.thickness;
    fields->depth = 0;
    fields->direction = (int8_t)integer_parameter(INT_MATH_DIRECTION);
    if (is_marked) {
        fields->index = size_of_style(style);
        fields->transform = family_font(rule.family, size_of_style(style));
    }
    return node;
}

static node_ref convert_field(node_ref field, math_style style)
{
    if (type_of(field) == NODE_SUB_BOX)
        return take_list(&as_sublist(field)->list);
    if (type_of(field) == NODE_SUB_MLIST)
        return mlist_to_hlist(take_list(&as_sublist(field)->list), style, false);
    if (type_of(field) != NODE_MATH_CHAR)
        return NO_NODE;
    const node_ref noad = new_node_with(NODE_NOAD, NOAD_ORD, attributes_of(field));
    as_noad(noad)->nucleus = copy_node(field);
    return mlist_to_hlist(noad, style, false);
}

node_ref field_to_box(node_ref field, math_style style, list_subtype subtype)
{
    const node_ref list = convert_field(field, style);
    node_ref box = list;
    if (!list)
        box = hpack_natural(NO_NODE);
    else if (!is_box(list) || next_of(list) || as_box(list)->shift != 0)
        box = math_hpack(list, subtype, list);
    set_subtype(box, subtype);

    /* The box's width holds a lone glyph's italic correction, so the kern can go. */
    const node_ref first = as_box(box)->list, second = next_of(first);
    if (is_glyph(first) && type_of(second) == NODE_KERN && !next_of(second))
        free_node(split_list_after(first));
    return box;
}

static node_ref centring_glue(node_ref model)
{
    const node_ref glue = new_node_with(NODE_GLUE, SKIP_USER, attributes_of(model));
    as_glue(glue)->spec = (glue_spec){0, UNITY, UNITY, ORDER_FIL, ORDER_FIL};
    return glue;
}

node_ref widen_box(node_ref box, scaled width)
{
    if (as_box(box)->width == width || !as_box(box)->list) {
        as_box(box)->width = width;
        return box;
    }

    if (type_of(box) == NODE_VLIST)
        box = math_hpack(box, LIST_UNKNOWN, box);
    const node_ref contents = take_list(&as_box(box)->list);
    node_list list = {0};
    node_list_add(&list, centring_glue(box));
    node_list_add_all(&list, contents);
    if (is_glyph(contents) && !next_of(contents) && glyph_width(contents) != as_box(box)->width)
        node_list_add(&list, math_kern(as_box(box)->width - glyph_width(contents), KERN_FONT, box));
    node_list_add(&list, centring_glue(box));
    const node_ref wide =
        label_box(hpack(list.first, width, PACK_EXACTLY, UNSET_DIRECTION), LIST_UNKNOWN, box);
    free_node(box);
    return wide;
}

void set_nucleus_box(node_ref noad, node_ref box)
{
    const node_ref old = as_noad(noad)->nucleus;
    const node_ref field = new_node_with(NODE_SUB_BOX, 0, attributes_of(old ? old : noad));
    as_sublist(field)->list = box;
    as_noad(noad)->nucleus = field;
    free_node(old);
}
