/* The points at which a script may watch or replace the engine's work: one typed function pointer for each
 * of LuaTeX's callbacks. The core tests the pointer and calls it; the scripting layer fills it in.
 *
 * A callback reports its own errors and then returns what changes nothing, so a caller never sees a failure.
 * It may run any TeX or Lua code, so the caller's state must be consistent. A returned `char *` is the
 * caller's to free. Lists come back with sound `prev` links and with none on the head. */
#ifndef QUOIN_REGISTRY_CALLBACKS_H
#define QUOIN_REGISTRY_CALLBACKS_H

#include "core/state/groups.h"

/* Bytes that the receiver frees, with a NUL after them. NULL `bytes` means no answer. */
typedef struct {
    char *bytes;
    size_t length;
} callback_text;

/* What open_read_file returns. `read_line` is as read_text_line, but leaves trailing spaces; `close` frees
 * the reader. */
typedef struct line_reader line_reader;
struct line_reader {
    bool (*read_line)(line_reader *self, const char **line, size_t *length);
    void (*close)(line_reader *self);
};

/* The box that a list is about to be packed in. */
typedef struct {
    group_code group;
    scaled size;
    bool exactly;        /* "to"; otherwise "spread" */
    scaled max_depth;    /* vertical lists only */
    int32_t direction;   /* a text_direction, or -1 for none */
    node_ref attributes; /* the attribute list, or NO_NODE */
} pack_filter_request;

/* A badly filled box. */
typedef struct {
    const char *incident; /* "overfull", "underfull", "loose" or "tight" */
    int32_t detail;       /* the excess when overfull, else the badness */
    node_ref box;
    int32_t first_line, last_line;
} pack_incident;

/* The answer of append_to_vlist_filter. */
typedef struct {
    bool handled;  /* false: append the box in the usual way */
    node_ref list; /* appended in place of the box and its interline glue; may be NO_NODE */
    bool sets_previous_depth;
    scaled previous_depth;
} vlist_addition;

typedef void event_callback(void);
typedef void context_callback(const char *context);
/* These return a path, or NULL when there is no such file. */
typedef char *find_callback(const char *name);
/* `number` is a resolution, or 0 for \input and the log and one more than the stream's number otherwise. */
typedef char *numbered_find_callback(const char *name, int32_t number);
/* The file's contents; no answer when it cannot be read. */
typedef callback_text read_callback(const char *path);
/* NULL when the file cannot be read. */
typedef line_reader *open_callback(const char *path);
/* The text to use instead; no answer leaves it as it is. */
typedef callback_text text_callback(const char *text, size_t length);
/* Filters take over the list and return the one to use, which may be empty. Callers skip empty lists. */
typedef node_ref list_filter(node_ref head, group_code group);
typedef node_ref pack_filter(node_ref head, const pack_filter_request *request);
/* Returns the paragraph's vertical list, or NO_NODE to have the engine break it. */
typedef node_ref break_callback(node_ref head, bool before_display);
/* `location` is "box", "alignment", "equation", "equation_number" or "post_linebreak". */
typedef vlist_addition append_callback(node_ref box, const char *location, scaled previous_depth,
                                       bool mirrored);
/* Replaces the warning. A node that hpack_quality returns is appended as the overfull rule would be. */
typedef node_ref quality_callback(const pack_incident *incident);
/* Works in place on what follows `head`, which is not a glyph. The caller finds the new tail. */
typedef void pass_callback(node_ref head, node_ref tail);
/* `style` is 0 (display) to 7 (cramped scriptscript). Takes over the noads and returns the hlist. */
typedef node_ref math_callback(node_ref head, int32_t style, bool penalties);
/* `location` is "new_graf", "local_box", "hmode_par", "penalty" or "math". */
typedef void local_par_callback(node_ref local_par, const char *location);
/* `mode` is the mode as tex.nest numbers it. Returns whether to indent. */
typedef bool paragraph_callback(int32_t mode, bool indented);
/* Returns the skip register that goes before the `order`th (from 1) class of insertion on the page. */
typedef int32_t insert_callback(int32_t insert_class, int32_t order);
typedef void rule_callback(node_ref rule, scaled width, scaled height);
/* Returns a box to use for the extensible character, or NO_NODE to have the engine build it. */
typedef node_ref extensible_callback(font_id font, int32_t character, scaled size, scaled overlap,
                                     bool horizontal, node_ref attributes);
/* `size` is an "at" size, or minus a "scaled" ratio. `id` is reserved for the font. Returns `id` once it is
 * filled, another font's id, or NULL_FONT when there is no such font. */
typedef font_id font_callback(const char *name, scaled size, font_id id);
typedef void character_callback(font_id font, int32_t character);
/* What a box display shows for the glyph; NULL to show its code. */
typedef char *glyph_callback(node_ref glyph);
/* Modes 1 and 2 return a glyph's outline, for CFF and for TrueType. Mode 3 leaves its advance and its left
 * side bearing in `metrics`. */
typedef callback_text outline_callback(font_id font, int32_t index, int32_t mode, int32_t metrics[2]);
/* Mode 1 announces a character. Mode 2 leaves its PDF object and its width in `numbers`. Mode 3 leaves the
 * font's scale there and returns its resources. */
typedef callback_text charproc_callback(int32_t mode, font_id font, int32_t character, double numbers[2]);
/* A PDF object number for the name, or 0. */
typedef int32_t object_callback(const char *name);
typedef int32_t page_order_callback(int32_t page);
typedef void page_callback(bool is_page);
/* `category` is a quoin_file_category. */
typedef void start_file_callback(int32_t category, const char *path);
typedef void stop_file_callback(int32_t category);
typedef void edit_callback(const char *path, int32_t line);
/* What \tracingmacros prints for an input level in place of the dots; NULL for nothing. */
typedef char *level_callback(int32_t level);

/* Those marked "replaces" take the place of the engine's own work, which is also left undone when the
 * callback is disabled. */
#define CALLBACK_LIST(X)                                                                                     \
    X(find_write_file, numbered_find_callback)                                                               \
    X(find_output_file, find_callback)                                                                       \
    X(find_image_file, find_callback)                                                                        \
    X(find_format_file, find_callback)                                                                       \
    X(find_read_file, numbered_find_callback)                                                                \
    X(open_read_file, open_callback)                                                                         \
    X(find_vf_file, find_callback)                                                                           \
    X(read_vf_file, read_callback)                                                                           \
    X(find_data_file, find_callback)                                                                         \
    X(read_data_file, read_callback)                                                                         \
    X(find_font_file, find_callback)                                                                         \
    X(read_font_file, read_callback)                                                                         \
    X(find_map_file, find_callback)                                                                          \
    X(read_map_file, read_callback)                                                                          \
    X(find_enc_file, find_callback)                                                                          \
    X(read_enc_file, read_callback)                                                                          \
    X(find_type1_file, find_callback)                                                                        \
    X(read_type1_file, read_callback)                                                                        \
    X(find_truetype_file, find_callback)                                                                     \
    X(read_truetype_file, read_callback)                                                                     \
    X(find_opentype_file, find_callback)                                                                     \
    X(read_opentype_file, read_callback)                                                                     \
    X(find_cidmap_file, find_callback)                                                                       \
    X(read_cidmap_file, read_callback)                                                                       \
    X(find_pk_file, numbered_find_callback)                                                                  \
    X(read_pk_file, read_callback)                                                                           \
    X(show_error_hook, event_callback) /* replaces an error's closing period and its context */              \
    X(process_input_buffer, text_callback)                                                                   \
    X(process_output_buffer, text_callback) /* only for \write to an open file */                            \
    X(process_jobname, text_callback)                                                                        \
    X(start_page_number, event_callback) /* replaces "[1" */                                                 \
    X(stop_page_number, event_callback)  /* replaces "]" */                                                  \
    X(start_run, event_callback)         /* replaces the banner */                                           \
    X(stop_run, event_callback)          /* replaces the statistics and "Output written" */                  \
    X(define_font, font_callback)        /* replaces the font readers */                                     \
    X(pre_output_filter, pack_filter)                                                                        \
    X(buildpage_filter, context_callback) /* "new_graf", "vmode_par", "box", "end", ... */                   \
    X(hpack_filter, pack_filter)                                                                             \
    X(vpack_filter, pack_filter)                                                                             \
    X(glyph_not_found, character_callback) /* replaces "Missing character" */                                \
    X(glyph_info, glyph_callback)                                                                            \
    X(hyphenate, pass_callback)  /* replaces */                                                              \
    X(ligaturing, pass_callback) /* replaces */                                                              \
    X(kerning, pass_callback)    /* replaces */                                                              \
    X(pre_linebreak_filter, list_filter)                                                                     \
    X(linebreak_filter, break_callback)                                                                      \
    X(post_linebreak_filter, list_filter)                                                                    \
    X(append_to_vlist_filter, append_callback)                                                               \
    X(mlist_to_hlist, math_callback) /* replaces */                                                          \
    X(finish_pdffile, event_callback)                                                                        \
    X(finish_pdfpage, page_callback)                                                                         \
    X(pre_dump, event_callback)                                                                              \
    X(start_file, start_file_callback)      /* replaces "(name" */                                           \
    X(stop_file, stop_file_callback)        /* replaces ")" */                                               \
    X(show_error_message, event_callback)   /* replaces "! Message" */                                       \
    X(show_lua_error_hook, event_callback)  /* replaces the line that follows a Lua error */                 \
    X(show_warning_message, event_callback) /* replaces "warning  (tag): message" */                         \
    X(hpack_quality, quality_callback)                                                                       \
    X(vpack_quality, quality_callback)                                                                       \
    X(process_rule, rule_callback)                                                                           \
    X(insert_local_par, local_par_callback)                                                                  \
    X(contribute_filter, context_callback) /* "pre_box", "pre_adjust", "box" or "adjust" */                  \
    X(call_edit, edit_callback)            /* replaces the editor */                                         \
    X(build_page_insert, insert_callback)                                                                    \
    X(glyph_stream_provider, outline_callback)                                                               \
    X(font_descriptor_objnum_provider, object_callback)                                                      \
    X(finish_synctex, event_callback)                                                                        \
    X(wrapup_run, event_callback) /* after the log and the output are closed */                              \
    X(new_graf, paragraph_callback)                                                                          \
    X(page_order_index, page_order_callback)                                                                 \
    X(make_extensible, extensible_callback)                                                                  \
    X(process_pdf_image_content, text_callback)                                                              \
    X(provide_charproc_data, charproc_callback)                                                              \
    X(input_level_string, level_callback)

typedef enum {
#define X(name, type) CALLBACK_##name,
    CALLBACK_LIST(X)
#undef X
    CALLBACK_COUNT
} callback_id;

typedef struct {
#define X(name, type) type *name;
    CALLBACK_LIST(X)
#undef X
    bool disabled[CALLBACK_COUNT];
} callback_table;

extern callback_table callbacks;

/* Registered as `false`: the pointer is NULL, and what the callback replaces is not done either. */
#define CALLBACK_DISABLED(name) (callbacks.disabled[CALLBACK_##name])

const char *callback_name(callback_id id);
/* CALLBACK_COUNT when no callback has that name. */
callback_id find_callback_named(const char *name);
/* Installs the entry `id` of `provider`, a table with the functions that one party offers, so that a
 * callback is chosen by name and still checked by type. A NULL provider clears the callback. */
void install_callback(callback_id id, const callback_table *provider);
void disable_callback(callback_id id);

/* A value of the scripting layer that the core holds for it, as in a whatsit; 0 is none. */
typedef int32_t script_value;

struct lua_State;

/* What the core needs from the scripting layer. Except for the two on properties, all are set before any
 * input is read. */
typedef struct {
    /* Runs a late_lua whatsit that is being shipped out. */
    void (*run_late)(node_ref whatsit);
    /* Calls entry `slot` of lua.get_functions_table(), for \luadef's commands. */
    void (*call_function)(int32_t slot);
    /* Calls the function that a CMD_LUA_LOCAL_CALL token stands for. */
    void (*call_local_function)(int32_t modifier);
    /* call_lua of <quoin/language.h> */
    void (*call_native)(int (*function)(struct lua_State *state), void *data);
    /* The log has been opened and its first lines written. */
    void (*log_opened)(void);
    /* Returns another reference to the same value, for a copy of its holder. */
    script_value (*keep_value)(script_value value);
    void (*drop_value)(script_value value);
    /* Prints the value as a box display shows it. */
    void (*print_value)(script_value value);
    /* NULL while nodes have no properties to look after. */
    void (*copy_properties)(node_ref copy, node_ref original);
    void (*drop_properties)(node_ref node);
} script_hooks;

extern script_hooks scripting;

#endif
