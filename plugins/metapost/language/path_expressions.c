/* Joins, directions, tensions and control points: from a path expression to the knots that solve_path takes.
 */
#include "interpreter.h"

typedef struct draft {
    ARRAY(draft_knot) knots;
    bool is_cycle;
} draft;

static const side open_side = {.kind = SIDE_OPEN, .tension = UNITY};

static number known_coordinate(interpreter *mp, value coordinate, const char *axis)
{
    if (coordinate.type == TYPE_NUMBER)
        return coordinate.number;
    reject(mp, coordinate, "A path is made of known points.",
           "Undefined %s coordinate has been replaced by 0", axis);
    return 0;
}

static point known_point(interpreter *mp, value pair)
{
    if (pair.type != TYPE_PAIR) {
        reject(mp, pair, "A path is made of pairs.", "Undefined coordinates have been replaced by (0,0)");
        return (point){0, 0};
    }
    const number x = known_coordinate(mp, copy_value(mp, &pair.parts[0]), "x");
    const number y = known_coordinate(mp, copy_value(mp, &pair.parts[1]), "y");
    release_value(mp, pair);
    return (point){x, y};
}

/* Appends an operand's knots, with its two ends left open. */
static void append_operand(interpreter *mp, draft *built, value operand)
{
    if (operand.type != TYPE_PATH) {
        APPEND(&mp->memory, built->knots, (draft_knot){known_point(mp, operand), open_side, open_side});
        return;
    }
    const path *curve = operand.path;
    const size_t first = built->knots.count, last = segment_count(curve);
    RESERVE(&mp->memory, built->knots, first + last + 2);
    for (size_t i = 0; i <= last; i++) {
        const knot *from = &curve->knots[i < curve->count ? i : 0];
        built->knots.items[built->knots.count++] =
            (draft_knot){from->at,
                         {.kind = SIDE_EXPLICIT, .control = from->left},
                         {.kind = SIDE_EXPLICIT, .control = from->right}};
    }
    built->knots.items[first].left = LAST(built->knots).right = open_side;
    release_value(mp, operand);
}

static number scan_curl(interpreter *mp)
{
    const value curl = next_expression(mp);
    if (curl.type == TYPE_NUMBER && curl.number >= 0)
        return curl.number;
    reject(mp, curl, "A curl must be a known number, 0 or more.", "Improper curl has been replaced by 1");
    return UNITY;
}

static point scan_heading(interpreter *mp)
{
    const value first = scan_expression(mp, COMMAND_NONE);
    if (!is_numeric(&first))
        return known_point(mp, first);
    const number x = known_coordinate(mp, first, "x");
    require(mp, COMMAND_COMMA, ",");
    return (point){x, known_coordinate(mp, next_expression(mp), "y")};
}

/* Scans what is between braces, if they come next. */
static side scan_direction(interpreter *mp)
{
    side scanned = open_side;
    if (!accept(mp, COMMAND_LEFT_BRACE))
        return scanned;
    if (mp->command == COMMAND_CURL) {
        scanned.kind = SIDE_CURL;
        scanned.amount = scan_curl(mp);
    } else {
        const point heading = scan_heading(mp);
        scanned.kind = is_origin(heading) ? SIDE_OPEN : SIDE_DIRECTION;
        scanned.amount = angle_of(heading);
    }
    require(mp, COMMAND_RIGHT_BRACE, "}");
    advance(mp);
    return scanned;
}

static void direct(side *target, const side *direction)
{
    target->kind = direction->kind;
    target->amount = direction->amount;
}

static bool is_directed(const side *s)
{
    return s->kind == SIDE_DIRECTION || s->kind == SIDE_CURL;
}

static number scan_tension(interpreter *mp)
{
    advance(mp);
    const bool is_least = accept(mp, COMMAND_ATLEAST);
    value tension = scan_primary(mp, COMMAND_NONE);
    if (tension.type != TYPE_NUMBER || !(tension.number >= 3 * UNITY / 4)) {
        reject(mp, tension, "A tension must be a known number, 3/4 or more.",
               "Improper tension has been set to 1");
        tension = number_value(UNITY);
    }
    return is_least ? -tension.number : tension.number;
}

static bool is_at_and(const interpreter *mp)
{
    return mp->command == COMMAND_SECONDARY_OPERATOR && mp->code == OP_AND;
}

/* Scans `..`, or `..` with tensions or controls and another `..`. */
static void scan_join(interpreter *mp, side *leaving, side *arriving)
{
    advance(mp);
    if (mp->command == COMMAND_TENSION) {
        leaving->tension = scan_tension(mp);
        arriving->tension = is_at_and(mp) ? scan_tension(mp) : leaving->tension;
    } else if (mp->command == COMMAND_CONTROLS) {
        leaving->kind = arriving->kind = SIDE_EXPLICIT;
        leaving->control = known_point(mp, next_primary(mp));
        arriving->control = is_at_and(mp) ? known_point(mp, next_primary(mp)) : leaving->control;
    } else {
        return;
    }
    require(mp, COMMAND_PATH_JOIN, "..");
    advance(mp);
}

static void connect_knots(draft_knot *from, draft_knot *to, const side *arriving)
{
    if (to->right.kind == SIDE_OPEN && is_directed(arriving))
        direct(&to->right, arriving);
    if (from->right.kind == SIDE_OPEN && is_directed(&from->left))
        direct(&from->right, &from->left);
    if (arriving->kind != SIDE_OPEN)
        to->left = *arriving;
    to->left.tension = arriving->tension;
}

/* `&` makes one knot of two, and the curve may have a corner there. */
static draft_knot spliced_knot(draft_knot from, draft_knot to, const side *arriving)
{
    const side corner = {.kind = SIDE_CURL, .amount = UNITY};
    if (from.left.kind == SIDE_OPEN && from.right.kind == SIDE_OPEN)
        direct(&from.left, &corner);
    if (to.right.kind == SIDE_OPEN)
        direct(&to.right, is_directed(arriving) ? arriving : &corner);
    return (draft_knot){from.at, from.left, to.right};
}

/* Joins knot `last` to the one after it, or to the first one of a cycle. */
static void join_knots(interpreter *mp, draft *built, size_t last, bool is_splice, const side *arriving)
{
    draft_knot *from = &built->knots.items[last], *to = built->is_cycle ? built->knots.items : from + 1;
    if (is_splice && !same_point(from->at, to->at)) {
        complain_here(mp, "`&' needs the first path to end exactly where the second starts.",
                      "Paths don't touch; `&' will be changed to `..'");
        is_splice = false;
    }
    if (!is_splice || from == to) {
        connect_knots(from, to, arriving);
        return;
    }
    *to = spliced_knot(*from, *to, arriving);
    memmove(from, from + 1, (--built->knots.count - last) * sizeof *from);
}

/* Scans a direction, a join and an operand. False if the path ends instead. */
static bool extend_path(interpreter *mp, draft *built)
{
    const size_t last = built->knots.count - 1;
    draft_knot *end = &built->knots.items[last];
    const side leaving = scan_direction(mp);
    if (leaving.kind != SIDE_OPEN) {
        direct(&end->right, &leaving);
        if (end->left.kind == SIDE_OPEN)
            direct(&end->left, &leaving);
    }
    side arriving = open_side;
    const bool is_splice = accept(mp, COMMAND_AMPERSAND);
    if (!is_splice && mp->command != COMMAND_PATH_JOIN)
        return false;
    if (!is_splice)
        scan_join(mp, &end->right, &arriving);
    const side direction = scan_direction(mp);
    if (arriving.kind != SIDE_EXPLICIT)
        direct(&arriving, &direction);
    built->is_cycle = accept(mp, COMMAND_CYCLE);
    if (!built->is_cycle)
        append_operand(mp, built, scan_tertiary(mp, COMMAND_NONE));
    join_knots(mp, built, last, is_splice, &arriving);
    return !built->is_cycle;
}

value scan_path(interpreter *mp, value first)
{
    draft built = {0};
    append_operand(mp, &built, first);
    while (extend_path(mp, &built) && mp->command >= COMMAND_LEFT_BRACE && mp->command <= COMMAND_AMPERSAND)
        ;
    const value solved =
        path_value(solve_path(&mp->memory, built.knots.items, built.knots.count, built.is_cycle));
    DISCARD(&mp->memory, built.knots);
    if (is_on(mp, TRACING_CHOICES))
        show_graphic(mp, &solved, ", after choices");
    if (overflowed)
        complain_here(mp, "The path is too large for this number system, and may be out of shape.",
                      "Some number got too big");
    overflowed = false;
    return solved;
}
