import { spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, ROOT } from './process.js';
import { atEnd, eventually, handleFor, scratch } from './service.js';

/** Stands in for Docker's name server (RFC 1035), with the IPv4 `addresses` as they are at each question. */
async function startNameServer(addresses) {
  const server = createSocket('udp4').on('message', (query, from) => {
    const address = addresses[query.toString('latin1', 13, 13 + query[12])];
    const head = [query[0], query[1], 0x81, address ? 0x80 : 0x83, 0, 1, 0, address ? 1 : 0, 0, 0, 0, 0];
    // The question's name, class IN, type A, and Docker's lifetime of 600 s.
    const answer = address ? [0xc0, 12, 0, 1, 0, 1, 0, 0, 2, 88, 0, 4, ...address.split('.').map(Number)] : [];
    server.send(Buffer.from([...head, ...query.subarray(12), ...answer]), from.port, from.address);
  });
  await once(server.bind(0, '127.0.0.1'), 'listening');
  atEnd(() => server.close());
  return server.address().port;
}

/**
 * nginx with the shipped configuration, but for its ports and folders, and with one worker, which is the hardest case.
 * `addresses` gives each replica's, by name. All listen on `replicaPort`.
 */
export async function startNginx(addresses, replicaPort) {
  const [folder, port] = [scratch(), await freePort()];
  chmodSync(folder, 0o755);
  const relays = { 8091: await freePort(), 8092: await freePort() };
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (name) => `${name}_temp_path ${folder}/${name};`,
  );
  const changes = [
    [/\b809[12]\b/g, (relay) => relays[relay]],
    [/(?<=replica-\d:)8080/g, replicaPort],
    ['listen 8080', `listen 127.0.0.1:${port}`],
    ['resolver 127.0.0.11', `resolver 127.0.0.1:${await startNameServer(addresses)}`],
    ['worker_processes auto;', `worker_processes 1; daemon off; pid ${folder}/pid;`],
    ['http {', `http { ${temporary.join(' ')}`],
  ];
  let text = readFileSync(join(ROOT, 'deploy/nginx.conf'), 'utf8');
  for (const [from, to] of changes) {
    if (!text.match(from)) throw new Error(`deploy/nginx.conf no longer has ${from}`);
    text = text.replace(from, to);
  }
  writeFileSync(join(folder, 'nginx.conf'), text);

  const nginx = spawn('/usr/sbin/nginx', ['-e', 'stderr', '-c', join(folder, 'nginx.conf')]);
  let log = '';
  nginx.stderr.on('data', (data) => (log += data));
  atEnd(() => nginx.kill() && once(nginx, 'exit'));
  const front = handleFor(`http://127.0.0.1:${port}`);
  await eventually(() => nginx.exitCode ?? front.http.get('/readyz').expect(200));
  if (nginx.exitCode !== null) throw new Error(log);
  return front;
}
