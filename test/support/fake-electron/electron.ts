// Stands in for the `electron` module, and throws where the real one would fail or be unsafe.
import { EventEmitter } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { loadPreload } from './page.ts';
import { UtilityProcess } from './utility-process.ts';

const ready = Promise.withResolvers();
const handlers = new Map();
let isQuitting = false;

/** What the tests set and read. */
export const fake = {
  isReady: false,
  schemes: [],
  protocols: {},
  windows: [],
  children: [],
  opened: [],
  dialogs: [],
  answers: [],
  menu: null,
  becomeReady() {
    fake.isReady = true;
    ready.resolve();
  },
  get window() {
    return fake.windows.at(-1);
  },
  get host() {
    return fake.window.exposed.gibbsHost;
  },
};

function needsReady(what) {
  if (!fake.isReady) throw new Error(`${what} cannot be used before the app is ready.`);
}

/** Returns whether a listener prevented it. */
export function emitPreventable(emitter, name, ...args) {
  let prevented = false;
  emitter.emit(name, { preventDefault: () => (prevented = true) }, ...args);
  return prevented;
}

export const app = Object.assign(new EventEmitter(), {
  isPackaged: true,
  whenReady: () => ready.promise,
  requestSingleInstanceLock: () => !process.env.FAKE_SECOND_INSTANCE,
  getPath: () => process.cwd(),
  exit: (code) => process.exit(code),
  // The order is Electron's: before-quit, then each window's close and its page's beforeunload, then will-quit.
  quit() {
    if (isQuitting) return;
    isQuitting = true;
    const windowsClosed =
      !emitPreventable(app, 'before-quit') &&
      BrowserWindow.getAllWindows().every((window) => window.close());
    if (!windowsClosed) return abandonQuit();
    void Promise.all(fake.windows.map(({ unloaded }) => unloaded)).then(() =>
      emitPreventable(app, 'will-quit') ? abandonQuit() : process.exit(0),
    );
  },
});

/** Microtasks run within Electron's native emit, before it resets its flag. A quit among them is lost. */
function abandonQuit() {
  process.nextTick(() => queueMicrotask(() => process.nextTick(() => (isQuitting = false))));
}

export class BrowserWindow extends EventEmitter {
  static getAllWindows = () => fake.windows.filter((window) => !window.destroyed);
  destroyed = false;
  maximized = false;
  progress = [];
  webContents = Object.assign(new EventEmitter(), {
    setWindowOpenHandler: (handler) => (this.openHandler = handler),
    send() {},
  });

  constructor(options) {
    super();
    needsReady('BrowserWindow');
    const { sandbox, contextIsolation, nodeIntegration } = options.webPreferences;
    if (!sandbox || !contextIsolation || nodeIntegration)
      throw new Error('The page must be sandboxed and isolated.');
    this.options = options;
    this.bounds = {
      x: options.x ?? 10,
      y: options.y ?? 10,
      width: options.width,
      height: options.height,
    };
    fake.windows.push(this);
    app.emit('browser-window-created', {}, this);
    app.emit('web-contents-created', {}, this.webContents);
  }

  async loadURL(url) {
    const response = await fake.protocols[new URL(url).protocol.slice(0, -1)]({ url });
    this.page = {
      url,
      status: response.status,
      policy: response.headers.get('Content-Security-Policy'),
      text: await response.text(),
    };
    this.webContents.frame = { url };
    this.exposed = loadPreload(this.webContents, this.options.webPreferences.preload, handlers);
  }

  close() {
    if (emitPreventable(this, 'close')) return false;
    const byQuit = isQuitting;
    // The page runs in another process, so its handler and its messages come a little later.
    this.unloaded = setImmediate().then(async () => {
      await this.onbeforeunload?.();
      this.destroyed = true;
      if (!byQuit) app.emit('window-all-closed');
    });
    return true;
  }

  isDestroyed = () => this.destroyed;
  isMinimized = () => false;
  isMaximized = () => this.maximized;
  maximize = () => (this.maximized = true);
  getNormalBounds = () => this.bounds;
  focus = () => (this.focused = true);
  setProgressBar = (value) => this.progress.push(value);
}

export const protocol = {
  registerSchemesAsPrivileged(schemes) {
    if (fake.isReady) throw new Error('Schemes must be registered before the app is ready.');
    fake.schemes = schemes;
  },
  handle(scheme, handler) {
    needsReady('protocol.handle');
    if (!fake.schemes.some((own) => own.scheme === scheme && own.privileges.standard))
      throw new Error(`${scheme} is not a standard scheme.`);
    fake.protocols[scheme] = handler;
  },
};

export const utilityProcess = {
  fork(...args) {
    needsReady('utilityProcess.fork');
    fake.children.push(new UtilityProcess(...args));
    return fake.children.at(-1);
  },
};

function ask(kind, options) {
  if (fake.answers.length === 0) throw new Error(`Nobody expected the dialog ${kind}.`);
  fake.dialogs.push({ kind, ...options });
  return fake.answers.shift();
}

export const dialog = {
  showOpenDialog: async (_, options) => ask('open', options),
  showSaveDialog: async (_, options) => ask('save', options),
  showMessageBoxSync: (options) => ask('message', options),
  showErrorBox: (title, text) => console.error(`${title}: ${text}`),
};

export const Menu = {
  buildFromTemplate: (template) => template,
  setApplicationMenu(menu) {
    const roles = menu.map(({ role }) => role);
    if (process.platform === 'darwin' && !(roles[0] === 'appMenu' && roles.includes('editMenu'))) {
      throw new Error('Without appMenu and editMenu, copy and paste stop working on macOS.');
    }
    fake.menu = menu;
  },
};

export const ipcMain = { handle: (channel, handler) => handlers.set(channel, handler) };
export const shell = { openExternal: async (url) => void fake.opened.push(url) };
export const nativeTheme = { shouldUseDarkColors: false };
export const screen = {
  getAllDisplays: () =>
    needsReady('screen') ?? [{ workArea: { x: 0, y: 0, width: 1920, height: 1080 } }],
};
export const session = {
  get defaultSession() {
    return (
      needsReady('session') ?? {
        setPermissionRequestHandler: (handler) => (fake.permissionHandler = handler),
      }
    );
  },
};
