export default {
  // Relative, so that the console also works under a proxy's path prefix.
  base: './',
  build: {
    outDir: '../../dist/console',
    emptyOutDir: true,
    license: { fileName: 'licenses.md' },
    // What the first page needs of other packages. It changes seldom, so a browser keeps it across our releases.
    rolldownOptions: {
      output: { codeSplitting: { groups: [{ name: 'libraries', test: /node_modules/, tags: ['$initial'] }] } },
    },
  },
};
