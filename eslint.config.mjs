import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

export default defineConfig(
  globalIgnores(['dist/', 'coverage/', '.vscode-test/']),
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    linterOptions: { reportUnusedDisableDirectives: 'error' },
    rules: { eqeqeq: ['error', 'smart'], 'prefer-const': 'error', 'no-var': 'error' },
  },
  {
    files: ['test/**/*.ts', 'scripts/**/*.ts', 'server/kernels/*.ts'],
    extends: [tseslint.configs.recommended],
  },
  // AssemblyScript has 64-bit integers.
  { files: ['server/kernels/*.ts'], rules: { 'no-loss-of-precision': 'off' } },
  {
    files: ['{client,server}/src/**/*.ts'],
    extends: [tseslint.configs.strict],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    // Of the rules that need types, only those that catch faults the compiler lets through: the rest are slow.
    rules: {
      '@typescript-eslint/await-thenable': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/require-array-sort-compare': 'error',
    },
  },
  {
    // Standard output carries the protocol or a report. Imports are policed in .dependency-cruiser.cjs.
    files: ['server/src/**/*.ts'],
    ignores: ['server/src/{cli,disk,lsp}/**'],
    rules: { 'no-restricted-globals': ['error', 'process', 'console'] },
  },
);
