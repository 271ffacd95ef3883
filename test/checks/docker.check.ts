import { chmodSync, cpSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { cleanCopy, expectToWork } from '../support/installed.js';
import { BUILT, freePort, ROOT, run, spawnService, succeed } from '../support/process.js';
import { scratch } from '../support/service.js';

const IS_ROOT = process.getuid() === 0;

it('the compose file is valid, with its two profiles', async () => {
  await succeed(['docker-compose', 'config', '-q']);
  expect(await succeed(['docker-compose', 'config', '--profiles'])).toBe('replicas\nsimulator\n');
});

/** Follows the Dockerfile without a container engine: each stage is a folder that stands for its root. */
async function followDockerfile(context, PATH) {
  const stages = {};
  let stage;
  const inside = (text, { root } = stage) => text.replace(/(?<=^|[ =])\/(?=app|data)/g, `${root}/`);
  const steps = {
    FROM([image, , name]) {
      expect(image).toMatch(/^node:24/);
      stage = stages[name] = { root: scratch(), env: { PATH, NODE_ENV: '' } };
      chmodSync(stage.root, 0o755);
    },
    WORKDIR: ([path]) => mkdirSync((stage.cwd = inside(path))),
    ENV: (pairs) => Object.assign(stage.env, Object.fromEntries(pairs.map((pair) => inside(pair).split('=')))),
    COPY(words) {
      const from = words[0].startsWith('--from=') && stages[words.shift().slice(7)];
      const target = words.pop();
      for (const source of words) {
        if (!from) expect(readFileSync(join(context, '.dockerignore'), 'utf8').split('\n')).toContain(`!${source}`);
        const to = resolve(stage.cwd, target, target.endsWith('/') ? source : '');
        cpSync(from ? inside(source, from) : join(context, source), to, { recursive: true, verbatimSymlinks: true });
      }
    },
    RUN: (words) => succeed(['sh', '-c', inside(words.join(' ')).replace('chown', IS_ROOT ? 'chown' : 'true')], stage),
  };
  for (const line of readFileSync(join(context, 'Dockerfile'), 'utf8').split('\n')) {
    const [instruction, ...words] = line.split(' ');
    if (steps[instruction]) await steps[instruction](words);
    else if (/^[A-Z]/.test(line))
      stage[instruction] = line.endsWith(']') ? JSON.parse(line.slice(line.indexOf('['))) : words[0];
  }
  return stage;
}

it("the Dockerfile's steps, under Node 24, give a service that runs unprivileged and passes its health check", async () => {
  const tools = scratch();
  chmodSync(tools, 0o755);
  const node24 = `node-${process.platform}-${process.arch}`;
  await succeed(['npm', 'install', '--prefix', tools, '--prefer-offline', `${node24}@24`]);
  const PATH = `${join(tools, 'node_modules', node24, 'bin')}:${process.env.PATH}`;
  const image = await followDockerfile(await cleanCopy(), PATH);
  expect(await succeed(['node', '--version'], image)).toMatch(/^v24\./);
  expect(existsSync(join(image.cwd, 'node_modules/typescript'))).toBe(false);

  const [uid, gid] = image.USER.split(':');
  expect(Number(uid)).toBeGreaterThan(0);
  const asUser = IS_ROOT ? ['setpriv', '--reuid', uid, '--regid', gid, '--clear-groups'] : [];
  const env = { ...image.env, PORT: String(await freePort()) };
  expect((await run([...asUser, ...image.ENTRYPOINT, ...image.CMD], { ...image, env })).stderr).toContain(
    'ALLOW_ANONYMOUS',
  );

  Object.assign(env, { HOST: '127.0.0.1', API_KEYS: 'a-key-of-fair-length' });
  expect((await run(image.HEALTHCHECK, { ...image, env })).code).toBe(1);
  const service = await spawnService(env, { command: [...asUser, ...image.ENTRYPOINT], cwd: image.cwd });
  await expectToWork(service);
  await succeed(image.HEALTHCHECK, { ...image, env });
  expect(await service.kill('SIGTERM')).toBe(0);
  expect(readdirSync(join(image.root, image.VOLUME))).toContain('radar-scheduler.db');
});

it('serves HTTPS and WSS from certificate files, and the health check follows', async () => {
  const folder = scratch();
  const env = {
    DATA_DIR: folder,
    TLS_CERT_FILE: join(folder, 'cert.pem'),
    TLS_KEY_FILE: join(folder, 'key.pem'),
    PORT: String(await freePort()),
  };
  const request =
    'openssl req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  await succeed([...request.split(' '), '-keyout', env.TLS_KEY_FILE, '-out', env.TLS_CERT_FILE]);
  const service = await spawnService(env, { command: BUILT });
  const ca = readFileSync(env.TLS_CERT_FILE);
  expect(service.url).toMatch(/^https:/);
  await service.get('example').ca(ca).expect(200);
  await service.get('example').ca(ca).set({ connection: 'upgrade', upgrade: 'h2c' }).expect(200);
  expect(await (await service.open('example/stream', { ca })).ask({ type: 'tick' })).toMatchObject({
    code: 'not-started',
  });
  await succeed(['node', join(ROOT, 'dist/healthcheck.js')], { env });
});
