// Tests run src as plain JavaScript, compiled once a run. Otherwise every worker thread and child process would compile
// it again, and Vitest's own loader, which reaches each import through a getter, would slow the maths several times.
import { mkdirSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const SOURCE = join(ROOT, 'src');

/** Under node_modules, so that packages resolve and Vitest leaves the loading to Node. One for each run. */
const FOLDER = join(ROOT, 'node_modules', '.cache', `radar-scheduler-${process.pid}`);
const COMPILED = join(FOLDER, 'src');

/** Hundreds of small files each, which every process would take a fifth of a second to find and read. */
const BUNDLED = ['kysely', 'typebox', 'zod'];

/** The console is built for a browser, and is left to Vite. */
const isCompiled = (file) => !/^(\.\.|console)/.test(file);

const OPTIONS = { format: 'esm', platform: 'node', target: 'es2023', absWorkingDir: ROOT } as const;

function compileSource() {
  const files = readdirSync(SOURCE, { recursive: true }).filter(isCompiled);
  const from = (extension) => ({
    ...OPTIONS,
    entryPoints: files.filter((file) => file.endsWith(extension)).map((file) => join(SOURCE, file)),
    outbase: SOURCE,
    outdir: COMPILED,
    sourcemap: 'inline',
  });
  const keepImports = ({ path, kind }) => {
    if (kind === 'entry-point') return undefined;
    return { external: true, path: BUNDLED.includes(path) ? pathToFileURL(join(FOLDER, `${path}.js`)).href : path };
  };
  const plugins = [{ name: 'keep-imports', setup: (hooks) => hooks.onResolve({ filter: /./ }, keepImports) }];
  return Promise.all([
    build({ ...from('.ts'), bundle: true, plugins }),
    build({ ...from('.cts'), format: 'cjs', outExtension: { '.js': '.cjs' } }),
  ]);
}

/** Vitest's global set-up. */
export default async function setUp(project) {
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  // What the code finds beside itself.
  for (const name of ['package.json', 'dist', 'openapi', 'scenarios'])
    symlinkSync(join(ROOT, name), join(FOLDER, name));
  const entryPoints = Object.fromEntries(BUNDLED.map((name) => [name, name]));
  await Promise.all([compileSource(), build({ ...OPTIONS, bundle: true, entryPoints, outdir: FOLDER })]);
  project.onTestsRerun(compileSource);
  project.provide('compiled', COMPILED);
  return () => rmSync(FOLDER, { recursive: true, force: true });
}

/** A Vite plugin that turns a test's import from src to the compiled file. */
export const useCompiled = {
  name: 'use-compiled',
  enforce: 'pre',
  resolveId(path, importer) {
    if (!importer || !path.startsWith('.')) return undefined;
    const file = relative(SOURCE, resolve(dirname(importer), path));
    return isCompiled(file) ? join(COMPILED, file) : undefined;
  },
};
