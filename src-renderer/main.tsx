import '@fontsource-variable/inter';
import './ui/tokens.css';
import './ui/base.css';
import './ui/controls.css';
import './ui/layout.css';
import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { bridge } from './bridge.ts';
import { App } from './frame/app.tsx';
import { loadTerminal } from './reader/load-terminal.ts';
import { serveReader } from './reader/serve-reader.ts';
import { listenForScans } from './scanner/listen.ts';
import { followStation, queryClient, readAheadOfSell } from './station/queries.ts';

followStation();
listenForScans();
readAheadOfSell();

const reader = serveReader(bridge, crypto.randomUUID(), loadTerminal);
window.addEventListener('focus', () => reader.attach());
for (const change of ['online', 'offline'])
  window.addEventListener(change, () => void bridge.call('feed.check', {}));

const root = document.getElementById('root');
if (root) {
  createRoot(root).render(
    <QueryClientProvider client={queryClient}>
      <App />
    </QueryClientProvider>,
  );
}
