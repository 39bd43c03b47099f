/* The members of a fund, held by column. */
#ifndef CORE_DATA_PORTFOLIO_H
#define CORE_DATA_PORTFOLIO_H

#include <math.h>

#include "core/data/date.h"
#include "core/data/surface.h"

enum { MONTHS_NONE = -1 };

/* One kind of life. Each has a birth date or else an age; a spouse may have neither. */
typedef struct {
    uint8_t *sex;        /* a Sex */
    Date *birth_date;    /* 0 where not given */
    int32_t *age_months; /* at the valuation date; MONTHS_NONE where not given */
    double *pension;     /* a year's amount */
} LifeColumns;

/* A column is NULL where no member has a value in it; member.sex and member.pension never are. */
typedef struct {
    size_t n_members;
    LifeColumns member, spouse;
    int32_t *retirement_months; /* the age; MONTHS_NONE for a pension in payment */
    double *indexation;         /* NAN for the request's */
    double *count;
    double *spouse_probability;
    int32_t *group; /* index into group_names; -1 for none */
    int n_groups;
    const char **group_names;
    int32_t *line; /* in the uploaded file; NULL for JSON, where the index is the place */
} Portfolio;

typedef struct {
    Sex sex;
    Date birth_date;
    int age_months;
    double pension;
} Life;

/* One row, with the defaults that do not depend on a request. */
typedef struct {
    Life life, spouse; /* spouse.pension is 0 without a spouse */
    int retirement_months;
    double indexation, count, spouse_probability;
    int group;
} Member;

static inline Life life_at(const LifeColumns *columns, size_t i, Sex default_sex) {
    return (Life){
        .sex = columns->sex ? (Sex)columns->sex[i] : default_sex,
        .birth_date = columns->birth_date ? columns->birth_date[i] : 0,
        .age_months = columns->age_months ? columns->age_months[i] : MONTHS_NONE,
        .pension = columns->pension ? columns->pension[i] : 0,
    };
}

static inline Member portfolio_member(const Portfolio *portfolio, size_t i) {
    Life life = life_at(&portfolio->member, i, SEX_MALE);
    return (Member){
        .life = life,
        .spouse = life_at(&portfolio->spouse, i, life.sex == SEX_MALE ? SEX_FEMALE : SEX_MALE),
        .retirement_months =
            portfolio->retirement_months ? portfolio->retirement_months[i] : MONTHS_NONE,
        .indexation = portfolio->indexation ? portfolio->indexation[i] : NAN,
        .count = portfolio->count ? portfolio->count[i] : 1,
        .spouse_probability = portfolio->spouse_probability ? portfolio->spouse_probability[i] : 1,
        .group = portfolio->group ? portfolio->group[i] : -1,
    };
}

#endif
