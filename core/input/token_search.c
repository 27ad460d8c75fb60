#include "core/input/token_search.h"

#ifdef __SSE2__
#include <immintrin.h>

#define WIDE __attribute__((target("avx2")))

WIDE static inline __m256i stops_among(const token *at, __m256i one, __m256i other, __m256i structural)
{
    const __m256i eight = _mm256_loadu_si256((const __m256i *)at);
    const __m256i low = _mm256_cmpgt_epi32(_mm256_set1_epi32(CHARACTER_TOKEN(CMD_MAC_PARAM, 0)), eight);
    const __m256i frozen =
        _mm256_and_si256(_mm256_cmpgt_epi32(eight, _mm256_set1_epi32(CS_TOKEN_BASE)),
                         _mm256_cmpgt_epi32(_mm256_set1_epi32(CS_TOKEN_BASE + FIRST_NAMED_CS), eight));
    return _mm256_or_si256(_mm256_or_si256(_mm256_cmpeq_epi32(eight, one), _mm256_cmpeq_epi32(eight, other)),
                           _mm256_and_si256(_mm256_or_si256(low, frozen), structural));
}

/* Stops at what it looks for, or at fewer than 16 tokens from the end. */
WIDE static const token *skip_long_run(const token *at, const token *end, token one, token other,
                                       bool or_structural)
{
    const __m256i ones = _mm256_set1_epi32((int)one), others = _mm256_set1_epi32((int)other);
    const __m256i structural = _mm256_set1_epi32(-(int)or_structural);
    for (; end - at >= 16; at += 16) {
        const __m256i first = stops_among(at, ones, others, structural);
        const __m256i second = stops_among(at + 8, ones, others, structural);
        const unsigned places = (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(first)) |
                                (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(second)) << 8;
        if (places)
            return at + __builtin_ctz(places);
    }
    return at;
}

const token *find_distant_token(const token *at, const token *end, token one, token other, bool or_structural)
{
    if (__builtin_cpu_supports("avx2"))
        at = skip_long_run(at, end, one, other, or_structural);
    unsigned places = 0;
    while (at < end && !(places = stops_among_four(at, one, other, or_structural)))
        at += 4;
    at += places ? __builtin_ctz(places) : 0;
    return at < end ? at : end;
}
#endif
