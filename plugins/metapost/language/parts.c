/* xpart, redpart, pathpart and their kin. Of a picture, they speak of its first object. */
#include "interpreter.h"

color_model effective_model(const interpreter *mp, const object *item)
{
    if (item->model != MODEL_DEFAULT)
        return item->model;
    const int32_t model = nearest_integer(internal_number(mp, INTERNAL_DEFAULTCOLORMODEL));
    return model == MODEL_GREY || model == MODEL_RGB || model == MODEL_CMYK ? (color_model)model : MODEL_NONE;
}

static value color_part(interpreter *mp, operation op, value *whole, const object *item)
{
    static const char *const model_names[] = {
        [MODEL_NONE] = "marking", [MODEL_GREY] = "grey", [MODEL_RGB] = "rgb", [MODEL_CMYK] = "cmyk"};
    const color_model wanted = op == OP_GREYPART ? MODEL_GREY : op >= OP_CYANPART ? MODEL_CMYK : MODEL_RGB;
    const value of_black = number_value(op == OP_BLACKPART ? UNITY : 0);
    if (!is_painted(item))
        return number_value(0);
    if (effective_model(mp, item) != wanted) {
        exhibit(mp, whole);
        complain(mp, "The object's color has no such part, so that of black is used.",
                 "Wrong picture color model: %s of %s object", operation_name(op),
                 item->model == MODEL_DEFAULT ? "defaulted" : model_names[item->model]);
        return of_black;
    }
    if (item->model == MODEL_DEFAULT)
        return of_black;
    return number_value(item->color[op - (op == OP_GREYPART   ? OP_GREYPART
                                          : op >= OP_CYANPART ? OP_CYANPART
                                                              : OP_REDPART)]);
}

static value string_or_empty(interpreter *mp, string *found)
{
    return found ? string_value(keep_string(found)) : text_value(mp, "");
}

static picture *dash_picture(interpreter *mp, const object *item)
{
    if (!item->dashes)
        return new_picture(&mp->memory);
    const transform scaling = {{[PART_XX] = item->dash_scale, [PART_YY] = item->dash_scale}};
    item->dashes->source->references++;
    return transform_picture(&mp->memory, item->dashes->source, &scaling);
}

static value picture_part(interpreter *mp, operation op, value *whole)
{
    static const object nothing = {.kind = OBJECT_STOP_CLIP};
    const object *item = whole->picture->objects.count ? whole->picture->objects.items : &nothing;
    if (op <= OP_YYPART)
        return number_value(item->label ? item->label->placing.part[op - OP_XPART] : 0);
    if (op <= OP_GREYPART)
        return color_part(mp, op, whole, item);
    switch (op) {
    case OP_COLORMODEL:
        return number_value(from_integer(is_painted(item) ? effective_model(mp, item) : 0));
    case OP_FONTPART:
        return text_value(mp, item->label ? item->label->font->name : "");
    case OP_TEXTPART:
        return string_or_empty(mp, item->label ? item->label->text : NULL);
    case OP_PRESCRIPTPART:
        return string_or_empty(mp, item->prescript);
    case OP_POSTSCRIPTPART:
        return string_or_empty(mp, item->postscript);
    case OP_PATHPART:
        return path_value(item->path ? keep_path(item->path) : path_of_point(&mp->memory, (point){0, 0}));
    case OP_PENPART:
        return pen_value(item->pen ? keep_path(item->pen) : circular_pen(&mp->memory, 0));
    default:
        return picture_value(dash_picture(mp, item));
    }
}

value take_part(interpreter *mp, operation op, value *whole)
{
    if (whole->type == TYPE_PICTURE)
        return picture_part(mp, op, whole);
    if (op == OP_GREYPART && whole->type == TYPE_NUMBER)
        return *whole;
    if (!is_tuple(whole))
        return NO_RESULT;
    const int part = (int)op - (whole->type == TYPE_COLOR  ? OP_REDPART
                                : whole->type == TYPE_CMYK ? OP_CYANPART
                                                           : OP_XPART);
    return part >= 0 && part < part_count(whole->type) ? copy_value(mp, &whole->parts[part]) : NO_RESULT;
}
