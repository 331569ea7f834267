/* The sum of two long numbers, each a row of 64-bit limbs with the lowest first. */
#include <stddef.h>
#ifdef __x86_64__
#include <immintrin.h>
#endif

typedef unsigned long long limb;

/* The sum must fit. `from` may lie before `to` in the same row: that gives running sums. */
static inline void add_limbs(limb *to, const limb *from, ptrdiff_t count) {
    unsigned char carry = 0;
    ptrdiff_t at = 0;
#ifdef __x86_64__
    for (; at + 8 <= count; at += 8) {
#pragma GCC unroll 8
        for (int k = 0; k < 8; k++)
            carry = _addcarry_u64(carry, to[at + k], from[at + k], &to[at + k]);
    }
#endif
    for (; at < count; at++) {
        unsigned __int128 sum = (unsigned __int128)to[at] + from[at] + carry;
        to[at] = (limb)sum;
        carry = (unsigned char)(sum >> 64);
    }
}
