/* Dates of the Gregorian calendar. */
#ifndef CORE_DATA_DATE_H
#define CORE_DATA_DATE_H

#include <stdbool.h>
#include <stdint.h>

/* The digits yyyymmdd, so that dates compare as numbers; 0 for none. */
typedef int32_t Date;

static inline int date_year(Date date) {
    return date / 10000;
}

static inline int date_month(Date date) {
    return date / 100 % 100;
}

static inline int date_day(Date date) {
    return date % 100;
}

/* 12 year + month - 1 of the nearest first of a month: days 1-15 go back, the rest forward. */
static inline int date_nearest_month(Date date) {
    return 12 * date_year(date) + date_month(date) - 1 + (date_day(date) > 15);
}

/* 0 where there is no such day, or the year is outside 1..9999. */
Date date_make(int year, int month, int day);

/* Days since 1970-01-01, and back. */
int32_t date_to_days(Date date);
Date date_from_days(int32_t days);

#endif
