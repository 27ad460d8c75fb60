/* shipout: from a picture to a figure. */
#include "interpreter.h"

void export_knots(figure_knot *exported, const path *curve)
{
    for (const knot *each = curve->knots; each < curve->knots + curve->count; each++)
        *exported++ =
            (figure_knot){to_double(each->at.x),   to_double(each->at.y),    to_double(each->left.x),
                          to_double(each->left.y), to_double(each->right.x), to_double(each->right.y)};
}

static figure_path export_path(figure *target, const path *curve)
{
    if (!curve)
        return (figure_path){0};
    figure_knot *knots = heap_take(&target->memory, curve->count * sizeof *knots);
    export_knots(knots, curve);
    return (figure_path){knots, curve->count, curve->is_cycle};
}

static figure_text export_text(figure *target, const string *words)
{
    return words ? (figure_text){heap_copy_text(&target->memory, words->bytes, words->length), words->length}
                 : (figure_text){0};
}

/* Consumes the path. */
static figure_path export_envelope(interpreter *mp, figure *target, path *curve, const path *pen,
                                   line_style style)
{
    path *outline = envelope(&mp->memory, curve, pen, style);
    const figure_path exported = export_path(target, outline);
    drop_path(&mp->memory, outline);
    drop_path(&mp->memory, curve);
    return exported;
}

static void export_swept(interpreter *mp, figure *target, figure_object *exported, const object *item)
{
    line_style style = item->style;
    path *curve = item->path;
    if (item->kind == OBJECT_FILL) {
        exported->reverse_path =
            export_envelope(mp, target, reversed_path(&mp->memory, curve), item->pen, style);
        keep_path(curve);
    } else if (curve->is_cycle) {
        /* Opened, so that one outline has both sides. */
        curve = new_path(&mp->memory, item->path->count + 1, false);
        memcpy(curve->knots, item->path->knots, item->path->count * sizeof(knot));
        curve->knots[item->path->count] = curve->knots[0];
        style.cap = CAP_ROUNDED;
    } else {
        keep_path(curve);
    }
    exported->path = export_envelope(mp, target, curve, item->pen, style);
}

static void export_dashes(figure *target, figure_object *exported, const object *item)
{
    const dash_pattern *pattern = item->dashes;
    const dash *dashes = pattern->dashes.items;
    const size_t count = pattern->dashes.count;
    exported->dash_count = 2 * count;
    exported->dashes = heap_take(&target->memory, 2 * count * sizeof(double));
    for (size_t i = 0; i < count; i++) {
        const number next = i + 1 < count ? dashes[i + 1].start : dashes->start + pattern->period;
        exported->dashes[2 * i] = to_double(times(dashes[i].stop - dashes[i].start, item->dash_scale));
        exported->dashes[2 * i + 1] = to_double(times(next - dashes[i].stop, item->dash_scale));
    }
    exported->dash_offset = to_double(times(dash_offset(pattern), item->dash_scale));
}

static void export_label(figure *target, figure_object *exported, const label *words)
{
    exported->text = export_text(target, words->text);
    exported->font = heap_copy_text(&target->memory, words->font->name, strlen(words->font->name));
    exported->design_size = words->font->design_size / 1048576.0;
    exported->width = to_double(words->size[DIMENSION_WIDTH]);
    exported->height = to_double(words->size[DIMENSION_HEIGHT]);
    exported->depth = to_double(words->size[DIMENSION_DEPTH]);
    for (int i = 0; i < TRANSFORM_PARTS; i++)
        exported->transform[i] = to_double(words->placing.part[i]);
}

static figure_object export_object(interpreter *mp, figure *target, const object *item)
{
    figure_object exported = {.kind = item->kind,
                              .model = effective_model(mp, item),
                              .line_join = (uint8_t)item->style.join,
                              .line_cap = (uint8_t)item->style.cap,
                              .miter_limit = to_double(item->style.miter_limit),
                              .pen = export_path(target, item->pen),
                              .prescript = export_text(target, item->prescript),
                              .postscript = export_text(target, item->postscript)};
    for (int i = 0; i < 4; i++)
        exported.color[i] = item->model == MODEL_DEFAULT ? i == 3 : to_double(item->color[i]);
    if (item->pen && !is_elliptical(item->pen))
        export_swept(mp, target, &exported, item);
    else
        exported.path = export_path(target, item->path);
    if (item->dashes)
        export_dashes(target, &exported, item);
    if (item->label)
        export_label(target, &exported, item->label);
    return exported;
}

/* ---- File names ---- */

static void say_padded(interpreter *mp, internal_code code, int width)
{
    char digits[128];
    const int32_t whole = nearest_integer(internal_number(mp, code));
    (void)snprintf(digits, sizeof digits, "%0*d", width, whole);
    say(mp, "%s", code == INTERNAL_CHARCODE && whole < 0 ? "ps" : digits);
}

static void say_internal(interpreter *mp, int code)
{
    const value *held = &mp->internals.items[code].value;
    if (held->type == TYPE_STRING)
        say_bytes(mp, held->string->bytes, held->string->length);
    else
        say(mp, "%n", held->number);
}

/* Expands the escape that follows a percent sign, and returns its end. */
static const char *expand_escape(interpreter *mp, const char *at)
{
    static const char letters[] = "cymdHM";
    static const internal_code codes[] = {INTERNAL_CHARCODE, INTERNAL_YEAR, INTERNAL_MONTH,
                                          INTERNAL_DAY,      INTERNAL_HOUR, INTERNAL_MINUTE};
    int width = 0;
    for (; class_of(*at) == CLASS_DIGIT; at++)
        width = (width * 10 + (*at - '0')) % 100;
    const char *letter = *at ? strchr(letters, *at) : NULL, *brace = *at == '{' ? strchr(at, '}') : NULL;
    if (brace) {
        const symbol *name = find_symbol(mp, at + 1, (size_t)(brace - at - 1));
        if (name && name->meaning.command == COMMAND_INTERNAL)
            say_internal(mp, name->meaning.code);
        return brace + 1;
    }
    if (letter)
        say_padded(mp, codes[letter - letters], width);
    else if (*at == 'j' || *at == 'o')
        say_internal(mp, *at == 'j' ? INTERNAL_JOBNAME : INTERNAL_OUTPUTFORMAT);
    else if (*at == '%')
        say(mp, "%%");
    return *at ? at + 1 : at;
}

static string *figure_file_name(interpreter *mp)
{
    const string *pattern = mp->internals.items[INTERNAL_OUTPUTTEMPLATE].value.string;
    text name = {0};
    mp->report.capture = &name;
    for (const char *at = pattern->length ? pattern->bytes : "%j.%c"; *at;) {
        if (*at == '%')
            at = expand_escape(mp, at + 1);
        else
            say_bytes(mp, at++, 1);
    }
    mp->report.capture = NULL;
    string *made = new_string(&mp->memory, name.items, name.count);
    DISCARD(&mp->memory, name);
    return made;
}

/* ---- Figures ---- */

static int whole_internal(const interpreter *mp, internal_code code)
{
    return nearest_integer(internal_number(mp, code));
}

static void describe_figure(interpreter *mp, figure *target, picture *shipped)
{
    const box bounds = picture_bounds(&mp->memory, shipped, is_on(mp, INTERNAL_TRUECORNERS));
    target->left = to_double(bounds.low.x);
    target->bottom = to_double(bounds.low.y);
    target->right = to_double(bounds.high.x);
    target->top = to_double(bounds.high.y);
    target->width = to_double(internal_number(mp, INTERNAL_CHARWD));
    target->height = to_double(internal_number(mp, INTERNAL_CHARHT));
    target->depth = to_double(internal_number(mp, INTERNAL_CHARDP));
    target->italic_correction = to_double(internal_number(mp, INTERNAL_CHARIC));
    target->code = whole_internal(mp, INTERNAL_CHARCODE);
    target->prologues = whole_internal(mp, INTERNAL_PROLOGUES);
    string *name = figure_file_name(mp);
    set_internal(mp, INTERNAL_OUTPUTFILENAME, string_value(name));
    target->file_name = export_text(target, name).bytes;
    const int minutes = whole_internal(mp, INTERNAL_TIME);
    (void)snprintf(target->date, sizeof target->date, "%d.%02d.%02d:%02d%02d",
                   whole_internal(mp, INTERNAL_YEAR) % 10000, whole_internal(mp, INTERNAL_MONTH) % 100,
                   whole_internal(mp, INTERNAL_DAY) % 100, minutes / 60 % 100, minutes % 60);
}

static void export_objects(interpreter *mp, figure *target, const picture *source)
{
    RESERVE(&target->memory, target->objects, target->objects.count + source->objects.count);
    for (size_t i = 0; i < source->objects.count; i++)
        APPEND(&target->memory, target->objects, export_object(mp, target, &source->objects.items[i]));
}

static void ship_picture(interpreter *mp, picture *shipped)
{
    figure *made = mp->unfinished = calloc(1, sizeof *made);
    if (!made)
        stop_fatally(mp, "There is no memory for another figure.", "Emergency stop");
    made->memory = (heap){.exhausted = mp->memory.exhausted, .context = mp};
    describe_figure(mp, made, shipped);
    export_objects(mp, made, mp->specials);
    export_objects(mp, made, shipped);
    *(mp->figures ? &mp->last_figure->next : &mp->figures) = made;
    mp->last_figure = made;
    mp->unfinished = NULL;
    mp->figure_count++;
    mp->was_shipped[made->code & 255] = true;
    overflowed = false;
    mp->figure_bytes += sizeof *made + made->memory.size;
    if (mp->figure_bytes > HEAP_LIMIT)
        stop_fatally(mp, "A loop that ships out without end is the usual cause.",
                     "MetaPost capacity exceeded, sorry [figure memory size=%d]", HEAP_LIMIT);
    drop_picture(&mp->memory, mp->specials);
    mp->specials = new_picture(&mp->memory);
    make_room(mp, 4);
    say(mp, "[%d]", made->code);
}

void run_shipout(interpreter *mp)
{
    const value shipped = next_expression(mp);
    if (shipped.type != TYPE_PICTURE) {
        reject(mp, shipped, "Nothing is shipped out.", "Not a known picture");
        return;
    }
    ship_picture(mp, shipped.picture);
    if (is_on(mp, TRACING_OUTPUT)) {
        say_line(mp, "");
        show_graphic(mp, &shipped, " (just shipped out)");
    }
    release_value(mp, shipped);
}
