// Every file that the build writes to dist/. All dependencies are bundled, so nothing is installed at run time.
import { KERNELS_MODULE, kernelsModule } from './kernels.mjs';

/** @typedef {import('esbuild').BuildOptions} BuildOptions */
/** @typedef {{ source: string, output: string, isProgram?: boolean, options: BuildOptions }} Bundle */

const HDF5_OUTPUT = 'h5wasm.mjs';

/**
 * HDF5 is megabytes of WebAssembly. All bundles share one copy, which only a dynamic import loads, so that
 * text files never wait for it.
 * @type {import('esbuild').Plugin}
 */
const sharedHdf5 = {
  name: 'shared-hdf5',
  setup(build) {
    build.onResolve({ filter: /^h5wasm(\/|$)/ }, ({ path, kind }) =>
      path === 'h5wasm' && kind === 'dynamic-import'
        ? { path: `./${HDF5_OUTPUT}`, external: true }
        : { errors: [{ text: "Load HDF5 with await import('h5wasm'), or import only its types." }] },
    );
  },
};

/** @type {import('esbuild').Plugin} */
const kernels = {
  name: 'kernels',
  setup(build) {
    build.onResolve({ filter: new RegExp(`^${KERNELS_MODULE}$`) }, ({ path }) => ({
      path,
      namespace: 'kernels',
    }));
    build.onLoad({ filter: /./, namespace: 'kernels' }, async () => ({ contents: await kernelsModule() }));
  },
};

/** @type {BuildOptions} */
const node = {
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  // The CommonJS build of jsonc-parser hides its imports from bundlers.
  mainFields: ['module', 'main'],
  sourcemap: true,
  plugins: [sharedHdf5, kernels],
};

/** @type {Record<string, Bundle>} */
export const bundles = {
  cli: { source: 'server/src/cli/main.ts', output: 'cli.js', isProgram: true, options: node },
  server: { source: 'server/src/lsp/main.ts', output: 'server.js', isProgram: true, options: node },
  worker: { source: 'server/src/lsp/worker.ts', output: 'worker.js', options: node },
  library: { source: 'server/src/library/index.ts', output: 'library.js', options: node },
  extension: {
    source: 'client/src/extension.ts',
    output: 'extension.js',
    options: { ...node, external: ['vscode'] },
  },
  inspector: {
    source: 'client/src/webview/main.ts',
    output: 'inspector.js',
    options: { platform: 'browser', format: 'iife', target: 'es2022', minifyIdentifiers: true },
  },
  // It stays an ES module because it reads import.meta.url.
  hdf5: {
    source: 'node_modules/h5wasm/dist/esm/hdf5_hl.js',
    output: HDF5_OUTPUT,
    options: { platform: 'node', format: 'esm', target: 'node20', charset: 'utf8' },
  },
};
