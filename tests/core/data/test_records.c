#include "core/data/records.h"
#include "core/numerics/random.h"
#include "tests/support/suite.h"

static Experience tabulate(Context *context, const Record *records, size_t n, StudyWindow window,
                           bool by_amounts) {
    Experience experience;
    Study study = {records, n, 1, window, by_amounts};
    assert_ok(context, records_tabulate(context, &study, &experience));
    return experience;
}

static double days_at(const Experience *experience, int age, int year) {
    return 365.25 * *surface_at(&experience->dataset.exposure[SEX_MALE], age, year);
}

START_TEST(a_leap_birthday_falls_on_the_first_of_march) {
    Context *context = test_context(1);
    Record life = {19400229, 19990101, 20010228, .died = true, .amount = 1};
    Experience experience = tabulate(context, &life, 1, (StudyWindow){19990101, 20011231}, false);
    assert_close(days_at(&experience, 58, 1999), 59, 1e-14);
    assert_close(days_at(&experience, 59, 1999), 306, 1e-14);
    assert_close(days_at(&experience, 59, 2000), 59, 1e-14);
    assert_close(days_at(&experience, 60, 2000), 307, 1e-14);
    assert_close(days_at(&experience, 60, 2001), 59, 1e-14);
    ck_assert_int_eq(experience.dataset.ages.last, 60);
    ck_assert_double_eq(*surface_at(&experience.dataset.deaths[SEX_MALE], 60, 2001), 1);
    test_context_free(context);
}
END_TEST

static int age_by_calendar(Date birth, Date day) {
    Date birthday = date_make(date_year(day), date_month(birth), date_day(birth));
    return date_year(day) - date_year(birth) -
           (day < (birthday ? birthday : date_make(date_year(day), 3, 1)));
}

/* Every birthday of a leap year, across the common year 1900, with infants and open ends. */
START_TEST(exposure_equals_a_count_of_days) {
    enum { N = 366 };
    Context *context = test_context(1);
    Random random = random_start((RandomKey){.seed = 5});
    StudyWindow window = {18960310, 19041230};
    Record records[N];
    for (int i = 0; i < N; i++) {
        int32_t birth = date_to_days(18960101) + i;
        int32_t entry = birth + (i % 7 ? (int32_t)random_below(&random, 2000) : 0);
        Date exit = i % 5 ? date_from_days(entry + (int32_t)random_below(&random, 2000)) : 0;
        records[i] = (Record){date_from_days(birth), date_from_days(entry), exit,
                              .died = exit && i % 2, .amount = 1};
    }
    Experience experience = tabulate(context, records, N, window, false);
    const Dataset *dataset = &experience.dataset;
    Surface days, deaths;
    assert_ok(context, surface_create(context, dataset->ages, dataset->years, 0, &days) &&
                           surface_create(context, dataset->ages, dataset->years, 0, &deaths));
    for (int32_t count = date_to_days(window.start); count <= date_to_days(window.end); count++) {
        Date day = date_from_days(count);
        for (const Record *life = records; life < records + N; life++) {
            if (day < life->entry || (life->exit && day > life->exit))
                continue;
            int age = age_by_calendar(life->birth, day);
            *surface_at(&days, age, date_year(day)) += 1;
            *surface_at(&deaths, age, date_year(day)) += life->died && day == life->exit;
        }
    }
    for (size_t cell = 0; cell < surface_size(&days); cell++) {
        ck_assert_double_eq(dataset->exposure[SEX_MALE].values[cell], days.values[cell] / 365.25);
        ck_assert_double_eq(dataset->deaths[SEX_MALE].values[cell], deaths.values[cell]);
    }
    test_context_free(context);
}
END_TEST

START_TEST(amounts_become_equivalent_lives) {
    Context *context = test_context(1);
    Record records[] = {{19400101, 20010101, 20011231, .died = true, .amount = 1000},
                        {19400101, 20010101, 0, .amount = 3000}};
    Experience experience = tabulate(context, records, 2, (StudyWindow){20010101, 20011231}, true);
    /* (1000^2 + 3000^2) / (1000 + 3000) */
    assert_close(experience.amount_unit[SEX_MALE], 2500, 1e-14);
    assert_close(experience.dataset.deaths[SEX_MALE].values[0], 0.4, 1e-14);
    assert_close(days_at(&experience, 61, 2001), 365 * 1.6, 1e-14);
    test_context_free(context);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_leap_birthday_falls_on_the_first_of_march);
    tcase_add_test(tests, exposure_equals_a_count_of_days);
    tcase_add_test(tests, amounts_become_equivalent_lives);
}
