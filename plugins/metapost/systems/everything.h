/* The whole interpreter as one translation unit, for the number system that the including file has chosen.
 * Its names stay private to each copy, and its arithmetic is inlined. */
#define PRIVATE static

// NOLINTBEGIN(bugprone-suspicious-include)
#if defined(NUMBERS_ARE_DOUBLE) || defined(NUMBERS_ARE_DECIMAL)
#include "../number/floating.c"
#else
#include "../number/scaled.c"
#endif

#include "../geometry/arc.c"
#include "../geometry/bounds.c"
#include "../geometry/cubic.c"
#include "../geometry/dash.c"
#include "../geometry/direction.c"
#include "../geometry/envelope.c"
#include "../geometry/intersection.c"
#include "../geometry/path.c"
#include "../geometry/pen.c"
#include "../geometry/picture.c"
#include "../geometry/spline.c"
#include "../language/binary.c"
#include "../language/calls.c"
#include "../language/definitions.c"
#include "../language/display.c"
#include "../language/drawing.c"
#include "../language/equations.c"
#include "../language/expansion.c"
#include "../language/expressions.c"
#include "../language/files.c"
#include "../language/font_maps.c"
#include "../language/fonts.c"
#include "../language/forms.c"
#include "../language/glyphs.c"
#include "../language/input.c"
#include "../language/instance.c"
#include "../language/lexer.c"
#include "../language/loops.c"
#include "../language/parts.c"
#include "../language/path_expressions.c"
#include "../language/primaries.c"
#include "../language/primitives.c"
#include "../language/report.c"
#include "../language/shipout.c"
#include "../language/show.c"
#include "../language/statements.c"
#include "../language/symbols.c"
#include "../language/transforms.c"
#include "../language/unary.c"
#include "../language/values.c"
#include "../language/variables.c"
#include "../number/random.c"
// NOLINTEND(bugprone-suspicious-include)
