export default {
  // Relative, so that the console also works under a proxy's path prefix.
  base: './',
  build: {
    outDir: '../../dist/console',
    emptyOutDir: true,
    // The geoid is 2.7 MB of data in one piece. It is fetched only for an elevation file that needs it.
    chunkSizeWarningLimit: 2800,
    license: { fileName: 'licenses.md' },
    // What the first page needs of other packages. It changes seldom, so a browser keeps it across our releases.
    rolldownOptions: {
      output: { codeSplitting: { groups: [{ name: 'libraries', test: /node_modules/, tags: ['$initial'] }] } },
    },
  },
};
