#!/bin/bash
# Prints the C source of the table in server/base/embedded.h. Each argument is NAME=FILE.
set -euo pipefail

echo '#include "server/base/embedded.h"'
rows=""
number=0
for pair in "$@"; do
    file=${pair#*=}
    symbol=embedded_$((number += 1))
    printf '__asm__(".pushsection .rodata; %s: .incbin \\"%s\\"; .byte 0; .popsection");\n' \
        "$symbol" "$file"
    echo "extern const char ${symbol}[];"
    rows+="    {\"${pair%%=*}\", $symbol, $(wc -c <"$file")},"$'\n'
done
printf 'const EmbeddedFile embedded_files[] = {\n%s    {0},\n};\n' "$rows"
