// Redocly's linter, with its recommended rules as errors. The library is called in place of the
// command, which brings 200 more packages and reports its use over the network.
import { createConfig, formatProblems, getTotals, lint } from '@redocly/openapi-core';

// A licence is not the API description's to grant.
const config = await createConfig({
  extends: ['recommended-strict'],
  rules: { 'info-license': 'off' },
});
const problems = await lint({ ref: process.argv[2], config });
if (problems.length > 0) {
  formatProblems(problems, { format: 'stylish', maxProblems: 100, totals: getTotals(problems) });
  process.exitCode = 1;
}
