/* addto, clip and setbounds. */
#include "interpreter.h"

static const char nothing_changes[] = "The picture is left as it is.";

/* What the options after `addto` ask for. The last of each kind counts, but scripts add up. */
typedef struct options {
    bool has_color, has_dashes;
    object settings;
} options;

static int style_choice(number setting)
{
    return setting > UNITY ? 2 : setting > 0;
}

line_style current_style(const interpreter *mp)
{
    return (line_style){(line_join)style_choice(internal_number(mp, INTERNAL_LINEJOIN)),
                        (line_cap)style_choice(internal_number(mp, INTERNAL_LINECAP)),
                        larger(internal_number(mp, INTERNAL_MITERLIMIT), UNITY)};
}

static color_model model_of(const value *color)
{
    switch (color->type) {
    case TYPE_BOOLEAN:
        return color->truth ? MODEL_DEFAULT : MODEL_NONE;
    case TYPE_NUMBER:
        return MODEL_GREY;
    case TYPE_COLOR:
        return MODEL_RGB;
    default:
        return MODEL_CMYK;
    }
}

static bool option_accepts(int option, value_type type)
{
    static const value_type wanted[] = {
        [WITH_PEN] = TYPE_PEN,           [WITH_DASHES] = TYPE_PICTURE,   [WITH_PRESCRIPT] = TYPE_STRING,
        [WITH_POSTSCRIPT] = TYPE_STRING, [WITH_NO_COLOR] = TYPE_BOOLEAN, [WITH_GREY] = TYPE_NUMBER,
        [WITH_RGB] = TYPE_COLOR,         [WITH_CMYK] = TYPE_CMYK};
    if (option == WITH_COLOR)
        return type == TYPE_BOOLEAN || type == TYPE_NUMBER || type == TYPE_COLOR || type == TYPE_CMYK;
    return type == wanted[option];
}

static void choose_color(options *chosen, const value *color)
{
    const value *parts = is_tuple(color) ? color->parts : color;
    chosen->has_color = true;
    chosen->settings.model = model_of(color);
    for (int i = 0; i < 4; i++)
        chosen->settings.color[i] =
            i < component_count(chosen->settings.model) ? smaller(larger(parts[i].number, 0), UNITY) : 0;
}

static void choose_dashes(interpreter *mp, options *chosen, const picture *pattern)
{
    static const char *const helps[] = {
        [DASHES_NOT_STROKES] = "A dash pattern has only strokes. The line is drawn solid.",
        [DASHES_MIXED_COLORS] = "A dash pattern has one color. The line is drawn solid.",
        [DASHES_RETRACED] = "The strokes of a dash pattern cover no x twice. The line is drawn solid."};
    dash_fault fault = DASHES_GOOD;
    drop_dashes(&mp->memory, chosen->settings.dashes);
    chosen->has_dashes = true;
    chosen->settings.dashes = make_dashes(&mp->memory, pattern, &fault);
    if (fault != DASHES_GOOD)
        complain_here(mp, helps[fault], "Picture is too complicated to use as a dash pattern");
}

/* Adds a line before or after a script, which may be NULL. A carriage return parts the lines. */
static void extend_script(interpreter *mp, string **script, string *line, bool goes_first)
{
    string *old = *script;
    if (!line || (old && line->length == 0))
        return;
    if (!old || old->length == 0) {
        *script = keep_string(line);
        drop_string(&mp->memory, old);
        return;
    }
    const string *first = goes_first ? line : old, *second = goes_first ? old : line;
    string *joined = new_string(&mp->memory, NULL, first->length + 1 + second->length);
    memcpy(joined->bytes, first->bytes, first->length);
    joined->bytes[first->length] = '\r';
    memcpy(joined->bytes + first->length + 1, second->bytes, second->length);
    *script = joined;
    drop_string(&mp->memory, old);
}

static void scan_option(interpreter *mp, options *chosen)
{
    const int option = mp->code;
    advance(mp);
    const value given = option == WITH_NO_COLOR ? boolean_value(false) : scan_expression(mp, COMMAND_NONE);
    if (!option_accepts(option, given.type) || !is_known(&given)) {
        reject(mp, given, "This is unknown or of the wrong type, so the option is ignored.", "Improper type");
        return;
    }
    if (option == WITH_PEN) {
        drop_path(&mp->memory, chosen->settings.pen);
        chosen->settings.pen = keep_path(given.path);
    } else if (option == WITH_DASHES) {
        choose_dashes(mp, chosen, given.picture);
    } else if (option == WITH_PRESCRIPT) {
        extend_script(mp, &chosen->settings.prescript, given.string, true);
    } else if (option == WITH_POSTSCRIPT) {
        extend_script(mp, &chosen->settings.postscript, given.string, false);
    } else {
        choose_color(chosen, &given);
    }
    release_value(mp, given);
}

static void restyle(interpreter *mp, object *item, const options *chosen)
{
    const object *settings = &chosen->settings;
    if (chosen->has_color) {
        item->model = settings->model;
        memcpy(item->color, settings->color, sizeof item->color);
    }
    if (settings->pen && item->kind != OBJECT_TEXT) {
        drop_path(&mp->memory, item->pen);
        item->pen = keep_path(settings->pen);
    }
    if (chosen->has_dashes && item->kind == OBJECT_STROKE) {
        drop_dashes(&mp->memory, item->dashes);
        item->dashes = settings->dashes;
        item->dash_scale = UNITY;
        if (item->dashes)
            item->dashes->references++;
    }
}

/* Scans the options and applies them to each object of `added`. Scripts go to the first. */
static void scan_options(interpreter *mp, picture *added)
{
    options chosen = {0};
    while (mp->command == COMMAND_WITH)
        scan_option(mp, &chosen);
    object *first = NULL;
    for (size_t i = 0; i < added->objects.count; i++) {
        object *item = &added->objects.items[i];
        if (!is_painted(item))
            continue;
        first = first ? first : item;
        restyle(mp, item, &chosen);
    }
    if (first) {
        extend_script(mp, &first->prescript, chosen.settings.prescript, true);
        extend_script(mp, &first->postscript, chosen.settings.postscript, false);
    }
    release_object(&mp->memory, &chosen.settings);
}

/* Scans the name of the picture to change. NULL after an error. */
static token_list *scan_target(interpreter *mp, command follower)
{
    advance(mp);
    const value target = scan_primary(mp, follower);
    if (target.type == TYPE_NAME)
        return target.name;
    reject(mp, target, "The name of a picture variable is needed here.", "Not a suitable variable");
    return NULL;
}

/* The variable's picture, ready to be changed. NULL after an error. */
static picture *find_target(interpreter *mp, const token_list *name)
{
    variable *found = find_variable(mp, name->items, name->count);
    if (!found) {
        complain_obliterated(mp, name->items, name->count);
        return NULL;
    }
    value *held = value_of(mp, found);
    settle(mp, held);
    if (held->type == TYPE_PICTURE)
        return held->picture = own_picture(&mp->memory, held->picture);
    complain_here(mp, "Only a known picture can be changed.", "Variable %k is the wrong type(%s%s)", name,
                  held->type == TYPE_UNKNOWN ? "unknown " : "", type_name(declared_type(held)));
    return NULL;
}

static void complain_of_open_path(interpreter *mp)
{
    complain_here(mp, "The path should end with `cycle'. The picture is left as it is.", "Not a cycle");
}

/* What is to be added, as a picture of its own; empty after an error. */
static picture *scan_addition(interpreter *mp)
{
    const int how = mp->code;
    value thing = next_expression(mp);
    if (how == ADD_ALSO && thing.type == TYPE_PICTURE)
        return own_picture(&mp->memory, thing.picture);
    picture *added = new_picture(&mp->memory);
    if (how == ADD_ALSO || !coerce_to_path(mp, &thing)) {
        reject(mp, thing,
               how == ADD_ALSO ? "A known picture is needed here." : "A known path is needed here.",
               "Improper `addto'");
    } else if (how == ADD_CONTOUR && !thing.path->is_cycle) {
        complain_of_open_path(mp);
        release_value(mp, thing);
    } else {
        APPEND(&mp->memory, added->objects,
               (object){.kind = how == ADD_CONTOUR ? OBJECT_FILL : OBJECT_STROKE,
                        .model = MODEL_DEFAULT,
                        .style = current_style(mp),
                        .dash_scale = UNITY,
                        .path = thing.path,
                        .pen = how == ADD_CONTOUR ? NULL : circular_pen(&mp->memory, 0)});
    }
    return added;
}

void run_addto(interpreter *mp)
{
    token_list *name = scan_target(mp, COMMAND_THING_TO_ADD);
    if (!name)
        return;
    picture *added = scan_addition(mp);
    scan_options(mp, added);
    picture *target = find_target(mp, name);
    if (target)
        move_objects(&mp->memory, target, added);
    drop_picture(&mp->memory, added);
    drop_tokens(mp, name);
}

void run_enclose(interpreter *mp)
{
    const object_kind opening = (object_kind)mp->code;
    token_list *name = scan_target(mp, COMMAND_TO);
    if (!name)
        return;
    value outline = next_expression(mp);
    picture *target = find_target(mp, name);
    if (target && outline.type != TYPE_PATH)
        reject(mp, take(&outline), nothing_changes, "Improper `clip'");
    else if (target && !outline.path->is_cycle)
        complain_of_open_path(mp);
    else if (target)
        enclose_picture(&mp->memory, target, opening, take(&outline).path);
    release_value(mp, outline);
    drop_tokens(mp, name);
}
