/* Roots, logarithms and trigonometry in fixed point. */
#include "number.h"

enum {
    FRACTION_TWO = 2 * FRACTION_ONE,
    FRACTION_FOUR = 4 * FRACTION_ONE,
    ARCTANGENT_STEPS = 26
};

/* One step of Moler and Morrison's iteration, which moves length between `b` and `a` and keeps the sum
 * (`sign` 1) or the difference (-1) of their squares. False once `b` no longer counts. */
static inline bool shift_length(number *a, number *b, int sign)
{
    if (*b < *a >> 15)
        return false;
    const number ratio = fraction_of(*b, *a), square = times_fraction(ratio, ratio);
    if (square == 0)
        return false;
    const number step = fraction_of(square, FRACTION_FOUR + sign * square);
    *a += sign * times_fraction(*a + *a, step);
    *b = times_fraction(*b, step);
    return true;
}

number hypotenuse(number a, number b)
{
    a = saturate(llabs(a));
    b = saturate(llabs(b));
    number major = larger(a, b), minor = smaller(a, b);
    if (minor == 0)
        return major;
    const int scale = major < FRACTION_TWO ? 1 : 4;
    major /= scale;
    minor /= scale;
    while (shift_length(&major, &minor, 1))
        ;
    return saturate((int64_t)major * scale);
}

number other_leg(number a, number b)
{
    const int scale = a < FRACTION_FOUR ? 1 : 2;
    a /= scale;
    b /= scale;
    while (a > 0 && shift_length(&a, &b, -1))
        ;
    return a * scale;
}

number square_root(number a)
{
    return (number)(sqrt(a * 65536.0) + 0.5);
}

/* -2^27 ln(1 - 2^-k) */
static int32_t logarithm_step(int k)
{
    static const int32_t first[] = {0,       93032640, 38612034, 17922280, 8662214, 4261238, 2113709,
                                    1052693, 525315,   262400,   131136,   65552,   32772,   16385};
    return k < 14 ? first[k] : k < 28 ? 1 << (27 - k) : 1;
}

/* Doubles `a` into [2^30, 2^31), then takes factors 1 - 2^-k out of it until it is 2^30. */
number logarithm(number a)
{
    const int doublings = __builtin_clz((unsigned)a) - 1;
    a <<= doublings;
    int32_t sum = 1302456860 - doublings * 93032639 + (6581195 - doublings * 48782) / UNITY;
    for (int k = 2; a > FRACTION_FOUR + 4;) {
        int32_t part = ((a - 1) >> k) + 1;
        for (; a < FRACTION_FOUR + part; k++)
            part = (part + 1) / 2;
        sum += logarithm_step(k);
        a -= part;
    }
    return sum / 8;
}

/* Starts from a value above the result and multiplies it by factors 1 - 2^-k. */
number exponential(number a)
{
    const number largest = 174436200, smallest = -197694359, largest_with_guard_bits = 127919879;
    if (a > largest)
        return saturate(INT64_MAX);
    if (a < smallest)
        return 0;
    const bool is_guarded = a <= largest_with_guard_bits;
    int32_t excess = a <= 0 ? -8 * a : is_guarded ? 1023359037 - 8 * a : 8 * (largest - a);
    number result = a <= 0 ? 16 * UNITY : LARGEST;
    for (int k = 1; excess > 0; k++)
        for (; excess >= logarithm_step(k); excess -= logarithm_step(k))
            result -= 1 + (result - (1 << (k - 1))) / (1 << k);
    return is_guarded ? (number)(((int64_t)result + 8) / 16) : result;
}

/* The angles whose tangents are 2^-k. */
static const number arctangents[ARCTANGENT_STEPS + 1] = {
    45 * DEGREE, 27855475, 14718068, 7471121, 3750058, 1876857, 938658, 469357, 234682,
    117342,      58671,    29335,    14668,   7334,    3667,    1833,   917,    458,
    229,         115,      57,       29,      14,      7,       4,      2,      1};

/* CORDIC, for x >= y > 0. */
static number first_octant_angle(int64_t x, int64_t y)
{
    for (; x >= FRACTION_TWO; y /= 2)
        x /= 2;
    const int doublings = x < FRACTION_ONE ? __builtin_clz((unsigned)x) - 3 : 0;
    x <<= doublings;
    y <<= doublings;
    number angle = 0;
    for (int k = 1; k <= ARCTANGENT_STEPS; k++) {
        y += y;
        const int64_t turns = -(int64_t)(y > x), growth = k <= 15 ? y >> (2 * k) : 0;
        angle += (number)(arctangents[k] & turns);
        y -= x & turns;
        x += growth & turns;
    }
    return angle;
}

number angle_of(point vector)
{
    const int64_t x = llabs(vector.x), y = llabs(vector.y);
    number angle = 0;
    if (x < y)
        angle = 90 * DEGREE - (x ? first_octant_angle(y, x) : 0);
    else if (y)
        angle = first_octant_angle(x, y);
    if (vector.x < 0)
        angle = 180 * DEGREE - angle;
    return vector.y < 0 ? -angle : angle;
}

/* Turns (1,1) clockwise by CORDIC steps, and reflects the result into its octant. */
point direction_of(number angle)
{
    angle %= 360 * DEGREE;
    if (angle < 0)
        angle += 360 * DEGREE;
    const int octant = angle / (45 * DEGREE);
    number rest = angle % (45 * DEGREE), x = FRACTION_ONE, y = FRACTION_ONE;
    if (octant % 2 == 0)
        rest = 45 * DEGREE - rest;
    for (int k = 1; k <= ARCTANGENT_STEPS; k++) {
        const number turns = -(rest >= arctangents[k]), fall = x >> k;
        rest -= arctangents[k] & turns;
        x += (y < 0 ? -(-y >> k) : y >> k) & turns;
        y -= fall & turns;
    }
    y = larger(y, 0);
    const number length = hypotenuse(x, y), major = fraction_of(x, length), minor = fraction_of(y, length);
    const point unit = (octant + 1) & 2 ? (point){minor, major} : (point){major, minor};
    return (point){(octant + 2) & 4 ? -unit.x : unit.x, octant & 4 ? -unit.y : unit.y};
}

void format_number(char digits[NUMBER_TEXT_SIZE], number a, int precision)
{
    (void)precision;
    format_fixed_point(digits, a);
}

bool parse_number(const char *digits, number *result)
{
    int64_t whole = 0, doubled = 0;
    for (; *digits && *digits != '.'; digits++)
        if (whole < 32768)
            whole = 10 * whole + (*digits - '0');
    /* Later digits cannot change the rounding. */
    for (size_t place = *digits ? strnlen(digits + 1, 17) : 0; place > 0; place--)
        doubled = (doubled + (int64_t)(digits[place] - '0') * 2 * UNITY) / 10;
    const int64_t units = whole * UNITY + (doubled + 1) / 2;
    *result = units > LARGEST ? LARGEST : (number)units;
    return units <= LARGEST;
}
