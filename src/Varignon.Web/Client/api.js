/**
 * Asks the server. Its answer is one reply a line, and any failure becomes a reply with an error.
 * @param {string} route
 * @param {Record<string, string | number | undefined>} query
 * @param {Problem | FormData} [body]
 * @param {{ signal?: AbortSignal, onReply?: (reply: Reply) => void }} options
 *   `onReply` hears of the progress before the last reply.
 * @returns {Promise<Reply>} Empty if the request was called off.
 */
export async function request(route, query, body, { signal, onReply } = {}) {
  try {
    const response = await send(route, query, body, signal);
    const last = await readReplies(response, onReply);
    return signal?.aborted ? {} : last;
  } catch (fault) {
    return signal?.aborted ? {} : connectionError(fault);
  }
}

/**
 * Reads replies as they come, and returns the last.
 * @param {Response} response
 * @param {(reply: Reply) => void} [onProgress]
 */
async function readReplies(response, onProgress) {
  const bytes = /** @type {ReadableStream<BufferSource>} */ (response.body);
  const reader = bytes.pipeThrough(new TextDecoderStream()).getReader();
  /** @type {Reply} */
  let last = {};
  let unfinishedLine = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (unfinishedLine + chunk.value).split('\n');
    unfinishedLine = lines.pop() ?? '';
    for (const line of lines) {
      last = JSON.parse(line);
      if (last.progress) onProgress?.(last);
    }
  }
  return last;
}

/**
 * Has the server make a file, and saves it.
 * @param {string} name
 * @param {Problem} problem
 * @returns {Promise<Reply>}
 */
export async function download(name, problem) {
  try {
    const response = await send('download', { name }, problem);
    if (response.headers.get('Content-Type') === 'application/json') return await response.json();
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement('a'), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    return {};
  } catch (fault) {
    return connectionError(fault);
  }
}

/**
 * @param {string} route
 * @param {Record<string, string | number | undefined>} query
 * @param {Problem | FormData} [body]
 * @param {AbortSignal} [signal]
 */
function send(route, query, body, signal) {
  const given = Object.entries(query).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]]));
  return fetch(`/page/${route}?${new URLSearchParams(given)}`, {
    method: body ? 'POST' : 'GET',
    body: body instanceof FormData ? body : JSON.stringify(body),
    signal,
  });
}

/** @param {unknown} fault */
function connectionError(fault) {
  const reason = fault instanceof Error ? fault.message : fault;
  const cure = 'Check that varignon serve is still running, and that the files are under 64 MB.';
  return { error: `The server does not answer (${reason}). ${cure}` };
}
