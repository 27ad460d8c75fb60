/* Private to core/build: what main control calls for each command, and what its groups remember. */
#ifndef QUOIN_BUILD_HANDLERS_H
#define QUOIN_BUILD_HANDLERS_H

#include "core/build/box.h"
#include "core/build/nest.h"
#include "core/state/commands.h"

/* Where a box goes once it is built. */
typedef enum {
    BOX_TO_LIST,            /* `value` is its shift */
    BOX_TO_REGISTER,        /* `value` is the register */
    BOX_TO_GLOBAL_REGISTER, /* the same */
    BOX_TO_OUTPUT,
    BOX_TO_LEADERS, /* `value` is the glue's subtype */
    BOX_TO_CALLER,  /* of scan_and_build_box */
} box_purpose;

typedef struct {
    box_purpose purpose;
    int32_t value;
} box_context;

enum {
    ADJUST_AFTER = -1, /* in place of an insertion class */
    ADJUST_BEFORE = -2,
};

/* What an open group needs when it ends. The group's code says which member is in use. */
typedef union {
    struct {
        box_context context;
        box_spec spec;
        bool unfiltered; /* \hpack and its kin */
    } box;
    struct {
        box_spec spec;
        bool vertical, is_cell;
    } alignment;
    int32_t insert_class;
    int32_t disc_part;
    int32_t local_box; /* its slot */
} group_frame;

/* Indexed by group level. */
extern group_frame group_frames[MAX_GROUP_LEVEL + 2];

static inline group_frame *current_frame(void)
{
    return &group_frames[groups.level];
}

/* nest.c */
void start_nest(void);

/* control.c */
void stop_main_control(bool dump);
/* Local control in whatever mode is in force. */
void run_nested_control(void);

/* recovery.c */
void report_misplaced_command(command read);
void report_extra_right_brace(void);
void leave_horizontal_mode(command read);

/* group_ends.c */
void begin_simple_group(command read);
void end_semi_simple_group(command read);
void handle_right_brace(command read);
void handle_end_of_template(command read);
void handle_end(command read);

/* text.c */
void append_text_character(command read);
void append_numbered_character(command read);
void append_space(command read);
void append_normal_space(command read);
void append_ghost(command read);
void append_boundary(command read);
void append_italic_correction(command read);
void append_accent(command read);
void append_discretionary(command read);
void finish_discretionary_part(void);

/* items.c */
void append_glue(command read);
void append_kern(command read);
void append_penalty(command read);
void append_mark(command read);
void append_scanned_rule(command read);
void append_printed_node(command read);
void remove_last_item(command read);
void begin_insert(command read);
void finish_insert(void);
node_ref scan_rule(command read);

/* box.c */
void begin_plain_box(command read);
void begin_shifted_box(command read);
void begin_leaders_or_ship_out(command read);
void scan_box(box_context context);
void finish_box(void);
/* filtered_hpack for the current list, which is left empty. */
node_ref hpack_current_list(const pack_request *request, group_code context, node_ref attributes);
/* hpack_filter alone. */
node_ref filter_horizontal_list(node_ref list, const pack_request *request, group_code context,
                                node_ref attributes);

/* box_registers.c */
void unpack_box(command read);
void setup_box_registers(void);

/* paragraphs.c */
void begin_paragraph_for(command read);
void handle_start_par(command read);
void handle_par(command read);
void begin_local_box(command read);
void finish_local_box(void);

/* directions.c */
text_direction scan_direction_number(void);
/* Opens the directions in force at the start of the current list, a paragraph that has just begun. */
void append_open_directions(void);
void setup_directions(void);

void setup_command_names(void);
void setup_list_quantities(void);
void setup_show_commands(void);
void setup_streams(void);

#endif
