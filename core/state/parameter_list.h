/* The engine's named parameters: each one's slot, its primitive, and the set that the primitive is in. */
#ifndef QUOIN_STATE_PARAMETER_LIST_H
#define QUOIN_STATE_PARAMETER_LIST_H

/* clang-format off */
#define FOR_EACH_INTEGER_PARAMETER(X) \
    X(INT_PRETOLERANCE, "pretolerance", SET_TEX) \
    X(INT_TOLERANCE, "tolerance", SET_TEX) \
    X(INT_LINE_PENALTY, "linepenalty", SET_TEX) \
    X(INT_HYPHEN_PENALTY, "hyphenpenalty", SET_TEX) \
    X(INT_EX_HYPHEN_PENALTY, "exhyphenpenalty", SET_TEX) \
    X(INT_CLUB_PENALTY, "clubpenalty", SET_TEX) \
    X(INT_WIDOW_PENALTY, "widowpenalty", SET_TEX) \
    X(INT_DISPLAY_WIDOW_PENALTY, "displaywidowpenalty", SET_TEX) \
    X(INT_BROKEN_PENALTY, "brokenpenalty", SET_TEX) \
    X(INT_BIN_OP_PENALTY, "binoppenalty", SET_TEX) \
    X(INT_REL_PENALTY, "relpenalty", SET_TEX) \
    X(INT_PRE_DISPLAY_PENALTY, "predisplaypenalty", SET_TEX) \
    X(INT_POST_DISPLAY_PENALTY, "postdisplaypenalty", SET_TEX) \
    X(INT_INTER_LINE_PENALTY, "interlinepenalty", SET_TEX) \
    X(INT_DOUBLE_HYPHEN_DEMERITS, "doublehyphendemerits", SET_TEX) \
    X(INT_FINAL_HYPHEN_DEMERITS, "finalhyphendemerits", SET_TEX) \
    X(INT_ADJ_DEMERITS, "adjdemerits", SET_TEX) \
    X(INT_MAG, "mag", SET_TEX) \
    X(INT_DELIMITER_FACTOR, "delimiterfactor", SET_TEX) \
    X(INT_LOOSENESS, "looseness", SET_TEX) \
    X(INT_TIME, "time", SET_TEX) \
    X(INT_DAY, "day", SET_TEX) \
    X(INT_MONTH, "month", SET_TEX) \
    X(INT_YEAR, "year", SET_TEX) \
    X(INT_SHOW_BOX_BREADTH, "showboxbreadth", SET_TEX) \
    X(INT_SHOW_BOX_DEPTH, "showboxdepth", SET_TEX) \
    X(INT_HBADNESS, "hbadness", SET_TEX) \
    X(INT_VBADNESS, "vbadness", SET_TEX) \
    X(INT_PAUSING, "pausing", SET_TEX) \
    X(INT_TRACING_ONLINE, "tracingonline", SET_TEX) \
    X(INT_TRACING_MACROS, "tracingmacros", SET_TEX) \
    X(INT_TRACING_STATS, "tracingstats", SET_TEX) \
    X(INT_TRACING_PARAGRAPHS, "tracingparagraphs", SET_TEX) \
    X(INT_TRACING_PAGES, "tracingpages", SET_TEX) \
    X(INT_TRACING_OUTPUT, "tracingoutput", SET_TEX) \
    X(INT_TRACING_LOST_CHARS, "tracinglostchars", SET_TEX) \
    X(INT_TRACING_COMMANDS, "tracingcommands", SET_TEX) \
    X(INT_TRACING_RESTORES, "tracingrestores", SET_TEX) \
    X(INT_UC_HYPH, "uchyph", SET_TEX) \
    X(INT_OUTPUT_PENALTY, "outputpenalty", SET_TEX) \
    X(INT_MAX_DEAD_CYCLES, "maxdeadcycles", SET_TEX) \
    X(INT_HANG_AFTER, "hangafter", SET_TEX) \
    X(INT_FLOATING_PENALTY, "floatingpenalty", SET_TEX) \
    X(INT_GLOBAL_DEFS, "globaldefs", SET_TEX) \
    X(INT_FAM, "fam", SET_TEX) \
    X(INT_ESCAPE_CHAR, "escapechar", SET_TEX) \
    X(INT_DEFAULT_HYPHEN_CHAR, "defaulthyphenchar", SET_TEX) \
    X(INT_DEFAULT_SKEW_CHAR, "defaultskewchar", SET_TEX) \
    X(INT_END_LINE_CHAR, "endlinechar", SET_TEX) \
    X(INT_NEW_LINE_CHAR, "newlinechar", SET_TEX) \
    X(INT_LANGUAGE, "language", SET_TEX) \
    X(INT_LEFT_HYPHEN_MIN, "lefthyphenmin", SET_TEX) \
    X(INT_RIGHT_HYPHEN_MIN, "righthyphenmin", SET_TEX) \
    X(INT_HOLDING_INSERTS, "holdinginserts", SET_TEX) \
    X(INT_ERROR_CONTEXT_LINES, "errorcontextlines", SET_TEX) \
    X(INT_LOCAL_INTER_LINE_PENALTY, "localinterlinepenalty", SET_LUATEX) \
    X(INT_LOCAL_BROKEN_PENALTY, "localbrokenpenalty", SET_LUATEX) \
    X(INT_NO_LIGS, "noligs", SET_LUATEX) \
    X(INT_NO_KERNS, "nokerns", SET_LUATEX) \
    X(INT_NO_SPACES, "nospaces", SET_LUATEX) \
    X(INT_CATCODE_TABLE, "catcodetable", SET_LUATEX) \
    X(INT_OUTPUT_BOX, "outputbox", SET_LUATEX) \
    X(INT_SET_LANGUAGE, "setlanguage", SET_TEX) \
    X(INT_EX_HYPHEN_CHAR, "exhyphenchar", SET_TEX) \
    X(INT_ADJUST_SPACING, "adjustspacing", SET_LUATEX) \
    X(INT_PROTRUDE_CHARS, "protrudechars", SET_LUATEX) \
    X(INT_OUTPUT_MODE, "outputmode", SET_LUATEX) \
    X(INT_DRAFT_MODE, "draftmode", SET_LUATEX) \
    X(INT_TRACING_FONTS, "tracingfonts", SET_LUATEX) \
    X(INT_TRACING_ASSIGNS, "tracingassigns", SET_ETEX) \
    X(INT_TRACING_GROUPS, "tracinggroups", SET_ETEX) \
    X(INT_TRACING_IFS, "tracingifs", SET_ETEX) \
    X(INT_TRACING_SCAN_TOKENS, "tracingscantokens", SET_ETEX) \
    X(INT_TRACING_NESTING, "tracingnesting", SET_ETEX) \
    X(INT_PRE_DISPLAY_DIRECTION, "predisplaydirection", SET_ETEX) \
    X(INT_LAST_LINE_FIT, "lastlinefit", SET_ETEX) \
    X(INT_SAVING_VDISCARDS, "savingvdiscards", SET_ETEX) \
    X(INT_SAVING_HYPH_CODES, "savinghyphcodes", SET_ETEX) \
    X(INT_SUPPRESS_FONT_NOT_FOUND_ERROR, "suppressfontnotfounderror", SET_LUATEX) \
    X(INT_SUPPRESS_LONG_ERROR, "suppresslongerror", SET_LUATEX) \
    X(INT_SUPPRESS_IFCSNAME_ERROR, "suppressifcsnameerror", SET_LUATEX) \
    X(INT_SUPPRESS_OUTER_ERROR, "suppressoutererror", SET_LUATEX) \
    X(INT_SUPPRESS_MATH_PAR_ERROR, "suppressmathparerror", SET_LUATEX) \
    X(INT_MATH_EQNO_GAP_STEP, "matheqnogapstep", SET_LUATEX) \
    X(INT_MATH_DISPLAY_SKIP_MODE, "mathdisplayskipmode", SET_LUATEX) \
    X(INT_MATH_SCRIPTS_MODE, "mathscriptsmode", SET_LUATEX) \
    X(INT_MATH_NOLIMITS_MODE, "mathnolimitsmode", SET_LUATEX) \
    X(INT_MATH_RULES_MODE, "mathrulesmode", SET_LUATEX) \
    X(INT_MATH_RULES_FAM, "mathrulesfam", SET_LUATEX) \
    X(INT_MATH_ITALICS_MODE, "mathitalicsmode", SET_LUATEX) \
    X(INT_SYNCTEX, "synctex", SET_LUATEX) \
    X(INT_SHAPE_MODE, "shapemode", SET_LUATEX) \
    X(INT_FIRST_VALID_LANGUAGE, "firstvalidlanguage", SET_TEX) \
    X(INT_HYPHENATION_BOUNDS, "hyphenationbounds", SET_LUATEX) \
    X(INT_MATH_SURROUND_MODE, "mathsurroundmode", SET_LUATEX) \
    X(INT_PRE_DISPLAY_GAP_FACTOR, "predisplaygapfactor", SET_LUATEX) \
    X(INT_HYPHEN_PENALTY_MODE, "hyphenpenaltymode", SET_LUATEX) \
    X(INT_AUTOMATIC_HYPHEN_PENALTY, "automatichyphenpenalty", SET_LUATEX) \
    X(INT_EXPLICIT_HYPHEN_PENALTY, "explicithyphenpenalty", SET_LUATEX) \
    X(INT_AUTOMATIC_HYPHEN_MODE, "automatichyphenmode", SET_LUATEX) \
    X(INT_COMPOUND_HYPHEN_MODE, "compoundhyphenmode", SET_LUATEX) \
    X(INT_BREAK_AFTER_DIR_MODE, "breakafterdirmode", SET_LUATEX) \
    X(INT_EXCEPTION_PENALTY, "exceptionpenalty", SET_LUATEX) \
    X(INT_PRE_BIN_OP_PENALTY, "prebinoppenalty", SET_LUATEX) \
    X(INT_PRE_REL_PENALTY, "prerelpenalty", SET_LUATEX) \
    X(INT_MATH_PENALTIES_MODE, "mathpenaltiesmode", SET_LUATEX) \
    X(INT_MATH_DELIMITERS_MODE, "mathdelimitersmode", SET_LUATEX) \
    X(INT_MATH_SCRIPT_BOX_MODE, "mathscriptboxmode", SET_LUATEX) \
    X(INT_MATH_SCRIPT_CHAR_MODE, "mathscriptcharmode", SET_LUATEX) \
    X(INT_MATH_RULE_THICKNESS_MODE, "mathrulethicknessmode", SET_LUATEX) \
    X(INT_MATH_FLATTEN_MODE, "mathflattenmode", SET_LUATEX) \
    X(INT_LUA_COPY_INPUT_NODES, "luacopyinputnodes", SET_LUATEX) \
    X(INT_SUPPRESS_PRIMITIVE_ERROR, "suppressprimitiveerror", SET_LUATEX) \
    X(INT_FIXUP_BOXES_MODE, "fixupboxesmode", SET_LUATEX) \
    X(INT_GLYPH_DIMENSIONS_MODE, "glyphdimensionsmode", SET_LUATEX) \
    X(INT_MATH_DEFAULTS_MODE, "mathdefaultsmode", SET_LUATEX) \
    X(INT_DISCRETIONARY_LIGATURE_MODE, "discretionaryligaturemode", SET_LUATEX) \
    X(INT_PAR_TOKEN_CONTEXT, "partokencontext", SET_ETEX) \
    X(INT_SHOW_STREAM, "showstream", SET_TEX) \
    X(INT_MATH_EQ_DIR_MODE, "matheqdirmode", SET_LUATEX)

#define FOR_EACH_DIMENSION_PARAMETER(X) \
    X(DIMEN_PAR_INDENT, "parindent", SET_TEX) \
    X(DIMEN_MATH_SURROUND, "mathsurround", SET_TEX) \
    X(DIMEN_LINE_SKIP_LIMIT, "lineskiplimit", SET_TEX) \
    X(DIMEN_HSIZE, "hsize", SET_TEX) \
    X(DIMEN_VSIZE, "vsize", SET_TEX) \
    X(DIMEN_MAX_DEPTH, "maxdepth", SET_TEX) \
    X(DIMEN_SPLIT_MAX_DEPTH, "splitmaxdepth", SET_TEX) \
    X(DIMEN_BOX_MAX_DEPTH, "boxmaxdepth", SET_TEX) \
    X(DIMEN_HFUZZ, "hfuzz", SET_TEX) \
    X(DIMEN_VFUZZ, "vfuzz", SET_TEX) \
    X(DIMEN_DELIMITER_SHORTFALL, "delimitershortfall", SET_TEX) \
    X(DIMEN_NULL_DELIMITER_SPACE, "nulldelimiterspace", SET_TEX) \
    X(DIMEN_SCRIPT_SPACE, "scriptspace", SET_TEX) \
    X(DIMEN_PRE_DISPLAY_SIZE, "predisplaysize", SET_TEX) \
    X(DIMEN_DISPLAY_WIDTH, "displaywidth", SET_TEX) \
    X(DIMEN_DISPLAY_INDENT, "displayindent", SET_TEX) \
    X(DIMEN_OVERFULL_RULE, "overfullrule", SET_TEX) \
    X(DIMEN_HANG_INDENT, "hangindent", SET_TEX) \
    X(DIMEN_HOFFSET, "hoffset", SET_TEX) \
    X(DIMEN_VOFFSET, "voffset", SET_TEX) \
    X(DIMEN_EMERGENCY_STRETCH, "emergencystretch", SET_TEX) \
    X(DIMEN_PAGE_LEFT_OFFSET, "pageleftoffset", SET_LUATEX) \
    X(DIMEN_PAGE_TOP_OFFSET, "pagetopoffset", SET_LUATEX) \
    X(DIMEN_PAGE_RIGHT_OFFSET, "pagerightoffset", SET_LUATEX) \
    X(DIMEN_PAGE_BOTTOM_OFFSET, "pagebottomoffset", SET_LUATEX) \
    X(DIMEN_PX_DIMEN, "pxdimen", SET_LUATEX) \
    X(DIMEN_PAGE_WIDTH, "pagewidth", SET_LUATEX) \
    X(DIMEN_PAGE_HEIGHT, "pageheight", SET_LUATEX)

#define FOR_EACH_GLUE_PARAMETER(X) \
    X(GLUE_LINE_SKIP, "lineskip", SET_TEX) \
    X(GLUE_BASELINE_SKIP, "baselineskip", SET_TEX) \
    X(GLUE_PAR_SKIP, "parskip", SET_TEX) \
    X(GLUE_ABOVE_DISPLAY_SKIP, "abovedisplayskip", SET_TEX) \
    X(GLUE_BELOW_DISPLAY_SKIP, "belowdisplayskip", SET_TEX) \
    X(GLUE_ABOVE_DISPLAY_SHORT_SKIP, "abovedisplayshortskip", SET_TEX) \
    X(GLUE_BELOW_DISPLAY_SHORT_SKIP, "belowdisplayshortskip", SET_TEX) \
    X(GLUE_LEFT_SKIP, "leftskip", SET_TEX) \
    X(GLUE_RIGHT_SKIP, "rightskip", SET_TEX) \
    X(GLUE_TOP_SKIP, "topskip", SET_TEX) \
    X(GLUE_SPLIT_TOP_SKIP, "splittopskip", SET_TEX) \
    X(GLUE_TAB_SKIP, "tabskip", SET_TEX) \
    X(GLUE_SPACE_SKIP, "spaceskip", SET_TEX) \
    X(GLUE_XSPACE_SKIP, "xspaceskip", SET_TEX) \
    X(GLUE_PAR_FILL_SKIP, "parfillskip", SET_TEX) \
    X(GLUE_MATH_SURROUND_SKIP, "mathsurroundskip", SET_LUATEX)

#define FOR_EACH_MU_GLUE_PARAMETER(X) \
    X(GLUE_THIN_MU_SKIP, "thinmuskip", SET_TEX) \
    X(GLUE_MED_MU_SKIP, "medmuskip", SET_TEX) \
    X(GLUE_THICK_MU_SKIP, "thickmuskip", SET_TEX)

#define FOR_EACH_TOKENS_PARAMETER(X) \
    X(TOKS_OUTPUT, "output", SET_TEX) \
    X(TOKS_EVERY_PAR, "everypar", SET_TEX) \
    X(TOKS_EVERY_MATH, "everymath", SET_TEX) \
    X(TOKS_EVERY_DISPLAY, "everydisplay", SET_TEX) \
    X(TOKS_EVERY_HBOX, "everyhbox", SET_TEX) \
    X(TOKS_EVERY_VBOX, "everyvbox", SET_TEX) \
    X(TOKS_EVERY_JOB, "everyjob", SET_TEX) \
    X(TOKS_EVERY_CR, "everycr", SET_TEX) \
    X(TOKS_ERR_HELP, "errhelp", SET_TEX) \
    X(TOKS_EVERY_EOF, "everyeof", SET_ETEX)

/* clang-format on */

#endif
