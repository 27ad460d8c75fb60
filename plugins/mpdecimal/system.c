/* The metapost plugin's interpreter over decimal floating point. Only GCC has that type, and libdfp's flags
 * define this name, so other tools see an empty file. */
#ifdef __STDC_WANT_DEC_FP__
#define NUMBERS_ARE_DECIMAL
#define SYSTEM decimal_system
#include "../metapost/systems/everything.h"
#endif
