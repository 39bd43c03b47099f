/** Follows a job. EventSource cannot send a key, so the stream is read with fetch. */
import { get, send, url } from './api.js';

const RECONNECT_MS = 1000;

/** @param {Pick<Job, 'status'>} job */
export function isUnfinished(job) {
  return job.status === 'queued' || job.status === 'running';
}

/** @param {Pick<Job, 'status'>} job An input has no status, and is usable. */
export function isUsable(job) {
  return job.status !== 'failed' && job.status !== 'cancelled';
}

/**
 * @param {Response} reply
 * @returns {AsyncGenerator<Job>}
 */
async function* readEvents(reply) {
  if (!reply.body) return;
  const reader = reply.body.pipeThrough(new TextDecoderStream()).getReader();
  let unread = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (unread + chunk.value).split('\n');
    unread = lines.pop() ?? '';
    for (const line of lines) {
      if (line.startsWith('data:')) yield JSON.parse(line.slice('data:'.length));
    }
  }
}

/**
 * Reports each change of a job, and returns the job once it has ended.
 * @param {string} id
 * @param {AbortSignal} signal
 * @param {(job: Job) => void} report
 * @returns {Promise<Job>}
 */
export async function follow(id, signal, report) {
  for (;;) {
    const stream = await send(url(['jobs', id, 'events']), { signal });
    try {
      for await (const job of readEvents(stream)) report(job);
    } catch {
      // A proxy may cut an idle stream. The job itself says below whether to go on.
      signal.throwIfAborted();
    }
    const job = await get(['jobs', id]);
    if (!isUnfinished(job)) return job;
    await new Promise((resume) => setTimeout(resume, RECONNECT_MS));
  }
}
