import { App, findElectron } from './launch.ts';

const app = new App(findElectron(), process.argv.slice(2));
for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => app.stop());
process.exitCode = await app.run();
