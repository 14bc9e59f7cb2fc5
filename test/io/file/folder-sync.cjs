// Preloaded into the built program. SYNC_FAULT is the code that syncing a folder fails with, and how many syncs work first.
const promises = require('node:fs/promises');
const { syncBuiltinESMExports } = require('node:module');

const [code, working = 0] = process.env.SYNC_FAULT.split(' ');
let syncs = 0;

const { open } = promises;
promises.open = async (...args) => {
  const handle = await open(...args);
  if ((await handle.stat()).isDirectory()) {
    handle.sync = async () => {
      if (++syncs > Number(working)) throw Object.assign(new Error(code), { code });
    };
  }
  return handle;
};
syncBuiltinESMExports();
