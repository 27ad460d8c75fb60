/* mp:solve_path(knots, cyclic), which fills in the control points of a table of knots. */
#include "library.h"

#include <math.h>

typedef struct side_names {
    const char *x, *y, *tension, *curl;
} side_names;

static const side_names left_names = {"left_x", "left_y", "left_tension", "left_curl"};
static const side_names right_names = {"right_x", "right_y", "right_tension", "right_curl"};

/* Reads a field of the knot on top, if it is a number. */
static bool read_number(lua_State *L, const char *name, double *number)
{
    lua_getfield(L, -1, name);
    const bool is_there = lua_isnumber(L, -1);
    if (is_there)
        *number = lua_tonumber(L, -1);
    lua_pop(L, 1);
    return is_there;
}

/* These two return what is wrong, or NULL. */
static const char *read_side(lua_State *L, const side_names *names, mp_side *side)
{
    *side = (mp_side){.kind = SIDE_OPEN, .tension = 1};
    const bool has_tension = read_number(L, names->tension, &side->tension);
    if (read_number(L, "direction_x", &side->x) && read_number(L, "direction_y", &side->y))
        side->kind = SIDE_DIRECTION;
    else if (read_number(L, names->curl, &side->curl))
        side->kind = SIDE_CURL;
    else if (!has_tension && read_number(L, names->x, &side->x) && read_number(L, names->y, &side->y))
        side->kind = SIDE_EXPLICIT;
    if (!(fabs(side->tension) >= 0.75 && fabs(side->tension) < 4096))
        return "A tension must be between 0.75 and 4096";
    if (!(side->curl >= 0 && side->curl < 4096))
        return "A curl must be between 0 and 4096";
    return isfinite(side->x) && isfinite(side->y) ? NULL : "A direction or control point must be finite";
}

static const char *read_knot(lua_State *L, mp_draft_knot *knot)
{
    if (!lua_istable(L, -1))
        return "Wrong argument types";
    if (!read_number(L, "x_coord", &knot->x) || !isfinite(knot->x))
        return "Missing x coordinate";
    if (!read_number(L, "y_coord", &knot->y) || !isfinite(knot->y))
        return "Missing y coordinate";
    const char *fault = read_side(L, &left_names, &knot->left);
    return fault ? fault : read_side(L, &right_names, &knot->right);
}

/* A segment is explicit only if both of its control points are given. */
static void pair_control_points(mp_draft_knot *knots, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        mp_side *leaving = &knots[i].right, *arriving = &knots[(i + 1) % count].left;
        if (leaving->kind == SIDE_EXPLICIT && arriving->kind != SIDE_EXPLICIT)
            leaving->kind = SIDE_OPEN;
        if (arriving->kind == SIDE_EXPLICIT && leaving->kind != SIDE_EXPLICIT)
            arriving->kind = SIDE_OPEN;
    }
}

static void write_knots(lua_State *L, figure_path solved)
{
    static const char *const spent[] = {"left_tension", "right_tension", "left_curl",
                                        "right_curl",   "direction_x",   "direction_y"};
    const figure_knot *knots = hold_knots(L, solved);
    for (size_t i = 0; i < solved.count; i++) {
        lua_rawgeti(L, 2, (lua_Integer)i + 1);
        set_knot_fields(L, &knots[i]);
        set_string_field(L, "left_type", solved.is_cycle || i > 0 ? "explicit" : "endpoint");
        set_string_field(L, "right_type", solved.is_cycle || i + 1 < solved.count ? "explicit" : "endpoint");
        for (size_t j = 0; j < sizeof spent / sizeof *spent; j++)
            set_string_field(L, spent[j], NULL);
        lua_pop(L, 1);
    }
}

static const char *solve_table(lua_State *L, const instance *owner)
{
    if (!lua_istable(L, 2) || !lua_isboolean(L, 3) || lua_rawlen(L, 2) == 0)
        return "Wrong argument types";
    const size_t count = lua_rawlen(L, 2);
    mp_draft_knot *knots = lua_newuserdatauv(L, count * sizeof *knots, 0);
    for (size_t i = 0; i < count; i++) {
        lua_rawgeti(L, 2, (lua_Integer)i + 1);
        const char *fault = read_knot(L, &knots[i]);
        if (fault)
            return fault;
        lua_pop(L, 1);
    }
    if (!owner->mp)
        return "The instance is finished";
    pair_control_points(knots, count);
    const figure_path solved = owner->system->solve(owner->mp, knots, count, lua_toboolean(L, 3));
    if (solved.count == 0)
        return "Failed to solve the path";
    write_knots(L, solved);
    return NULL;
}

int solve_lua_path(lua_State *L)
{
    const char *fault = solve_table(L, check_instance(L));
    lua_pushboolean(L, !fault);
    if (!fault)
        return 1;
    lua_pushstring(L, fault);
    return 2;
}
