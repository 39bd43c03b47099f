#include "core/numerics/philox.h"
#include "core/numerics/vector.h"

#include <math.h>

typedef struct {
    uint32_t word[4][LANES];
} Words;

static inline void draw_words(RandomKey key, PhiloxUse use, uint64_t counter, Words *words) {
    for (uint32_t lane = 0; lane < LANES; lane++) {
        RandomKey own = key;
        own.scenario += lane;
        philox4x32_ctr_t drawn = philox_words(own, use, counter);
        for (int i = 0; i < 4; i++)
            words->word[i][lane] = drawn.v[i];
    }
}

/* Box-Muller: sqrt(-2 ln u) times the cosine and the sine of 2 pi v. */
static void normal_pair(RandomKey key, uint64_t counter, Lanes pair[2]) {
    Words words;
    draw_words(key, PHILOX_NORMAL_LANES, counter, &words);
    Lanes u;
    Lanes v;
    for (int lane = 0; lane < LANES; lane++) {
        u.lane[lane] = uniform_of_words(words.word[0][lane], words.word[1][lane]);
        v.lane[lane] = uniform_of_words(words.word[2][lane], words.word[3][lane]);
    }
    for (int lane = 0; lane < LANES; lane += VECTOR_WIDTH) {
        Vector radius = vector_sqrt(-2.0 * vector_log(vector_load(u.lane + lane)));
        Vector angle = 2 * M_PI * vector_load(v.lane + lane);
        vector_store(pair[0].lane + lane, radius * SLEEF_CALL(sincos)(angle).y);
        vector_store(pair[1].lane + lane, radius * SLEEF_CALL(sincos)(angle).x);
    }
}

static void normal(RandomKey key, Lanes *out, size_t n) {
    for (size_t i = 0; i < n; i += 2) {
        Lanes pair[2];
        normal_pair(key, i / 2, pair);
        out[i] = pair[0];
        if (i + 1 < n)
            out[i + 1] = pair[1];
    }
}

static void uniform(RandomKey key, uint64_t first, Lanes *out, size_t n) {
    for (size_t i = 0; i < n; i += 4) {
        Words words;
        draw_words(key, PHILOX_UNIFORM_LANES, (first + i) / 4, &words);
        for (size_t j = 0; j < 4 && i + j < n; j++)
            for (int lane = 0; lane < LANES; lane++)
                out[i + j].lane[lane] = ((double)words.word[j][lane] + 0.5) * 0x1p-32;
    }
}

const RandomKernels KERNEL_TABLE(random_kernels) = {normal, uniform};
