/* Whatsits in a box display. */
#include "core/input/token_list.h"
#include "core/report/show_parts.h"

enum {
    TERMINAL_STREAM = 16,
};

static void print_braced_value(node_value value)
{
    if (value.kind != VALUE_STRING) {
        print_braced_tokens(value_tokens(value));
        return;
    }
    const token_list tokens = new_token_list_from_text(value_string(value), image_size(value.string) - 1);
    print_braced_tokens(tokens);
    drop_token_list(tokens);
}

/* Prints nothing for a field that is not set. */
static void print_optional_value(const char *label, node_value value)
{
    if (value.kind == VALUE_NONE)
        return;
    print_text(label);
    print_braced_value(value);
}

static void print_plain_value(node_value value)
{
    text_buffer text = {0};
    value_to_text(value, &text);
    print_bytes(text_buffer_string(&text), text.length);
    text_buffer_free(&text);
}

static void print_identifier(node_value id)
{
    if (id.kind == VALUE_NONE || id.kind == VALUE_NUMBER)
        print_format(" num%d", id.number);
    else
        print_optional_value(" name", id);
}

static void print_stream(const char *name, node_ref whatsit)
{
    const int32_t stream = as_file(whatsit)->stream;
    print_escaped(name);
    if (stream >= 0 && stream < TERMINAL_STREAM)
        print_integer(stream);
    else
        print_text(stream == TERMINAL_STREAM ? "*" : "-");
}

static void show_open(node_ref whatsit)
{
    print_stream("openout", whatsit);
    print_text("=");
    print_plain_value(as_file(whatsit)->area);
    print_plain_value(as_file(whatsit)->name);
    print_plain_value(as_file(whatsit)->extension);
}

static void show_late_lua(const late_lua_fields *late)
{
    print_escaped("latelua");
    print_integer(late->name_index);
    if (late->data.kind == VALUE_NUMBER)
        print_format(" <functioncall reference %d>", late->data.number);
    else if (late->data.kind == VALUE_STRING || late->data.kind == VALUE_SCRIPT)
        print_format(" <function reference %d>", late->data.number);
    else
        print_braced_value(late->data);
}

static void show_user_defined(node_display *display, const user_fields *user)
{
    print_escaped("whatsit");
    print_format("%d=", user->user_id);
    switch (user->type) {
    case 'a':
        print_text("<>");
        break;
    case 'n':
        print_text("[");
        show_sublist(display, user->value.kind == VALUE_NODES ? user->value.nodes : NO_NODE, "");
        print_text("]");
        break;
    case 's':
        print_text("\"");
        print_plain_value(user->value);
        print_text("\"");
        break;
    case 't':
        print_braced_value(user->value);
        break;
    default:
        print_integer(user->value.number);
    }
}

static void show_literal(const literal_fields *literal)
{
    static const char *const modes[] = {"origin", "page", "direct", "raw"};
    print_escaped("pdfliteral ");
    print_text((uint32_t)literal->mode < COUNT_OF(modes) ? modes[literal->mode] : "<invalid mode>");
    if (literal->is_from_script)
        print_format(" <lua data reference %d>", literal->data.number);
    else
        print_braced_value(literal->data);
}

static void show_color_stack(const color_stack_fields *color)
{
    static const char *const commands[] = {" set ", " push ", " pop", " current"};
    print_escaped("pdfcolorstack ");
    print_integer(color->stack);
    if ((uint32_t)color->command < COUNT_OF(commands))
        print_text(commands[color->command]);
    if (color->command <= COLOR_PUSH)
        print_braced_value(color->data);
}

static void print_area(const char *name, const annotation_fields *area)
{
    print_escaped(name);
    print_rule_sizes(area->width, area->height, area->depth);
}

static void print_action(const action_fields *action)
{
    print_text(" action");
    if (action->type == ACTION_USER) {
        print_text(" user");
        print_braced_value(action->data);
        return;
    }
    print_optional_value(" file", action->file);
    if (action->struct_id.kind != VALUE_NONE) {
        print_text(" struct");
        print_identifier(action->struct_id);
    }
    if (action->type == ACTION_PAGE) {
        print_format(" page%d", action->id.number);
        print_braced_value(action->data);
    } else {
        print_text(action->type == ACTION_GOTO ? " goto" : " thread");
        print_identifier(action->id);
    }
}

static void show_link(const annotation_fields *link)
{
    print_area("pdfstartlink", link);
    print_optional_value(" attr", link->data);
    if (is_whatsit(link->action, WHATSIT_PDF_ACTION))
        print_action(as_action(link->action));
}

static void show_destination(const annotation_fields *destination)
{
    static const char *const types[] = {"xyz", "fit", "fith", "fitv", "fitb", "fitbh", "fitbv", "fitr"};
    print_escaped("pdfdest");
    print_identifier(destination->id);
    print_format(" %s",
                 destination->dest_type < COUNT_OF(types) ? types[destination->dest_type] : "unknown!");
    if (destination->dest_type == DEST_XYZ && destination->zoom != 0)
        print_format(" zoom%d", destination->zoom);
    else if (destination->dest_type == DEST_FITR)
        print_rule_sizes(destination->width, destination->height, destination->depth);
}

static void show_thread(const char *name, const annotation_fields *thread)
{
    print_area(name, thread);
    print_optional_value(" attr", thread->data);
    print_identifier(thread->id);
}

static const char *bare_whatsit_name(unsigned kind)
{
    switch (kind) {
    case WHATSIT_SAVE_POS:
        return "savepos";
    case WHATSIT_PDF_END_LINK:
        return "pdfendlink";
    case WHATSIT_PDF_END_THREAD:
        return "pdfendthread";
    case WHATSIT_PDF_SAVE:
        return "pdfsave";
    case WHATSIT_PDF_RESTORE:
        return "pdfrestore";
    default:
        return "whatsit?";
    }
}

void show_whatsit(node_display *display, node_ref whatsit)
{
    switch (subtype_of(whatsit)) {
    case WHATSIT_OPEN:
        show_open(whatsit);
        break;
    case WHATSIT_WRITE:
        print_stream("write", whatsit);
        print_braced_value(as_file(whatsit)->data);
        break;
    case WHATSIT_CLOSE:
        print_stream("closeout", whatsit);
        break;
    case WHATSIT_SPECIAL:
    case WHATSIT_PDF_SETMATRIX:
        print_escaped(subtype_of(whatsit) == WHATSIT_SPECIAL ? "special" : "pdfsetmatrix");
        print_braced_value(as_literal(whatsit)->data);
        break;
    case WHATSIT_LATE_LUA:
        show_late_lua(as_late_lua(whatsit));
        break;
    case WHATSIT_USER_DEFINED:
        show_user_defined(display, as_user(whatsit));
        break;
    case WHATSIT_PDF_LITERAL:
        show_literal(as_literal(whatsit));
        break;
    case WHATSIT_PDF_REFOBJ:
        print_escaped("pdfrefobj ");
        print_integer(as_annotation(whatsit)->object);
        break;
    case WHATSIT_PDF_ANNOT:
        print_area("pdfannot", as_annotation(whatsit));
        print_braced_value(as_annotation(whatsit)->data);
        break;
    case WHATSIT_PDF_START_LINK:
        show_link(as_annotation(whatsit));
        break;
    case WHATSIT_PDF_DEST:
        show_destination(as_annotation(whatsit));
        break;
    case WHATSIT_PDF_THREAD:
        show_thread("pdfthread", as_annotation(whatsit));
        break;
    case WHATSIT_PDF_START_THREAD:
        show_thread("pdfstartthread", as_annotation(whatsit));
        break;
    case WHATSIT_PDF_COLORSTACK:
        show_color_stack(as_color_stack(whatsit));
        break;
    case WHATSIT_PDF_LINK_STATE:
        print_escaped("pdflinkstate ");
        print_integer(as_link_state(whatsit)->value);
        break;
    default:
        print_escaped(bare_whatsit_name(subtype_of(whatsit)));
    }
}
