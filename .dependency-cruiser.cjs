/** The folders of server/src, from the top. A folder may import only from the rows below its own. */
const LAYERS = [
  ['lsp', 'cli', 'library'],
  ['disk'],
  ['features'],
  ['authoring'],
  ['analysis'],
  ['rules'],
  ['formats'],
  ['geometry'],
  ['mesh'],
  ['elements', 'kernels'],
];

const inFolders = (folders) => `^server/src/(${folders.join('|')})/`;

const layerRules = LAYERS.flatMap((layer, depth) =>
  layer.map((folder) => ({
    name: `${folder}-imports-only-lower-layers`,
    from: { path: inFolders([folder]) },
    to: { path: '^server/src/', pathNot: inFolders([folder, ...LAYERS.slice(depth + 1).flat()]) },
  })),
);

const rules = [
  ...layerRules,
  { name: 'no-cycles', from: {}, to: { circular: true } },
  {
    name: 'no-unresolved-imports',
    from: {},
    to: { couldNotResolve: true, pathNot: '^(vscode|meshlens:kernels)$' },
  },
  {
    name: 'only-the-outer-layers-know-disk-and-process',
    from: { path: '^server/src/', pathNot: inFolders(['lsp', 'cli', 'disk']) },
    to: { dependencyTypes: ['core'], pathNot: '^(node:)?(buffer|path|zlib)(/|$)' },
  },
  {
    name: 'only-lsp-knows-the-protocol',
    from: { path: '^server/src/', pathNot: inFolders(['lsp']) },
    to: { path: 'node_modules/vscode-' },
  },
  {
    name: 'no-network',
    from: {},
    to: { dependencyTypes: ['core'], path: '^(node:)?(dgram|dns|http|http2|https|net|tls)(/|$)' },
  },
  {
    name: 'client-imports-only-types-from-server',
    from: { path: '^client/' },
    to: { path: '^server/', dependencyTypesNot: ['type-only'] },
  },
  {
    name: 'server-knows-no-editor',
    from: { path: '^server/' },
    to: { path: '^client/|(^|@types/)vscode(/|$)' },
  },
  { name: 'source-imports-no-tooling', from: {}, to: { path: '^(test|scripts)/' } },
];

/** @type {import('dependency-cruiser').IConfiguration} */
module.exports = {
  forbidden: rules.map((rule) => ({ ...rule, severity: 'error' })),
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default'],
      mainFields: ['module', 'main'],
    },
  },
};
