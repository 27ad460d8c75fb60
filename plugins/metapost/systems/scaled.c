/* The interpreter over scaled numbers. */
#define SYSTEM scaled_system
#include "everything.h"
