/* The modifiers of math commands that are not simply a node's subtype or a notation. */
#ifndef QUOIN_MATH_MODIFIERS_H
#define QUOIN_MATH_MODIFIERS_H

/* CMD_ABOVE: a kind, plus FRACTION_WITH_DELIMITERS if delimiters follow. */
enum {
    FRACTION_ABOVE,
    FRACTION_OVER,
    FRACTION_ATOP,
    FRACTION_SKEWED,
    FRACTION_WITH_DELIMITERS
};

/* CMD_LEFT_RIGHT: a fence's subtype, plus this for \Uleft and its kin. */
enum {
    FENCE_WITH_KEYWORDS = 10
};

/* CMD_MATH_CHOICE. */
enum {
    MODIFIER_CHOICE,
    MODIFIER_STACK
};

/* CMD_MATH_SHIFT_CS. */
enum {
    SHIFT_START_DISPLAY,
    SHIFT_STOP_DISPLAY,
    SHIFT_START_TEXT,
    SHIFT_STOP_TEXT
};

/* CMD_EQ_NO. */
enum {
    MODIFIER_RIGHT_NUMBER,
    MODIFIER_LEFT_NUMBER
};

#endif
