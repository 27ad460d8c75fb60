/* Copying, releasing and settling values. */
#include "interpreter.h"

value new_tuple(interpreter *mp, value_type type)
{
    return (value){.type = type, .parts = heap_take(&mp->memory, (size_t)part_count(type) * sizeof(value))};
}

value pair_value(interpreter *mp, point at)
{
    const value pair = new_tuple(mp, TYPE_PAIR);
    pair.parts[0] = number_value(at.x);
    pair.parts[1] = number_value(at.y);
    return pair;
}

value text_value(interpreter *mp, const char *bytes)
{
    return string_value(new_string(&mp->memory, bytes, strlen(bytes)));
}

static value named_independent(interpreter *mp, variable *owner, int part)
{
    const value made = new_independent(mp);
    made.cell->owner = owner;
    made.cell->part = part;
    return made;
}

value new_unknown(interpreter *mp, value_type type, variable *owner)
{
    if (type == TYPE_NUMBER)
        return named_independent(mp, owner, 0);
    if (type >= TYPE_TRANSFORM) {
        const value tuple = new_tuple(mp, type);
        for (int i = part_count(type); i-- > 0;)
            tuple.parts[i] = named_independent(mp, owner, i);
        return tuple;
    }
    unknown *made = NEW(&mp->memory, unknown);
    *made = (unknown){.references = 1, .type = type, .owner = owner};
    return (value){.type = TYPE_UNKNOWN, .unknown = made};
}

static inline void settle_number(interpreter *mp, value *v)
{
    if (v->type != TYPE_LINEAR || v->cell->state != CELL_KNOWN)
        return;
    cell *solved = v->cell;
    *v = number_value(solved->form.constant);
    release_cell(mp, solved);
}

void settle_unknown(interpreter *mp, value *v)
{
    if (is_tuple(v)) {
        for (int i = 0; i < part_count(v->type); i++)
            settle_number(mp, &v->parts[i]);
        return;
    }
    settle_number(mp, v);
    if (v->type != TYPE_UNKNOWN || v->unknown->becomes.type == TYPE_UNDEFINED)
        return;
    value *last = &v->unknown->becomes;
    while (last->type == TYPE_UNKNOWN && last->unknown->becomes.type != TYPE_UNDEFINED)
        last = &last->unknown->becomes;
    const value old = *v;
    *v = copy_value(mp, last);
    release_value(mp, old);
}

static inline value copy_number(interpreter *mp, value *v)
{
    settle_number(mp, v);
    return v->type == TYPE_NUMBER ? *v : copy_cell(mp, v->cell);
}

value copy_held(interpreter *mp, value *v)
{
    if (is_tuple(v)) {
        const value copy = new_tuple(mp, v->type);
        for (int i = part_count(v->type); i-- > 0;)
            copy.parts[i] = copy_number(mp, &v->parts[i]);
        return copy;
    }
    settle(mp, v);
    switch (v->type) {
    case TYPE_STRING:
        v->string->references++;
        break;
    case TYPE_PEN:
    case TYPE_PATH:
        v->path->references++;
        break;
    case TYPE_PICTURE:
        v->picture->references++;
        break;
    case TYPE_NAME:
        v->name->references++;
        break;
    case TYPE_UNKNOWN:
        v->unknown->references++;
        break;
    case TYPE_LINEAR:
        return copy_cell(mp, v->cell);
    default:
        break;
    }
    return *v;
}

/* A loop, because a chain of equated unknowns can be long. */
static void release_unknown(interpreter *mp, value v)
{
    while (v.type == TYPE_UNKNOWN) {
        unknown *link = v.unknown;
        if (--link->references > 0)
            return;
        v = link->becomes;
        DELETE(&mp->memory, link);
    }
    release_value(mp, v);
}

void release_held(interpreter *mp, value v)
{
    switch (v.type) {
    case TYPE_STRING:
        drop_string(&mp->memory, v.string);
        break;
    case TYPE_PEN:
    case TYPE_PATH:
        drop_path(&mp->memory, v.path);
        break;
    case TYPE_PICTURE:
        drop_picture(&mp->memory, v.picture);
        break;
    case TYPE_NAME:
        drop_tokens(mp, v.name);
        break;
    case TYPE_UNKNOWN:
        release_unknown(mp, v);
        break;
    case TYPE_LINEAR:
        release_cell(mp, v.cell);
        break;
    default:
        for (int i = 0; i < part_count(v.type); i++)
            if (v.parts[i].type == TYPE_LINEAR)
                release_cell(mp, v.parts[i].cell);
        heap_give(&mp->memory, v.parts, (size_t)part_count(v.type) * sizeof(value));
    }
}

static bool is_independent(const value *v)
{
    return v->type == TYPE_LINEAR && v->cell->state == CELL_INDEPENDENT;
}

value set_aside(interpreter *mp, value *v)
{
    bool is_needed = is_independent(v);
    for (int i = 0; is_tuple(v) && i < part_count(v->type); i++)
        is_needed |= is_independent(&v->parts[i]);
    if (!is_needed)
        return VACUOUS;
    value original = *v;
    *v = copy_value(mp, &original);
    return original;
}

bool coerce_to_path(interpreter *mp, value *v)
{
    if (is_point(v)) {
        const value pair = *v;
        *v = path_value(path_of_point(&mp->memory, point_of(&pair)));
        release_value(mp, pair);
    }
    return v->type == TYPE_PATH;
}
