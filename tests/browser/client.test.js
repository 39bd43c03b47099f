// A TypeScript client, generated from openapi.yaml, type-checks and completes a valuation.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { startDaemon } from './support/daemon.js';

/** The client is compiled to a place from which Node.js finds openapi-fetch. */
const COMPILED = new URL('node_modules/.cache/client/', import.meta.url);

test('a generated client values a fund', async (t) => {
  const compiler = spawnSync('node_modules/.bin/tsc', ['--project', 'client'], {
    cwd: new URL('.', import.meta.url),
    encoding: 'utf8',
  });
  assert.equal(compiler.status, 0, compiler.stdout);
  writeFileSync(new URL('package.json', COMPILED), '{"type": "module"}');
  const { valueFund } = await import(new URL('value_fund.js', COMPILED));

  const daemon = await startDaemon(t);
  const byHand = 1000 * (1 + 0.75 / 1.25 + (0.75 * 0.5) / 1.25 ** 2);
  assert.ok(Math.abs((await valueFund(daemon.url)) - byHand) < 1e-9);
});
