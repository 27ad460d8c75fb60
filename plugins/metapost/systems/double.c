/* The interpreter over binary floating point. */
#define NUMBERS_ARE_DOUBLE
#define SYSTEM double_system
#include "everything.h"
