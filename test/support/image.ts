import { cpSync, mkdirSync, realpathSync, symlinkSync, writeFileSync, chmodSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cleanCopy } from './installed.js';
import { succeed } from './process.js';
import { atEnd, scratch } from './service.js';

/** What the Dockerfile's steps and the checks run, besides Node and npm. */
const PROGRAMS = ['/bin/sh', '/usr/bin/env', '/bin/mkdir', '/bin/chown', '/bin/cp', '/usr/bin/id'];
/** Native packages are linked to these, which Node itself may not need. */
const LIBRARIES = ['librt.so.1', 'libutil.so.1'];

const output = async (...command) => (await succeed(command)).trim();

/** The path of Node 24, which the image runs. It comes from npm's registry, so that the checks need no other. */
export async function installNode24() {
  const [tools, name] = [scratch(), `node-${process.platform}-${process.arch}`];
  await succeed(['npm', 'install', '--prefix', tools, '--prefer-offline', `${name}@24`]);
  return join(tools, 'node_modules', name, 'bin/node');
}

/** The files of a stand-in for node:24-slim: Node 24, and this machine's npm, shell and libraries. */
async function standInRoot() {
  const root = scratch();
  const add = (from, to = from) => cpSync(realpathSync(from), join(root, to), { recursive: true });
  const node = await installNode24();
  add(node, '/usr/local/bin/node');
  add(join(dirname(realpathSync(await output('which', 'npm'))), '..'), '/usr/local/lib/node_modules/npm');
  symlinkSync('../lib/node_modules/npm/bin/npm-cli.js', join(root, 'usr/local/bin/npm'));

  const linked = (await output('ldd', node, ...PROGRAMS)).match(/\/\S+(?= \(0x)/g);
  const libc = linked.find((path) => path.includes('/libc.so'));
  for (const path of new Set([...PROGRAMS, ...linked, ...LIBRARIES.map((name) => join(dirname(libc), name))]))
    add(path);

  for (const folder of ['etc', 'tmp', 'root', 'usr/local/etc']) mkdirSync(join(root, folder));
  chmodSync(root, 0o755);
  chmodSync(join(root, 'tmp'), 0o1777);
  writeFileSync(join(root, 'etc/passwd'), 'root:x:0:0::/root:/bin/sh\nnode:x:1000:1000::/home/node:/bin/sh\n');
  // The build takes its packages from the cache that `npm ci` has filled, which files them by registry.
  const registry = await output('npm', 'config', 'get', 'registry');
  writeFileSync(join(root, 'usr/local/etc/npmrc'), `registry=${registry}\noffline=true\naudit=false\n`);
  return root;
}

/** Builds the Dockerfile with buildah, in a store of its own. It needs no daemon and pulls nothing. */
export async function buildImage() {
  const store = scratch();
  chmodSync(store, 0o755);
  const buildah = ['buildah', '--root', `${store}/root`, '--runroot', `${store}/run`, '--storage-driver', 'vfs'];
  const call = (...words) => output(...buildah, ...words);
  // Without root, only buildah may delete the files of the image's users.
  atEnd(() => call('rmi', '--all', '--force'));

  const base = await call('from', 'scratch');
  await call('copy', base, await standInRoot(), '/');
  await call('config', '--env', 'PATH=/usr/local/bin:/usr/bin:/bin', base);
  await call('commit', '--rm', '--format', 'docker', base, 'node:24-slim');

  const cache = `${await output('npm', 'config', 'get', 'cache')}/_cacache:/root/.npm/_cacache`;
  const options = ['--isolation', 'chroot', '--pull-never', '--format', 'docker', '--volume', cache];
  await call('bud', ...options, '--tag', 'scheduler', await cleanCopy());

  return {
    config: JSON.parse(await call('inspect', '--type', 'image', 'scheduler')).Docker.config,
    /** Makes a container, and returns how to word a command that runs in it with some of `buildah run`'s options. */
    async createContainer() {
      const name = await call('from', '--pull-never', 'scheduler');
      // buildah would mount a volume of its own over the one that it is given.
      await call('config', '--volume', '/data-', name);
      return (options, command) => [...buildah, 'run', '--isolation', 'chroot', ...options, name, '--', ...command];
    },
  };
}
