/**
 * Asks the server. Its answer is one reply a line, and any failure becomes a reply with an error.
 * @param {string} route
 * @param {Record<string, string | number | undefined>} query
 * @param {Problem | FormData} [body]
 * @param {{ signal?: AbortSignal, onReply?: (reply: Reply) => void }} options `onReply` hears of the progress before the last reply.
 * @returns {Promise<Reply>} Empty if the request was called off.
 */
export async function ask(route, query, body, { signal, onReply } = {}) {
  try {
    const response = await send(route, query, body, signal);
    const reader = /** @type {ReadableStream<BufferSource>} */ (response.body).pipeThrough(new TextDecoderStream()).getReader();
    /** @type {Reply} */ let last = {};
    for (let rest = '', chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = (rest + chunk.value).split('\n');
      rest = lines.pop() ?? '';
      for (const line of lines) {
        last = JSON.parse(line);
        if (last.progress) onReply?.(last);
      }
    }
    return signal?.aborted ? {} : last;
  } catch (fault) {
    return signal?.aborted ? {} : lost(fault);
  }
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
    return lost(fault);
  }
}

/**
 * @param {string} route
 * @param {Record<string, string | number | undefined>} query
 * @param {Problem | FormData} [body]
 * @param {AbortSignal} [signal]
 */
function send(route, query, body, signal) {
  const given = Object.entries(query).flatMap(([name, value]) => value === undefined ? [] : [[name, String(value)]]);
  return fetch(`/page/${route}?${new URLSearchParams(given)}`, { method: body ? 'POST' : 'GET', body: body instanceof FormData ? body : JSON.stringify(body), signal });
}

/** @param {unknown} fault */
function lost(fault) {
  return { error: `The server does not answer (${fault instanceof Error ? fault.message : fault}). Check that varignon serve is still running, and that the files are under 64 MB.` };
}
