/* Roots, logarithms and trigonometry from the C library, or from libdfp for decimal numbers. */
#if !defined(NUMBERS_ARE_DECIMAL) && !defined(NUMBERS_ARE_DOUBLE)
#define NUMBERS_ARE_DOUBLE
#endif
#include "number.h"

#include <stdio.h>

#define PI LITERAL(3.141592653589793238462643383279503)

static number limited(number a)
{
    return checked_sum(a, 0);
}

number hypotenuse(number a, number b)
{
    return limited(MATH(sqrt)(a * a + b * b));
}

number other_leg(number a, number b)
{
    return MATH(sqrt)(a * a - b * b);
}

number square_root(number a)
{
    return MATH(sqrt)(a);
}

number logarithm(number a)
{
    return MATH(log)(a) * 256;
}

number exponential(number a)
{
    return limited(MATH(exp)(a / 256));
}

#ifdef NUMBERS_ARE_DECIMAL
/* libdfp gives NaN very near an axis, where two terms of the series are exact. */
static number arctangent(number y, number x)
{
    const number near = LITERAL(1e-9);
    if (magnitude(x) < near * magnitude(y))
        return (y > 0 ? PI : -PI) / 2 - arctangent(x / y, 1);
    if (!(magnitude(y) < near * magnitude(x)))
        return atan2d128(y, x);
    const number slope = y / x, angle = slope - slope * slope * slope / 3;
    return x > 0 ? angle : y < 0 ? angle - PI : angle + PI;
}
#else
#define arctangent atan2
#endif

number angle_of(point vector)
{
    if (vector.x == 0 && vector.y == 0)
        return 0;
    const number angle = arctangent(vector.y, vector.x) * (180 / PI) * DEGREE;
    return angle == 0 ? 0 : angle;
}

point direction_of(number angle)
{
    const number degrees = angle / DEGREE;
    if (degrees == 90 || degrees == -270)
        return (point){0, FRACTION_ONE};
    if (degrees == -90 || degrees == 270)
        return (point){0, -FRACTION_ONE};
    if (degrees == 180 || degrees == -180)
        return (point){-FRACTION_ONE, 0};
    const number radians = degrees * PI / 180;
    return (point){MATH(cos)(radians) * FRACTION_ONE, MATH(sin)(radians) * FRACTION_ONE};
}

#ifdef NUMBERS_ARE_DECIMAL
/* Writes the digits of a positive number without final zeros, and returns the power of ten of the first. */
static int significant_digits(char digits[PRECISION + 1], number a)
{
    int exponent = 0, count = 0;
    for (number rest = frexpd128(a, &exponent); rest != 0 && count < PRECISION; count++) {
        const int digit = (int)(rest * 10);
        rest = rest * 10 - digit;
        digits[count] = (char)('0' + digit);
    }
    digits[count] = '\0';
    return exponent - 1;
}

static number rounded_to_digits(number a, int count)
{
    int exponent = 0;
    const number share = frexpd128(a, &exponent);
    return count < PRECISION ? ldexpd128(roundd128(ldexpd128(share, count)), exponent - count) : a;
}

void format_number(char digits[NUMBER_TEXT_SIZE], number a, int precision)
{
    static const char zeros[] = "0000000000000000000000000000000000";
    if (a == 0 || a - a != 0) {
        (void)snprintf(digits, NUMBER_TEXT_SIZE, "%g", (double)a + 0.0);
        return;
    }
    char all[PRECISION + 1] = "";
    const char *sign = a < 0 ? "-" : "";
    const int power = significant_digits(all, rounded_to_digits(magnitude(a), precision)),
              count = (int)strlen(all);
    if (power < -6 || power >= precision)
        (void)snprintf(digits, NUMBER_TEXT_SIZE, "%s%c%s%sE%+d", sign, all[0], count > 1 ? "." : "", all + 1,
                       power);
    else if (power < 0)
        (void)snprintf(digits, NUMBER_TEXT_SIZE, "%s0.%.*s%s", sign, -power - 1, zeros, all);
    else if (power + 1 >= count)
        (void)snprintf(digits, NUMBER_TEXT_SIZE, "%s%.34s%.*s", sign, all, (power + 1 - count) % PRECISION,
                       zeros);
    else
        (void)snprintf(digits, NUMBER_TEXT_SIZE, "%s%.*s.%s", sign, power + 1, all, all + power + 1);
}

#define READ_NUMBER strtod128
#else
void format_number(char digits[NUMBER_TEXT_SIZE], number a, int precision)
{
    (void)precision;
    (void)snprintf(digits, NUMBER_TEXT_SIZE, "%.17g", a);
}

#define READ_NUMBER strtod
#endif

bool parse_number(const char *digits, number *result)
{
    const number read = READ_NUMBER(digits, NULL);
    const bool is_finite = read - read == 0;
    *result = is_finite ? read : LARGEST;
    return is_finite;
}
