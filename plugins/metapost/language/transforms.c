/* rotated, scaled, transformed and their kin. The result must be linear in the unknowns, so either the
 * subject or the transform is known. */
#include "interpreter.h"

/* A transform whose parts may be unknown. */
typedef struct loose_transform {
    value part[TRANSFORM_PARTS];
} loose_transform;

static loose_transform loose_identity(void)
{
    loose_transform identity;
    for (int i = 0; i < TRANSFORM_PARTS; i++)
        identity.part[i] = number_value(i == PART_XX || i == PART_YY ? UNITY : 0);
    return identity;
}

static bool suits(operation op, const value *amount)
{
    switch (op) {
    case OP_ROTATED:
        return amount->type == TYPE_NUMBER;
    case OP_SHIFTED:
    case OP_ZSCALED:
        return amount->type == TYPE_PAIR;
    case OP_TRANSFORMED:
        return amount->type == TYPE_TRANSFORM;
    default:
        return is_numeric(amount);
    }
}

/* Multiplication by a complex number. */
static void set_turning(interpreter *mp, value *part, value *real, value *imaginary)
{
    part[PART_XX] = copy_value(mp, real);
    part[PART_YY] = copy_value(mp, real);
    part[PART_YX] = copy_value(mp, imaginary);
    part[PART_XY] = copy_value(mp, imaginary);
    negate_numeric(&part[PART_XY]);
}

static void set_parts(interpreter *mp, operation op, value *part, value *amount)
{
    if (op == OP_ROTATED) {
        const point unit = direction_of_degrees(amount->number);
        value cosine = number_value(unit.x), sine = number_value(unit.y);
        set_turning(mp, part, &cosine, &sine);
    } else if (op == OP_ZSCALED) {
        set_turning(mp, part, &amount->parts[0], &amount->parts[1]);
    } else if (is_tuple(amount)) {
        for (int i = 0; i < part_count(amount->type); i++)
            part[i] = copy_value(mp, &amount->parts[i]);
    } else {
        part[op == OP_SLANTED ? PART_XY : op == OP_YSCALED ? PART_YY : PART_XX] = copy_value(mp, amount);
        if (op == OP_SCALED)
            part[PART_YY] = copy_value(mp, amount);
    }
}

static bool is_firm(const loose_transform *loose, transform *firm)
{
    for (int i = 0; i < TRANSFORM_PARTS; i++) {
        if (loose->part[i].type != TYPE_NUMBER)
            return false;
        firm->part[i] = loose->part[i].number;
    }
    return true;
}

/* One part of the result is own * its factor + other * its factor + a shift. These are indices of parts. */
typedef struct mixture {
    int own, own_factor, other, other_factor;
    bool is_shifted;
} mixture;

static const mixture mixtures[TRANSFORM_PARTS] = {
    {PART_X, PART_XX, PART_Y, PART_XY, true},    {PART_Y, PART_YY, PART_X, PART_YX, true},
    {PART_XX, PART_XX, PART_YX, PART_XY, false}, {PART_XY, PART_XX, PART_YY, PART_XY, false},
    {PART_YX, PART_YY, PART_XX, PART_YX, false}, {PART_YY, PART_YY, PART_XY, PART_YX, false},
};

static value mix_by_known(interpreter *mp, const mixture *mix, value *parts, const transform *by)
{
    value sum = copy_value(mp, &parts[mix->own]);
    if (by->part[mix->own_factor] != UNITY)
        scale_numeric(mp, &sum, by->part[mix->own_factor], false);
    if (by->part[mix->other_factor] != 0)
        add_multiple(mp, &sum, by->part[mix->other_factor], &parts[mix->other]);
    if (mix->is_shifted)
        add_numeric(mp, &sum, number_value(by->part[mix->own]));
    return sum;
}

static value mix_by_unknown(interpreter *mp, const mixture *mix, const value *parts, loose_transform *by)
{
    value sum = number_value(0);
    if (parts[mix->own].number != 0)
        add_multiple(mp, &sum, parts[mix->own].number, &by->part[mix->own_factor]);
    if (parts[mix->other].number != 0)
        add_multiple(mp, &sum, parts[mix->other].number, &by->part[mix->other_factor]);
    if (mix->is_shifted)
        add_multiple(mp, &sum, UNITY, &by->part[mix->own]);
    return sum;
}

/* `firm` is NULL if the transform is not known. */
static value transform_tuple(interpreter *mp, value *subject, loose_transform *loose, const transform *firm)
{
    if (firm && is_point(subject))
        return pair_value(mp, transform_point(point_of(subject), firm));
    const value result = new_tuple(mp, subject->type);
    for (int i = part_count(subject->type); i-- > 0;)
        result.parts[i] = firm ? mix_by_known(mp, &mixtures[i], subject->parts, firm)
                               : mix_by_unknown(mp, &mixtures[i], subject->parts, loose);
    return result;
}

static value transform_graphic(interpreter *mp, value subject, const transform *by)
{
    if (subject.type == TYPE_PICTURE)
        return picture_value(transform_picture(&mp->memory, subject.picture, by));
    if (subject.type == TYPE_PATH)
        return path_value(transform_path(&mp->memory, subject.path, by));
    path *moved = transform_pen(&mp->memory, subject.path, by);
    if (is_elliptical(moved))
        return pen_value(moved);
    path *convex = pen_of_path(&mp->memory, moved);
    drop_path(&mp->memory, moved);
    return pen_value(convex);
}

static value refuse_unknown_transform(interpreter *mp, value *subject, const loose_transform *loose)
{
    value shown = {.type = TYPE_TRANSFORM, .parts = (value *)loose->part};
    exhibit(mp, &shown);
    complain_here(mp,
                  "Only a known pair or transform can take an unknown transform, so this\none is left out.",
                  "Transform components aren't all known");
    return take(subject);
}

value apply_transform(interpreter *mp, operation op, value *subject, value *amount)
{
    const bool is_graphic = subject->type >= TYPE_PEN && subject->type <= TYPE_PICTURE;
    if (!is_graphic && subject->type != TYPE_PAIR && subject->type != TYPE_TRANSFORM)
        return NO_RESULT;
    if (!suits(op, amount)) {
        exhibit(mp, amount);
        complain_here(mp, "This is of the wrong type, so the transformation is left out.",
                      "Improper transformation argument");
        return take(subject);
    }
    loose_transform loose = loose_identity();
    set_parts(mp, op, loose.part, amount);
    transform firm;
    if (is_firm(&loose, &firm))
        return is_graphic ? transform_graphic(mp, take(subject), &firm)
                          : transform_tuple(mp, subject, &loose, &firm);
    const value result = is_graphic || !is_known(subject) ? refuse_unknown_transform(mp, subject, &loose)
                                                          : transform_tuple(mp, subject, &loose, NULL);
    for (int i = 0; i < TRANSFORM_PARTS; i++)
        release_value(mp, loose.part[i]);
    return result;
}
