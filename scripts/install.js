// Installs the dependencies when they are missing or out of date, so that any script works on a fresh clone.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const packagesOf = (path) => JSON.parse(readFileSync(path, 'utf8')).packages;

function isInstalled() {
  return Object.entries(packagesOf('package-lock.json')).every(([folder, { version, optional }]) => {
    const manifest = `${folder}/package.json`;
    if (!folder || (optional && !existsSync(manifest))) return true;
    return existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).version === version;
  });
}

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 20)) {
  console.error(`This needs Node.js 20.20 or later, not ${process.versions.node}.`);
  process.exit(1);
}
if (!isInstalled()) execSync('npm ci --include=dev --ignore-scripts --loglevel=error', { stdio: 'inherit' });
