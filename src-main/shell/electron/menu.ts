import { join } from 'node:path';
import { Menu, type MenuItemConstructorOptions, app, shell } from 'electron';

function showNotices(): void {
  // The system's viewer cannot read inside the archive, so the package has them beside it.
  const folder = app.isPackaged ? process.resourcesPath : join(import.meta.dirname, '..');
  void shell.openPath(join(folder, 'third-party-notices.txt'));
}

export function installMenu(home: string, showDisplay: (isShown: boolean) => void): void {
  const template: MenuItemConstructorOptions[] = [
    { role: process.platform === 'darwin' ? 'appMenu' : 'fileMenu' },
    { role: 'editMenu' },
    {
      label: 'View',
      submenu: [
        { role: 'togglefullscreen' },
        { type: 'separator' },
        { label: 'Open Customer Display', click: () => showDisplay(true) },
        { label: 'Close Customer Display', click: () => showDisplay(false) },
        { type: 'separator' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { type: 'separator' },
        { role: 'reload' },
        ...(app.isPackaged ? [] : [{ role: 'toggleDevTools' } as const]),
      ],
    },
    {
      role: 'help',
      submenu: [
        { label: 'Show Holdfast’s Folder', click: () => void shell.openPath(home) },
        { label: 'Third-Party Licences', click: showNotices },
        { role: 'about' },
      ],
    },
  ];
  // Linux shows only what is set here.
  app.setAboutPanelOptions({ applicationName: 'Holdfast', applicationVersion: app.getVersion() });
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
