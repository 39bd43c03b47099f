/* Whole uploads to any resource: gzip, multipart, CSV, HMD, XTbML, the JSON stream and the field
 * reader. The first line is the target, such as "portfolios?decimal=comma". */
#include "tests/fuzz/sandbox.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Span body = {(const char *)data, size};
    Span target = take_until(&body, "\n");
    sandbox_post(target, body);
    return 0;
}
