/* A build without the reader of records takes no upload for records. */
#include "api/resources/records.h"

__attribute__((weak)) bool records_recognised(Call *call, const Body *body) {
    (void)call, (void)body;
    return false;
}

__attribute__((weak)) bool records_by_amounts(const Thing *dataset) {
    (void)dataset;
    return false;
}

__attribute__((weak)) double records_amount_unit(const Thing *dataset, Sex sex) {
    (void)dataset, (void)sex;
    return 1;
}
