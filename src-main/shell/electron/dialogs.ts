import { type OpenDialogOptions, dialog } from 'electron';
import type { FileDialogs } from '../../station/index.ts';
import { tillWindow } from './guards.ts';

async function choose(options: OpenDialogOptions): Promise<string | null> {
  const window = tillWindow();
  const { canceled, filePaths } = await (window
    ? dialog.showOpenDialog(window, options)
    : dialog.showOpenDialog(options));
  return canceled ? null : (filePaths[0] ?? null);
}

// macOS shows `message` where the others show `title`.
export const fileDialogs: FileDialogs = {
  chooseFolder: (title) =>
    choose({ title, message: title, properties: ['openDirectory', 'createDirectory'] }),
  chooseFile: (title, startIn) =>
    choose({ title, message: title, defaultPath: startIn, properties: ['openFile'] }),
};
