/* Command codes: what a token means to the engine. Numbers and names are those of Lua's token.commands(). */
#ifndef QUOIN_STATE_COMMANDS_H
#define QUOIN_STATE_COMMANDS_H

#include "core/state/types.h"

/* clang-format off */
#define FOR_EACH_COMMAND(X) \
    X(RELAX, "relax") X(LEFT_BRACE, "left_brace") \
    X(RIGHT_BRACE, "right_brace") X(MATH_SHIFT, "math_shift") \
    X(TAB_MARK, "tab_mark") X(CAR_RET, "car_ret") \
    X(MAC_PARAM, "mac_param") X(SUP_MARK, "sup_mark") \
    X(SUB_MARK, "sub_mark") X(ENDV, "endv") \
    X(SPACER, "spacer") X(LETTER, "letter") \
    X(OTHER_CHAR, "other_char") X(PAR_END, "par_end") \
    X(STOP, "stop") X(DELIM_NUM, "delim_num") \
    X(CHAR_NUM, "char_num") X(MATH_CHAR_NUM, "math_char_num") \
    X(MARK, "mark") X(NODE, "node") \
    X(XRAY, "xray") X(MAKE_BOX, "make_box") \
    X(HMOVE, "hmove") X(VMOVE, "vmove") \
    X(UN_HBOX, "un_hbox") X(UN_VBOX, "un_vbox") \
    X(REMOVE_ITEM, "remove_item") X(HSKIP, "hskip") \
    X(VSKIP, "vskip") X(MSKIP, "mskip") \
    X(KERN, "kern") X(MKERN, "mkern") \
    X(LEADER_SHIP, "leader_ship") X(HALIGN, "halign") \
    X(VALIGN, "valign") X(NO_ALIGN, "no_align") \
    X(VRULE, "vrule") X(HRULE, "hrule") \
    X(NOVRULE, "novrule") X(NOHRULE, "nohrule") \
    X(INSERT, "insert") X(VADJUST, "vadjust") \
    X(IGNORE_SPACES, "ignore_spaces") X(AFTER_ASSIGNMENT, "after_assignment") \
    X(AFTER_GROUP, "after_group") X(PARTOKEN_NAME, "partoken_name") \
    X(BREAK_PENALTY, "break_penalty") X(START_PAR, "start_par") \
    X(ITAL_CORR, "ital_corr") X(ACCENT, "accent") \
    X(MATH_ACCENT, "math_accent") X(DISCRETIONARY, "discretionary") \
    X(EQ_NO, "eq_no") X(LEFT_RIGHT, "left_right") \
    X(MATH_COMP, "math_comp") X(LIMIT_SWITCH, "limit_switch") \
    X(ABOVE, "above") X(MATH_STYLE, "math_style") \
    X(MATH_CHOICE, "math_choice") X(NON_SCRIPT, "non_script") \
    X(VCENTER, "vcenter") X(CASE_SHIFT, "case_shift") \
    X(MESSAGE, "message") X(NORMAL, "normal") \
    X(EXTENSION, "extension") X(OPTION, "option") \
    X(LUA_FUNCTION_CALL, "lua_function_call") X(LUA_BYTECODE_CALL, "lua_bytecode_call") \
    X(LUA_CALL, "lua_call") X(IN_STREAM, "in_stream") \
    X(BEGIN_GROUP, "begin_group") X(END_GROUP, "end_group") \
    X(OMIT, "omit") X(EX_SPACE, "ex_space") \
    X(BOUNDARY, "boundary") X(RADICAL, "radical") \
    X(SUPER_SUB_SCRIPT, "super_sub_script") X(NO_SUPER_SUB_SCRIPT, "no_super_sub_script") \
    X(MATH_SHIFT_CS, "math_shift_cs") X(END_CS_NAME, "end_cs_name") \
    X(CHAR_GHOST, "char_ghost") X(ASSIGN_LOCAL_BOX, "assign_local_box") \
    X(CHAR_GIVEN, "char_given") X(MATH_GIVEN, "math_given") \
    X(XMATH_GIVEN, "xmath_given") X(LAST_ITEM, "last_item") \
    X(TOKS_REGISTER, "toks_register") X(ASSIGN_TOKS, "assign_toks") \
    X(ASSIGN_INT, "assign_int") X(ASSIGN_ATTR, "assign_attr") \
    X(ASSIGN_DIMEN, "assign_dimen") X(ASSIGN_GLUE, "assign_glue") \
    X(ASSIGN_MU_GLUE, "assign_mu_glue") X(ASSIGN_FONT_DIMEN, "assign_font_dimen") \
    X(ASSIGN_FONT_INT, "assign_font_int") X(ASSIGN_HANG_INDENT, "assign_hang_indent") \
    X(SET_AUX, "set_aux") X(SET_PREV_GRAF, "set_prev_graf") \
    X(SET_PAGE_DIMEN, "set_page_dimen") X(SET_PAGE_INT, "set_page_int") \
    X(SET_BOX_DIMEN, "set_box_dimen") X(SET_TEX_SHAPE, "set_tex_shape") \
    X(SET_ETEX_SHAPE, "set_etex_shape") X(DEF_CHAR_CODE, "def_char_code") \
    X(DEF_DEL_CODE, "def_del_code") X(EXTDEF_MATH_CODE, "extdef_math_code") \
    X(EXTDEF_DEL_CODE, "extdef_del_code") X(DEF_FAMILY, "def_family") \
    X(SET_MATH_PARAM, "set_math_param") X(SET_FONT, "set_font") \
    X(DEF_FONT, "def_font") X(REGISTER, "register") \
    X(ASSIGN_BOX_DIRECTION, "assign_box_direction") X(ASSIGN_BOX_DIR, "assign_box_dir") \
    X(ASSIGN_DIRECTION, "assign_direction") X(ASSIGN_DIR, "assign_dir") \
    X(COMBINETOKS, "combinetoks") X(ADVANCE, "advance") \
    X(MULTIPLY, "multiply") X(DIVIDE, "divide") \
    X(PREFIX, "prefix") X(LET, "let") \
    X(SHORTHAND_DEF, "shorthand_def") X(DEF_LUA_CALL, "def_lua_call") \
    X(READ_TO_CS, "read_to_cs") X(DEF, "def") \
    X(SET_BOX, "set_box") X(HYPH_DATA, "hyph_data") \
    X(SET_INTERACTION, "set_interaction") X(LETTERSPACE_FONT, "letterspace_font") \
    X(EXPAND_FONT, "expand_font") X(COPY_FONT, "copy_font") \
    X(SET_FONT_ID, "set_font_id") X(UNDEFINED_CS, "undefined_cs") \
    X(EXPAND_AFTER, "expand_after") X(NO_EXPAND, "no_expand") \
    X(INPUT, "input") X(LUA_EXPANDABLE_CALL, "lua_expandable_call") \
    X(LUA_LOCAL_CALL, "lua_local_call") X(IF_TEST, "if_test") \
    X(FI_OR_ELSE, "fi_or_else") X(CS_NAME, "cs_name") \
    X(CONVERT, "convert") X(VARIABLE, "variable") \
    X(FEEDBACK, "feedback") X(THE, "the") \
    X(TOP_BOT_MARK, "top_bot_mark") X(CALL, "call") \
    X(LONG_CALL, "long_call") X(OUTER_CALL, "outer_call") \
    X(LONG_OUTER_CALL, "long_outer_call") X(END_TEMPLATE, "end_template") \
    X(DONT_EXPAND, "dont_expand") X(GLUE_REF, "glue_ref") \
    X(SHAPE_REF, "shape_ref") X(BOX_REF, "box_ref") \
    X(DATA, "data")

typedef enum {
#define COMMAND_CODE(code, name) CMD_##code,
    FOR_EACH_COMMAND(COMMAND_CODE)
#undef COMMAND_CODE
    COMMAND_COUNT
} command_code;
/* clang-format on */

enum {
    CMD_FIRST_INTERNAL = CMD_CHAR_GIVEN, /* from here to CMD_LAST_INTERNAL a command may follow \the */
    CMD_LAST_INTERNAL = CMD_ASSIGN_DIR,
    CMD_FIRST_ASSIGNMENT = CMD_TOKS_REGISTER, /* from here on a command may follow \global */
    CMD_FIRST_EXPANDABLE = CMD_UNDEFINED_CS,
    CMD_PLUGIN_VALUE = CMD_ASSIGN_HANG_INDENT, /* which no primitive of LuaTeX has */
};

/* Category codes. Those that reach the engine are also the command codes of their characters. */
typedef enum {
    CAT_ESCAPE,
    CAT_BEGIN_GROUP,
    CAT_END_GROUP,
    CAT_MATH_SHIFT,
    CAT_ALIGNMENT_TAB,
    CAT_END_OF_LINE,
    CAT_PARAMETER,
    CAT_SUPERSCRIPT,
    CAT_SUBSCRIPT,
    CAT_IGNORED,
    CAT_SPACE,
    CAT_LETTER,
    CAT_OTHER,
    CAT_ACTIVE,
    CAT_COMMENT,
    CAT_INVALID,
} category;

/* Modifiers of primitives that share a command code with characters. */
enum {
    MODIFIER_NOT_A_CHARACTER = MAX_CHARACTER + 1, /* \relax and \par */
    MODIFIER_NOT_EXPANDED,                        /* CMD_RELAX: a token behind \noexpand */
    MODIFIER_ALIGN_MARK = MODIFIER_NOT_EXPANDED,  /* CMD_MAC_PARAM */
    MODIFIER_ALIGN_TAB = MODIFIER_NOT_EXPANDED,   /* CMD_TAB_MARK */
    MODIFIER_SPAN,                                /* CMD_TAB_MARK */
    MODIFIER_CR,                                  /* CMD_CAR_RET */
    MODIFIER_CR_CR,                               /* CMD_CAR_RET */
};

/* A token as it was read, with what it meant at that moment. The modifier tells the commands of one code
 * apart: a character, a slot, a macro's token list, a font, or a primitive's own number.
 * At 12 bytes GCC would return it by way of the stack, where a wide load stalls behind two narrow stores. */
typedef struct {
    _Alignas(8) token token;
    uint32_t code; /* a command_code */
    int32_t modifier;
} command;

static inline bool is_macro_code(uint32_t code)
{
    return code >= CMD_CALL && code <= CMD_LONG_OUTER_CALL;
}

static inline bool is_expandable(command read)
{
    return read.code >= CMD_FIRST_EXPANDABLE;
}

static inline bool is_internal_quantity(command read)
{
    return (read.code >= CMD_FIRST_INTERNAL && read.code <= CMD_LAST_INTERNAL) ||
           read.code == CMD_MATH_STYLE || read.code == CMD_HYPH_DATA;
}

#endif
