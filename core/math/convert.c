/* A math list is converted in two passes. The first sets each atom and finds the list's height and depth;
 * the second sets the fences to that size and joins everything with spaces and penalties. */
#include "core/math/layout.h"

#include "core/expand/expand.h"

/* Bits of \mathdelimitersmode. */
enum {
    ITALIC_BEFORE_FENCED = 0x02,
    FENCED_STARTS_AS_ORDINARY = 0x04
};

enum {
    FIELD_WAS_FENCED = 1 /* a subtype that marks a field for the second pass */
};

typedef struct {
    node_ref head;
    math_style first_style, style;
    bool penalties;
    node_ref previous_atom; /* in the first pass */
    bool has_fences;
    scaled height, depth;
} conversion;

static bool is_atom(node_ref node)
{
    return type_of(node) >= NODE_NOAD && type_of(node) <= NODE_FENCE;
}

static bool is_noad(node_ref node, noad_subtype subtype)
{
    return type_of(node) == NODE_NOAD && subtype_of(node) == subtype;
}

static atom_class class_of_subtype(uint32_t subtype)
{
    static const atom_class classes[] = {ATOM_ORD, ATOM_OP,   ATOM_OP,    ATOM_OP,    ATOM_BIN,
                                         ATOM_REL, ATOM_OPEN, ATOM_CLOSE, ATOM_PUNCT, ATOM_INNER};
    return subtype < COUNT_OF(classes) ? classes[subtype] : ATOM_ORD;
}

static atom_class class_of(node_ref atom)
{
    switch (type_of(atom)) {
    case NODE_NOAD:
        return class_of_subtype(subtype_of(atom));
    case NODE_FRACTION:
        return ATOM_INNER;
    case NODE_FENCE:
        if (as_fence(atom)->class >= 0)
            return class_of_subtype((uint32_t)as_fence(atom)->class);
        return subtype_of(atom) == FENCE_LEFT ? ATOM_OPEN : ATOM_CLOSE;
    default:
        return ATOM_ORD;
    }
}

/* A length in mu is a multiple of an eighteenth of the style's quad. */
static scaled from_mu(scaled amount, math_style style)
{
    const scaled unit = math_parameter_value(MATH_QUAD, style_of_size(size_of_style(style))) / 18;
    const int64_t fraction = unit & (UNITY - 1), whole = (unit - fraction) / UNITY;
    const int64_t result = whole * amount + amount * fraction / UNITY;
    return result > MAX_DIMENSION || result < -MAX_DIMENSION ? 0 : (scaled)result;
}

static glue_spec glue_from_mu(glue_spec glue, math_style style)
{
    glue.width = from_mu(glue.width, style);
    if (glue.stretch_order == ORDER_NORMAL)
        glue.stretch = from_mu(glue.stretch, style);
    if (glue.shrink_order == ORDER_NORMAL)
        glue.shrink = from_mu(glue.shrink, style);
    return glue;
}

static void convert_glue(node_ref glue, math_style style)
{
    const node_ref next = next_of(glue);
    if (subtype_of(glue) == SKIP_MU) {
        as_glue(glue)->spec = glue_from_mu(as_glue(glue)->spec, style);
        set_subtype(glue, SKIP_USER);
    } else if (subtype_of(glue) == SKIP_CONDITIONAL_MATH && style >= STYLE_SCRIPT &&
               (type_of(next) == NODE_GLUE || type_of(next) == NODE_KERN)) {
        unlink_node(next);
        free_node(next);
    }
}

/* Puts the list for the present style after the choice, which the second pass drops. */
static void make_choice(node_ref choice, math_style style)
{
    choice_fields *lists = as_choice(choice);
    node_ref *const fields[] = {&lists->display, &lists->text, &lists->script, &lists->script_script};
    const node_ref chosen = take_list(fields[style / 2]);
    if (!chosen)
        return;
    link_nodes(repair_list(chosen), next_of(choice));
    link_nodes(choice, chosen);
}

static void centre_on_axis(node_ref noad, math_style style)
{
    const node_ref nucleus = as_noad(noad)->nucleus;
    const node_ref box = type_of(nucleus) == NODE_SUB_BOX ? as_sublist(nucleus)->list : NO_NODE;
    if (!is_box(box))
        return;
    const scaled total = total_height(box);
    as_box(box)->height = axis_height(style) + half(total);
    as_box(box)->depth = total - as_box(box)->height;
}

/* \mathitalicsmode adds the italic correction of an OpenType character or an operator before anything but a
 * plain atom. */
static bool wants_italic_before(node_ref next)
{
    if (!next || integer_parameter(INT_MATH_ITALICS_MODE) <= 0)
        return false;
    if (is_noad(next, NOAD_INNER))
        return integer_parameter(INT_MATH_DELIMITERS_MODE) & ITALIC_BEFORE_FENCED;
    return type_of(next) != NODE_NOAD || class_of(next) == ATOM_OP || subtype_of(next) > NOAD_INNER;
}

/* Passes over the kern that joining two characters has put between them. */
static node_ref item_after(node_ref noad)
{
    const node_ref next = next_of(noad);
    const bool is_joined = type_of(as_noad(noad)->nucleus) == NODE_MATH_TEXT_CHAR;
    return is_joined && next && type_of(next) == NODE_KERN ? next_of(next) : next;
}

/* Returns the italic correction that is left for the scripts to deal with. */
static scaled convert_character(node_ref noad, math_style style)
{
    const node_ref field = as_noad(noad)->nucleus;
    const math_glyph found = fetch_glyph(field, style);
    if (!found.glyph)
        return 0;
    const bool is_opentype = is_opentype_math(found.font);
    const bool is_inside_word =
        type_of(field) == NODE_MATH_TEXT_CHAR && font_parameter(found.font, FONT_SPACE) != 0;
    const scaled italic = is_inside_word && !is_opentype ? 0 : found.glyph->italic;
    const node_ref glyph = as_noad(noad)->converted = math_glyph_node(found.font, found.character, field);
    if (has_scripts(noad))
        return italic;
    if (italic != 0 && (!is_opentype || wants_italic_before(item_after(noad))))
        link_nodes(glyph, math_kern(italic, KERN_ITALIC, field));
    return 0;
}

static void convert_subformula(node_ref noad, math_style style)
{
    const node_ref field = as_noad(noad)->nucleus;
    const node_ref list = take_list(&as_sublist(field)->list);
    set_subtype(field, type_of(list) == NODE_FENCE && subtype_of(list) != FENCE_NONE ? FIELD_WAS_FENCED : 0);
    as_noad(noad)->converted = math_hpack(mlist_to_hlist(list, style, false), LIST_UNKNOWN, field);
}

static void convert_nucleus_and_scripts(node_ref noad, math_style style, script_offsets offsets)
{
    noad_fields *parts = as_noad(noad);
    if (is_math_character(parts->nucleus))
        offsets.italic = convert_character(noad, style);
    else if (type_of(parts->nucleus) == NODE_SUB_MLIST)
        convert_subformula(noad, style);
    else if (type_of(parts->nucleus) == NODE_SUB_BOX)
        parts->converted = take_list(&as_sublist(parts->nucleus)->list);
    if (has_scripts(noad))
        attach_scripts(noad, style, offsets);
    else if (is_noad(noad, NOAD_OP) && offsets.italic != 0 && parts->converted &&
             wants_italic_before(next_of(noad)))
        link_nodes(parts->converted, math_kern(offsets.italic, KERN_ITALIC, parts->nucleus));
}

static void set_noad(node_ref noad, math_style style)
{
    script_offsets offsets = {0};
    if (type_of(noad) == NODE_RADICAL)
        set_radical(noad, style);
    else if (type_of(noad) == NODE_ACCENT)
        set_accents(noad, style);
    else if (subtype_of(noad) == NOAD_ORD)
        join_characters(noad, style);
    else if (class_of(noad) == ATOM_OP)
        offsets = set_operator(noad, style);
    else if (subtype_of(noad) == NOAD_OVER)
        set_overline(noad, style);
    else if (subtype_of(noad) == NOAD_UNDER)
        set_underline(noad, style);
    else if (subtype_of(noad) == NOAD_VCENTER)
        centre_on_axis(noad, style);
    convert_nucleus_and_scripts(noad, style, offsets);
}

static bool is_left_operand(node_ref atom)
{
    const atom_class class = class_of(atom);
    return atom && type_of(atom) != NODE_FENCE &&
           (class == ATOM_ORD || class == ATOM_CLOSE || class == ATOM_INNER);
}

/* `atom` is NO_NODE at the end of the list. */
static bool is_right_operand(node_ref atom)
{
    if (type_of(atom) == NODE_FENCE)
        return subtype_of(atom) == FENCE_LEFT;
    const atom_class class = class_of(atom);
    return atom && class != ATOM_REL && class != ATOM_CLOSE && class != ATOM_PUNCT;
}

/* A binary operator that lacks an operand is an ordinary symbol. */
static void check_operands(conversion *self, node_ref atom)
{
    if (is_noad(atom, NOAD_BIN) && !is_left_operand(self->previous_atom))
        set_subtype(atom, NOAD_ORD);
    if (is_noad(self->previous_atom, NOAD_BIN) && !is_right_operand(atom))
        set_subtype(self->previous_atom, NOAD_ORD);
    self->previous_atom = atom;
}

static void set_atom(conversion *self, node_ref atom)
{
    check_operands(self, atom);
    as_noad(atom)->converted = NO_NODE;
    if (type_of(atom) == NODE_FENCE) {
        self->has_fences = true;
        self->style = self->first_style;
    } else if (type_of(atom) == NODE_FRACTION) {
        set_fraction(atom, self->style);
    } else {
        set_noad(atom, self->style);
    }
}

static void set_atoms(conversion *self)
{
    FOR_EACH_NODE (node, next_of(self->head)) {
        if (is_atom(node)) {
            set_atom(self, node);
        } else if (type_of(node) == NODE_STYLE) {
            self->style = subtype_of(node) % STYLE_COUNT;
        } else if (type_of(node) == NODE_CHOICE) {
            make_choice(node, self->style);
        } else if (type_of(node) == NODE_GLUE) {
            convert_glue(node, self->style);
        } else if (type_of(node) == NODE_KERN && subtype_of(node) == KERN_MU) {
            as_kern(node)->width = from_mu(as_kern(node)->width, self->style);
            set_subtype(node, KERN_ITALIC);
        }
    }
    check_operands(self, NO_NODE);
}

static void measure_for_fences(conversion *self)
{
    const int direction = integer_parameter(INT_TEXT_DIRECTION);
    FOR_EACH_NODE (node, next_of(self->head)) {
        box_size size = {0};
        if (is_atom(node))
            size = measure_range(as_noad(node)->converted, NO_NODE, (glue_setting){0}, direction);
        else if (type_of(node) == NODE_RULE)
            size = (box_size){0, as_rule(node)->height, as_rule(node)->depth};
        self->height = larger(self->height, size.height);
        self->depth = larger(self->depth, size.depth);
    }
}

static void add_spacing(node_list *out, math_parameter pair, math_style style)
{
    const math_spacing spacing = math_spacing_value(pair, style);
    if (!spacing.is_set)
        return;
    const glue_subtype subtype =
        spacing.follows ? SKIP_THIN_MU + (spacing.follows - GLUE_THIN_MU_SKIP) : SKIP_USER;
    const node_ref glue = new_node_with(NODE_GLUE, subtype, attributes_of(out->last));
    as_glue(glue)->spec = glue_from_mu(spacing.glue, style);
    node_list_add(out, glue);
}

static void add_penalty(node_list *out, node_ref atom, node_ref model, slot_id for_binary,
                        slot_id for_relation)
{
    if (!is_noad(atom, NOAD_BIN) && !is_noad(atom, NOAD_REL))
        return;
    const int32_t amount = integer_parameter(is_noad(atom, NOAD_BIN) ? for_binary : for_relation);
    if (amount >= INFINITE_PENALTY)
        return;
    const node_ref penalty = new_node_with(NODE_PENALTY, PENALTY_NOAD, attributes_of(model));
    as_penalty(penalty)->amount = amount;
    node_list_add(out, penalty);
}

static bool starts_as_ordinary(node_ref atom)
{
    return (integer_parameter(INT_MATH_DELIMITERS_MODE) & FENCED_STARTS_AS_ORDINARY) &&
           is_noad(atom, NOAD_INNER) && subtype_of(as_noad(atom)->nucleus) == FIELD_WAS_FENCED;
}

/* `previous` is the class of the atom before, or ATOM_CLASS_COUNT. Returns this one's. */
static atom_class add_atom(conversion *self, node_list *out, node_ref atom, atom_class previous)
{
    if (type_of(atom) == NODE_FENCE)
        set_fence(atom, self->first_style, self->height, self->depth);
    const atom_class class = class_of(atom);
    const node_ref next = next_of(atom);
    const bool is_first = previous == ATOM_CLASS_COUNT, follows_penalty = type_of(out->last) == NODE_PENALTY;
    if (!is_first)
        add_spacing(out, spacing_parameter(previous, starts_as_ordinary(atom) ? ATOM_ORD : class),
                    self->style);
    if (self->penalties && !is_first && out->last && !follows_penalty)
        add_penalty(out, atom, out->last, INT_PRE_BIN_OP_PENALTY, INT_PRE_REL_PENALTY);
    node_list_add_all(out, take_list(&as_noad(atom)->converted));
    if (self->penalties && next && type_of(next) != NODE_PENALTY && !is_noad(next, NOAD_REL))
        add_penalty(out, atom, atom, INT_BIN_OP_PENALTY, INT_REL_PENALTY);
    return class;
}

static node_ref join_atoms(conversion *self)
{
    node_list out = {0};
    atom_class previous = ATOM_CLASS_COUNT;
    uint32_t steps = 0;
    self->style = self->first_style;
    for (node_ref node = next_of(self->head), next; node; node = next) {
        next = next_guarded(node, &steps);
        if (is_atom(node)) {
            previous = add_atom(self, &out, node, previous);
        } else if (type_of(node) == NODE_STYLE) {
            self->style = subtype_of(node) % STYLE_COUNT;
        } else if (type_of(node) != NODE_CHOICE) {
            node_list_add(&out, node);
            continue;
        }
        free_node(node);
    }
    return out.first;
}

node_ref mlist_to_hlist(node_ref list, math_style style, bool penalties)
{
    if (!list)
        return NO_NODE;
    check_stack_depth();
    conversion self = {.head = new_list_head(),
                       .first_style = style % STYLE_COUNT,
                       .style = style % STYLE_COUNT,
                       .penalties = penalties || integer_parameter(INT_MATH_PENALTIES_MODE) != 0};
    link_nodes(self.head, list);
    repair_list(self.head);
    set_atoms(&self);
    if (self.has_fences)
        measure_for_fences(&self);
    const node_ref result = join_atoms(&self);
    free_node(self.head);
    return result;
}
