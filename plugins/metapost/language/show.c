/* The show commands, and the full display of paths, pens and pictures. */
#include "interpreter.h"

static void say_point(interpreter *mp, const char *before, point at)
{
    say(mp, "%s(%n,%n)", before, at.x, at.y);
}

static void say_path(interpreter *mp, const path *curve)
{
    say_point(mp, "", curve->knots[0].at);
    for (size_t i = 0; i < segment_count(curve); i++) {
        say_point(mp, "..controls ", curve->knots[i].right);
        say_point(mp, " and ", knot_after(curve, i)->left);
        say_line(mp, " ..");
        if (i + 1 < curve->count)
            say_point(mp, "", curve->knots[i + 1].at);
        else
            say(mp, "cycle");
    }
}

static void say_pen(interpreter *mp, const path *pen)
{
    const knot *first = pen->knots;
    if (is_elliptical(pen)) {
        const point across = minus(first->left, first->at), up = minus(first->right, first->at);
        say(mp, "pencircle transformed (%n,%n,%n,%n,%n,%n)", first->at.x, first->at.y, across.x, up.x,
            across.y, up.y);
        return;
    }
    for (size_t i = 0; i < pen->count; i++) {
        say_point(mp, "", pen->knots[i].at);
        say_line(mp, " .. ");
    }
    say(mp, "cycle");
}

static void say_color(interpreter *mp, const object *item)
{
    const int count = component_count(item->model);
    bool is_shown = false;
    for (int i = 0; i < count; i++)
        is_shown |= item->color[i] > 0;
    if (!is_shown)
        return;
    say(mp, count == 1 ? "greyed " : count == 3 ? "colored " : "processcolored ");
    for (int i = 0; i < count; i++)
        say(mp, i ? ",%n" : "(%n", item->color[i]);
    say(mp, ")");
}

static void say_dashes(interpreter *mp, const object *item)
{
    const dash_pattern *pattern = item->dashes;
    const dash *dashes = pattern->dashes.items;
    const number scale = item->dash_scale;
    say_line(mp, "dashed (");
    for (size_t i = 0; i < pattern->dashes.count; i++) {
        const number next =
            i + 1 < pattern->dashes.count ? dashes[i + 1].start : dashes->start + pattern->period;
        say(mp, "%son %n off %n", i ? " " : "", times(dashes[i].stop - dashes[i].start, scale),
            times(next - dashes[i].stop, scale));
    }
    say(mp, ") shifted %n", 0 - times(dash_offset(pattern), scale));
    if (!is_elliptical(item->pen) || pattern->period == 0)
        say(mp, " (this will be ignored)");
}

static void say_drawn(interpreter *mp, const object *item)
{
    static const char *const caps[] = {"butt", "round", "square"}, *const joins[] = {"mitered", "round",
                                                                                     "beveled"};
    say(mp, item->kind == OBJECT_FILL ? "Filled contour " : "Filled pen stroke ");
    say_color(mp, item);
    say(mp, ":\n");
    say_path(mp, item->path);
    if (item->dashes)
        say_dashes(mp, item);
    say(mp, "\n");
    if (!item->pen)
        return;
    if (item->kind == OBJECT_STROKE)
        say(mp, "%s ends, ", caps[item->style.cap]);
    say(mp, "%s joins", joins[item->style.join]);
    if (item->style.join == JOIN_MITERED)
        say(mp, " limited %n", item->style.miter_limit);
    say(mp, " with pen\n");
    say_pen(mp, item->pen);
}

static void say_object(interpreter *mp, const object *item)
{
    say(mp, "\n");
    if (item->label) {
        const number *part = item->label->placing.part;
        say(mp, "\"%t\" infont \"%s\"\n", item->label->text, item->label->font->name);
        say_color(mp, item);
        say(mp, "transformed (%n,%n,%n,%n,%n,%n)", part[0], part[1], part[2], part[3], part[4], part[5]);
    } else if (is_painted(item)) {
        say_drawn(mp, item);
    } else if (opens_group(item)) {
        say(mp, item->kind == OBJECT_START_CLIP ? "clipping path:\n" : "setbounds path:\n");
        say_path(mp, item->path);
    } else {
        say(mp, item->kind == OBJECT_STOP_CLIP ? "stop clipping" : "end of setbounds");
    }
}

void show_graphic(interpreter *mp, const value *shown, const char *occasion)
{
    begin_diagnostic(mp);
    say(mp, "%s at line %d%s:",
        shown->type == TYPE_PATH  ? "Path"
        : shown->type == TYPE_PEN ? "Pen"
                                  : "Edge structure",
        current_line(mp), occasion);
    if (shown->type == TYPE_PICTURE) {
        for (size_t i = 0; i < shown->picture->objects.count; i++)
            say_object(mp, &shown->picture->objects.items[i]);
        say_line(mp, "End edges");
    } else {
        say(mp, "\n");
        (shown->type == TYPE_PATH ? say_path : say_pen)(mp, shown->path);
    }
    end_diagnostic(mp, true);
}

static void show_value(interpreter *mp)
{
    value shown = next_expression(mp);
    say_line(mp, ">> ");
    if (shown.type < TYPE_PEN || shown.type > TYPE_PICTURE) {
        say_value(mp, &shown);
    } else {
        mp->report.log.is_on = false;
        if (!is_on(mp, TRACING_ONLINE))
            say(mp, "%w (see the transcript file)", &shown);
        mp->report.log.is_on = true;
        show_graphic(mp, &shown, "");
    }
    release_value(mp, shown);
}

static void show_token(interpreter *mp)
{
    say_line(mp, "> ");
    say_tokens(mp, &mp->token, 1, 0, 1);
    if (mp->token.kind != TOKEN_SYMBOL)
        return;
    say(mp, mp->token.symbol->meaning.is_outer ? "=(outer) %m" : "=%m");
    if (mp->command == COMMAND_MACRO) {
        say(mp, "\n");
        say_macro(mp, mp->token.symbol->meaning.macro, SIZE_MAX);
    }
}

/* [] first, then tags by name, then subscripts. */
static int compare_variables(const void *first, const void *second)
{
    const token *a = &(*(variable *const *)first)->key, *b = &(*(variable *const *)second)->key;
    if (a->kind != b->kind)
        return a->kind == TOKEN_SYMBOL ? -1 : 1;
    if (a->kind == TOKEN_NUMBER)
        return (a->number > b->number) - (a->number < b->number);
    return a->symbol->is_frozen != b->symbol->is_frozen ? b->symbol->is_frozen - a->symbol->is_frozen
                                                        : strcmp(a->symbol->name, b->symbol->name);
}

static void show_own_value(interpreter *mp, variable *shown)
{
    if (shown->declared == TYPE_UNDEFINED && !shown->macro)
        return;
    say_line(mp, "");
    say_variable_name(mp, shown);
    if (shown->macro) {
        say(mp, shown->macro->takes_suffix ? "@#=macro:" : "=macro:");
        say_macro(mp, shown->macro, 16);
    } else if (shown->value.type != TYPE_UNDEFINED) {
        say(mp, "=%v", &shown->value);
    } else {
        const bool is_whole = shown->declared != TYPE_NUMBER && shown->declared < TYPE_TRANSFORM;
        say(mp, is_whole ? "=unknown %s" : "=%s", type_name(shown->declared));
    }
}

static void show_variable(interpreter *mp, variable *shown)
{
    show_own_value(mp, shown);
    ARRAY(variable *) children = {0};
    for (variable *child = shown->first_child; child; child = child->next_sibling)
        APPEND(&mp->memory, children, child);
    if (children.count > 1)
        qsort(children.items, children.count, ITEM_SIZE(children), compare_variables);
    for (size_t i = 0; i < children.count; i++)
        show_variable(mp, children.items[i]);
    DISCARD(&mp->memory, children);
}

static void show_dependencies(interpreter *mp)
{
    for (const cell *each = mp->linear.dependents.next; each != &mp->linear.dependents; each = each->next) {
        if (!each->owner && !is_on(mp, TRACING_CAPSULES))
            continue;
        say_line(mp, "");
        say_cell_name(mp, each);
        say(mp, each->form.is_coarse ? " = " : "=");
        say_form(mp, &each->form);
    }
}

static void show_item(interpreter *mp, int code)
{
    if (code == SHOW_VALUE) {
        show_value(mp);
        return;
    }
    if (code == SHOW_DEPENDENCIES) {
        show_dependencies(mp);
    } else if (code == SHOW_STATISTICS) {
        say_line(mp, "Memory usage %d\n", (int)mp->memory.size);
    } else {
        read_token(mp);
        variable *root =
            code == SHOW_VARIABLE && mp->command == COMMAND_TAG ? mp->token.symbol->meaning.variable : NULL;
        root ? show_variable(mp, root) : show_token(mp);
    }
    advance(mp);
}

void run_show(interpreter *mp)
{
    const int code = mp->code;
    do
        show_item(mp, code);
    while (mp->command == COMMAND_COMMA && code <= SHOW_VARIABLE);
    if (is_on(mp, INTERNAL_SHOWSTOPPING))
        complain(mp, "Nothing is wrong: `showstopping' is positive.", "OK");
}
