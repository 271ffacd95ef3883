/** A reply's JSON without `thread-shared`, which any stream may get on a busy machine and the library never gives. */
export function unshared(text) {
  if (!text.includes('"thread-shared"')) return text;
  const reply = JSON.parse(text);
  reply.warnings = reply.warnings.filter(({ code }) => code !== 'thread-shared');
  if (reply.warnings.length === 0) delete reply.warnings;
  return JSON.stringify(reply);
}
