#include "core/valuation/schedule.h"

#include <math.h>
#include <string.h>

/* A payment at k + t, with t below 1, is made with probability (1 - t) S(k) + t S(k + 1). */
static void add_period(const Schedule *schedule, int year, int month, double *weight) {
    int paid = month + schedule->lag;
    double worth = schedule->worth[MONTHS * year + month];
    double t = (double)(paid % MONTHS) / MONTHS;
    weight[paid / MONTHS] += (1 - t) * worth;
    weight[paid / MONTHS + 1] += t * worth;
}

void schedule_fill(Schedule *schedule, Payments payments, const Curve *discount) {
    schedule->period = MONTHS / payments.frequency;
    schedule->lag = payments.timing == TIMING_ARREARS ? schedule->period : 0;
    for (int start = 0; start < MONTHS * SCHEDULE_YEARS; start++)
        schedule->worth[start] =
            curve_discount(discount, (double)(start + schedule->lag) / MONTHS) / payments.frequency;
    memset(schedule->weight, 0, sizeof schedule->weight);
    for (int first = 0; first < MONTHS; first++)
        for (int year = 0; year < SCHEDULE_YEARS; year++)
            for (int month = first; month < MONTHS; month += schedule->period)
                add_period(schedule, year, month, schedule->weight[first][year]);
}

void schedule_add_weights(const Schedule *schedule, int deferment, double indexation, double amount,
                          double *weights, int n_years) {
    int first_year = deferment / MONTHS;
    int later_month = deferment % schedule->period;
    int month = deferment % MONTHS;
    double indexed = first_year > 0 ? amount * pow(1 + indexation, first_year) : amount;
    double next = 0;
    double after_next = 0;
    for (int year = first_year; year < n_years; year++) {
        const double *weight = schedule->weight[month][year];
        weights[year] += next + indexed * weight[0];
        next = after_next + indexed * weight[1];
        after_next = indexed * weight[2];
        indexed *= 1 + indexation;
        month = later_month;
    }
}
