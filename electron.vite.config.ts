import react from '@vitejs/plugin-react';
import { defineConfig } from 'electron-vite';

// What the bundles contain, for scripts/notices.js.
const license = { fileName: 'bundled.json' };

export default defineConfig({
  main: {
    build: {
      license,
      // These are hundreds of small files, which take longer to find and link than to run.
      externalizeDeps: { exclude: ['commander', 'stripe', 'uuid', 'zod'] },
      rolldownOptions: {
        input: { cli: 'src-main/shell/cli/main.ts', electron: 'src-main/shell/electron/main.ts' },
        // Side by side, so that `../renderer` means the same folder from every chunk.
        output: { format: 'es', chunkFileNames: '[name]-[hash].js' },
      },
    },
  },
  preload: {
    build: {
      rolldownOptions: {
        input: 'src-preload/index.ts',
        // A sandboxed preload cannot be an ES module.
        output: { format: 'cjs', entryFileNames: 'index.cjs' },
      },
    },
  },
  renderer: {
    root: 'src-renderer',
    plugins: [react()],
    build: {
      license,
      minify: true,
      // The page's policy allows no inline script, style or font.
      assetsInlineLimit: 0,
      rolldownOptions: {
        input: { index: 'src-renderer/index.html', display: 'src-renderer/display.html' },
      },
    },
  },
});
