import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

// A folder of src imports only from the rows before its own (docs/architecture.md).
const rows = [
  ['math'],
  ['model'],
  ['macro', 'micro'],
  ['wire'],
  ['drive'],
  ['planner'],
  ['views'],
  ['manager'],
  ['threads'],
  ['missions', 'training', 'client', 'recordings', 'devices'],
  ['journal'],
  ['store', 'library', 'terrain', 'feeds'],
  ['simulation'],
  ['server'],
  ['cli', 'console'],
];
const pureRows = 8;

const layering = rows.flatMap((row, index) =>
  row.map((folder) => {
    const later = rows.slice(index).flat();
    const patterns = later.filter((other) => other !== folder).map((other) => `../**/${other}/**`);
    const pure = index < pureRows;
    return {
      files: [`src/${folder}/**`],
      rules: {
        'no-restricted-imports': ['error', { patterns: pure ? [...patterns, 'node:*'] : patterns }],
        'no-restricted-globals': pure ? ['error', 'process', 'performance', 'console', 'setTimeout'] : 'off',
      },
    };
  }),
);

export default defineConfig(
  { ignores: ['dist', 'data'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    files: ['src/**/*.{ts,tsx,cts}'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  layering,
);
