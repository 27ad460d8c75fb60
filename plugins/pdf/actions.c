#include "actions.h"

#include <stdlib.h>

#include "destinations.h"
#include "pages.h"
#include "settings.h"
#include "threads.h"

/* The numbers of an action node's fields. */
enum {
    ACTION_PAGE,
    ACTION_GOTO,
    ACTION_THREAD,
    ACTION_USER
};
enum {
    ID_IS_NAMED = 1,
    STRUCTURE_IS_NAMED = 2
};
enum {
    WINDOW_UNSTATED,
    WINDOW_NEW,
    WINDOW_SAME
};

static bool keyword(const char *word)
{
    return pdf_host->scanner->keyword(word);
}

static char *scan_text(void)
{
    return pdf_host->scanner->text(NULL);
}

static bool refuse(const char *fault)
{
    pdf_error("The command is left out. An action is `user {...}', or `goto' or `thread' with\n"
              "`name {...}' or `num 1'; `goto' may also take `page 1 {/Fit}'.",
              "%s", fault);
    return false;
}

bool pdf_scan_id(pdf_id *id)
{
    *id = (pdf_id){0};
    if (keyword("name")) {
        id->name = scan_text();
        return true;
    }
    const bool has_number = keyword("num");
    if (has_number)
        id->number = pdf_host->scanner->integer();
    if (id->number <= 0)
        pdf_error("The command is left out. It needs `name {...}', or `num' and a number above 0.", "%s",
                  has_number ? "num identifier must be positive" : "identifier type missing");
    return id->number > 0;
}

static bool scan_id_into(quoin_node action, pdf_field field, int32_t flag)
{
    pdf_id id;
    if (!pdf_scan_id(&id))
        return false;
    if (id.name)
        pdf_set_integer(action, FIELD_named_id, pdf_get_integer(action, FIELD_named_id) | flag);
    pdf_give_id(action, field, id);
    return true;
}

static bool scan_structure(quoin_node action, bool is_remote)
{
    if (!is_remote)
        return scan_id_into(action, FIELD_struct_id, STRUCTURE_IS_NAMED);
    pdf_set_integer(action, FIELD_named_id, STRUCTURE_IS_NAMED);
    pdf_give_text(action, FIELD_struct_id, scan_text());
    return true;
}

static bool scan_page(quoin_node action)
{
    const int32_t page = pdf_host->scanner->integer();
    pdf_set_integer(action, FIELD_action_type, ACTION_PAGE);
    pdf_set_integer(action, FIELD_action_id, page);
    pdf_give_text(action, FIELD_data, scan_text());
    return page > 0 || refuse("page number must be positive");
}

static bool scan_target(quoin_node action, int32_t type)
{
    const bool is_remote = keyword("file");
    if (is_remote)
        pdf_give_text(action, FIELD_file, scan_text());
    if (type == ACTION_GOTO && keyword("struct") && !scan_structure(action, is_remote))
        return false;
    if (type == ACTION_GOTO && keyword("page") ? !scan_page(action)
                                               : !scan_id_into(action, FIELD_action_id, ID_IS_NAMED))
        return false;
    const int32_t window = keyword("newwindow")     ? WINDOW_NEW
                           : keyword("nonewwindow") ? WINDOW_SAME
                                                    : WINDOW_UNSTATED;
    if (window == WINDOW_UNSTATED)
        return true;
    pdf_set_integer(action, FIELD_new_window, window);
    pdf_host->scanner->optional_space();
    return is_remote || refuse("'newwindow' or 'nonewwindow' must be used with 'goto' and 'file' option");
}

quoin_node pdf_scan_action(void)
{
    const int32_t type = keyword("user")     ? ACTION_USER
                         : keyword("goto")   ? ACTION_GOTO
                         : keyword("thread") ? ACTION_THREAD
                                             : -1;
    if (type < 0) {
        refuse("action type missing");
        return 0;
    }
    const quoin_node action = pdf_host->nodes->make(QUOIN_NODE_WHATSIT, QUOIN_WHATSIT_PDF_ACTION);
    pdf_set_integer(action, FIELD_action_type, type);
    if (type == ACTION_USER) {
        pdf_give_text(action, FIELD_data, scan_text());
    } else if (!scan_target(action, type)) {
        pdf_host->nodes->drop(action);
        return 0;
    }
    return action;
}

pdf_object pdf_scan_action_object(void)
{
    const quoin_node action = pdf_scan_action();
    if (!action)
        return 0;
    const pdf_object object = pdf_new_object();
    pdf_buffer body = {0};
    pdf_add_action(&body, action);
    pdf_write_object(object, &body);
    pdf_host->nodes->drop(action);
    return object;
}

/* Writing */

bool pdf_is_user_action(quoin_node action)
{
    return pdf_get_integer(action, FIELD_action_type) == ACTION_USER;
}

static bool add_file(pdf_buffer *out, quoin_node action)
{
    const char *file = pdf_get_text(action, FIELD_file, NULL);
    if (!*file)
        return false;
    pdf_add(out, " /F ");
    pdf_add_user_string(out, file);
    const int32_t window = pdf_get_integer(action, FIELD_new_window);
    if (window != WINDOW_UNSTATED)
        pdf_add(out, window == WINDOW_NEW ? " /NewWindow true" : " /NewWindow false");
    return true;
}

static void add_target(pdf_buffer *out, quoin_node action, bool is_remote)
{
    const int32_t type = pdf_get_integer(action, FIELD_action_type);
    const pdf_id id =
        pdf_get_id(action, FIELD_action_id, pdf_get_integer(action, FIELD_named_id) & ID_IS_NAMED);
    pdf_add(out, type == ACTION_THREAD ? " /S /Thread /D " : is_remote ? " /S /GoToR /D " : " /S /GoTo /D ");
    if (type == ACTION_PAGE) {
        pdf_add_format(out, is_remote ? "[ %d" : "[ %d 0 R",
                       is_remote ? id.number - 1 : pdf_page_object(id.number));
        pdf_add_entries(out, pdf_get_text(action, FIELD_data, NULL));
        pdf_add(out, " ]");
    } else {
        const pdf_object object = is_remote               ? 0
                                  : type == ACTION_THREAD ? pdf_thread_object(id)
                                                          : pdf_destination_object(id, false);
        if (id.name && (is_remote || type == ACTION_GOTO))
            pdf_add_user_string(out, id.name);
        else if (is_remote)
            pdf_add_integer(out, id.number);
        else
            pdf_add_format(out, "%d 0 R", object);
    }
    free(id.name);
}

static void add_structure(pdf_buffer *out, quoin_node action, bool is_remote)
{
    const pdf_id id =
        pdf_get_id(action, FIELD_struct_id, pdf_get_integer(action, FIELD_named_id) & STRUCTURE_IS_NAMED);
    if (is_remote && id.name)
        pdf_add_format(out, " /SD %s", id.name);
    else if (id.name || id.number > 0)
        pdf_add_reference(out, "SD", pdf_destination_object(id, true));
    free(id.name);
}

void pdf_add_action(pdf_buffer *out, quoin_node action)
{
    if (pdf_is_user_action(action)) {
        pdf_add_entries(out, pdf_get_text(action, FIELD_data, NULL));
        return;
    }
    pdf_add(out, "<<");
    const bool is_remote = add_file(out, action);
    add_target(out, action, is_remote);
    add_structure(out, action, is_remote);
    pdf_add(out, " >>");
}
