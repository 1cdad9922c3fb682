// The other end of isolate.mjs: runs one job and replies.
import { once } from 'node:events';

const [request] = await once(process, 'message');
const reply = await import(`./jobs/${process.argv[2]}.mjs`)
  .then(async ({ default: job }) => ({ value: await job(request) }))
  .catch(({ message, code }) => ({ failure: { message, code } }));
process.send(reply, () => process.disconnect());
