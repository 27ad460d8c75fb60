#include "picture.h"

string *new_string(heap *memory, const char *bytes, size_t length)
{
    string *made = heap_take(memory, sizeof(string) + length + 1);
    made->references = 1;
    made->length = length;
    if (bytes)
        memcpy(made->bytes, bytes, length);
    made->bytes[length] = '\0';
    return made;
}

void drop_string(heap *memory, string *dropped)
{
    if (dropped && --dropped->references == 0)
        heap_give(memory, dropped, sizeof(string) + dropped->length + 1);
}

static object copy_object(heap *memory, const object *source)
{
    object copy = *source;
    keep_path(copy.path);
    keep_path(copy.pen);
    keep_string(copy.prescript);
    keep_string(copy.postscript);
    if (copy.dashes)
        copy.dashes->references++;
    if (copy.label) {
        copy.label = NEW(memory, label);
        *copy.label = *source->label;
        keep_string(copy.label->text);
    }
    return copy;
}

void release_object(heap *memory, const object *item)
{
    drop_path(memory, item->path);
    drop_path(memory, item->pen);
    drop_string(memory, item->prescript);
    drop_string(memory, item->postscript);
    drop_dashes(memory, item->dashes);
    if (item->label) {
        drop_string(memory, item->label->text);
        DELETE(memory, item->label);
    }
}

static void forget_bounds(picture *target)
{
    target->bounds = EMPTY_BOX;
    target->measured = 0;
    target->has_set_bounds = false;
}

picture *new_picture(heap *memory)
{
    picture *made = NEW(memory, picture);
    *made = (picture){.references = 1, .bounds = EMPTY_BOX};
    return made;
}

void drop_picture(heap *memory, picture *dropped)
{
    if (--dropped->references > 0)
        return;
    for (size_t i = 0; i < dropped->objects.count; i++)
        release_object(memory, &dropped->objects.items[i]);
    DISCARD(memory, dropped->objects);
    DELETE(memory, dropped);
}

void append_objects(heap *memory, picture *target, const picture *source, size_t first, size_t end)
{
    RESERVE(memory, target->objects, target->objects.count + (end - first));
    for (size_t i = first; i < end; i++)
        APPEND(memory, target->objects, copy_object(memory, &source->objects.items[i]));
}

void move_objects(heap *memory, picture *target, picture *source)
{
    for (size_t i = 0; i < source->objects.count; i++)
        APPEND(memory, target->objects, source->objects.items[i]);
    source->objects.count = 0;
    forget_bounds(source);
}

picture *own_picture(heap *memory, picture *shared)
{
    if (shared->references == 1)
        return shared;
    picture *copy = NEW(memory, picture);
    *copy =
        (picture){1, {0}, shared->bounds, shared->measured, shared->has_set_bounds, shared->has_true_corners};
    append_objects(memory, copy, shared, 0, shared->objects.count);
    shared->references--;
    return copy;
}

void enclose_picture(heap *memory, picture *target, object_kind opening, path *outline)
{
    const size_t count = target->objects.count;
    RESERVE(memory, target->objects, count + 2);
    object *items = target->objects.items;
    memmove(items + 1, items, count * sizeof *items);
    items[0] = (object){.kind = opening, .path = outline};
    items[count + 1] = (object){.kind = opening == OBJECT_START_CLIP ? OBJECT_STOP_CLIP : OBJECT_STOP_BOUNDS};
    target->objects.count += 2;
    forget_bounds(target);
}

size_t component_end(const picture *whole, size_t first)
{
    size_t depth = 0;
    do {
        const object *item = &whole->objects.items[first++];
        depth += (size_t)opens_group(item) - closes_group(item);
    } while (depth > 0);
    return first;
}

size_t first_component(const picture *whole)
{
    const size_t count = whole->objects.count;
    return count > 0 && opens_group(whole->objects.items) && component_end(whole, 0) == count;
}

/* ---- Transforming ---- */

static void transform_label(label *moved, const transform *by, const transform *linear)
{
    const number *part = moved->placing.part;
    const point origin = transform_point((point){part[PART_X], part[PART_Y]}, by);
    const point across = transform_point((point){part[PART_XX], part[PART_YX]}, linear);
    const point up = transform_point((point){part[PART_XY], part[PART_YY]}, linear);
    moved->placing = (transform){{origin.x, origin.y, across.x, up.x, across.y, up.y}};
}

static void transform_object(heap *memory, object *item, const transform *by, const transform *linear)
{
    if (item->path)
        item->path = transform_path(memory, item->path, by);
    if (item->label)
        transform_label(item->label, by, linear);
    if (!item->pen)
        return;
    const number *part = by->part;
    if (part[PART_XX] != UNITY || part[PART_YY] != UNITY || part[PART_XY] != 0 || part[PART_YX] != 0)
        item->pen = transform_pen(memory, item->pen, linear);
    if (item->dashes && scale_of(by) > 0)
        item->dash_scale = times(item->dash_scale, scale_of(by));
    if (!is_elliptical(item->pen) &&
        compare_products(part[PART_XX], part[PART_YY], part[PART_XY], part[PART_YX]) <= 0) {
        path *mirrored = item->pen;
        item->pen = pen_of_path(memory, mirrored);
        drop_path(memory, mirrored);
    }
}

/* A box that stays upright need not be measured again. */
static void transform_bounds(picture *target, const transform *by)
{
    const number *part = by->part;
    const box old = target->bounds;
    if (!(part[PART_XX] == 0 && part[PART_YY] == 0) && !(part[PART_XY] == 0 && part[PART_YX] == 0)) {
        forget_bounds(target);
    } else if (old.low.x <= old.high.x) {
        target->bounds = EMPTY_BOX;
        include_point(&target->bounds, transform_point(old.low, by));
        include_point(&target->bounds, transform_point(old.high, by));
    }
}

picture *transform_picture(heap *memory, picture *source, const transform *by)
{
    picture *target = own_picture(memory, source);
    transform linear = *by;
    linear.part[PART_X] = linear.part[PART_Y] = 0;
    transform_bounds(target, by);
    for (size_t i = 0; i < target->objects.count; i++)
        transform_object(memory, &target->objects.items[i], by, &linear);
    return target;
}

/* ---- Measuring ---- */

/* An empty box is included corner by corner too, so what a clip hides whole can widen the bounds, as it does
 * in MetaPost. */
static void include_box(box *bounds, box added)
{
    bounds->low = (point){smaller(bounds->low.x, added.low.x), smaller(bounds->low.y, added.low.y)};
    bounds->high = (point){larger(bounds->high.x, added.high.x), larger(bounds->high.y, added.high.y)};
}

static box label_bounds(const label *measured)
{
    const number *size = measured->size;
    box bounds = EMPTY_BOX;
    for (int corner = 0; corner < 4; corner++) {
        const point at = {corner % 2 ? size[DIMENSION_WIDTH] : 0,
                          corner / 2 ? size[DIMENSION_HEIGHT] : -size[DIMENSION_DEPTH]};
        include_point(&bounds, transform_point(at, &measured->placing));
    }
    return bounds;
}

static box painted_bounds(const object *item)
{
    if (item->label)
        return label_bounds(item->label);
    box bounds = path_bounds(item->path);
    if (item->pen) {
        const box pen = pen_bounds(item->pen);
        bounds = (box){plus(bounds.low, pen.low), plus(bounds.high, pen.high)};
        if (!item->path->is_cycle && item->style.cap == CAP_SQUARED)
            include_square_ends(&bounds, item->path, item->pen);
    }
    return bounds;
}

typedef struct open_clip {
    box outside, window;
} open_clip;

static box close_clip(open_clip clip, box inside)
{
    const box shown = {
        {larger(inside.low.x, clip.window.low.x), larger(inside.low.y, clip.window.low.y)},
        {smaller(inside.high.x, clip.window.high.x), smaller(inside.high.y, clip.window.high.y)}};
    include_box(&clip.outside, shown);
    return clip.outside;
}

box picture_bounds(heap *memory, picture *measured, bool true_corners)
{
    if (measured->has_set_bounds && measured->has_true_corners != true_corners)
        forget_bounds(measured);
    measured->has_true_corners = true_corners;
    ARRAY(open_clip) clips = {0};
    box bounds = measured->bounds;
    for (size_t i = measured->measured; i < measured->objects.count; i++) {
        const object *item = &measured->objects.items[i];
        if (is_painted(item)) {
            include_box(&bounds, painted_bounds(item));
        } else if (item->kind == OBJECT_START_CLIP) {
            APPEND(memory, clips, (open_clip){bounds, path_bounds(item->path)});
            bounds = EMPTY_BOX;
        } else if (item->kind == OBJECT_STOP_CLIP && clips.count > 0) {
            bounds = close_clip(clips.items[--clips.count], bounds);
        } else if (item->kind == OBJECT_START_BOUNDS) {
            measured->has_set_bounds = true;
            if (!true_corners) {
                include_box(&bounds, path_bounds(item->path));
                i = component_end(measured, i) - 1;
            }
        }
    }
    DISCARD(memory, clips);
    measured->measured = measured->objects.count;
    return measured->bounds = bounds;
}
