/* The inner loops of kernel.pyx, in C so that each is compiled once for every common width.

A state is one run of words: a head, its value, then the weight of each cell left. The head has the
number of elements in its low byte, and a hash above. Values and weights are polynomials in t. */

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "the kernel needs a little-endian machine"
#endif

#define INLINE static inline __attribute__((always_inline))

typedef uint64_t word;
typedef unsigned __int128 __attribute__((aligned(8), may_alias)) wide;

typedef struct {
    size_t words;  /* in a coefficient of a value, which wraps around */
    size_t narrow; /* in a coefficient of a weight, which is signed */
    size_t tall;   /* in a binomial */
    size_t length; /* coefficients in a polynomial */
    size_t taps;   /* coefficients of an edge, each one word */
} Ring;

typedef struct {
    Ring ring;
    size_t terms, degree;
    word *binomials, *totals, *scratch;
} Pass;

typedef struct {
    size_t cells, pivot, left;
    word *into, *row;
    word *rest; /* the edges among the cells that are left, if they are plain numbers */
} Step;

typedef struct {
    word *data;
    uint32_t *slots; /* twice the capacity; 0 is free, and i + 1 is state i */
    size_t stride, count, capacity;
} Table;

/* out += a·factor */
INLINE void add_scaled(word *restrict out, const word *restrict a, word factor, size_t words) {
    if (words == 1) {
        out[0] += a[0] * factor;
    } else if (words == 2) {
        *(wide *)out += *(const wide *)a * factor;
    } else {
        wide carry = 0;
        for (size_t i = 0; i < words; i++) {
            carry += (wide)a[i] * factor + out[i];
            out[i] = (word)carry;
            carry >>= 64;
        }
    }
}

/* out += a·b, where b is signed and has `narrow` words */
INLINE void add_product(
    word *restrict out, const word *restrict a, size_t words, const word *restrict b, size_t narrow
) {
    if (words == 2 && narrow == 1) {
        *(wide *)out += *(const wide *)a * (wide)(int64_t)b[0];
        return;
    }
    for (size_t i = 0; i < narrow && i < words; i++)
        if (b[i]) add_scaled(out + i, a, b[i], words - i);
    if (b[narrow - 1] >> 63) {
        word borrow = 0;
        for (size_t i = narrow; i < words; i++) {
            wide difference = (wide)out[i] - a[i - narrow] - borrow;
            out[i] = (word)difference;
            borrow = (word)(difference >> 64) & 1;
        }
    }
}

INLINE int is_zero(const word *a, size_t size) {
    for (size_t i = 0; i < size; i++)
        if (a[i]) return 0;
    return 1;
}

/* out = value·weight */
INLINE void multiply(Ring r, word *restrict out, const word *value, const word *weight) {
    size_t first = 0, end = r.length;
    memset(out, 0, 8 * r.length * r.words);
    if (r.length > 1) {
        while (first < end && is_zero(value + first * r.words, r.words)) first++;
        while (end > first && is_zero(value + (end - 1) * r.words, r.words)) end--;
    }
    for (size_t j = 0; j + first < r.length; j++) {
        const word *factor = weight + j * r.narrow;
        if (r.length > 1 && is_zero(factor, r.narrow)) continue;
        size_t last = end < r.length - j ? end : r.length - j;
        for (size_t i = first; i < last; i++)
            add_product(out + (i + j) * r.words, value + i * r.words, r.words, factor, r.narrow);
    }
}

/* out = each weight times its edge in the row */
INLINE void link_weights(
    Ring r, word *restrict out, const word *restrict weights, const word *row, size_t cells
) {
    size_t size = r.length * r.narrow;
    if (size == 1) {
        for (size_t j = 0; j < cells; j++) out[j] = weights[j] * row[j];
        return;
    }
    memset(out, 0, 8 * cells * size);
    for (size_t j = 0; j < cells; j++, out += size, weights += size, row += r.taps)
        for (size_t tap = 0; tap < r.taps; tap++) {
            word edge = row[tap];
            if (edge == 1 && r.narrow == 1)
                for (size_t i = tap; i < r.length; i++) out[i] += weights[i - tap];
            else if (edge)
                for (size_t i = tap; i < r.length; i++)
                    add_scaled(out + i * r.narrow, weights + (i - tap) * r.narrow, edge, r.narrow);
        }
}

INLINE void add_polynomial(word *restrict out, const word *restrict a, size_t length, size_t words) {
    for (size_t i = 0; i < length; i++) add_scaled(out + i * words, a + i * words, 1, words);
}

/* File the state that stands just past the table's end, or add its value to its equal's. */
INLINE void keep(Ring r, Table *table, size_t elements) {
    size_t start = 1 + r.length * r.words, stride = table->stride, mask = 2 * table->capacity - 1;
    word *state = table->data + table->count * stride, code = elements;
    for (size_t i = start; i < stride; i += r.narrow) code = (code << 23 | code >> 41) * 5 + state[i];
    code = (code ^ code >> 32) * 0x9E3779B97F4A7C15ULL;
    state[0] = (code & ~(word)0xFF) | elements;
    for (size_t at = code >> 32 & mask;; at = (at + 1) & mask) {
        if (!table->slots[at]) {
            table->slots[at] = ++table->count;
            return;
        }
        word *other = table->data + (table->slots[at] - 1) * stride;
        if (other[0] != state[0]) continue;
        size_t i = start;
        while (i < stride && other[i] == state[i]) i++;
        if (i == stride) {
            add_polynomial(other + 1, state + 1, r.length, r.words);
            return;
        }
    }
}

static void refile(Table *table) {
    size_t mask = 2 * table->capacity - 1;
    for (size_t i = 0; i < table->count; i++) {
        size_t at = table->data[i * table->stride] >> 32 & mask;
        while (table->slots[at]) at = (at + 1) & mask;
        table->slots[at] = i + 1;
    }
}

/* With one element to go, only the sum of the weights matters. */
INLINE void finish_one(
    Ring r, const Pass *pass, const Step *step, const word *value, const word *weights,
    const word *ways, word *spare
) {
    size_t size = r.length * r.narrow;
    word *sum = spare, *top = sum + size, *scaled = top + r.words;
    memset(spare, 0, 8 * (size + 2 * r.words));
    for (size_t j = 0; j < step->cells; j++)
        if (j != step->pivot) add_polynomial(sum, weights + j * size, r.length, r.narrow);
    for (size_t i = 0; i < r.length; i++)
        add_product(top, value + i * r.words, r.words, sum + size - (i + 1) * r.narrow, r.narrow);
    add_product(scaled, top, r.words, ways, r.tall);
    add_scaled(pass->totals + pass->terms * r.words, scaled, pass->terms, r.words);
}

/* With two to go, a quadratic form is quicker than the remaining steps. For two-word values. */
INLINE void finish_two(const Pass *pass, const Step *step, const word *state) {
    const word *weights = state + 3, *edges = step->rest;
    size_t terms = pass->terms;
    wide value = *(const wide *)(state + 1), pairs = 0, *totals = (wide *)pass->totals;
    word sum = 0;
    for (size_t i = 0; i < step->left; i++, edges += step->left) {
        word earlier = 0;
        for (size_t j = 0; j < i; j++) earlier += edges[j] * weights[j];
        pairs += (__int128)(int64_t)weights[i] * (int64_t)(2 * earlier + edges[i] * weights[i]);
        sum += weights[i];
    }
    totals[terms - 2] += value;
    totals[terms - 1] += value * (wide)(int64_t)(sum * (terms - 1));
    totals[terms] += value * pairs * (terms * (terms - 1) / 2);
}

/* Put 0, 1, … elements in the step's cell. `next` has room for a state of each size. */
INLINE void fill(Ring r, const Pass *pass, const Step *step, const word *state, Table *next) {
    size_t terms = pass->terms, whole = r.length * r.words, size = r.length * r.narrow;
    size_t cells = step->cells, pivot = step->pivot, m = state[0] & 0xFF;
    const word *value = state + 1, *weights = value + whole;
    word *after = pass->scratch, *later = after + whole + cells * size;
    word *spare = later + whole + cells * size;
    for (size_t n = m; !is_zero(value, whole); n++) {
        const word *ways = pass->binomials + (n * (n + 1) / 2 + m) * r.tall;
        if (!step->left || n + 1 >= terms) {
            const word *read = value + pass->degree * n * r.words;
            add_product(pass->totals + n * r.words, read, r.words, ways, r.tall);
            if (step->left && n < terms) finish_one(r, pass, step, value, weights, ways, spare);
        } else {
            word *out = next->data + next->count * next->stride, *merged = out + 1 + whole;
            memset(out + 1, 0, 8 * whole);
            for (size_t i = 0; i < whole; i += r.words)
                add_product(out + 1 + i, value + i, r.words, ways, r.tall);
            /* The cells that are left are numbered as they first occur. */
            for (size_t j = 0, met = 0; j < cells; j++) {
                if (j == pivot) continue;
                word *target = merged + step->into[j] * size;
                if (step->into[j] < met) {
                    add_polynomial(target, weights + j * size, r.length, r.narrow);
                } else {
                    memcpy(target, weights + j * size, 8 * size);
                    met++;
                }
            }
            if (whole == 2 && size == 1 && n + 2 == terms) finish_two(pass, step, out);
            else keep(r, next, n);
        }
        if (n == terms) break;
        multiply(r, after, value, weights + pivot * size);
        if (n + 1 < terms) link_weights(r, after + whole, weights, step->row, cells);
        word *done = after;
        value = after, weights = after + whole, after = later, later = done;
    }
}

/* Fill from `start` until `end`, or until `next` is nearly full. Returns where it stopped. */
INLINE size_t fill_many(
    Ring r, const Pass *pass, const Step *step, const Table *from, size_t start, size_t end,
    Table *next
) {
    for (; start < end && next->count + pass->terms < next->capacity; start++)
        fill(r, pass, step, from->data + start * from->stride, next);
    return start;
}

static size_t fill_states(
    const Pass *pass, const Step *step, const Table *from, size_t start, size_t end, Table *next
) {
    Ring r = pass->ring;
#define FILL(...) fill_many((Ring){__VA_ARGS__}, pass, step, from, start, end, next)
    if (r.narrow > 1 || r.tall > 1)
        return r.length == 1 ? FILL(r.words, r.narrow, r.tall, 1, 1)
                             : FILL(r.words, r.narrow, r.tall, r.length, r.taps);
    if (r.length == 1) return r.words == 2 ? FILL(2, 1, 1, 1, 1) : FILL(r.words, 1, 1, 1, 1);
    if (r.words == 2) return FILL(2, 1, 1, r.length, r.taps);
    if (r.words == 3) return FILL(3, 1, 1, r.length, r.taps);
    return FILL(r.words, 1, 1, r.length, r.taps);
#undef FILL
}

/* Add an element of a cell to a start: a value, then each cell's factor, then its weight. */
static void place(Ring r, word *out, const word *start, size_t cell, const word *row, size_t cells) {
    size_t whole = r.length * r.words, size = r.length * r.narrow, half = whole + cells * size;
    multiply(r, out, start, start + whole + cell * size);
    link_weights(r, out + whole, start + whole, row, cells);
    link_weights(r, out + half, start + half, row, cells);
}
